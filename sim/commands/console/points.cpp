// The commands for breakpoints and watchpoints.
#include <algorithm>

#include "isa/program/names.hpp"
#include "sim/commands/console/console.hpp"
#include "sim/commands/views/source_view.hpp"

namespace ringsim {
namespace {

// A file is known by its name or by any end of its path.
int file_named(const Sources& sources, std::string_view name) {
  std::vector<std::string> names;
  for (const SourceFile& file : sources.files) {
    const std::string_view path = file.name;
    if (path == name || (path.ends_with(name) && !name.empty() &&
                         std::string_view("/:").find(path[path.size() - name.size() - 1]) !=
                             std::string_view::npos)) {
      return static_cast<int>(names.size());
    }
    names.push_back(printable(path.substr(path.rfind('/') + 1)));
  }
  throw input_error("this kernel has no file '{}'; it has {}", printable(name),
                    listed(names, "and"));
}

int phase_named(const Program& program, std::string_view name) {
  const std::vector<std::string>& phases = program.phases;
  const auto found = std::find(phases.begin(), phases.end(), name);
  if (found != phases.end()) return static_cast<int>(found - phases.begin());
  throw input_error("'{}' is no line number and no phase; the phases are {}", printable(name),
                    listed(phases, "and"));
}

}  // namespace

std::string Console::add_stop(const Stop& stop, std::string what, Selection watched) {
  stops_.push_back(stop);
  points_.push_back({++points_made_, std::move(what), std::move(watched)});
  return fmt::format("{} {}: {}\n", stop.kind == Stop::Kind::watch ? "Watchpoint" : "Breakpoint",
                     points_made_, points_.back().what);
}

std::string Console::set_break(Text operands) {
  const Program& program = session_.plan().program;
  const std::vector<Frame> frames = session_.frames();
  Position at;
  if (operands.empty()) {
    if (frames.empty()) throw input_error("the run has ended, so name a line or a phase");
    at = frames[depth_].position;
  } else if (const std::size_t colon = operands.rfind(':');
             colon != Text::npos || reader(operands).next_name().empty()) {
    if (colon != Text::npos) at.file = file_named(program.sources, operands.substr(0, colon));
    OperandReader read = reader(operands.substr(colon + 1));
    at.line = static_cast<int>(std::min<Int>(read.count(), 1 << 30));
  } else {
    if (operands.starts_with("phase ")) operands.remove_prefix(operands.find_first_not_of(' ', 5));
    const int phase = phase_named(program, operands);
    return add_stop({.kind = Stop::Kind::phase, .phase = phase}, "phase " + program.phases[phase]);
  }
  const auto line = breakable_line(program, at.file, at.line);
  if (!line) {
    throw input_error("no instruction comes from {} or a later line",
                      printable(short_place(program.sources, at)));
  }
  const std::string note =
      *line == at.line ? "" : fmt::format("No instruction comes from line {}.\n", at.line);
  at.line = *line;
  return note +
         add_stop({.file = at.file, .line = at.line}, printable(short_place(program.sources, at)));
}

std::string Console::set_watch(Text operands) {
  OperandReader read = reader(operands);
  const std::optional<Selection> watched = read.selection(true);
  if (!watched)
    throw read.unknown_name(printable(read.next_name().empty() ? operands : read.next_name()));
  read.finish();
  const NodeWords& words = watched->words;
  std::string what = watched->text();
  if (words.nodes < session_.nodes().nodes()) {
    what += words.nodes == 1
                ? fmt::format(" on node {}", words.first_node)
                : fmt::format(" on nodes {}..{}", words.first_node, words.first_node + words.nodes);
  }
  return add_stop({.kind = Stop::Kind::watch, .words = words, .lifetime = watched->lifetime}, what,
                  *watched);
}

std::string Console::remove(Text operands) {
  if (operands.empty()) {
    stops_.clear();
    points_.clear();
    return "All breakpoints and watchpoints are removed.\n";
  }
  const Int number = reader(operands).count();
  const auto found = std::find_if(points_.begin(), points_.end(),
                                  [&](const Point& point) { return point.number == number; });
  if (found == points_.end()) {
    throw input_error("there is no number {}; 'info breakpoints' lists them", number);
  }
  stops_.erase(stops_.begin() + (found - points_.begin()));
  points_.erase(found);
  return fmt::format("Number {} is removed.\n", number);
}

std::string Console::points_text() const {
  std::vector<Row> rows;
  rows.reserve(stops_.size());
  for (std::size_t i = 0; i < stops_.size(); ++i) {
    rows.push_back({std::to_string(points_[i].number),
                    stops_[i].kind == Stop::Kind::watch ? "watch" : "break", points_[i].what});
  }
  return rows.empty() ? "There are no breakpoints or watchpoints.\n" : aligned(rows, "rll");
}

std::string Console::stopped_by(int index) {
  const Stop& stop = stops_[index];
  const Point& point = points_[index];
  select_own_frame();
  if (stop.kind != Stop::Kind::watch) {
    const std::vector<Frame> frames = session_.frames();
    for (int depth = 0; depth < std::ssize(frames); ++depth) {
      const Position at = frames[depth].position;
      if (at.file == stop.file && at.line == stop.line) depth_ = depth;
    }
    return fmt::format("Breakpoint {} is hit.\n{}", point.number, place_text());
  }

  const Program& program = session_.plan().program;
  const Step step = session_.events().back().step;
  std::string text =
      wrap(fmt::format("Watchpoint {}: {} is changed by '{}' at {}.", point.number, point.what,
                       named_text(program, step), kernel_place(program, step.statement)),
           2);
  // The words that the instruction may have changed.
  const NodeWords& words = stop.words;
  const auto contents = [&] {
    const Int first = words.registers ? step.instruction->d.first : step.address;
    const Int end = std::min(first + step.length(), words.first + words.count);
    std::vector<std::pair<Spot, WordView>> all;
    for (Int row = std::max(first, words.first); row < end; ++row) {
      for (Int node = words.first_node; node < words.first_node + words.nodes; ++node) {
        all.emplace_back(Spot{row, node}, words.registers
                                              ? session_.in_register(static_cast<int>(row), node)
                                              : session_.in_memory(row, node));
      }
    }
    return all;
  };
  const auto shown = [](const WordView& word) {
    const std::string value = fmt::format("{}", word.value);
    if (!word.written) return std::string("unwritten");
    return word.label == value ? value : fmt::format("{} ({})", value, word.label);
  };
  travel({Goal::Kind::instruction, session_.position() - 1});
  const auto before = contents();
  session_.step();
  const auto after = contents();
  constexpr Int most_shown = 4;
  Int changed = 0;
  for (std::size_t i = 0; i < after.size(); ++i) {
    const auto& [spot, word] = after[i];
    if (shown(before[i].second) == shown(word) || ++changed > most_shown) continue;
    text += fmt::format("  {} on node {}: {} -> {}\n", point.watched.word_name(spot.address),
                        spot.node, shown(before[i].second), shown(word));
  }
  if (changed > most_shown) text += fmt::format("  and {} more\n", grouped(changed - most_shown));
  return text + place_text();
}

}  // namespace ringsim
