// Where an instruction stands in the source: its chain of macro calls, and the loops around it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

struct Frame {
  Position position;   // its file is an index into Program::sources.files
  std::string inside;  // "macro 'multiply'", or empty in the kernel itself
};

// The kernel's own line first, and the statement's last.
std::vector<Frame> frames_of(const Program& program, int statement);

// The statements that open the loops around one, outermost first.
std::vector<int> loops_around(const Program& program, int statement);

struct Counter {
  std::string name;
  Int value = 0;
  int depth = 0;      // the frame that it belongs to
  bool loop = false;  // or else a `let`, whose value is an address if it names memory
};

// The loop counters and the `let`s that are in sight, outermost first.
std::vector<Counter> counters_of(const Program& program, int statement,
                                 std::span<const Int> variables);

// An instruction, with the controller's variables as it is handed out.
struct Moment {
  int statement = -1;  // -1 before the start and after the end
  std::vector<Int> variables;
};

// How many of its outer frames `to` shares with the instruction before it: the same line, in the
// same round of every loop. The frames from that depth on are entered anew.
int shared_frames(const Program& program, const Moment& from, const Moment& to);

}  // namespace ringsim
