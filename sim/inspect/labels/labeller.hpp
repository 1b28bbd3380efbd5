// The arithmetic of labelled words, with which Lockstep computes a value and a label at once.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "sim/inspect/labels/label.hpp"
#include "sim/model/exec/plain/lockstep.hpp"

namespace ringsim {

class Labeller {
 public:
  // Without a ledger, no word may have a label.
  explicit Labeller(std::shared_ptr<Ledger> ledger = nullptr);

  static LabelledWord number(float value, const Site& /*site*/) { return {value, no_label}; }

  LabelledWord multiply_add(Opcode opcode, LabelledWord a, LabelledWord b, LabelledWord c,
                            const Site& site) {
    const float value = Arithmetic<float>::multiply_add(opcode, a.value, b.value, c.value, site);
    if ((a.label.code | b.label.code | c.label.code) == 0) return {value, no_label};
    return {value, multiply_add_label(opcode, a, b, c, site)};
  }

  LabelledWord reciprocal(Opcode opcode, LabelledWord a, const Site& site);
  bool holds(Comparison comparison, LabelledWord a, LabelledWord b, const Site& site);

  // Like a mask, the choice holds only for this input if it looks at the operands.
  LabelledWord choose(Opcode opcode, LabelledWord a, LabelledWord b, const Site& site) {
    const float value = Arithmetic<float>::choose(opcode, a.value, b.value, site);
    const bool equal = holds(Comparison::equal, a, {value, b.label}, site);
    const bool first = equal ? std::signbit(a.value) == std::signbit(value) : std::isnan(a.value);
    return {value, first ? a.label : b.label};
  }

  // Tells how many instructions came before the one that is about to be executed.
  void set_instruction(Int instruction) { instruction_ = instruction; }

  [[nodiscard]] const Ledger* ledger() const { return ledger_.get(); }
  [[nodiscard]] Int records() const { return made_; }  // of the ledger's, up to this state
  // The first `where` that looked at the operands. From there on, labels hold only for this input.
  [[nodiscard]] const std::optional<Occurrence>& data_mask() const { return data_mask_; }
  // For each block of the result, row by row: the products formed for it, wherever they now are.
  [[nodiscard]] const std::vector<Int>& formed() const { return formed_; }

 private:
  Label multiply_add_label(Opcode opcode, LabelledWord a, LabelledWord b, LabelledWord c,
                           const Site& site);
  Label sum(Label a, Label b, Label c, const Site& site);
  Label meaning(LabelledWord word, const Site& site);
  [[nodiscard]] bool surely_finite(LabelledWord word) const;
  [[nodiscard]] Occurrence occurrence(const Site& site) const;

  std::shared_ptr<Ledger> ledger_;
  Int made_ = 0;
  Int instruction_ = 0;
  // Some 0 * x - 0 was taken for a plain zero. It has the sign of x, which only a reciprocal shows.
  bool doubtful_zeros_ = false;
  std::optional<Occurrence> data_mask_;
  std::vector<Int> formed_;
};

using LabelledNodes = Lockstep<LabelledWord, Labeller>;

}  // namespace ringsim
