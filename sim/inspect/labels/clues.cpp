#include "sim/inspect/labels/clues.hpp"

#include <algorithm>
#include <unordered_set>

#include "isa/base/strings.hpp"

namespace ringsim {
namespace {

constexpr Int whole_run = std::numeric_limits<Int>::max();

// Runs the first instructions again, and shows each to `see` once it is done on the node.
template <class See>
LabelledNodes replay(const Plan& plan, Int instructions, Int node, const Host& host, See see) {
  return run_on_labels(plan, host, [&](const Step& step, Int count, const LabelledNodes& nodes) {
    if (nodes.active(node)) see(step, count, nodes);
    return count + 1 < instructions;
  });
}

// Whether a word that the step has loaded or received has such a label.
template <class Wanted>
bool moves(const Step& step, const LabelledNodes& nodes, Int node, const Wanted& wanted) {
  for (Int i = 0; i < step.length(); ++i) {
    if (wanted(nodes.in_memory(step.address + i, node).label)) return true;
  }
  return false;
}

class ClueFinder {
 public:
  ClueFinder(const Finding& finding, const Plan& plan, const Ledger& ledger, const Host& host)
      : finding_(finding), plan_(plan), ledger_(ledger), host_(host) {}

  // For a product with a wrong factor. Either the right one was at hand, or it was not.
  std::optional<Clue> stray_factor(Int stray, Int meant) {
    const Occurrence at = finding_.occurrence.value();
    const auto is_stray = [&](Label label) { return ledger_.operand(label) == stray; };
    std::optional<int> load;
    std::optional<int> shift;
    const LabelledNodes then =
        replay(plan_, at.instruction, at.node, host_,
               [&](const Step& step, Int, const LabelledNodes& now) {
                 const bool loads = step.instruction->opcode == Opcode::load;
                 if ((loads || step.stride != 0) && moves(step, now, at.node, is_stray)) {
                   (loads ? load : shift) = step.statement;
                 }
               });
    bool at_hand = false;
    for (Int address = 0; address < plan_.program.memory_words; ++address) {
      at_hand = at_hand || ledger_.operand(then.in_memory(address, at.node).label) == meant;
    }
    if (shift && !at_hand) {
      return Clue{
          fmt::format("{} was brought there in place of {} by the shift", name(stray), name(meant)),
          *shift};
    }
    if (!load) return std::nullopt;
    return Clue{fmt::format("{} was loaded", name(stray)), *load,
                fmt::format(fmt::runtime(at_hand ? ", though {} lay on the same node"
                                                 : ", and no shift had brought {} to that node"),
                            name(meant))};
  }

  // For a term that is right in itself, but came to the wrong sum or came twice.
  std::optional<Clue> stray_term(const Monomial& term) {
    std::unordered_set<const Record*> holders;
    const auto holds = [&](Label label) {
      return term.a < 0 && ledger_.operand(label) == term.b
                 ? true
                 : holders.contains(ledger_.record(label));
    };
    for (const Record& record : ledger_.records()) {
      if (&record == term.formed || holds(record.a) || holds(record.b) || holds(record.c)) {
        holders.insert(&record);
      }
    }
    // A product travels after it is formed, so the whole run is searched. A plain input has
    // travelled by the time that it is added.
    const bool travelled_before = term.a < 0 && finding_.occurrence;
    const Int node = travelled_before ? finding_.occurrence->node : finding_.spot.node;
    std::optional<int> shift;
    replay(plan_, travelled_before ? finding_.occurrence->instruction : whole_run, node, host_,
           [&](const Step& step, Int, const LabelledNodes& now) {
             if (step.stride != 0 && moves(step, now, node, holds)) shift = step.statement;
           });
    if (!shift) return std::nullopt;
    return Clue{fmt::format("It was brought to node {} by the shift", node), *shift};
  }

  // A loop of the kernel's own that is one turn short of the nodes, or of an array's extent.
  [[nodiscard]] std::optional<Clue> short_loop() const {
    const Program& program = plan_.program;
    std::vector<Int> extents{program.nodes};
    for (const Array& array : plan_.layout.value().arrays) {
      extents.insert(extents.end(), array.shape.begin(), array.shape.end());
    }
    for (int number = 0; number < std::ssize(program.statements); ++number) {
      const Statement& at = program.statements[number];
      if (at.kind != Statement::Kind::loop || at.origin.position.file != 0) continue;
      const Int turns = at.limit.offset;
      if (at.value != Expr{} || !at.limit.constant() || contains(extents, turns) ||
          !contains(extents, turns + 1))
        continue;
      return Clue{"The loop", number,
                  fmt::format(" makes {} turns and not {}, since a range stops before its end",
                              turns, turns + 1)};
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::string name(Int word) const {
    return ledger_.words().name(ledger_.words().operand(word));
  }

  const Finding& finding_;
  const Plan& plan_;
  const Ledger& ledger_;
  const Host& host_;
};

}  // namespace

std::optional<Clue> clue_to(const Finding& finding, const Plan& plan, const Ledger& ledger,
                            const Host& host) {
  if (finding.kind != Verdict::Kind::wrong) return std::nullopt;
  ClueFinder finder(finding, plan, ledger, host);
  if (!finding.surplus) return finder.short_loop();
  const Monomial& term = *finding.surplus;
  const auto home = term.a >= 0 ? ledger.words().destination(term.a, term.b) : std::nullopt;
  const bool has_rival =
      finding.meant && finding.meant->a >= 0 && term.a >= 0 && finding.occurrence;
  if (!has_rival || (home && home->term)) {
    if (auto clue = finder.stray_term(term); clue || !has_rival) return clue;
  }
  const Monomial& meant = *finding.meant;
  return term.a != meant.a ? finder.stray_factor(term.a, meant.a)
                           : finder.stray_factor(term.b, meant.b);
}

std::optional<Occurrence> last_write(Spot spot, const Plan& plan, const Host& host) {
  Array array{"", {}, spot.address, 1};
  for (const Array& one : plan.program.arrays) {
    if (one.address > spot.address || spot.address >= one.address + one.words) continue;
    array = one;
    break;
  }
  std::optional<Occurrence> to_spot;
  std::optional<Occurrence> to_array;
  replay(plan, whole_run, spot.node, host, [&](const Step& step, Int count, const LabelledNodes&) {
    const Opcode opcode = step.instruction->opcode;
    if (opcode != Opcode::store && opcode != Opcode::shift) return;
    const auto meets = [&](Int first, Int words) {
      return step.address < first + words && first < step.address + step.length();
    };
    const Occurrence here{count, step.statement, static_cast<int>(spot.node)};
    if (meets(spot.address, 1)) to_spot = here;
    if (meets(array.address, array.words)) to_array = here;
  });
  return to_spot ? to_spot : to_array;
}

}  // namespace ringsim
