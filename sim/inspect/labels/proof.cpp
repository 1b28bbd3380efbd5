#include "sim/inspect/labels/proof.hpp"

#include <utility>

#include "sim/inspect/labels/clues.hpp"
#include "sim/inspect/labels/nodes.hpp"

namespace ringsim {
namespace {

std::vector<Location> places_of(const Program& program, int statement) {
  return fault_at(program, statement, "").where;
}

// " at mine.ring:15", and the line in the macro if there is one.
std::string at_place(const std::vector<Location>& where) {
  std::string outer = fmt::format(" at {}:{}", where.back().file, where.back().line);
  if (where.size() == 1) return outer;
  return fmt::format("{} (in {}:{})", outer, where.front().file, where.front().line);
}

// Completes a finding's sentence with the place of its operation.
Verdict verdict_of(const Program& program, Finding finding, Int wrong_entries = 0) {
  Verdict verdict{finding.kind, std::move(finding.text), wrong_entries, finding.occurrence, {}};
  if (!finding.occurrence) return verdict;
  verdict.where = places_of(program, finding.occurrence->statement);
  verdict.message += fmt::format("{} on node {}{}", at_place(verdict.where),
                                 finding.occurrence->node, finding.after);
  return verdict;
}

// For a wrong word of the result. It always gets a place to start from, if anything wrote near it.
Verdict with_clue(const Plan& plan, const Ledger& ledger, Finding finding, Int wrong_entries,
                  const Host& host) {
  const std::optional<Clue> clue = clue_to(finding, plan, ledger, host);
  if (!finding.occurrence) {
    finding.occurrence = last_write(finding.spot, plan, host);
    if (finding.occurrence) finding.text += "; look at what is written";
  }
  Verdict verdict = verdict_of(plan.program, std::move(finding), wrong_entries);
  if (!clue) return verdict;
  verdict.cause = clue->statement;
  verdict.cause_where = places_of(plan.program, clue->statement);
  verdict.message += ". " + clue->text + at_place(verdict.cause_where) + clue->after;
  return verdict;
}

}  // namespace

std::optional<Error> proof_obstacle(const Plan& plan) {
  if (!plan.layout)
    return input_error("there is nothing to prove: this kernel declares no problem");
  const auto too_large = label_obstacle(plan);
  const ProblemWords words(plan);
  const std::optional<Survey> survey = too_large ? Survey() : words.survey();
  for (const int output : words.outputs()) {
    const Variable& array = plan.problem.variable(output);
    if (!array.formula)
      return input_error("there is nothing to prove: {} has no formula", array.name);
  }
  if (!survey) {
    return input_error(
        "this kernel is for {}, which cannot be proven: a proof needs each output to be a sum of "
        "inputs, or of products of two inputs",
        plan.problem.name);
  }
  if (too_large) return fault("{}", *too_large);
  if (survey->terms > most_proven_terms) {
    return fault("a proof follows at most {} terms, and {} has more; use a smaller --size",
                 most_proven_terms, plan.problem.title());
  }
  if (plan.layout->padded_flops > 2.0 * most_padded_products) {
    return fault(
        "a proof executes at most {} products of real numbers with the padding, and this run is "
        "padded to {}; use --block 1 or fewer --nodes",
        most_padded_products, plan.layout->padded.text());
  }
  return std::nullopt;
}

LabelledNodes run_on_labels(const Plan& plan, const Host& host, const GoOn& go_on) {
  LabelledNodes nodes = starting_nodes(plan, nullptr, true);
  Controller controller(plan.program);
  for (Int count = 0; const std::optional<Step> step = controller.next(); ++count) {
    if (count % 256 == 0) host.poll(count);
    nodes.policy().set_instruction(count);
    nodes.execute(*step);
    if (!go_on(*step, count, nodes)) break;
  }
  return nodes;
}

Verdict prove(const Plan& plan, const Host& host) {
  if (const auto obstacle = proof_obstacle(plan)) throw Error(*obstacle);
  const auto go_on = [](const Step&, Int, const LabelledNodes& nodes) {
    return !nodes.policy().data_mask();
  };
  return judge(plan, run_on_labels(plan, host, go_on), host);
}

Verdict judge(const Plan& plan, const LabelledNodes& nodes, const Host& host) {
  using enum Verdict::Kind;
  const Program& program = plan.program;
  if (const auto& mask = nodes.policy().data_mask()) {
    return verdict_of(program, {cannot_prove, "a mask depends on the operands' values", mask,
                                ", so other operands may take another way"});
  }
  const ProblemWords& words = nodes.policy().ledger()->words();
  Examiner examiner(nodes);
  std::optional<Finding> first;  // a wrong word counts for more than a doubtful one
  const auto note = [&](const Finding& finding) {
    if (!first || (first->kind != wrong && finding.kind == wrong)) first = finding;
  };

  Int wrong_entries = 0;
  Int last_wrong = -1;
  std::vector<std::string> names;
  for (const int output : words.outputs()) {
    names.push_back(plan.problem.variable(output).name);
    const std::vector<Spot> spots = words.spots(output);
    for (Int i = 0; i < std::ssize(spots); ++i) {
      const Int word = words.first_word(output) + i;
      auto finding = examiner.result(word, spots[i], wrong_entries == 0);
      if (!finding) continue;
      finding->spot = spots[i];
      note(*finding);
      const Int entry = word - (i % words.placement(output).parts);
      if (finding->kind == wrong && std::exchange(last_wrong, entry) != entry) ++wrong_entries;
    }
  }
  for (const int input : words.inputs()) {
    if (!plan.problem.restore) break;
    Int word = words.first_word(input);
    for (const Spot spot : words.spots(input)) {
      if (const auto finding = examiner.operand(word++, spot)) note(*finding);
    }
  }
  if (wrong_entries > 0)
    return with_clue(plan, *nodes.policy().ledger(), first.value(), wrong_entries, host);
  if (first) return verdict_of(program, *first);
  std::string has = "the terms of its formula, each with its factor to five digits";
  if (const auto& form = plan.problem.variable(words.outputs()[0]).product; words.is_product()) {
    has = form->depth == 1 ? "its one product exactly once"
                           : fmt::format("each of its {} products exactly once", form->depth);
  }
  return verdict_of(
      program, {proven,
                fmt::format("each entry of {} has {}, and nothing else{}", listed(names, "and"),
                            has, plan.problem.restore ? "; the operands are back in place" : ""),
                std::nullopt, ""});
}

}  // namespace ringsim
