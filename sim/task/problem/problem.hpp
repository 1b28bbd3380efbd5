// What a kernel is asked to compute. Nothing here knows how it does so.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "isa/assembler.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

// By Problem::parts, less 1.
constexpr std::array<std::string_view, 2> type_names{"real", "complex"};

enum class Mapping : std::uint8_t { block, cyclic, block_cyclic };
constexpr std::array<std::string_view, 3> mapping_names{"block", "cyclic", "block-cyclic"};

// The operand whose transpose enters the product. Complex entries are not conjugated.
enum class Transpose : std::uint8_t { none, a, b };
constexpr std::array<std::string_view, 3> transpose_names{"none", "a", "b"};

// C is m x n, and its sums have k terms, whatever is transposed. n is 1 for all but matmul.
struct Size {
  Int m = 0;
  Int k = 0;
  Int n = 0;

  friend bool operator==(const Size&, const Size&) = default;
};

constexpr Int most_extent = Int{1} << 24;
constexpr Int most_block_edge = 1024;

struct Problem {
  std::string name;  // empty for a kernel that declares none, and so has nothing to check
  Size size;
  int parts = 1;  // 1 for real numbers, 2 for complex
  Int block = 1;
  Mapping mapping = Mapping::block_cyclic;
  bool restore = false;
  Transpose transpose = Transpose::none;
  double softening = 0;  // nbody
};

std::vector<std::string> problem_names();

// "768x768x768".
std::string to_text(Size size);
// The same with only the extents that this problem has: "768x768" for matvec.
std::string size_text(const Problem& problem, Size size);
std::string to_text(Transpose transpose);
// Reads N as NxNxN, MxK with an n of 0, or MxKxN. The problem decides which it takes.
Size parse_size(std::string_view text);

// The largest edge of which three blocks fit in the registers, and at least 1.
Int largest_block(Int registers, int parts);

// The names that the `problem` statement defines.
Constants facts_of(const Problem& problem);

// Padding does not count. Refuses a size whose count does not fit in 64 bits.
Int useful_flops(const Problem& problem);

}  // namespace ringsim
