// Counts the steps of an assembly, so that no kernel can keep the host busy or fill its memory.
#pragma once

#include <functional>

#include "isa/base/error.hpp"

namespace ringsim {

// Its functions throw an Error without a place once a limit is passed.
class Work {
 public:
  // `report` hears of the steps a few thousand at a time, and may throw too.
  Work(Int nodes, std::function<void(Int steps)> report)
      : nodes_(nodes), report_(std::move(report)) {}

  void spend(Int steps);
  // For making or walking that many entries of lists. Call it before they are made.
  void spend_on_entries(Int entries);

  // Steps inside a list's comprehension are those that may grow with the machine.
  void enter_list() { ++open_lists_; }
  void leave_list() { --open_lists_; }

 private:
  void count(Int steps);

  Int nodes_;
  std::function<void(Int steps)> report_;
  Int steps_ = 0;
  Int reported_ = 0;
  Int outside_lists_ = 0;
  Int entries_ = 0;
  int open_lists_ = 0;
};

}  // namespace ringsim
