// Breakpoints and watchpoints, and running a session until one of them is hit.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sim/inspect/debug/session.hpp"

namespace ringsim {

// A run of registers or of memory, on some of the nodes.
struct NodeWords {
  bool registers = false;
  Int first = 0;
  Int count = 0;
  Int first_node = 0;
  Int nodes = 0;
};

struct Stop {
  enum class Kind : std::uint8_t {
    line,   // the next instruction enters that line, be it in a macro that the line calls
    phase,  // the next instruction is the first of a stretch in that phase
    watch,  // the last instruction changed the value or the label of one of the words
  };

  Kind kind = Kind::line;
  int file = 0;  // as in Position
  int line = 0;
  int phase = 0;  // as in Program::phases
  NodeWords words{};
  Lifetime lifetime{};  // a watch is for the instructions here, since others reuse the words
};

// The first line from `line` on that leads to an instruction, where a breakpoint can be hit.
std::optional<int> breakable_line(const Program& program, int file, int line);

// Executes the next instruction, and gives the index of a stop that is hit after it.
std::optional<int> step_to_stop(Session& session, std::span<const Stop> stops);

// Session::leap() towards the goal, but not as far as any instruction that might hit a stop.
Int leap_to_stop(Session& session, Goal goal, std::span<const Stop> stops, const Host& host);

// The index of a breakpoint at which the session stands, as it may at the start.
std::optional<int> breakpoint_here(const Session& session, std::span<const Stop> stops);

}  // namespace ringsim
