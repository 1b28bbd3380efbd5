#include "sim/inspect/labels/nodes.hpp"

namespace ringsim {

std::optional<std::string> label_obstacle(const Plan& plan) {
  if (!plan.layout) return std::nullopt;
  const ProblemWords words(plan);
  const double products =
      words.is_product()
          ? words.survey().value().terms
          : static_cast<double>(std::max(words.input_words(), words.output_words() / 4));
  static_assert(most_labelled_products == 1 << 21);
  if (products <= most_labelled_products) return std::nullopt;
  return fmt::format(
      "labels follow at most 2^21 {}, and {} has more; use a smaller --size, or a small machine "
      "such as ring-16",
      words.is_product() ? "products of real numbers (128x128x128, or 80x80x80 complex)"
                         : "operand words",
      plan.problem.title());
}

void require_lockstep_size(const Program& program) {
  const Int words = program.memory_words + program.registers;
  if (words <= most_lockstep_words / program.nodes) return;
  throw fault(
      "a run that is followed step by step may have {} words on all nodes together, and this one "
      "has {} on each of {}; use fewer --nodes, a smaller --size or --block 1",
      most_lockstep_words, words, program.nodes);
}

LabelledNodes starting_nodes(const Plan& plan, const Inputs* values, bool labels) {
  const Program& program = plan.program;
  if (const auto obstacle = labels ? label_obstacle(plan) : std::nullopt) {
    throw fault("{}", *obstacle);
  }
  require_lockstep_size(program);
  if (!plan.layout) return LabelledNodes(program, Labeller());

  const auto ledger = labels ? std::make_shared<Ledger>(plan) : nullptr;
  LabelledNodes state(program, Labeller(ledger));
  const auto write_numbers = [&](Int address, std::span<const float> numbers) {
    state.write_numbers(address, numbers);
  };
  if (!labels && values != nullptr) {
    place_inputs(*values, plan, write_numbers, {});
    return state;
  }
  for (const Placement& placement : plan.layout->placements) {
    if (placement.variable < 0) place_constants(plan.problem, placement, write_numbers, {});
  }
  const ProblemWords words(plan);
  for (const int input : words.inputs()) {
    const Array& array = words.placement(input).array;
    write_numbers(array.address,
                  std::vector(array.words * program.nodes, plan.problem.variable(input).padding));
    const std::vector<Spot> spots = words.spots(input);
    for (Int i = 0; i < std::ssize(spots); ++i) {
      const float value = values != nullptr ? (*values)[input]->values[i] : 0;
      const Label label = labels ? Ledger::of_operand(words.first_word(input) + i) : no_label;
      state.write(spots[i].address, spots[i].node, {value, label});
    }
  }
  return state;
}

}  // namespace ringsim
