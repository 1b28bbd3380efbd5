// A run that can be stepped forwards and backwards and looked into. Debuggers are built on this.
//
//   Session session(request, plan);
//   while (!session.advance({Goal::Kind::cycle, 5000}, 100'000)) keep_the_page_alive();
//   draw(session.picture(), session.events(), session.frames());
//
// A session is a place in the program (place.hpp) and the nodes' data, which Lockstep takes through
// one instruction at a time. It keeps copies of both as checkpoints, and goes back by replaying
// from one. A run without labels can also leap far ahead with the fast executor (leap.cpp).
// stops.hpp has the breakpoints, and frames.hpp finds an instruction's place in the source.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/inspect/debug/place.hpp"
#include "sim/inspect/labels/nodes.hpp"
#include "sim/inspect/labels/picture.hpp"
#include "sim/inspect/labels/proof.hpp"
#include "sim/model/exec/fast/executor.hpp"

namespace ringsim {

struct SessionOptions {
  bool labels = true;  // if the run is small enough for them; see label_obstacle()
  Int checkpoint_bytes = Int{128} << 20;  // but there is always room for four
  Int events = 64;                        // how many events() keeps
};

// One word on one node.
struct WordView {
  bool written = false;
  float value = 0;
  std::string label;  // short: "A[2,3]", "C[2,1] 2/4", or the value if the operands have no part
};

// A session stands between two instructions. Its data show all the earlier ones as finished,
// although some may still be under way in the pipeline.
class Session {
 public:
  // Takes the machine, the operands and the limit on cycles from the request. The plan must
  // outlive the session. Throws a fault if the nodes' memories pass most_lockstep_words.
  Session(const Request& request, const Plan& plan, SessionOptions options = {});

  // Moves towards the goal, in either direction, and says whether it is there (or can go no
  // further). One call handles about `work` words, at some 100 million a second, and at least one
  // instruction. A fault of the program is not thrown: the run ends before it, and fault() has it.
  bool advance(Goal goal, Int work);
  // Without labels, this covers most of a long way many times faster, and advance() does the rest.
  // It stays before the goal, and before the first instruction that is `wanted`. If host.poll()
  // throws, it stays as far as it has come. There is no use in another call before the position
  // that it returns.
  Int leap(Goal goal, const Host& host, const StepTest& wanted = {});
  void seek(Goal goal) { advance(goal, most_cycles); }
  void seek(Int instruction) { seek({Goal::Kind::instruction, instruction}); }
  void step(Int count = 1) { seek(position() + count); }  // backwards if negative
  [[nodiscard]] Goal next_shift() const { return {Goal::Kind::shift, scout().marks.shifts + 1}; }
  [[nodiscard]] Goal previous_shift() const {
    return {Goal::Kind::shift, now_->place.before.shifts};
  }

  // Time.
  [[nodiscard]] Int position() const { return scout().marks.instructions; }
  // The cycle after the last issue.
  [[nodiscard]] Int cycle() const { return now_->place.clock.pipeline().now(); }
  [[nodiscard]] Int shifts() const { return scout().marks.shifts; }  // those that are complete
  [[nodiscard]] bool ended() const { return !scout().next; }         // by a fault or not
  [[nodiscard]] const std::optional<Error>& fault() const { return scout().fault; }
  [[nodiscard]] Timing timing() const {
    return now_->place.clock.timing();
  }  // if the run ended here
  [[nodiscard]] const Link& link() const { return now_->place.clock.link(); }
  // The last instructions, oldest first. named_text() in isa/program/names.hpp prints their steps.
  [[nodiscard]] const std::deque<Event>& events() const { return now_->place.events; }
  [[nodiscard]] const std::optional<Event>& next() const { return scout().next; }

  // The source. `statement` is that of the next instruction, or of the one that faults, or else the
  // number of statements; there are then no frames and no counters.
  [[nodiscard]] int statement() const;
  [[nodiscard]] std::vector<Frame> frames() const;
  [[nodiscard]] std::vector<Counter> counters() const;
  // The depth from which the frames are entered anew by the next instruction.
  [[nodiscard]] int entered_depth() const;
  [[nodiscard]] std::vector<NamedRegisters> register_names() const;  // those in sight
  [[nodiscard]] std::vector<Array> arrays() const;                   // likewise

  // Data. nodes() has the masks, and words for label_text() in sim/inspect/labels/terms.hpp.
  [[nodiscard]] const LabelledNodes& nodes() const { return now_->nodes; }
  [[nodiscard]] const Ledger* ledger() const { return nodes().policy().ledger(); }  // or null
  [[nodiscard]] WordView in_register(int number, Int node) const;
  [[nodiscard]] WordView in_memory(Int address, Int node) const;
  [[nodiscard]] Picture picture() const { return ring_picture(*plan_, nodes(), statement()); }
  [[nodiscard]] ResultPicture result() const { return result_picture(nodes()); }

  // At the end of a run without a fault: the check of the values, if there is a problem, and the
  // proof, if it is a product and there are labels.
  [[nodiscard]] std::optional<Check> check() const;
  [[nodiscard]] std::optional<Verdict> verdict() const;

  [[nodiscard]] const Plan& plan() const { return *plan_; }
  [[nodiscard]] Int checkpoints() const { return std::ssize(checkpoints_); }

 private:
  struct State {
    LabelledNodes nodes;
    RunPlace place;
  };

  [[nodiscard]] const Scout& scout() const { return now_->place.scout; }
  void start_from_checkpoint(Goal goal);
  void execute_next();
  void keep_checkpoint();
  [[nodiscard]] std::unique_ptr<Executor> new_executor() const;
  void land(RunPlace place);

  const Plan* plan_;
  SessionOptions options_;
  Inputs inputs_;
  std::unique_ptr<Network> network_;
  std::unique_ptr<Transitions> transitions_;
  std::unique_ptr<State> now_;
  std::vector<State> checkpoints_;      // in the order of the run; the first is its start
  std::unique_ptr<State> recent_;       // shortly before the last far goal, for quick steps back
  std::unique_ptr<Executor> executor_;  // where the last leap has left it
  Int executor_work_ = 0;               // the scout's, at that place
  Int most_checkpoints_ = 0;
  Int interval_ = 0;  // the work between two
};

}  // namespace ringsim
