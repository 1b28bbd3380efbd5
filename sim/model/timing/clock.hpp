// Times a run one instruction at a time, for whoever wants to see each of them.
#pragma once

#include <vector>

#include "sim/model/machine/network.hpp"
#include "sim/model/timing/counts.hpp"
#include "sim/model/timing/link.hpp"
#include "sim/model/timing/shift_counter.hpp"

namespace ringsim {

// One executed instruction and its timing. Traces, profiles and the debugger listen to these.
struct Event {
  Step step;
  Issue issue;
  bool new_shift = false;  // it is the first message of a logical shift
};

class Transitions;

// A plain value, like the Controller whose steps it takes. Copies share the Network.
class Clock {
 public:
  Clock(const Program& program, const Node& node, Network& network);

  Event tick(const Step& step);
  // Takes the statements first..end at once, and gives no events. They are instructions outside
  // any exchange, as the last one was, and none is a shift or a `wait`.
  void tick_stretch(int first, int end, int phase, Transitions& transitions);

  [[nodiscard]] const Pipeline& pipeline() const { return pipeline_; }
  [[nodiscard]] const Link& link() const { return link_; }
  // Whether a later message could still belong to the last logical shift.
  [[nodiscard]] bool shift_under_way() const { return shift_counter_.under_way(); }
  // The counts if the run ended here.
  [[nodiscard]] Timing timing() const { return finished(phases_, pipeline_); }

 private:
  const Program* program_;
  Node node_;
  Network* network_;
  Pipeline pipeline_;
  Link link_;
  std::vector<Counts> phases_;
  ShiftCounter shift_counter_;
  Int exchange_ = 0;  // of the last step
};

// Issues a step with the network's time for it, and leaves its departure to the caller. Throws
// faults without a place.
Issue issue_step(Pipeline& pipeline, const Node& node, Network& network, const Link& link,
                 const Step& step);

}  // namespace ringsim
