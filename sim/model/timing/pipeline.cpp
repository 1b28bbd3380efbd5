#include "sim/model/timing/pipeline.hpp"

#include <algorithm>
#include <tuple>

namespace ringsim {
namespace {

// What an instruction does, in cycles after its issue. Element e reads its registers at
// read + e * pace, and its result is ready at write + e * pace.
struct Schedule {
  Unit unit = Unit::controller;
  Cause work = Cause::control;
  Int busy = 0;
  Int read = 0;
  Int write = 0;
  Int pace = 1;
};

Schedule schedule_of(const Node& node, const Step& step, Int shift_cycles) {
  const Instruction& in = *step.instruction;
  const Unit unit = info(in.opcode).unit;
  if (unit == Unit::controller) return {};
  if (unit == Unit::pipeline) return {unit, Cause::arithmetic, in.length, 0, node.madd_latency, 1};
  const Int pace = node.memory_cycles_per_word;
  const Int burst =
      apply(Operator::add, node.memory_startup, apply(Operator::multiply, in.length, pace));
  if (in.opcode != Opcode::shift) {
    return {unit, Cause::memory, burst, node.memory_startup, node.memory_startup + pace, pace};
  }
  if (step.stride != 0) return {unit, Cause::shift, shift_cycles};
  // Without a stride the words stay on their node: nothing happens, or they are read and written.
  if (step.address == step.source) return {};
  return {unit, Cause::memory, apply(Operator::multiply, 2, burst)};
}

// The kinds of work that hold a unit, in the order of Cause, each with the name for waiting on it.
constexpr auto works = std::to_array<std::pair<Cause, Stall>>({
    {Cause::shift, Stall::network},
    {Cause::arithmetic, Stall::pipeline},
    {Cause::memory, Stall::port},
});

}  // namespace

Issue Pipeline::issue(const Node& node, const Step& step, Int shift_cycles) {
  const Instruction& in = *step.instruction;
  const Schedule plan = schedule_of(node, step, shift_cycles);
  const auto unit = static_cast<std::size_t>(plan.unit);
  const bool holds_unit = plan.unit != Unit::controller;
  const auto elements = [&](RegisterRun run) { return run.step == 0 ? 1 : in.length; };

  Issue result{now_, now_, plan.busy, 0, 0, plan.work, {}, {}};
  const auto wait = [&](Stall reason, Int until) {
    result.stalls[reason] += std::max<Int>(0, until - result.cycle);
    result.cycle = std::max(result.cycle, until);
  };
  for (std::size_t other = 0; holds_unit && other < units_.size(); ++other) {
    if (other != unit && node.overlap) continue;
    const Hold hold = units_[other];
    if (hold.until > result.cycle) wait(works[static_cast<int>(hold.work)].second, hold.until);
  }
  for (const RegisterRun run : {in.a, in.b, in.c}) {
    for (Int e = 0; run.used() && e < elements(run); ++e) {
      wait(Stall::operand, ready_[run.at(e)] - plan.read - (e * plan.pace));
    }
  }
  for (Int e = 0; in.d.used() && e < in.length; ++e) {
    const Int free = std::max(read_until_[in.d.at(e)], ready_[in.d.at(e)] + 1);
    wait(Stall::overwrite, free - plan.write - (e * plan.pace));
  }
  count_causes(now_, result.cycle, result.causes);

  const Int start = result.cycle;
  const Int unit_free = apply(Operator::add, start, plan.busy);
  const Int last = in.length - 1;
  for (const RegisterRun run : {in.a, in.b, in.c}) {
    if (run.first < constant_registers) continue;
    for (Int e = in.length - elements(run); e <= last; ++e) {
      Int& until = read_until_[run.at(e)];
      until = std::max(until, start + plan.read + (e * plan.pace) + 1);
    }
  }
  for (Int e = 0; in.d.used() && e <= last; ++e) {
    ready_[in.d.at(e)] = start + plan.write + (e * plan.pace);
  }
  if (holds_unit) units_[unit] = {unit_free, plan.work};
  now_ = start + 1;
  count_causes(start, now_, result.causes);
  result.done = std::max({now_, unit_free, in.d.used() ? ready_[in.d.at(last)] : 0});
  result.added = std::max<Int>(0, result.done - horizon_);
  horizon_ += result.added;
  return result;
}

// Each activity began no later than `from`, so it covers a stretch at the start.
void Pipeline::count_causes(Int from, Int to, CyclesBy<Cause>& causes) const {
  const auto take = [&](Cause cause, Int until) {
    const Int end = std::clamp(until, from, to);
    causes[cause] += end - from;
    from = end;
  };
  for (const auto& [work, stall] : works) {
    for (const Hold& hold : units_) {
      if (hold.work == work) take(work, hold.until);
    }
  }
  take(Cause::latency, horizon_);
  take(Cause::control, to);
}

CyclesBy<Cause> Pipeline::drain() const {
  CyclesBy<Cause> causes;
  count_causes(now_, horizon_, causes);
  return causes;
}

void Pipeline::rebase() {
  const auto move = [now = now_](Int& cycle) { cycle = std::max<Int>(0, cycle - now); };
  for (Int* cycle : {&now_, &horizon_}) move(*cycle);
  for (Int& cycle : ready_) move(cycle);
  for (Int& cycle : read_until_) move(cycle);
  for (Hold& hold : units_) {
    move(hold.until);
    if (hold.until == 0) hold = {};
  }
}

bool Pipeline::operator<(const Pipeline& other) const {
  const auto fields = [](const Pipeline& of) {
    return std::tie(of.now_, of.horizon_, of.units_, of.ready_, of.read_until_);
  };
  return fields(*this) < fields(other);
}

}  // namespace ringsim
