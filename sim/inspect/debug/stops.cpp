#include "sim/inspect/debug/stops.hpp"

#include <algorithm>
#include <utility>

namespace ringsim {
namespace {

// The depth of the innermost frame of a statement that is on the stop's line.
std::optional<int> depth_on_line(const Program& program, int statement, const Stop& stop) {
  std::optional<int> depth;
  for (Origin at = program.statements[statement].origin;;
       at = program.sources.calls[at.call].from) {
    if (depth) {
      ++*depth;
    } else if (at.position.file == stop.file && at.position.line == stop.line) {
      depth = 0;
    }
    if (at.call < 0) return depth;
  }
}

bool may_write(const Step& step, const Stop& stop) {
  const Instruction& in = *step.instruction;
  const NodeWords& words = stop.words;
  const bool writes =
      words.registers ? in.d.used() : in.opcode == Opcode::store || in.opcode == Opcode::shift;
  const Int first = words.registers ? in.d.first : step.address;
  return stop.kind == Stop::Kind::watch && stop.lifetime.covers(step.statement) && writes &&
         first < words.first + words.count && words.first < first + step.length();
}

// The values, labels and written flags, as bits.
std::vector<std::uint32_t> contents(const LabelledNodes& nodes, const NodeWords& words) {
  std::vector<std::uint32_t> bits;
  for (Int row = words.first; row < words.first + words.count; ++row) {
    for (Int node = words.first_node; node < words.first_node + words.nodes; ++node) {
      const LabelledWord word = words.registers ? nodes.in_register(static_cast<int>(row), node)
                                                : nodes.in_memory(row, node);
      const auto value = static_cast<std::uint32_t>(bits_of(word.value));
      const bool written = words.registers || nodes.written(row, node);
      bits.insert(bits.end(), {value, word.label.code, written ? 1U : 0U});
    }
  }
  return bits;
}

}  // namespace

std::optional<int> breakable_line(const Program& program, int file, int line) {
  std::optional<int> found;
  for (const Statement& statement : program.statements) {
    if (statement.kind != Statement::Kind::instruction) continue;
    for (const Position& at : call_chain(program.sources, statement.origin)) {
      if (at.file == file && at.line >= line && (!found || at.line < *found)) found = at.line;
    }
  }
  return found;
}

std::optional<int> breakpoint_here(const Session& session, std::span<const Stop> stops) {
  if (session.ended()) return std::nullopt;
  const Step& step = session.next()->step;
  for (int i = 0; i < std::ssize(stops); ++i) {
    const Stop& stop = stops[i];
    if (stop.kind == Stop::Kind::line) {
      const auto depth = depth_on_line(session.plan().program, step.statement, stop);
      if (depth && *depth >= session.entered_depth()) return i;
    } else if (stop.kind == Stop::Kind::phase && step.phase == stop.phase) {
      if (session.events().empty() || session.events().back().step.phase != step.phase) return i;
    }
  }
  return std::nullopt;
}

Int leap_to_stop(Session& session, Goal goal, std::span<const Stop> stops, const Host& host) {
  int phase = session.ended() ? 0 : session.next()->step.phase;
  return session.leap(goal, host, [&](const Step& step) {
    const bool new_phase = std::exchange(phase, step.phase) != step.phase;
    return std::any_of(stops.begin(), stops.end(), [&](const Stop& stop) {
      if (stop.kind == Stop::Kind::watch) return may_write(step, stop);
      if (stop.kind == Stop::Kind::phase) return new_phase && step.phase == stop.phase;
      return depth_on_line(session.plan().program, step.statement, stop).has_value();
    });
  });
}

std::optional<int> step_to_stop(Session& session, std::span<const Stop> stops) {
  if (session.ended()) return std::nullopt;
  std::vector<std::pair<int, std::vector<std::uint32_t>>> watched;
  for (int i = 0; i < std::ssize(stops); ++i) {
    if (!may_write(session.next()->step, stops[i])) continue;
    watched.emplace_back(i, contents(session.nodes(), stops[i].words));
  }
  session.step();
  for (const auto& [i, before] : watched) {
    if (contents(session.nodes(), stops[i].words) != before) return i;
  }
  return breakpoint_here(session, stops);
}

}  // namespace ringsim
