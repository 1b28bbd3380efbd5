#include "sim/inspect/labels/nodes.hpp"

#include <cstring>

namespace ringsim {

std::optional<std::string> label_obstacle(const Plan& plan) {
  if (!plan.layout) return std::nullopt;
  const Subject subject(plan);
  const double products = subject.is_product() ? static_cast<double>(subject.words(Role::c)) *
                                                     static_cast<double>(subject.terms_each())
                                               : static_cast<double>(subject.operand_words());
  static_assert(most_labelled_products == 1 << 21);
  if (products <= most_labelled_products) return std::nullopt;
  return fmt::format(
      "labels follow at most 2^21 {}, and {} has more; use a smaller --size, or a small machine "
      "such as ring-16",
      subject.is_product() ? "products of real numbers (128x128x128, or 80x80x80 complex)"
                           : "operand words",
      size_text(plan.problem, plan.problem.size));
}

void require_lockstep_size(const Program& program) {
  const Int words = program.memory_words + program.registers;
  if (words <= most_lockstep_words / program.nodes) return;
  throw fault(
      "a run that is followed step by step may have {} words on all nodes together, and this one "
      "has {} on each of {}; use fewer --nodes, a smaller --size or --block 1",
      most_lockstep_words, words, program.nodes);
}

LabelledNodes starting_nodes(const Plan& plan, const Operands* values, bool labels) {
  const Program& program = plan.program;
  const Int nodes = program.nodes;
  if (const auto obstacle = labels ? label_obstacle(plan) : std::nullopt) {
    throw fault("{}", *obstacle);
  }
  require_lockstep_size(program);
  if (!plan.layout) return LabelledNodes(program, Labeller());

  const auto ledger = labels ? std::make_shared<Ledger>(plan) : nullptr;
  LabelledNodes state(program, Labeller(ledger));
  const Subject subject(plan);
  for (const Role role : {Role::a, Role::b}) {
    const Placement& placement = subject.placement(role);
    const Array& array = placement.array;
    if (array.words == 0) continue;
    for (Int i = 0; i < array.words * nodes; ++i) {
      state.write(array.address + (i / nodes), i % nodes, {placement.padding, no_label});
    }
    const std::vector<Spot> spots = spots_of(placement, nodes);
    for (Int i = 0; i < std::ssize(spots); ++i) {
      const float value =
          values != nullptr ? (role == Role::a ? values->a : values->b)->values[i] : 0;
      const Label label = labels ? Ledger::of_operand(subject.first_word(role) + i) : no_label;
      state.write(spots[i].address, spots[i].node, {value, label});
    }
  }
  return state;
}

// Collects a matrix whose words carry their own positions as bits, so that the order of the words
// in a block is known in one place only.
std::vector<Spot> spots_of(const Placement& placement, Int nodes) {
  const auto read = [&](Int address, std::span<float> words) {
    auto position = static_cast<std::uint32_t>(address * nodes);
    for (float& word : words) {
      std::memcpy(&word, &position, sizeof word);
      ++position;
    }
  };
  std::vector<Spot> spots;
  for (const Matrix matrix = collect(placement, nodes, read, {});
       const float& word : matrix.values) {
    std::uint32_t position = 0;
    std::memcpy(&position, &word, sizeof word);
    spots.push_back({position / nodes, position % nodes});
  }
  return spots;
}

}  // namespace ringsim
