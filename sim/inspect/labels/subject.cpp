#include "sim/inspect/labels/subject.hpp"

#include <utility>

namespace ringsim {

Subject::Subject(const Plan& plan)
    : layout_(&plan.layout.value()),
      is_product_(plan.problem.name == "matmul" || plan.problem.name == "matvec"),
      has_vectors_(plan.problem.name != "matmul"),
      a_transposed_(plan.problem.transpose == Transpose::a),
      b_transposed_(plan.problem.transpose == Transpose::b),
      depth_(plan.problem.size.k),
      parts_(plan.problem.parts),
      a_words_(words(Role::a)) {}

const Placement& Subject::placement(Role role) const {
  if (role == Role::a) return layout_->a;
  return role == Role::b ? layout_->b : layout_->c;
}

Int Subject::words(Role role) const {
  const Placement& matrix = placement(role);
  return matrix.extent.row * matrix.extent.column * matrix.parts;
}

Entry Subject::entry(Role role, Int word) const {
  const Placement& matrix = placement(role);
  const Int number = word / matrix.parts;
  return {role,
          {number / matrix.extent.column, number % matrix.extent.column},
          static_cast<int>(word % matrix.parts)};
}

Int Subject::word(Role role, Cell cell, Int part) const {
  const Int number = (cell.row * placement(role).extent.column) + cell.column;
  return first_word(role) + (number * parts_) + part;
}

Entry Subject::operand(Int word) const {
  return word < a_words_ ? entry(Role::a, word) : entry(Role::b, word - a_words_);
}

Cell Subject::block_of(const Entry& entry) const {
  const Cell block = placement(entry.role).block;
  return {entry.cell.row / block.row, entry.cell.column / block.column};
}

Cell Subject::blocks(Role role) const {
  const Cell extent = placement(role).extent;
  const Cell last = block_of({role, {extent.row - 1, extent.column - 1}});
  return {last.row + 1, last.column + 1};
}

Product Subject::term(Int result_word, Int number) const {
  const Entry c = result(result_word);
  const Int k = number / parts_;
  const Int a_part = number % parts_;
  const Int b_part = a_part ^ c.part;
  return {word(Role::a, flipped_if(a_transposed_, {c.cell.row, k}), a_part),
          word(Role::b, flipped_if(b_transposed_, {k, c.cell.column}), b_part),
          a_part + b_part == 2 ? -1 : 1};
}

std::optional<Destination> Subject::destination(Int first, Int second) const {
  if (first > second) std::swap(first, second);
  if (first >= a_words_ || second < a_words_) return std::nullopt;
  const Entry a = operand(first);
  const Entry b = operand(second);
  const Cell left = flipped_if(a_transposed_, a.cell);
  const Cell right = flipped_if(b_transposed_, b.cell);
  Destination due{word(Role::c, {left.row, right.column}, a.part ^ b.part), std::nullopt,
                  a.part + b.part == 2 ? -1 : 1};
  if (left.column == right.row) due.term = (left.column * parts_) + a.part;
  return due;
}

std::string Subject::name(Role role, Cell cell) const {
  const Placement& matrix = placement(role);
  const bool is_vector = has_vectors_ && matrix.extent.column == 1;
  if (is_vector) return fmt::format("{}[{}]", matrix.array.name, cell.row);
  return fmt::format("{}[{},{}]", matrix.array.name, cell.row, cell.column);
}

std::string Subject::name(const Entry& entry) const {
  if (placement(entry.role).parts != 2) return name(entry.role, entry.cell);
  return (entry.part == 0 ? "Re " : "Im ") + name(entry.role, entry.cell);
}

}  // namespace ringsim
