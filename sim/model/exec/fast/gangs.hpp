// The nodes' data. Neighbouring nodes form a gang, in which each is one lane of the host's vectors.
// A gang's rows and memory lie together, so that it can run on its own until the next shift.
#pragma once

#include <cstdlib>
#include <memory>
#include <span>

#include "sim/model/exec/fast/rows.hpp"
#include "sim/model/exec/node_set.hpp"

namespace ringsim {

class Gangs {
 public:
  // `width` nodes to a gang. The last gang's spare lanes compute too, but nothing reads them.
  Gangs(const Program& program, const Rows& rows, int width);

  [[nodiscard]] Int nodes() const { return nodes_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] Int count() const { return (nodes_ + width_ - 1) / width_; }

  // rows(gang)[row * width + lane] and memory(gang)[address * width + lane].
  [[nodiscard]] float* rows(Int gang) const { return first_ + (gang * gang_floats_); }
  [[nodiscard]] float* memory(Int gang) const { return rows(gang) + row_floats_; }
  [[nodiscard]] float& in_row(int row, Int node) const {
    return rows(node / width_)[(Int{row} * width_) + (node % width_)];
  }

  // As Executor's write and read.
  void put(Int address, std::span<const float> values) const;
  void get(Int address, std::span<float> values) const;

  [[nodiscard]] NodeSet active(int mask) const;

 private:
  struct Free {
    void operator()(void* pointer) const { std::free(pointer); }
  };

  Int nodes_;
  int width_;
  Int row_floats_;
  Int gang_floats_;
  std::unique_ptr<void, Free> allocation_;
  float* first_;
};

}  // namespace ringsim
