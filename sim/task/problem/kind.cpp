#include "sim/task/problem/kind.hpp"

namespace ringsim {
namespace {

const std::vector<ProblemKind>& problem_kinds() {
  static const std::vector kinds{matmul_kind(), matvec_kind(), pairs_kind(), nbody_kind()};
  return kinds;
}

}  // namespace

std::vector<std::string> problem_names() {
  std::vector<std::string> names;
  for (const ProblemKind& kind : problem_kinds()) names.emplace_back(kind.name);
  return names;
}

const ProblemKind& kind_of(std::string_view name) {
  for (const ProblemKind& kind : problem_kinds()) {
    if (kind.name == name) return kind;
  }
  throw input_error("unknown problem '{}'; a kernel solves {}", name, listed(problem_names()));
}

Int vector_length(const Given& given, std::string_view role) {
  const auto [rows, columns] = given.extent;
  if (rows != 1 && columns != 1) {
    throw input_error("{} ({}) is {}x{}, but it must be a vector: one column or one row", role,
                      given.file, rows, columns);
  }
  return rows * columns;
}

Int flop_count(const Problem& problem, Int terms, Int each) {
  Int flops = 0;
  if (__builtin_mul_overflow(terms, each, &flops)) {
    throw input_error("a product of {} has more than 2^63 operations; give a smaller --size",
                      to_text(problem.size));
  }
  return flops;
}

}  // namespace ringsim
