// The commands that say where the run stands.
#include <algorithm>

#include "isa/program/names.hpp"
#include "sim/commands/console/console.hpp"
#include "sim/commands/views/source_view.hpp"

namespace ringsim {
namespace {

std::string waits_text(const Issue& issue) {
  std::vector<std::string> waits;
  for (std::size_t i = 0; i < stall_names.size(); ++i) {
    const Int cycles = issue.stalls.cycles[i];
    if (cycles > 0) waits.push_back(fmt::format("{} for {}", grouped(cycles), stall_names[i]));
  }
  return waits.empty() ? "" : " (waits " + listed(waits, "and") + ")";
}

// Empty if no shift is in flight.
std::string flight_text(const Session& session) {
  const InFlight& flight = session.nodes().in_flight();
  if (flight.shifts() == 0) return "";
  const Program& program = session.plan().program;
  std::string text = fmt::format("in flight: {} at {}", named_text(program, flight.last()),
                                 kernel_place(program, flight.last().statement));
  if (flight.shifts() > 1) text += fmt::format(", and {} before it", flight.shifts() - 1);
  if (const Int free = session.link().free; free > 0) {
    text += fmt::format("; the link is free from cycle {}", free);
  }
  return text;
}

}  // namespace

std::string Console::end_text() const {
  if (const auto& fault = session_.fault()) {
    return fmt::format("{}\nThe run cannot go on from instruction {}; you can look, and go back.\n",
                       fault->what(), session_.position());
  }
  const Counts total = session_.timing().total;
  std::string text =
      fmt::format("The run has ended: {}, {}, {}.\n", counted(total.instructions, "instruction"),
                  counted(total.cycles, "cycle"), counted(total.shifts.count, "shift"));
  const std::optional<Check> check = session_.check();
  if (!check) return text;
  if (check->passed && check->blind.empty()) return text + "The result is right.\n";
  if (check->passed)
    return text + wrap(fmt::format("The result passes, but the check is blind: {}.", check->blind));
  if (check->doubtful)
    return text + wrap(fmt::format("The result is DOUBTFUL: {}.", check->message));
  const bool provable = !proof_obstacle(session_.plan());
  return text + wrap(fmt::format("The result is WRONG: {}.{}", check->message,
                                 provable ? " 'prove' goes to the cause." : ""));
}

std::string Console::place_text() const {
  if (session_.ended()) return end_text();
  const Program& program = session_.plan().program;
  const Event& next = *session_.next();
  const std::vector<Frame> frames = session_.frames();
  const Frame& frame = frames[depth_];
  std::string text = printable(short_place(program.sources, frame.position));
  if (depth_ > 0) {
    text += fmt::format(", in {} from {}", printable(frame.inside),
                        printable(short_place(program.sources, frames[0].position)));
  }
  const std::string loops = loops_text(session_.counters(), depth_);
  text += fmt::format(", phase {}{}{}", program.phases[next.step.phase], loops.empty() ? "" : ", ",
                      loops);
  const std::string flight = flight_text(session_);
  return wrap(text, 2) + numbered_line(program.sources, frame.position) +
         (flight.empty() ? "" : wrap(flight, 6)) +
         wrap(fmt::format("next: instruction {}, in cycle {}: {}{}", session_.position(),
                          next.issue.cycle, named_text(program, next.step), waits_text(next.issue)),
              6);
}

std::string Console::list(Text operands) {
  constexpr Int reach = 5;
  const Sources& sources = session_.plan().program.sources;
  const std::vector<Frame> frames = session_.frames();
  const Position here = frames.empty() ? Position{0, 0} : frames[depth_].position;
  const Int lines = std::ssize(split_at('\n', sources.files[here.file].text));
  Int middle = frames.empty() ? lines : here.line;
  if (!operands.empty()) middle = reader(operands).count();
  if (middle > lines) throw input_error("this file has {}", counted(lines, "line"));
  std::string text = printable(sources.files[here.file].name) + "\n";
  for (Int line = std::max<Int>(1, middle - reach); line <= std::min(lines, middle + reach);
       ++line) {
    text += (line == here.line ? "=>" : "  ") +
            numbered_line(sources, {here.file, static_cast<int>(line)});
  }
  return text;
}

std::string Console::backtrace(Text /*operands*/) {
  const Sources& sources = session_.plan().program.sources;
  const std::vector<Frame> frames = session_.frames();
  if (frames.empty()) return end_text();
  std::vector<Row> rows;
  for (int depth = static_cast<int>(frames.size()) - 1; depth >= 0; --depth) {
    const Position at = frames[depth].position;
    rows.push_back({fmt::format("{} #{}", depth == depth_ ? "=>" : "  ", rows.size()),
                    printable(short_place(sources, at)), printable(frames[depth].inside),
                    cut_to(shown_line(trimmed(source_line(sources.files[at.file], at.line))), 44)});
  }
  return aligned(rows, "llll");
}

std::string Console::up(Text /*operands*/) {
  if (depth_ == 0) throw input_error("this is the kernel's own line; no macro call led to it");
  --depth_;
  return place_text();
}

std::string Console::down(Text /*operands*/) {
  if (depth_ + 1 >= std::ssize(session_.frames())) throw input_error("this line calls no macro");
  ++depth_;
  return place_text();
}

}  // namespace ringsim
