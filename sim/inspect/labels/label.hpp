// A label says what a word is in terms of the operands, whatever their values: "A[2,3]", or "the
// product of these two labels, plus that one". It is only a number, and a Ledger keeps what each
// number means.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "sim/inspect/labels/words.hpp"

namespace ringsim {

// A signed reference to a meaning in a Ledger. It is small, since every word has one.
struct Label {
  std::uint32_t code = 0;  // twice the meaning's number, plus 1 if it is negated

  static constexpr Label of(Int number) { return {static_cast<std::uint32_t>(2 * number)}; }
  [[nodiscard]] constexpr Int number() const { return code / 2; }
  [[nodiscard]] constexpr int sign() const { return code % 2 == 0 ? 1 : -1; }
  [[nodiscard]] constexpr Label times(int sign) const { return {sign < 0 ? code ^ 1U : code}; }
  friend bool operator==(Label, Label) = default;
};

// On a word: the operands have no part in it, so its value says all. In a Record: zero.
constexpr Label no_label = Label::of(0);
constexpr Label label_one = Label::of(1);  // only in a Record
// The word depends on the operands in a way that was not followed.
constexpr Label label_lost = Label::of(2);

struct LabelledWord {
  float value = 0;
  Label label;
};

// Where and when an operation happened.
struct Occurrence {
  Int instruction = 0;  // how many came before it
  int statement = 0;
  int node = 0;
};

// What a word amounts to, kept up as it is computed so that a picture need not expand it.
struct Tally {
  std::int32_t word = -1;      // of the result, which it is on its way to
  std::uint32_t terms = 0;     // products that are due there, with repeats
  std::uint32_t checksum = 0;  // of those products and their signs
  bool stray = false;          // it also holds something that is not due there
  bool foreign = false;        // it holds a product of inputs that no formula multiplies
  std::uint8_t degree = 0;     // the most operand words in one term
};

struct Record {
  enum class Kind : std::uint8_t {
    sum,         // a * b + c
    number,      // `number`
    reciprocal,  // of a word that depends on the operands, or of its root
    cubic,       // a product of more than two operand words
  };

  Occurrence occurrence;
  Label a, b, c;
  Tally tally;
  float number = 0;  // for a sum, the most that it can be if no operand word is larger than 1
  Kind kind = Kind::sum;
};

// How far a proof lets a kernel scale its numbers beyond the inputs and the result. Binary32 has
// room for that, unless those are near its limits themselves.
constexpr double most_scaling = 0x1p20;

// With this many, a ledger takes about 400 MB. Later results get label_lost.
constexpr Int most_records = Int{1} << 23;

// The meanings: three fixed ones, the operands' words, and then one record for each operation.
// A replay makes the same records in the same order, so all states of one run share a ledger.
class Ledger {
 public:
  explicit Ledger(const Plan& plan)
      : words_(plan), first_(fixed + words_.input_words()), survey_(words_.survey()) {}

  [[nodiscard]] const ProblemWords& words() const { return words_; }

  // If not, a word that is computed from the inputs gets label_lost.
  [[nodiscard]] bool follows_sums() const { return survey_.has_value(); }
  // Only if it does.
  [[nodiscard]] const Survey& survey() const { return survey_.value(); }

  static Label of_operand(Int word) { return Label::of(fixed + word); }
  [[nodiscard]] std::optional<Int> operand(Label label) const {
    if (label.number() < fixed || label.number() >= first_) return std::nullopt;
    return label.number() - fixed;
  }

  // Null for the fixed meanings and the operands.
  [[nodiscard]] const Record* record(Label label) const {
    return label.number() < first_ ? nullptr : &records_[label.number() - first_];
  }
  [[nodiscard]] const std::deque<Record>& records() const { return records_; }

  // Whether the meaning is not known as a sum of terms.
  [[nodiscard]] bool opaque(Label label) const;
  // The most that the meaning can be, if no operand word is larger than 1.
  [[nodiscard]] float size(Label label) const;
  [[nodiscard]] Tally tally(Label label) const;
  [[nodiscard]] Tally tally_of_product(Label a, Label b) const;
  // Whether a word with this tally seems to be a finished word of the result. Only a proof is sure.
  [[nodiscard]] bool complete(const Tally& tally) const;

  // `made` counts the records of the caller's state, which may be fewer than the ledger has.
  Label add(Int& made, const Record& record);

 private:
  static constexpr Int fixed = 3;

  ProblemWords words_;
  Int first_;
  std::optional<Survey> survey_;
  std::deque<Record> records_;
  mutable std::optional<std::uint32_t> full_checksum_;
};

Tally operator+(const Tally& left, const Tally& right);

}  // namespace ringsim
