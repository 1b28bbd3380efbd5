#include "sim/front/terminal/help.hpp"

namespace ringsim {
namespace {

// Text that roff prints as it stands, so that commands can be copied from the page.
std::string roff(std::string_view text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    switch (c) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      case '"': escaped += "\\(dq"; break;
      case '^': escaped += "\\(ha"; break;
      case '~': escaped += "\\(ti"; break;
      case '\n': escaped += "\n\\&"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string command_section(const Command& command) {
  std::string text = fmt::format(".SS \"ringsim {}{}{}\"\n{}\n", roff(command.name),
                                 command.operands.empty() ? "" : " ", roff(command.operands),
                                 roff(command.description));
  for (const Option& option : command.options) {
    text += fmt::format(".TP\n\\fB\\-\\-{}\\fR{}\n{}\n", roff(option.name),
                        option.value.empty() ? "" : " \\fI" + roff(option.value) + "\\fR",
                        roff(option.full_help()));
  }
  text += ".PP\nExamples:\n";
  for (const std::string& example : command.examples) text += ".IP\n" + roff(example) + "\n";
  return text;
}

constexpr std::string_view man_start = R"(.nh
.ad l
.SH NAME
ringsim \- simulate a SIMD ring machine, cycle by cycle
.SH SYNOPSIS
.B ringsim
.I COMMAND
.RI [ OPTIONS ]
.br
.B ringsim
.RI [ COMMAND ]
.B \-\-help
.br
.B ringsim
.BR \-\-version " | " \-\-man\-page " | " \-\-bash\-completion
.SH DESCRIPTION
ringsim runs kernels, written in microcode, on a ring of identical nodes under one controller.
It checks their results and reports their cycles, shifts and efficiency.
Results go to standard output, and all else to standard error.
)";

constexpr std::string_view man_end = R"(.SH ENVIRONMENT
.TP
.B NO_COLOR
If it is set and not empty, there is no colour on a terminal.
.TP
.B PATH
Where \fB\-\-plot\fR looks for gnuplot.
.SH FILES
.TP
.I PREFIX/share/ringsim
Copies of the built\-in kernels and machines, and the JSON Schema of machine files.
The program holds its own, and does not read these.
.TP
.I PREFIX/share/ringsim/docs
The manual: the kernel language, machine files, the timing model, reports and limits.
.SH SEE ALSO
.BR gnuplot (1)
)";

}  // namespace

std::string man_page() {
  std::string text = ".TH RINGSIM 1 \"\" \"ringsim " RINGSIM_VERSION "\" \"User Commands\"\n";
  text += man_start;
  for (const Command& command : program_commands()) {
    text += fmt::format(".TP 12\n.B {}\n{}\n", roff(command.name), roff(command.summary));
  }
  text += ".SH COMMANDS\n";
  for (const Command& command : program_commands()) text += command_section(command);
  text += ".SH EXIT STATUS\n";
  for (const auto& [status, meaning] : exit_meanings) {
    text += fmt::format(".TP\n.B {}\n{}\n", static_cast<int>(status), roff(meaning));
  }
  return text += man_end;
}

}  // namespace ringsim
