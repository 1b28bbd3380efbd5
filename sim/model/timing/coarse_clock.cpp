#include "sim/model/timing/coarse_clock.hpp"

#include <algorithm>
#include <cmath>

#include "sim/model/machine/machine_file.hpp"

namespace ringsim {
namespace {

// Up to this many words or elements in a cycle, the clock is taken to be a real processor's.
constexpr double widest_real_node = 16;
constexpr double least_lost_share = 0.1;

// The cycles that the run would take if the nodes' instructions cost nothing but their rates.
double cycles_at_the_rates(const Node& node, const Counts& total) {
  const double arithmetic = static_cast<double>(total.elements) * node.madd_cycles.value();
  const double memory =
      static_cast<double>(total.memory_words) * node.memory_cycles_per_word.value();
  const double work = node.overlap ? std::max(arithmetic, memory) : arithmetic + memory;
  return std::max(work + static_cast<double>(total.causes[Cause::shift]),
                  static_cast<double>(total.shifts.cycles));
}

// Enough to give each word and each element a cycle, or as much as the keys' ranges allow.
Int finer_by(const Machine& machine, double least_rate) {
  const Interconnect& links = machine.interconnect;
  const double greatest_rate =
      std::max({machine.node.madd_cycles.value(), machine.node.memory_cycles_per_word.value(),
                links.cycles_per_word.value()});
  const Int by_startup = most_link_startup / std::max<Int>(1, links.startup);
  const double wanted = std::pow(10, std::ceil(-std::log10(least_rate)));
  const double allowed = std::min(most_clock_mhz / machine.clock_mhz, most_rate / greatest_rate);
  return std::min(by_startup, static_cast<Int>(std::min(wanted, allowed)));
}

std::string finer_options(const Machine& machine, Int factor) {
  const auto scaled = [factor](Rate rate) {
    return static_cast<double>(rate.in_billionths() * factor) / Rate::billion;
  };
  return fmt::format(
      "--set clock_mhz={:.15g} --set node.madd_cycles={} --set node.memory_cycles_per_word={} "
      "--set interconnect.startup={} --set interconnect.cycles_per_word={}",
      machine.clock_mhz * static_cast<double>(factor), scaled(machine.node.madd_cycles),
      scaled(machine.node.memory_cycles_per_word), machine.interconnect.startup * factor,
      scaled(machine.interconnect.cycles_per_word));
}

}  // namespace

std::optional<std::string> coarse_clock(const Machine& machine, const Counts& total) {
  const Node& node = machine.node;
  const double least_rate = std::min(node.madd_cycles.value(), node.memory_cycles_per_word.value());
  if (least_rate * widest_real_node >= 1 || total.cycles == 0) return std::nullopt;
  const double lost = 1 - (cycles_at_the_rates(node, total) / static_cast<double>(total.cycles));
  if (lost < least_lost_share) return std::nullopt;

  const std::string finding = fmt::format(
      "the clock is too coarse for nodes this wide: up to {:.0f} % of the time is the rounding "
      "and start-up of instructions",
      100 * lost);
  const Int factor = finer_by(machine, least_rate);
  if (factor < 2) {
    return finding +
           ". The machine file allows hardly a finer one, so the instructions must be longer: try "
           "more node.registers, with --tune";
  }
  return fmt::format("{}. For the same rates at a finer clock, add {}", finding,
                     finer_options(machine, factor));
}

}  // namespace ringsim
