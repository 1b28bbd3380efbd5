#include "sim/inspect/debug/session.hpp"

#include <algorithm>

#include "sim/inspect/labels/terms.hpp"
#include "sim/task/problem/operands.hpp"

namespace ringsim {
namespace {

constexpr Int recent_distance = 200;  // instructions

template <class Named>
std::vector<Named> in_sight(std::vector<Named> all, int statement) {
  std::erase_if(all, [&](const Named& named) { return !named.lifetime.covers(statement); });
  return all;
}

}  // namespace

Session::Session(const Request& request, const Plan& plan, SessionOptions options)
    : plan_(&plan),
      options_(options),
      network_(std::make_unique<Network>(request.machine)),
      transitions_(std::make_unique<Transitions>(plan.program, request.machine, false)) {
  const Program& program = plan.program;
  require_lockstep_size(program);
  if (plan.layout) inputs_ = make_inputs(plan.problem, request.inputs, request.seed);
  const Clock clock(program, request.machine.node, *network_);
  now_ = std::make_unique<State>(
      State{starting_nodes(plan, &inputs_, options.labels && !label_obstacle(plan)),
            {Scout(program, clock, request.max_cycles), clock, options.events}});
  checkpoints_.push_back(*now_);

  const Int words = (program.memory_words + program.registers) * program.nodes;
  const Int bytes =
      ((words + std::ssize(nodes().policy().formed())) * Int{sizeof(LabelledWord) + 1}) +
      ((options.events + 1) * Int{sizeof(Event)});
  most_checkpoints_ = std::clamp<Int>(options.checkpoint_bytes / bytes, 4, 1024);
  interval_ = bytes;  // so that copying takes a small share of the time
}

void Session::execute_next() {
  Scout& ahead = now_->place.scout;
  try {
    now_->nodes.policy().set_instruction(position());
    now_->nodes.execute(ahead.next->step);
  } catch (const Error& error) {
    ahead.fault = error;
    ahead.next.reset();
    return;
  }
  now_->place.pass();
  keep_checkpoint();
}

// When there is no more room, every other checkpoint goes and the interval doubles.
void Session::keep_checkpoint() {
  const auto behind = [&](const State& state) { return state.place.scout.work <= scout().work; };
  const auto after = std::partition_point(checkpoints_.begin(), checkpoints_.end(), behind);
  if (scout().work < std::prev(after)->place.scout.work + interval_) return;
  if (after != checkpoints_.end() && after->place.scout.work < scout().work + interval_) return;
  if (checkpoints() < most_checkpoints_) {
    checkpoints_.insert(after, *now_);
    return;
  }
  for (Int i = 1; 2 * i < most_checkpoints_; ++i) checkpoints_[i] = std::move(checkpoints_[2 * i]);
  checkpoints_.erase(checkpoints_.begin() + ((most_checkpoints_ + 1) / 2), checkpoints_.end());
  interval_ *= 2;
  keep_checkpoint();
}

// Takes the latest state that is not past the goal, unless that is the present one.
void Session::start_from_checkpoint(Goal goal) {
  const auto usable = [&](const State& state) { return !state.place.past(goal); };
  const auto work = [](const State* state) { return state->place.scout.work; };
  const State* latest =
      &*std::prev(std::partition_point(checkpoints_.begin(), checkpoints_.end(), usable));
  if (recent_ && usable(*recent_) && work(recent_.get()) > work(latest)) latest = recent_.get();
  if (!usable(*now_) || work(latest) > scout().work) *now_ = *latest;
}

bool Session::advance(Goal goal, Int work) {
  start_from_checkpoint(goal);
  for (const Int start = scout().work; !scout().reached(goal);) {
    execute_next();
    if (goal.kind == Goal::Kind::instruction && position() == goal.value - recent_distance) {
      recent_ = std::make_unique<State>(*now_);
    }
    if (scout().work - start >= work) break;
  }
  return scout().reached(goal);
}

int Session::statement() const {
  const int coming = now_->place.coming.statement;
  return coming >= 0 ? coming : static_cast<int>(plan_->program.statements.size());
}

std::vector<Frame> Session::frames() const {
  if (now_->place.coming.statement < 0) return {};
  return frames_of(plan_->program, statement());
}

std::vector<Counter> Session::counters() const {
  if (now_->place.coming.statement < 0) return {};
  return counters_of(plan_->program, statement(), now_->place.coming.variables);
}

int Session::entered_depth() const {
  return shared_frames(plan_->program, now_->place.last, now_->place.coming);
}

std::vector<NamedRegisters> Session::register_names() const {
  return in_sight(plan_->program.register_names, statement());
}

std::vector<Array> Session::arrays() const { return in_sight(plan_->program.arrays, statement()); }

WordView Session::in_register(int number, Int node) const {
  const LabelledWord word = nodes().in_register(number, node);
  return {true, word.value, short_label_text(ledger(), word)};
}

WordView Session::in_memory(Int address, Int node) const {
  if (!nodes().written(address, node)) return {false, 0, "."};
  const LabelledWord word = nodes().in_memory(address, node);
  return {true, word.value, short_label_text(ledger(), word)};
}

std::optional<Check> Session::check() const {
  if (!ended() || fault() || !plan_->layout) return std::nullopt;
  const auto read = [&](Int address, std::span<float> words) {
    const Int count = nodes().nodes();
    for (Int row = 0; row < std::ssize(words) / count; ++row) {
      for (Int node = 0; node < count; ++node) {
        words[(row * count) + node] = nodes().in_memory(address + row, node).value;
      }
    }
  };
  return checked_result(inputs_, *plan_, read, {}, {}).check;
}

std::optional<Verdict> Session::verdict() const {
  if (!ended() || fault() || ledger() == nullptr || !ledger()->follows_sums()) {
    return std::nullopt;
  }
  return judge(*plan_, nodes());
}

}  // namespace ringsim
