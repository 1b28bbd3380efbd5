// Reads the arguments of `sweep`, and makes the request of any point.
#pragma once

#include <string>
#include <vector>

#include "sim/commands/sweep/sweep.hpp"
#include "sim/front/terminal/options.hpp"

namespace ringsim {

// The options that take lists, in the order of their axes.
constexpr std::array<std::string_view, 8> swept_options{"machine", "nodes", "set",     "size",
                                                        "type",    "block", "mapping", "param"};

class SweepSetup {
 public:
  // Reads each file once, and refuses what is wrong at every point.
  explicit SweepSetup(const Arguments& arguments);

  [[nodiscard]] const Axes& axes() const { return axes_; }

  // Fills in the row's values, machine and notes, also if it throws. Any thread may call it.
  Request request(SweepRow& row) const;

 private:
  void check_values() const;
  void check_machines() const;

  Arguments fixed_;  // what is the same at all points
  std::vector<Kernel> kernels_;
  Axes axes_;
  std::vector<std::string> machine_texts_;
  UserMatrix a_, b_;
};

}  // namespace ringsim
