#include "sim/commands/views/source_view.hpp"

#include <algorithm>

#include "sim/commands/report/table.hpp"

namespace ringsim {
namespace {

// The loop counters at an operation, in the kernel's own file.
std::vector<Counter> counters_at(const Program& program, const Occurrence& occurrence) {
  Controller controller(program);
  for (Int i = 0; i <= occurrence.instruction; ++i) controller.next();
  const std::vector<Frame> frames = frames_of(program, occurrence.statement);
  std::vector<Counter> counters =
      counters_of(program, occurrence.statement, controller.variables());
  std::erase_if(counters, [&](const Counter& counter) {
    return !counter.loop || frames[counter.depth].position.file != 0;
  });
  return counters;
}

}  // namespace

std::string shown_line(std::string_view line) {
  std::string text;
  for (const char c : line) text += c == '\t' ? std::string("  ") : std::string(1, c);
  return printable(text);
}

std::string cut_to(const std::string& text, int width) {
  if (display_width(text) <= width) return text;
  std::size_t end = 0;
  for (int columns = 0;; ++end) {
    const bool starts = (static_cast<unsigned char>(text[end]) & 0xC0U) != 0x80U;
    if (starts && columns++ == width - 3) return text.substr(0, end) + "...";
  }
}

std::string numbered_line(const Sources& sources, Position position) {
  const std::string line = shown_line(source_line(sources.files[position.file], position.line));
  return fmt::format("{:>5} |{}{}\n", position.line, line.empty() ? "" : " ", cut_to(line, 200));
}

std::string kernel_place(const Program& program, int statement) {
  const Origin origin = program.statements[statement].origin;
  return printable(short_place(program.sources, call_chain(program.sources, origin).back()));
}

std::string loops_text(std::span<const Counter> counters, int depth) {
  std::string text;
  for (const Counter& counter : counters) {
    if (!counter.loop || counter.depth > depth) continue;
    append(text, ", ", fmt::format("{} = {}", counter.name, counter.value));
  }
  return text;
}

std::string verdict_text(const Plan& plan, const Verdict& verdict, Style style) {
  constexpr std::array<std::string_view, 3> words{"proven", "WRONG", "cannot prove"};
  constexpr std::array codes{32, 31, 33};
  const auto kind = static_cast<std::size_t>(verdict.kind);
  const bool proven = verdict.kind == Verdict::Kind::proven;
  std::string text = line_broken(
      fmt::format("proof       {}{}: {}", words[kind],
                  proven ? " for all operands of this size" : "", printable(verdict.message)),
      12, style.width);
  text.replace(12, words[kind].size(),
               painted(std::string(words[kind]), codes[kind], style.colour));
  if (verdict.wrong_entries > 0) {
    Int entries = 0;
    for (const int output : plan.problem.variables(Variable::Role::output)) {
      entries += plan.problem.variable(output).entries();
    }
    text += fmt::format("{:12}wrong entries: {} of {}\n", "", grouped(verdict.wrong_entries),
                        grouped(entries));
  }
  const Program& program = plan.program;
  const auto show_lines = [&](int statement) {
    for (const Frame& frame : frames_of(program, statement)) {
      if (frame.position.file == 0)
        text += "       " + numbered_line(program.sources, frame.position);
    }
  };
  if (const auto& at = verdict.occurrence) {
    const auto depth = static_cast<int>(frames_of(program, at->statement).size());
    const std::string loops = loops_text(counters_at(program, *at), depth);
    text += fmt::format("{:12}it shows in instruction {}{}{}\n", "", at->instruction,
                        loops.empty() ? "" : ", with ", loops);
    show_lines(at->statement);
  }
  if (verdict.cause) {
    text += fmt::format("{:12}look first at\n", "");
    show_lines(*verdict.cause);
  }
  return text;
}

}  // namespace ringsim
