// The group in which offsets between nodes are added. A node's number has a digit for each
// dimension, and digits are added without a carry:
//
//   on 8x4x4, node 15 is [7, 1, 0], and 15 + 1 is 8, which is [0, 1, 0]
//
// An offset is written as the number of the node that lies so far from node 0, and a negative
// stride is the opposite of the positive one. With one dimension all this is arithmetic modulo p.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

class Torus {
 public:
  // The fastest extent comes first. A hypercube has `gray` set, and its extents are all 2: there a
  // node's coordinates are the Gray code of its number. Sums are the same either way.
  explicit Torus(std::vector<Int> extents, bool gray = false);

  [[nodiscard]] const std::vector<Int>& extents() const { return extents_; }
  [[nodiscard]] Int nodes() const { return nodes_; }
  [[nodiscard]] bool is_gray() const { return gray_; }
  // Whether at most one extent is more than 1.
  [[nodiscard]] bool is_ring() const { return ring_; }

  // These take and give offsets, which are in 0..nodes.
  [[nodiscard]] Int plus(Int x, Int y) const { return combined(x, y, 1); }
  [[nodiscard]] Int minus(Int x, Int y) const { return combined(x, y, -1); }
  [[nodiscard]] Int offset_of(Int stride) const;
  // The offset or the negative of its opposite, whichever is the smaller number.
  [[nodiscard]] Int stride_of(Int offset) const;

  // The steps along each dimension, the shorter way round.
  [[nodiscard]] std::vector<Int> vector_of(Int offset) const;
  [[nodiscard]] Int offset_of(std::span<const Int> vector) const;
  [[nodiscard]] std::string text(Int offset) const;  // "[0, -1, 0]"

  // The two halves of the regular base k. The tour visits k nodes, one step at a time. If k is one
  // of the boxes, they form a box: whole lines or planes, and part of one further dimension. The
  // leaps carry that box over the whole torus, or over half of it.
  [[nodiscard]] std::vector<Int> tour(Int k) const;
  [[nodiscard]] std::vector<Int> leaps(Int k, bool half = false) const;
  // Leaves out each box that takes as many leaps as a smaller one.
  [[nodiscard]] std::vector<Int> boxes() const;

 private:
  [[nodiscard]] Int combined(Int x, Int y, Int sign) const;
  [[nodiscard]] Int numbered(Int place) const;
  [[nodiscard]] std::vector<Int> winding(Int unit, Int outer_stride, Int points) const;

  std::vector<Int> extents_;
  bool gray_;
  Int nodes_ = 1;
  bool ring_ = true;
};

}  // namespace ringsim
