// What labels speak of: the words of a problem's operands and result, and which products of the
// first make up the last.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/task/run/plan.hpp"

namespace ringsim {

enum class Role : std::uint8_t { a, b, c };

// One real number of a matrix. Part 1 is an imaginary part.
struct Entry {
  Role role = Role::a;
  Cell cell;
  int part = 0;
};

// sign * (word a of the operands) * (word b).
struct Product {
  Int a = 0;
  Int b = 0;
  int sign = 1;
};

// Where a product is due: as term number `term` of word `word` of the result.
struct Destination {
  Int word = 0;
  std::optional<Int> term;  // nothing if the factors' inner indices differ
  int sign = 1;
};

// Words are numbered as in Matrix::values. Those of B follow those of A; the result's start at 0.
class Subject {
 public:
  // The plan has a layout, and outlives the subject.
  explicit Subject(const Plan& plan);

  // Whether the result is a matrix or matrix-vector product. If not, no sums are followed.
  [[nodiscard]] bool is_product() const { return is_product_; }
  [[nodiscard]] const Placement& placement(Role role) const;
  [[nodiscard]] Int words(Role role) const;
  [[nodiscard]] Int operand_words() const { return a_words_ + words(Role::b); }
  [[nodiscard]] Int first_word(Role role) const { return role == Role::b ? a_words_ : 0; }
  [[nodiscard]] Int terms_each() const { return depth_ * parts_; }  // of a word of the result

  [[nodiscard]] Entry operand(Int word) const;
  [[nodiscard]] Entry result(Int word) const { return entry(Role::c, word); }
  [[nodiscard]] Cell block_of(const Entry& entry) const;
  [[nodiscard]] Cell blocks(Role role) const;  // how many there are, without the padding

  [[nodiscard]] Product term(Int result_word, Int number) const;
  // Nothing unless one word is A's and the other B's.
  [[nodiscard]] std::optional<Destination> destination(Int first, Int second) const;

  // "A[2,3]", or "B[2]" in a vector.
  [[nodiscard]] std::string name(Role role, Cell cell) const;
  // The same, after "Re " or "Im " if the numbers are complex.
  [[nodiscard]] std::string name(const Entry& entry) const;

 private:
  [[nodiscard]] Entry entry(Role role, Int word) const;
  [[nodiscard]] Int word(Role role, Cell cell, Int part) const;

  const Layout* layout_;
  bool is_product_;
  bool has_vectors_;
  bool a_transposed_;
  bool b_transposed_;
  Int depth_;
  int parts_;
  Int a_words_;
};

}  // namespace ringsim
