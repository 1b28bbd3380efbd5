#include "sim/inspect/labels/proof.hpp"

#include <utility>

#include "sim/inspect/labels/finding.hpp"
#include "sim/inspect/labels/nodes.hpp"

namespace ringsim {
namespace {

// Completes a finding's sentence with the place of its operation.
Verdict verdict_of(const Program& program, Finding finding, Int wrong_entries = 0) {
  Verdict verdict{finding.kind, std::move(finding.text), wrong_entries, finding.occurrence, {}};
  if (!finding.occurrence) return verdict;
  const Origin origin = program.statements[finding.occurrence->statement].origin;
  verdict.where = located(program.sources, origin, Error::Kind::fault, "").where;
  const Location& inner = verdict.where.front();
  const Location& outer = verdict.where.back();
  verdict.message += fmt::format(" at {}:{}", outer.file, outer.line);
  if (verdict.where.size() > 1)
    verdict.message += fmt::format(" (in {}:{})", inner.file, inner.line);
  verdict.message += fmt::format(" on node {}{}", finding.occurrence->node, finding.after);
  return verdict;
}

}  // namespace

std::optional<Error> proof_obstacle(const Plan& plan) {
  if (!plan.layout || !Subject(plan).is_product()) {
    return input_error("proofs are for the problems matmul and matvec, and this kernel {}",
                       plan.layout ? "is for " + plan.problem.name : "declares no problem");
  }
  if (const auto obstacle = label_obstacle(plan)) return fault("{}", *obstacle);
  const auto [m, k, n] = plan.layout->padded;
  if (m * k > most_padded_products / (n * plan.problem.parts * plan.problem.parts)) {
    return fault(
        "a proof executes at most {} products of real numbers with the padding, and this run is "
        "padded to {}; use --block 1 or fewer --nodes",
        most_padded_products, size_text(plan.problem, plan.layout->padded));
  }
  return std::nullopt;
}

Verdict prove(const Plan& plan, const Host& host) {
  if (const auto obstacle = proof_obstacle(plan)) throw Error(*obstacle);
  LabelledNodes nodes = starting_nodes(plan, nullptr, true);
  Controller controller(plan.program);
  for (Int count = 0; !nodes.policy().data_mask(); ++count) {
    const std::optional<Step> step = controller.next();
    if (!step) break;
    if (count % 256 == 0) host.poll(count);
    nodes.policy().set_instruction(count);
    nodes.execute(*step);
  }
  return judge(plan, nodes);
}

Verdict judge(const Plan& plan, const LabelledNodes& nodes) {
  using enum Verdict::Kind;
  const Program& program = plan.program;
  if (const auto& mask = nodes.policy().data_mask()) {
    return verdict_of(program, {cannot_prove, "a mask depends on the operands' values", mask,
                                ", so other operands may take another way"});
  }
  const Subject& subject = nodes.policy().ledger()->subject();
  Examiner examiner(nodes);
  std::optional<Finding> first;  // a wrong word counts for more than a doubtful one
  const auto note = [&](const Finding& finding) {
    if (!first || (first->kind != wrong && finding.kind == wrong)) first = finding;
  };

  Int wrong_entries = 0;
  Int last_wrong = -1;
  const std::vector<Spot> spots = spots_of(subject.placement(Role::c), program.nodes);
  for (Int word = 0; word < std::ssize(spots); ++word) {
    const auto finding = examiner.result(word, spots[word], wrong_entries == 0);
    if (!finding) continue;
    note(*finding);
    const Int entry = word / plan.problem.parts;
    if (finding->kind == wrong && std::exchange(last_wrong, entry) != entry) ++wrong_entries;
  }
  for (const Role role : {Role::a, Role::b}) {
    if (!plan.problem.restore) break;
    Int word = subject.first_word(role);
    for (const Spot spot : spots_of(subject.placement(role), program.nodes)) {
      if (const auto finding = examiner.operand(word++, spot)) note(*finding);
    }
  }
  if (first) return verdict_of(program, *first, wrong_entries);
  const Int terms = plan.problem.size.k;
  return verdict_of(
      program,
      {proven,
       fmt::format("each entry of {} has {} exactly once, and nothing else{}",
                   subject.placement(Role::c).array.name,
                   terms == 1 ? "its one product" : fmt::format("each of its {} products", terms),
                   plan.problem.restore ? "; the operands are back in place" : ""),
       std::nullopt, ""});
}

}  // namespace ringsim
