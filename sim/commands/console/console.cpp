#include "sim/commands/console/console.hpp"

#include <algorithm>
#include <array>

namespace ringsim {
namespace {

std::string_view command_word(std::string_view line) {
  return line.substr(0, line.find_first_of(" \t/", 1));
}

constexpr std::string_view operand_help =
    "WORDS are registers or memory as the kernel names them: c, A[2], A[(l - j) % p], rb[0..2], or "
    "memory[0..8] and registers[5]. NODES is 'on 2' or 'on 0..4'. A range leaves out its end.";

}  // namespace

Console::Console(const Request& request, const Plan& plan, Host host)
    : session_(request, plan), machine_(request.machine), host_(std::move(host)) {}

std::span<const Console::Entry> Console::entries() {
  using C = Console;
  static constexpr auto table = std::to_array<Entry>({
      {"step", "s", "[N]", "Execute one instruction, or N", &C::step, true},
      {"next", "n", "[N]", "Run to the next line, through its macros", &C::next, true},
      {"finish", "", "", "Run until this macro is done", &C::finish, true},
      {"back", "rs", "[N]", "Take back one instruction, or N", &C::back, true},
      {"continue", "c", "", "Run to a breakpoint, a watchpoint or the end", &C::go_on, true},
      {"reverse-continue", "rc", "", "The same backwards", &C::go_back, true},
      {"shift", "", "[N]", "Go past the next shift, or N; -1 goes back", &C::shift, true},
      {"cycle", "", "N", "Go to cycle N, forwards or backwards", &C::cycle},
      {"goto", "", "N", "Go to just before instruction N; 0 is the start", &C::go_to},
      {"run", "r", "", "Start again, and continue", &C::restart},
      {"prove", "", "", "Prove the kernel, or go to its mistake", &C::prove},
      {"break", "b", "[LINE|PHASE]", "Stop at LINE or FILE:LINE, or as a phase begins",
       &C::set_break},
      {"watch", "", "WORDS [NODES]", "Stop when one of these words changes", &C::set_watch},
      {"delete", "d", "[N]", "Remove breakpoint or watchpoint N, or all", &C::remove},
      {"print", "p", "WORDS [NODES]", "Show values, or an integer such as j + 1", &C::print},
      {"label", "", "WORDS [NODES]", "Show what the words are; print/l does too", &C::label},
      {"ring", "", "[ARRAY...] [NODES]", "Show which block is where", &C::ring},
      {"masks", "", "[NODES]", "Show the nodes that each open 'where' masks", &C::masks},
      {"result", "", "", "Show the products formed for each block of the result", &C::result},
      {"timeline", "", "[N]", "Draw the last 10 instructions, or N", &C::timeline},
      {"info", "i", "TOPIC", "breakpoints, registers, arrays, locals or counts", &C::info},
      {"list", "l", "[LINE]", "Show the source around here, or around a line", &C::list},
      {"backtrace", "bt", "", "Show the macro calls that led here", &C::backtrace},
      {"up", "", "", "Look at the line that called this macro", &C::up, true},
      {"down", "", "", "Look into the macro that this line calls", &C::down, true},
      {"help", "h", "[COMMAND]", "Show this list, or one command", &C::help},
      {"quit", "q", "", "Leave; so does Ctrl-D", &C::quit},
  });
  return table;
}

std::vector<std::string> Console::command_names() {
  std::vector<std::string> names;
  for (const Entry& entry : entries()) names.emplace_back(entry.name);
  return names;
}

const Console::Entry& Console::entry_for(Text word) {
  // Other names that gdb's users type.
  constexpr auto synonyms = std::to_array<std::pair<Text, Text>>({{"where", "backtrace"},
                                                                  {"stepi", "step"},
                                                                  {"si", "step"},
                                                                  {"reverse-step", "back"},
                                                                  {"x", "print"},
                                                                  {"exit", "quit"}});
  for (const auto& [synonym, name] : synonyms) {
    if (word == synonym) word = name;
  }
  std::vector<std::string> names;
  const Entry* found = nullptr;
  for (const Entry& entry : entries()) {
    if (word == entry.name || word == entry.short_name) return entry;
    if (!entry.name.starts_with(word)) continue;
    names.emplace_back(entry.name);
    found = &entry;
  }
  if (names.size() == 1) return *found;
  if (names.size() > 1) throw input_error("'{}' could be {}", word, listed(names));
  const std::string hint = did_you_mean(word, command_names());
  throw input_error("unknown command '{}'{}", printable(word),
                    hint.empty() ? "; 'help' lists the commands" : hint);
}

bool Console::repeats(std::string_view line) {
  line = trimmed(line.substr(0, line.find('#')));
  return !line.empty() && entry_for(command_word(line)).repeats;
}

std::string Console::greeting(Style style) {
  style_ = style;
  const Plan& plan = session_.plan();
  std::string text = counted(plan.program.nodes, "node");
  if (plan.layout) text += ", " + plan.problem.title();
  text += ". 'help' lists the commands.\n";
  if (const auto obstacle = label_obstacle(plan)) {
    text += wrap("This run has values only: " + *obstacle + ".");
  }
  return text + place_text();
}

std::string Console::execute(std::string_view line, Style style) {
  line = trimmed(line.substr(0, line.find('#')));
  if (line.empty()) return "";
  style_ = style;
  const Text word = command_word(line);
  const Entry& entry = entry_for(word);
  const Text operands = trimmed(line.substr(word.size()));
  if (entry.operands.empty() && !operands.empty()) {
    throw input_error("'{}' takes nothing after it", entry.name);
  }
  if (!entry.operands.empty() && !entry.operands.starts_with('[') && operands.empty()) {
    throw input_error("the form is '{} {}'; see 'help {}'", entry.name, entry.operands, entry.name);
  }
  try {
    return (this->*entry.run)(operands);
  } catch (const Error& error) {
    if (error.kind != Error::Kind::stopped) throw;
    select_own_frame();
    return "Interrupted.\n" + place_text();
  }
}

std::string Console::help(Text operands) {
  std::vector<Row> rows;
  bool has_words = false;
  for (const Entry& entry : operands.empty() ? entries() : std::span(&entry_for(operands), 1)) {
    rows.push_back({fmt::format("{} {}", entry.name, entry.operands), std::string(entry.short_name),
                    std::string(entry.help)});
    has_words = has_words || entry.operands.find("NODES") != Text::npos;
  }
  std::string text = aligned(rows, "lll");
  if (has_words) text += "\n" + wrap(operand_help);
  if (operands.empty()) text += "An empty line repeats a move, and Ctrl-C stops one.\n";
  return text;
}

std::string Console::quit(Text /*operands*/) {
  closed_ = true;
  return "";
}

}  // namespace ringsim
