#include "sim/task/problem/transfer.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "sim/task/formula/evaluation.hpp"
#include "sim/task/matrix/sharing.hpp"

namespace ringsim {
namespace {

constexpr std::int32_t padding_block = -1;
constexpr std::int32_t negative_block = -2;

// A node's entries are cache misses, so those of a node this far on are fetched meanwhile.
constexpr Int nodes_ahead = 8;

[[noreturn]] void refuse_placement(const Problem& problem, const Placement& placement,
                                   std::string_view message) {
  throw located(problem.formulas->graph.files, {placement.position}, Error::Kind::input, message);
}

Evaluator evaluator_of(const Problem& problem, const Placement& placement) {
  constexpr double most_work = 1e5;
  Evaluator evaluator(problem.formulas->graph, placement.formulas, placement.places);
  if (evaluator.work() <= most_work) return evaluator;
  refuse_placement(problem, placement,
                   fmt::format("a layout may take {} operations for a word", most_work));
}

}  // namespace

Transfer::Transfer(const Problem& problem, const Placement& placement, const Host& host)
    : Transfer(problem, placement, host, Unchecked()) {
  const std::optional<Int> missing = missing_block();
  if (!missing) return;
  const std::string size = problem_.size.text();
  refuse_placement(problem_, placement_,
                   fmt::format("{} is not placed on any of the {} nodes{}", block_name(*missing),
                               nodes_, size.empty() ? "" : ", at the size " + size));
}

void Transfer::check_quickly(const Problem& problem, const Placement& placement, const Host& host) {
  constexpr Int most_places = Int{1} << 15;
  const Cell blocks = placement.blocks();
  if (blocks.row * blocks.column > most_matrix_entries / 16) return;
  Placement start = placement;
  while (start.blocks_a_node() > most_places / start.places.front()) {
    const auto longest = std::max_element(start.places.begin(), start.places.end());
    const Int half = *longest / 2;
    if (longest != start.places.begin()) start.array.words = start.array.words / *longest * half;
    *longest = half;
  }
  if (start.places == placement.places) {
    const Transfer whole(problem, placement, host);
  } else {
    static_cast<void>(Transfer(problem, start, host, Unchecked()).missing_block());
  }
}

Transfer::Transfer(const Problem& problem, const Placement& placement, const Host& host,
                   Unchecked /*tag*/)
    : problem_(problem),
      placement_(placement),
      array_(problem.variable(placement.variable)),
      host_(host),
      nodes_(placement.places.front()),
      count_(placement.blocks_a_node()),
      blocks_(placement.blocks()),
      streaks_(problem.formulas->graph, placement),
      held_(zeros<std::int32_t>(nodes_ * count_ / streaks_.length, host)),
      filled_(streaks_.length > 1 ? held_.size() : 0) {
  find_blocks();
}

void Transfer::find_blocks() {
  std::vector<Int> extents = array_.extents;
  if (!extents.empty()) extents[0] = blocks_.row;
  if (extents.size() == 2) extents[1] = blocks_.column;
  const auto find = [&](Evaluator& evaluator, int /*thread*/, Int first, int count) {
    evaluator.evaluate(first, count);
    for (int lane = 0; lane < count; ++lane) {
      StreakPart filled = streaks_.holding(evaluator, lane);
      const bool holds = filled.first < filled.end;
      double block = 0;
      double left = 0;  // of the row
      bool inside = true;
      bool negative = false;
      for (std::size_t i = 0; i < extents.size(); ++i) {
        const Int skipped = i + 1 == extents.size() ? filled.first * streaks_.step : 0;
        const double index = evaluator.result(i)[lane] + static_cast<double>(skipped);
        const auto extent = static_cast<double>(extents[i]);
        negative = negative || !(index >= 0);
        inside = inside && index < extent;
        block = (block * extent) + index;
        left = extent - index;
      }
      held_[first + lane] = holds && negative ? negative_block
                            : holds && inside ? static_cast<std::int32_t>(block)
                                              : padding_block;
      if (filled_.empty()) continue;
      const Int room =
          held_[first + lane] < 0 ? 0 : ((static_cast<Int>(left) - 1) / streaks_.step) + 1;
      filled.end = static_cast<std::int32_t>(std::min<Int>(filled.end, filled.first + room));
      filled_[first + lane] = filled;
    }
  };
  Placement starts = placement_;
  starts.places.back() /= streaks_.length;
  starts.formulas = streaks_.formulas;
  if (count_ > 0) each_batch(evaluator_of(problem_, starts), std::ssize(held_), host_, find);
}

StreakPart Transfer::held_in_streak(Int streak) const {
  return filled_.empty() ? StreakPart{0, held_[streak] < 0 ? 0 : 1} : filled_[streak];
}

std::int32_t Transfer::held_at(Int place) const {
  if (filled_.empty()) return held_[place];
  const Int streak = place / streaks_.length;
  const Int i = place % streaks_.length;
  const auto [first, end] = filled_[streak];
  if (i < first || i >= end) return padding_block;
  return static_cast<std::int32_t>(held_[streak] + ((i - first) * streaks_.step));
}

// Single entries move many at a time, so that each cache line of the matrix is fetched once.
Int Transfer::blocks_at_once() const {
  constexpr Int most_entries = 1 << 14;  // of all nodes
  if (placement_.block_words() > placement_.parts) return 1;
  const Int most = std::clamp<Int>(most_entries / nodes_, 1, 128);
  return streaks_.length >= 16 ? std::min(streaks_.length, most) : most;
}

// "X[2] of node 1".
std::string Transfer::place_name(Int place) const {
  std::string indices;
  for (std::size_t i = placement_.places.size(); --i > 0; place /= placement_.places[i]) {
    indices.insert(0, fmt::format("[{}]", place % placement_.places[i]));
  }
  return fmt::format("{}{} of node {}", placement_.array.name, indices, place);
}

std::string Transfer::block_name(Int block) const {
  const Cell first{block / blocks_.column * placement_.block.row,
                   block % blocks_.column * placement_.block.column};
  return array_.entry_name((first.row * placement_.extent.column) + first.column);
}

std::optional<Int> Transfer::missing_block() const {
  const Int blocks = blocks_.row * blocks_.column;
  std::vector<std::uint64_t> seen((blocks / 64) + 1);  // a bit for each
  for (Int streak = 0; streak < std::ssize(held_); ++streak) {
    const StreakPart filled = held_in_streak(streak);
    Int place = (streak * streaks_.length) + filled.first;
    Int block = held_[streak];
    if (block == negative_block) {
      refuse_placement(problem_, placement_,
                       fmt::format("for {}, an index of '{}' is below 0 or divides by 0; only an "
                                   "index past the end means padding",
                                   place_name(place), array_.name));
    }
    for (const Int end = place + filled.end - filled.first; place < end;) {
      const Int bit = block % 64;
      const Int count = streaks_.step == 1 ? std::min(end - place, 64 - bit) : 1;
      const std::uint64_t bits = ~std::uint64_t{0} >> (64 - count) << bit;
      const std::uint64_t twice = seen[block / 64] & bits;
      seen[block / 64] |= bits;
      const Int fresh = twice == 0 ? count : std::countr_zero(twice) - bit;
      place += fresh;
      block += fresh * streaks_.step;
      if (twice == 0) continue;
      Int earlier = 0;
      while (held_at(earlier) != block) ++earlier;
      refuse_placement(problem_, placement_,
                       fmt::format("{} is placed twice: in {} and in {}. Each entry has one place, "
                                   "so that every copy costs a shift",
                                   block_name(block), place_name(earlier), place_name(place)));
    }
  }
  const auto gap = std::find_if(seen.begin(), seen.end(), [](auto bits) { return ~bits != 0; });
  const Int missing = ((gap - seen.begin()) * 64) + std::countr_one(*gap);
  return missing < blocks ? std::optional(missing) : std::nullopt;
}

std::optional<Cell> Transfer::block_at(Int node, Int number) const {
  const std::int32_t block = held_at((node * count_) + number);
  const auto across = static_cast<std::int32_t>(blocks_.column);
  return block < 0 ? std::nullopt : std::optional(Cell{block / across, block % across});
}

Transfer::Patch Transfer::patch_of(Int node, Int number) const {
  const std::optional<Cell> at = block_at(node, number);
  if (!at) return {};
  const auto [height, width] = placement_.block;
  const Cell extent = placement_.extent;
  return {(at->row * height * extent.column + at->column * width) * placement_.parts,
          std::min(height, extent.row - (at->row * height)),
          std::min(width, extent.column - (at->column * width)) * placement_.parts};
}

// Calls visit(index in the matrix's values, index in the words of all nodes) for the blocks that
// move at once, from `number` on. `values` is only for prefetching, and may be null.
template <class Visit>
void Transfer::each_word(const float* values, Int number, const Visit& visit) const {
  if (blocks_at_once() > 1) {
    each_word_of_streaks(values, number, visit);
  } else {
    each_word_of_block(values, number, visit);
  }
}

template <class Visit>
void Transfer::each_word_of_streaks(const float* values, Int number, const Visit& visit) const {
  const Int parts = placement_.parts;
  const Int count = std::min(blocks_at_once(), count_ - number);
  const Int length = streaks_.length;
  const Int nodes = nodes_;
  const Int step = streaks_.step * parts;
  const Int node_streaks = count_ / length;
  const Int skipped = number % length;
  const Int last = std::ssize(held_) - 1;
  const Int near = streaks_.step == 1 && length <= count ? ((length - 1) * parts) + 16 : 1;
  for (Int node = 0, own = number / length; node < nodes; ++node, own += node_streaks) {
    // `start` is where the streak begins, counted from `number`.
    for (Int start = -skipped, streak = own; start < count; start += length, ++streak) {
      if (const Int soon = held_[std::min(streak + (nodes_ahead * node_streaks), last)];
          values != nullptr && soon >= 0) {
        for (Int i = 0; i < near; i += 16) __builtin_prefetch(values + (soon * parts) + i);
      }
      const StreakPart filled = held_in_streak(streak);
      const Int first = start + filled.first;
      const Int end = std::min(count, start + filled.end);
      const Int entry = (held_[streak] * parts) - (first * step);
      for (Int part = 0; part < parts; ++part) {
        for (Int i = std::max<Int>(first, 0); i < end; ++i) {
          visit(entry + (i * step) + part, ((i * parts + part) * nodes) + node);
        }
      }
    }
  }
}

template <class Visit>
void Transfer::each_word_of_block(const float* values, Int number, const Visit& visit) const {
  const Int pitch = placement_.extent.column * placement_.parts;
  const Int height = placement_.block.row;
  const Int nodes = nodes_;
  std::array<Patch, nodes_ahead> patches{};
  for (Int node = -nodes_ahead; node < nodes; ++node) {
    Patch& patch = patches.at((node + nodes_ahead) % nodes_ahead);
    for (Int row = 0; row < patch.rows; ++row) {
      const Int first = patch.first + (row * pitch);
      for (Int i = 0; i < patch.length; ++i) visit(first + i, ((i * height + row) * nodes) + node);
    }
    patch = node + nodes_ahead < nodes ? patch_of(node + nodes_ahead, number) : Patch{};
    for (Int row = 0; row < patch.rows && values != nullptr; ++row) {
      for (const Int i : {Int{0}, patch.length - 1}) {
        __builtin_prefetch(values + patch.first + (row * pitch) + i);
      }
    }
  }
}

// Calls work(block number, a buffer for those blocks of all nodes) for all, on the host's threads.
// Node 0's blocks come in the order in which they lie in the matrix. Blocks that share a cache line
// of the matrix then come close together, on the other nodes too.
template <class Work>
void Transfer::each_block(const Work& work) const {
  const Int together = blocks_at_once();
  const Int groups = (count_ + together - 1) / together;
  const Int words = placement_.block_words() * nodes_;
  std::vector<std::vector<float>> buffers(host_.threads, std::vector<float>(together * words));
  share_out(groups, host_, [&](int thread, Int first, Int end) {
    constexpr Int at_once = 1024;
    std::array<std::pair<std::int32_t, Int>, at_once> order;
    for (; first < end; first += at_once) {
      const Int count = std::min(at_once, end - first);
      for (Int i = 0; i < count; ++i)
        order[i] = {held_at((first + i) * together), (first + i) * together};
      std::sort(order.begin(), order.begin() + count);
      for (Int i = 0; i < count; ++i) {
        const Int number = order[i].second;
        work(number, std::span(buffers[thread]).first(std::min(together, count_ - number) * words));
      }
    }
  });
}

void Transfer::place(const Matrix& matrix, const WriteWords& write) const {
  const float* values = matrix.values.data();
  const bool padded = placement_.array.words * nodes_ > std::ssize(matrix.values);
  each_block([&](Int number, std::span<float> words) {
    if (padded) std::fill(words.begin(), words.end(), array_.padding);
    each_word(values, number, [&](Int entry, Int word) { words[word] = values[entry]; });
    write(placement_.array.address + (number * placement_.block_words()), words);
  });
}

Matrix Transfer::collect(const ReadWords& read) const {
  Matrix matrix =
      zero_matrix(placement_.extent.row, placement_.extent.column, placement_.parts, host_);
  if (array_.extents.size() > 2) matrix.axes = array_.extents;
  float* values = matrix.values.data();
  each_block([&](Int number, std::span<float> words) {
    read(placement_.array.address + (number * placement_.block_words()), words);
    each_word(values, number, [&](Int entry, Int word) { values[entry] = words[word]; });
  });
  return matrix;
}

std::vector<Spot> Transfer::spots() const {
  std::vector<Spot> spots(array_.entries() * placement_.parts);
  for (Int number = 0; number < count_; number += blocks_at_once()) {
    const Int address = placement_.array.address + (number * placement_.block_words());
    each_word(nullptr, number, [&](Int entry, Int word) {
      spots[entry] = {address + (word / nodes_), word % nodes_};
    });
  }
  return spots;
}

void place_constants(const Problem& problem, const Placement& placement, const WriteWords& write,
                     const Host& host) {
  const Int nodes = placement.places.front();
  const Int count = placement.blocks_a_node();
  if (count == 0) return;
  std::vector<float> words(placement.array.words * nodes);
  const auto work_out = [&](Evaluator& evaluator, int /*thread*/, Int first, int lanes) {
    evaluator.evaluate(first, lanes);
    for (int part = 0; part < placement.parts; ++part) {
      for (Int place = first; place < first + lanes; ++place) {
        words[((place % count * placement.parts + part) * nodes) + (place / count)] =
            to_binary32(evaluator.result(part)[place - first]);
      }
    }
  };
  each_batch(evaluator_of(problem, placement), nodes * count, host, work_out);
  write(placement.array.address, words);
}

}  // namespace ringsim
