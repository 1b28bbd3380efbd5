#include "sim/task/problem/problem.hpp"

#include <charconv>

#include "sim/task/problem/kind.hpp"

namespace ringsim {

std::string to_text(Size size) {
  if (size.n == 0 && size.m > 0) return fmt::format("{}x{}", size.m, size.k);
  return fmt::format("{}x{}x{}", size.m, size.k, size.n);
}

std::string size_text(const Problem& problem, Size size) {
  const int dimensions = kind_of(problem.name).dimensions;
  if (dimensions == 1) return std::to_string(size.m);
  return to_text(Size{size.m, size.k, dimensions == 2 ? 0 : size.n});
}

std::string to_text(Transpose transpose) {
  return std::string(transpose_names[static_cast<std::size_t>(transpose)]);
}

Size parse_size(std::string_view text) {
  std::vector<Int> extents;
  const char* end = text.data() + text.size();
  for (const char* next = text.data();; ++next) {
    Int extent = 0;
    next = std::from_chars(next, end, extent).ptr;
    if (extent < 1 || extent > most_extent) break;
    extents.push_back(extent);
    if (next == end && extents.size() == 1) return {extent, extent, extent};
    if (next == end && extents.size() == 2) return {extents[0], extent, 0};
    if (next == end && extents.size() == 3) return {extents[0], extents[1], extent};
    if (next == end || (*next != 'x' && *next != 'X')) break;
  }
  throw input_error(
      "--size {}: expected N or MxKxN, such as 768 or 1000x300x700, each from 1 to {}; matvec and "
      "pairs take MxK",
      text, most_extent);
}

Int largest_block(Int registers, int parts) {
  Int block = 1;
  while (3 * (block + 1) * (block + 1) * parts <= registers - constant_registers) ++block;
  return block;
}

Constants facts_of(const Problem& problem) {
  return {
      {"size_m", problem.size.m},
      {"size_k", problem.size.k},
      {"size_n", problem.size.n},
      {"parts", Int{problem.parts}},
      {"block", problem.block},
      {"mapping", std::string(mapping_names[static_cast<std::size_t>(problem.mapping)])},
      {"restore", Int{problem.restore ? 1 : 0}},
      {"transpose", to_text(problem.transpose)},
  };
}

Int useful_flops(const Problem& problem) { return kind_of(problem.name).flops(problem); }

}  // namespace ringsim
