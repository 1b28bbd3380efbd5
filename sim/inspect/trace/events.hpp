// The events of a run, for those who listen to them. They need no data.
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
