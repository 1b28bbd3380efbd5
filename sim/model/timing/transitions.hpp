// Remembers what a stretch of instructions does to a pipeline state, so that it is timed once.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "sim/model/machine/network.hpp"
#include "sim/model/timing/counts.hpp"
#include "sim/model/timing/link.hpp"

namespace ringsim {

struct Transition {
  Counts counts;
  Int last_issue = 0;         // in cycles from the state before, like the issues
  std::vector<Issue> issues;  // if they are kept
};

// The outcome follows from the statements and the state before them. For a shift it also takes the
// stride, the length, whether the words stay in place, and for how long it must wait for the link.
class Transitions {
 public:
  Transitions(const Program& program, const Machine& machine, bool keep_issues);

  // Moves the state over the instructions first..last. `shift` has the operands, if they are one.
  // `awaited` is the cycle, from this state, until which they wait for the link.
  const Transition& advance(int first, int last, const Step& shift, Int awaited);

  // Equal numbers mean equal states.
  [[nodiscard]] Int state_number() const { return state_->second; }
  [[nodiscard]] const Pipeline& state() const { return state_->first; }
  // Goes back to an earlier state, and says whether that is still remembered.
  bool return_to(Int number);
  void start_from(const Pipeline& pipeline) { state_ = numbered(pipeline); }

 private:
  using States = std::map<Pipeline, Int>;
  struct Outcome {
    States::const_iterator state;
    Transition transition;
  };

  States::const_iterator numbered(Pipeline pipeline);

  const Program& program_;
  Node node_;
  Network network_;
  bool keep_issues_;
  States states_;
  Int first_number_ = 0;  // of those that are remembered
  std::vector<States::const_iterator> by_number_;
  States::const_iterator state_;
  std::map<std::tuple<int, Int, Int, Int, Int>, Outcome> known_;
  Int known_bytes_ = 0;
};

}  // namespace ringsim
