// Profiles and timelines as text.
#pragma once

#include <string>

#include "sim/inspect/trace/profile.hpp"
#include "sim/inspect/trace/timeline.hpp"

namespace ringsim {

// The whole kernel, and then the lines of other files that led to instructions.
std::string profile_text(const Program& program, const Profile& profile, int width);

// A row for each instruction, in panels that fit the width, and a legend.
std::string timeline_text(const Program& program, const Timeline& timeline, int width);

}  // namespace ringsim
