// Decides which messages make up one logical shift. docs/timing.md states the rule.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "isa/program/controller.hpp"

namespace ringsim {

// The words that one logical shift has sent or received may lie in this many separate pieces.
constexpr Int most_shift_pieces = Int{1} << 20;

// A plain value. Equal counters count the same from here on.
class ShiftCounter {
 public:
  explicit ShiftCounter(Int nodes) : nodes_(nodes) {}

  // Takes the next instruction of an exchange, and says whether it begins a logical shift. A caller
  // who knows that the exchange sends no word twice can turn `follow_words` off; addresses are then
  // ignored. Throws a fault without a place.
  bool take(const Step& step, bool follow_words = true);

  // To be called where an outermost exchange ends.
  void close() { *this = ShiftCounter(nodes_); }

  // Whether a later message could still belong to the last logical shift.
  [[nodiscard]] bool under_way() const { return open_ || rung_; }

  friend bool operator==(const ShiftCounter&, const ShiftCounter&) = default;

 private:
  using Rung = std::array<Int, 3>;  // its address, length and period

  void take_other(Opcode opcode);
  [[nodiscard]] bool is_moved(Int first, Int length) const;
  void note_moved(Int first, Int length);

  Int nodes_;
  bool open_ = false;         // no arithmetic, load, store or wait has followed the last message
  std::map<Int, Int> moved_;  // the words sent or received, as the ends of pieces by their starts
  bool new_mask_ = false;     // a `where` is open, and has had no message yet
  std::optional<Rung> rung_;  // the last message, if it is a rung and the port has rested since
};

}  // namespace ringsim
