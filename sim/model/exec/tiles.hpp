// The nodes' data. Neighbouring nodes form a tile, in which each is one lane of the host's vectors.
// A tile's rows and memory lie together, so that it can run on its own until the next shift.
#pragma once

#include <cstdlib>
#include <memory>
#include <span>

#include "sim/model/exec/node_set.hpp"
#include "sim/model/exec/rows.hpp"

namespace ringsim {

class Tiles {
 public:
  // `width` nodes to a tile. The last tile's spare lanes compute too, but nothing reads them.
  Tiles(const Program& program, const Rows& rows, int width);

  [[nodiscard]] Int nodes() const { return nodes_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] Int count() const { return (nodes_ + width_ - 1) / width_; }

  // rows(tile)[row * width + lane] and memory(tile)[address * width + lane].
  [[nodiscard]] float* rows(Int tile) const { return first_ + (tile * tile_floats_); }
  [[nodiscard]] float* memory(Int tile) const { return rows(tile) + row_floats_; }

  // As Executor's write and read.
  void put(Int address, std::span<const float> values) const;
  void get(Int address, std::span<float> values) const;

  [[nodiscard]] NodeSet active(int mask) const;

 private:
  struct Free {
    void operator()(void* pointer) const { std::free(pointer); }
  };

  [[nodiscard]] float& in_row(int row, Int node) const {
    return rows(node / width_)[(Int{row} * width_) + (node % width_)];
  }

  Int nodes_;
  int width_;
  Int row_floats_;
  Int tile_floats_;
  std::unique_ptr<void, Free> allocation_;
  float* first_;
};

}  // namespace ringsim
