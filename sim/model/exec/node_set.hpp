// A set of nodes, a bit for each.
#pragma once

#include <cstdint>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

class NodeSet {
 public:
  static constexpr Int group_size = 64;

  explicit NodeSet(Int nodes) : groups_((nodes + group_size - 1) / group_size) {}

  void add(Int node) { groups_[node / group_size] |= bit(node); }
  [[nodiscard]] bool has(Int node) const { return (groups_[node / group_size] & bit(node)) != 0; }
  [[nodiscard]] const std::vector<std::uint64_t>& groups() const { return groups_; }

  static std::uint64_t bit(Int node) { return std::uint64_t{1} << (node % group_size); }

 private:
  std::vector<std::uint64_t> groups_;
};

}  // namespace ringsim
