// This folder shows where a run's cycles go. The timing model gives an Event for each instruction,
// with its stalls and its work, and needs no data for that. chrome.hpp writes the events as a
// trace, profile.hpp adds them up by source line, and timeline.hpp draws those of a few cycles.
#pragma once

#include <string_view>

#include "isa/base/host.hpp"
#include "sim/model/timing/timing.hpp"

namespace ringsim {

// Reads FROM:TO, where either may be left out. `option` is for the message.
Window parse_window(std::string_view option, std::string_view text);

// Calls listen(event) for each instruction of a run, until it returns false. Unlike
// watch_program() it skips nothing, so it meets every fault, and none ahead of its instruction.
template <class Listen>
void each_event(const Program& program, const Machine& machine, const Host& host,
                const Listen& listen) {
  Network network(machine);
  Clock clock(program, machine.node, network);
  Controller controller(program);
  for (Int count = 0; const std::optional<Step> step = controller.next(); ++count) {
    if (count % 4096 == 0) host.poll(count);
    if (!listen(clock.tick(*step))) return;
  }
}

}  // namespace ringsim
