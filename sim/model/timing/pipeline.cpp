#include "sim/model/timing/pipeline.hpp"

#include <algorithm>
#include <tuple>

#include "sim/model/timing/link.hpp"

namespace ringsim {
namespace {

// What an instruction does, in cycles after its issue.
struct Schedule {
  Unit unit = Unit::controller;
  Cause work = Cause::control;
  Int busy = 0;
  Rate pace{};
  Int startup = 0;
  Int latency = 0;  // of the pipeline

  [[nodiscard]] Int reads(Int element) const { return startup + pace.start_of(element); }
  [[nodiscard]] Int writes(Int element) const {
    return unit == Unit::pipeline ? reads(element) + latency : startup + pace.end_of(element);
  }
};

Schedule schedule_of(const Node& node, const Step& step, Int shift_cycles) {
  const Instruction& in = *step.instruction;
  const Unit unit = info(in.opcode).unit;
  if (unit == Unit::controller) return {};
  if (unit == Unit::pipeline) {
    const Rate pace = node.madd_cycles;
    return {unit, Cause::arithmetic, pace.cycles(in.length), pace, 0, node.madd_latency};
  }
  if (uses_link(step)) return {unit, Cause::shift, shift_cycles};
  if (in.opcode != Opcode::shift) {
    return {unit, Cause::memory, node.burst_cycles(in.length), node.memory_cycles_per_word,
            node.memory_startup};
  }
  // Without a stride the words stay on their node: nothing happens, or they are read and written.
  if (step.address == step.source) return {};
  const Int both_ways = node.burst_cycles(apply(Operator::multiply, 2, step.words));
  return {unit, Cause::memory, apply(Operator::add, node.memory_startup, both_ways)};
}

// The kinds of work that hold a unit, in the order of Cause, each with the name for waiting on it.
constexpr auto works = std::to_array<std::pair<Cause, Stall>>({
    {Cause::shift, Stall::network},
    {Cause::arithmetic, Stall::pipeline},
    {Cause::memory, Stall::port},
});

}  // namespace

Issue Pipeline::issue(const Node& node, const Step& step, Int awaited, Int shift_cycles) {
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
      wait(Stall::operand, ready_[run.at(e)] - plan.reads(e));
    }
  }
  for (Int e = 0; in.d.used() && e < in.length; ++e) {
    const Int free = std::max(read_until_[in.d.at(e)], ready_[in.d.at(e)] + 1);
    wait(Stall::overwrite, free - plan.writes(e));
  }
  count_causes(now_, result.cycle, result.causes);

  const Int start = result.cycle;
  const Int unit_free = apply(Operator::add, std::max(start, awaited), plan.busy);
  result.busy = unit_free - start;
  if (result.busy == 0) result.work = Cause::control;
  const Int last = in.length - 1;
  for (const RegisterRun run : {in.a, in.b, in.c}) {
    if (run.first < constant_registers) continue;
    for (Int e = in.length - elements(run); e <= last; ++e) {
      Int& until = read_until_[run.at(e)];
      until = std::max(until, start + plan.reads(e) + 1);
    }
  }
  for (Int e = 0; in.d.used() && e <= last; ++e) {
    ready_[in.d.at(e)] = start + plan.writes(e);
  }
  if (holds_unit) units_[unit] = {unit_free, result.work};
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

void Pipeline::delay(Int cycles) {
  for (Int* cycle : {&now_, &horizon_}) *cycle += cycles;
  for (Int& cycle : ready_) cycle += cycles;
  for (Int& cycle : read_until_) cycle += cycles;
  for (Hold& hold : units_) hold.until += cycles;
}

bool Pipeline::operator<(const Pipeline& other) const {
  const auto fields = [](const Pipeline& of) {
    return std::tie(of.now_, of.horizon_, of.units_, of.ready_, of.read_until_);
  };
  return fields(*this) < fields(other);
}

}  // namespace ringsim
