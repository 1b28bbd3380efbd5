// Moves arrays between the host and the nodes. This is the host's work, and takes no cycles.
//
// A placement has formulas that say which block of a matrix each place on each node holds. A
// Transfer evaluates them once, and then moves the same place of all nodes at a time.
#pragma once

#include <functional>
#include <span>

#include "isa/base/host.hpp"
#include "sim/task/problem/streaks.hpp"

namespace ringsim {

// The same words of every node, as values[word * nodes + node], from an address on.
using WriteWords = std::function<void(Int address, std::span<const float> values)>;
using ReadWords = std::function<void(Int address, std::span<float> values)>;

// A word of a node.
struct Spot {
  Int address = 0;
  Int node = 0;
};

// A placement worked out for every node.
class Transfer {
 public:
  // Refuses, with its place in the file, a layout that holds an entry twice or not at all. The
  // arguments must outlive the object.
  Transfer(const Problem& problem, const Placement& placement, const Host& host);

  // Does the same for a run without data, but for a large array it looks only at the first blocks
  // of the first nodes.
  static void check_quickly(const Problem& problem, const Placement& placement, const Host& host);

  // Also fills the padding.
  void place(const Matrix& matrix, const WriteWords& write) const;
  [[nodiscard]] Matrix collect(const ReadWords& read) const;

  // Which block of the matrix a node's block `number` is. Nothing for padding.
  [[nodiscard]] std::optional<Cell> block_at(Int node, Int number) const;
  // Where each word of the matrix lies, in the order of Matrix::values.
  [[nodiscard]] std::vector<Spot> spots() const;

 private:
  // A node's block, or as much of it as is not padding, among the matrix's values.
  struct Patch {
    Int first = 0;
    Int rows = 0;
    Int length = 0;  // of a row
  };

  struct Unchecked {};
  Transfer(const Problem& problem, const Placement& placement, const Host& host, Unchecked /*tag*/);

  void find_blocks();
  // Refuses a block that is held twice. Returns one that is not held, if there is one.
  [[nodiscard]] std::optional<Int> missing_block() const;
  [[nodiscard]] std::string block_name(Int block) const;
  [[nodiscard]] std::string place_name(Int place) const;
  [[nodiscard]] StreakPart held_in_streak(Int streak) const;
  [[nodiscard]] std::int32_t held_at(Int place) const;
  [[nodiscard]] Int blocks_at_once() const;
  [[nodiscard]] Patch patch_of(Int node, Int number) const;
  template <class Visit>
  void each_word(const float* values, Int number, const Visit& visit) const;
  template <class Visit>
  void each_word_of_streaks(const float* values, Int number, const Visit& visit) const;
  template <class Visit>
  void each_word_of_block(const float* values, Int number, const Visit& visit) const;
  template <class Work>
  void each_block(const Work& work) const;

  const Problem& problem_;
  const Placement& placement_;
  const Variable& array_;
  const Host& host_;
  Int nodes_;
  Int count_;    // of blocks on a node
  Cell blocks_;  // of the matrix
  Streaks streaks_;
  // For each streak of each node: the number of its first block, counted row by row, or -1.
  std::vector<std::int32_t> held_;
  // For each streak, the places that are no padding. It is empty if a streak is one place.
  std::vector<StreakPart> filled_;
};

// Works out the constants of a layout's line, and writes them.
void place_constants(const Problem& problem, const Placement& placement, const WriteWords& write,
                     const Host& host);

}  // namespace ringsim
