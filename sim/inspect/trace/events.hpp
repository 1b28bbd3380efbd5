// The one stream of events that profiles, timelines and traces listen to. It needs no data.
#pragma once

#include <string_view>

#include "isa/base/host.hpp"
#include "sim/model/timing/clock.hpp"

namespace ringsim {

// The cycles from `from` up to, not including, `to`.
struct Window {
  Int from = 0;
  Int to = most_cycles;
};

// Reads FROM:TO, where either may be left out. `option` is for the message.
Window parse_window(std::string_view option, std::string_view text);

// Calls listen(event) for each instruction of a run, until it returns false.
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
