// Which words of memory have been written. Nearly always a word is written on all nodes or on none,
// so ranges are enough; a bit for each node is kept only once a mask has made them differ.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "sim/model/exec/node_set.hpp"

namespace ringsim {

// The addresses from `first` up to, not including, `end`.
struct Words {
  Int first = 0;
  Int end = 0;
};

class Written {
 public:
  Written(Int nodes, Int memory_words);

  [[nodiscard]] bool everywhere(Words words) const;
  [[nodiscard]] bool on(Words words, const NodeSet& nodes) const;
  [[nodiscard]] bool on(Int address, Int node) const;

  void add(Words words);
  void add(Words words, const NodeSet& nodes);

 private:
  Int memory_words_;
  NodeSet all_;
  Int groups_;
  std::map<Int, Int> ranges_;        // first to end, of those written everywhere; no two touch
  std::vector<std::uint64_t> bits_;  // [address * groups_ + group], for the other words
};

}  // namespace ringsim
