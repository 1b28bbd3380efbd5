// The cycles and stalls of a run, by source line.
#pragma once

#include <map>
#include <vector>

#include "sim/inspect/trace/events.hpp"

namespace ringsim {

// In each file that led to an instruction, it counts for the innermost line that did. So a
// library's macro is charged to the line that calls it, and again to its own lines in the library.
struct Profile {
  LineCounts total;                              // the kernel's lines add up to this
  std::vector<std::map<int, LineCounts>> files;  // as in Sources::files, by line
};

Profile profile_of(const Program& program, const Machine& machine, const Host& host = {});

}  // namespace ringsim
