#include "sim/task/problem/transfer.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace ringsim {
namespace {

// A node's block, or as much of it as is not padding, among the matrix's values.
struct Patch {
  Int first = 0;
  Int rows = 0;
  Int length = 0;  // of a row
};

Patch patch_of(const Placement& placement, Int node, Int number) {
  const auto [height, width] = placement.block;
  const Cell at = placement.locate(node, number);
  const Int rows = std::min(height, placement.extent.row - (at.row * height));
  const Int columns = std::min(width, placement.extent.column - (at.column * width));
  if (rows <= 0 || columns <= 0) return {};
  return {(at.row * height * placement.extent.column + at.column * width) * placement.parts, rows,
          columns * placement.parts};
}

// Calls visit(index in the matrix's values, index in the words of all nodes) for one block number.
template <class Visit>
void each_word(const Matrix& matrix, const Placement& placement, Int nodes, Int number,
               const Visit& visit) {
  const Int pitch = placement.extent.column * placement.parts;
  const Int height = placement.block.row;
  // Each row of a patch is a cache miss, so those of the next few nodes are fetched early.
  constexpr Int ahead = 8;
  std::array<Patch, ahead> patches{};
  for (Int node = -ahead; node < nodes; ++node) {
    Patch& patch = patches.at((node + ahead) % ahead);
    for (Int row = 0; row < patch.rows; ++row) {
      const Int first = patch.first + (row * pitch);
      for (Int i = 0; i < patch.length; ++i) visit(first + i, ((i * height + row) * nodes) + node);
    }
    patch = node + ahead < nodes ? patch_of(placement, node + ahead, number) : Patch{};
    for (Int row = 0; row < patch.rows; ++row) {
      __builtin_prefetch(&matrix.values[patch.first + (row * pitch) + patch.length - 1]);
    }
  }
}

// The block numbers from `first` up to `end`, in the order in which node 0's lie in the matrix.
// Blocks that share a cache line of the matrix then come close together, on the other nodes too.
std::vector<Int> in_matrix_order(const Placement& placement, Int first, Int end) {
  std::vector<std::tuple<Int, Int, Int>> places;
  for (Int number = first; number < end; ++number) {
    const Cell at = placement.locate(0, number);
    places.emplace_back(at.row, at.column, number);
  }
  std::sort(places.begin(), places.end());
  std::vector<Int> numbers;
  numbers.reserve(places.size());
  for (const auto& [row, column, number] : places) numbers.push_back(number);
  return numbers;
}

// Calls work(block number, a buffer for that block of all nodes) for each, on the host's threads.
template <class Work>
void each_block(const Placement& placement, Int nodes, const Host& host, const Work& work) {
  const Int blocks = placement.array.words / placement.block_words();
  std::vector<std::vector<float>> buffers(host.threads,
                                          std::vector<float>(placement.block_words() * nodes));
  host.parallel(host.threads, [&](int thread) {
    const Int end = blocks * (thread + 1) / host.threads;
    constexpr Int at_once = 1024;
    for (Int first = blocks * thread / host.threads; first < end; first += at_once) {
      for (const Int number : in_matrix_order(placement, first, std::min(end, first + at_once))) {
        work(number, buffers[thread]);
      }
    }
  });
}

}  // namespace

void place(const Matrix& matrix, const Placement& placement, Int nodes, const WriteWords& write,
           const Host& host) {
  each_block(placement, nodes, host, [&](Int number, std::vector<float>& words) {
    std::fill(words.begin(), words.end(), placement.padding);
    each_word(matrix, placement, nodes, number,
              [&](Int entry, Int word) { words[word] = matrix.values[entry]; });
    write(placement.array.address + (number * placement.block_words()), words);
  });
}

Matrix collect(const Placement& placement, Int nodes, const ReadWords& read, const Host& host) {
  Matrix matrix(placement.extent.row, placement.extent.column, placement.parts);
  each_block(placement, nodes, host, [&](Int number, std::vector<float>& words) {
    read(placement.array.address + (number * placement.block_words()), words);
    each_word(matrix, placement, nodes, number,
              [&](Int entry, Int word) { matrix.values[entry] = words[word]; });
  });
  return matrix;
}

}  // namespace ringsim
