#include "sim/task/run/own_lines.hpp"

#include <algorithm>

#include "sim/model/timing/timing.hpp"
#include "sim/task/run/setting.hpp"

namespace ringsim {
namespace {

// What some lines of the user's do in a run. A mistake in a stride shows only in a shift that
// sends.
struct LinesAtWork {
  OwnLines assembled;
  OwnLines running{};
  OwnLines sending{};
};

OwnLines without(OwnLines lines, const OwnLines& others) {
  std::erase_if(lines, [&](const auto& line) { return others.contains(line); });
  return lines;
}

OwnLines without(const LinesAtWork& lines, const LinesAtWork& others) {
  OwnLines more = without(lines.assembled, others.assembled);
  more.merge(without(lines.running, others.running));
  more.merge(without(lines.sending, others.sending));
  return more;
}

// Where nothing is checked or tuned, it is enough to know which lines were assembled.
LinesAtWork lines_at_work(const Plan& plan, const Request& request, const Host& host) {
  const Program& program = plan.program;
  std::vector<LineCounts> counts;
  try {
    if (!request.timing_only || request.tune)
      counts = time_statements(program, request.machine, host);
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped) throw;
  }
  LinesAtWork lines{plan.own.lines};
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i].instructions == 0) continue;
    for (const Position& at : call_chain(program.sources, program.statements[i].origin)) {
      const std::pair line(program.sources.files[at.file].name, at.line);
      if (!plan.own.lines.contains(line)) continue;
      lines.running.insert(line);
      if (counts[i].link > 0) lines.sending.insert(line);
    }
  }
  return lines;
}

// The user's lines that do more under this request than they do in `known`. If the request does not
// assemble, all lines that were reached before the error count.
OwnLines further_lines(PlanAssembler& assembler, const Request& request, const LinesAtWork& known) {
  try {
    const Plan plan = assembler.assembled(request, [](const auto&... /*choice*/) {});
    return without(lines_at_work(plan, request, assembler.host()), known);
  } catch (const Error& error) {
    if (!is_local_to_setting(error)) throw;
    return error.where.empty() ? OwnLines() : without(assembler.reached().lines, known.assembled);
  }
}

// One of the user's options, as it is typed and as it changes a request.
struct GivenOption {
  std::string words;
  std::function<void(Request& request)> apply;
};

// Takes the options that may choose between a kernel's ways out of the request.
std::vector<GivenOption> take_options(Request& request) {
  std::vector<GivenOption> options;
  for (const auto& parameter : std::exchange(request.parameters, {})) {
    options.push_back({fmt::format("--param {}={}", parameter.first, parameter.second),
                       [parameter](Request& to) { to.parameters.insert(parameter); }});
  }
  if (const Transpose way = std::exchange(request.transpose, {}); way != Transpose::none) {
    options.push_back({"--transpose " + to_text(way), [way](Request& to) { to.transpose = way; }});
  }
  const Mapping usual = Settings().mapping;
  if (const Mapping way = std::exchange(request.mapping, usual); way != usual) {
    options.push_back({"--mapping " + to_text(way), [way](Request& to) { to.mapping = way; }});
  }
  return options;
}

// The options to blame, and the lines.
std::pair<std::string, OwnLines> left_out_by_options(PlanAssembler& assembler,
                                                     const Request& request, const Plan& plan) {
  Request plain = request;
  for (const std::string& word : plan.choices) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos || !plan.own.choices.contains(word.substr(0, equals))) continue;
    plain.parameters.emplace(word.substr(0, equals), word.substr(equals + 1));
  }
  const std::vector<GivenOption> options = take_options(plain);
  if (options.empty()) return {};
  // Files that are meant to be transposed may suit no other product.
  if (request.transpose != Transpose::none && !plain.inputs.empty()) {
    plain.inputs.clear();
    plain.size.clear();
  }
  const LinesAtWork run = lines_at_work(plan, request, assembler.host());
  const OwnLines left_out = further_lines(assembler, plain, run);
  if (left_out.empty()) return {};

  std::vector<std::string> all;
  std::vector<std::string> causes;
  for (const GivenOption& option : options) {
    Request alone = plain;
    option.apply(alone);
    all.push_back(option.words);
    if (!without(left_out, further_lines(assembler, alone, run)).empty()) {
      causes.push_back(option.words);
    }
  }
  return {listed(causes.empty() ? all : causes, "and"), left_out};
}

}  // namespace

OwnLines lines_tuned_away(PlanAssembler& assembler, const Request& request, const Request& made,
                          const Plan& plan) {
  if (!request.tune || !plan.own.any) return {};
  Request plain = made;
  for (const std::string& name : plan.own.library_choices) {
    if (plan.own.choices.contains(name)) continue;
    if (name == "block") plain.block = request.block;
    if (name == "mapping") plain.mapping = request.mapping;
    if (made.chosen.contains(name)) plain.parameters.erase(name);
  }
  return further_lines(assembler, plain, lines_at_work(plan, request, assembler.host()));
}

void warn_of_lines_left_out(PlanAssembler& assembler, const Request& request, Plan& plan) {
  if (!plan.own.any) return;
  OwnLines told;
  const auto warn = [&](const std::string& cause, OwnLines lines) -> std::optional<std::string> {
    lines = without(std::move(lines), told);
    if (lines.empty()) return std::nullopt;
    std::string text =
        fmt::format("{}, the kernel makes no use of {}, so a mistake there would not show", cause,
                    to_text(lines));
    plan.program.warnings.push_back("warning: " + text);
    told.merge(lines);
    return text;
  };
  // Where other lines run in their place, the report itself says so too.
  const auto warn_and_note = [&](const std::string& cause, const OwnLines& lines) {
    if (const auto text = warn(cause, lines)) plan.program.notes.push_back(*text);
  };

  const auto [causes, lines] = left_out_by_options(assembler, request, plan);
  warn_and_note("with " + causes, lines);
  if (plan.own.sets_parameters) {
    Request plain = request;
    plain.without_call_parameters = true;
    const OwnLines others =
        further_lines(assembler, plain, lines_at_work(plan, request, assembler.host()));
    warn_and_note("with the parameters that 'call' sets", others);
  }
  if (request.machine.nodes > 1) {
    warn("as a loop has no turns here", without(plan.own.shifts_in_loops, plan.own.lines));
  }
}

std::string to_text(const OwnLines& lines) {
  constexpr std::size_t most_shown = 12;
  std::vector<std::string> places;
  std::string_view last_file;
  for (const auto& [file, line] : lines) {
    if (places.size() == most_shown) {
      places.push_back(fmt::format("{} more", lines.size() - most_shown));
      break;
    }
    places.push_back(file == last_file ? std::to_string(line) : fmt::format("{}:{}", file, line));
    last_file = file;
  }
  return listed(places, "and");
}

}  // namespace ringsim
