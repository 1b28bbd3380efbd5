// All that sets one problem apart from another. docs/problems.md describes each.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/task/problem/check.hpp"
#include "sim/task/problem/layout.hpp"
#include "sim/task/problem/operands.hpp"

namespace ringsim {

// Of the matrices as the user stores them. A problem with one operand has an empty B.
struct Extents {
  Cell a, b, c;
};

// A matrix from a user's file.
struct Given {
  std::string file;
  Cell extent;
};

struct ProblemKind {
  std::string_view name;
  int operands = 2;
  bool complex = false;
  std::vector<Transpose> transposes;  // besides none
  std::vector<std::string> layouts;
  // Whether a block is a square of entries, and not a run of items.
  bool square_blocks = true;
  // How many numbers --size needs: 3 for MxKxN, 2 for MxK, 1 for N.
  int dimensions = 3;

  // The block that the registers allow.
  Int (*largest_block)(Int registers, int parts) = nullptr;
  // Refuses files whose shapes do not make up this problem.
  Size (*size_of_files)(const Problem& problem, const Given& a, const Given& b) = nullptr;
  Extents (*extents)(const Problem& problem) = nullptr;
  Matrix (*generate)(const Problem& problem, Cell extent, Random& random) = nullptr;
  Int (*flops)(const Problem& problem) = nullptr;
  Check (*check)(const Problem& problem, const Operands& operands, const Matrix& result,
                 const Host& host) = nullptr;
  // Takes over those of the kernel's parameters that change the right answer.
  void (*adopt)(Problem& problem, const Program& program) = [](Problem&, const Program&) {};
};

ProblemKind matmul_kind();
ProblemKind matvec_kind();
ProblemKind pairs_kind();
ProblemKind nbody_kind();

// Refuses a name that is not among problem_names().
const ProblemKind& kind_of(std::string_view name);

// The length of a file's single row or column. `role` names the vector in the refusal.
Int vector_length(const Given& given, std::string_view role);

// The product of the factors. Refuses one that does not fit in 64 bits.
Int flop_count(const Problem& problem, Int terms, Int each);

}  // namespace ringsim
