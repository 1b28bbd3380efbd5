// What each instruction does in each cycle of a window, as one mark a cycle.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/inspect/trace/events.hpp"

namespace ringsim {

// In the order of Cause and of Stall.
constexpr std::string_view cause_marks = ">#=.-";
constexpr std::string_view stall_marks = "nmpow";
constexpr char background_mark = '~';  // a message is on the link, and its instruction is done
static_assert(cause_marks.size() == cause_names.size() && stall_marks.size() == stall_names.size());

constexpr Int most_timeline_cycles = 10'000;

struct Timeline {
  Window window;              // it ends no later than the run
  std::vector<Event> events;  // of the instructions that wait or work in it
};

// Refuses a window that starts after the run's `cycles`, or that is too long.
Window timeline_window(Window window, Int cycles);

Timeline timeline_of(const Program& program, const Machine& machine, Window window,
                     const Host& host = {});

// One character for each cycle of the window: a stall, the unit's work, or the wait for the last
// result. A space stands before the controller reaches the instruction, and after it is done,
// unless its message is on the link.
std::string marks_of(const Issue& issue, Window window);

// The cause of each cycle of the window, as the report counts it.
std::string cause_marks_of(const Timeline& timeline);

// What the link does in each cycle: a transfer that is hidden, one that the node waits for, or
// nothing. Empty if no message travels in the background.
std::string link_marks_of(const Timeline& timeline);

}  // namespace ringsim
