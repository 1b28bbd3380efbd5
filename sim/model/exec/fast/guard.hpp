// Finds the faults of memory accesses before the work is queued, and keeps track of what is
// written. It runs on one thread in program order, so the first fault is the same for any number of
// threads.
#pragma once

#include <span>

#include "sim/model/exec/fast/engine.hpp"
#include "sim/model/exec/in_flight.hpp"
#include "sim/model/exec/written.hpp"

namespace ringsim {

class Guard {
 public:
  Guard(const Program& program, const Rows& rows, Written& written, Engine& engine)
      : program_(program), rows_(rows), written_(written), engine_(engine) {}

  // Whether passes whose arguments lie between these touch only words that are written everywhere,
  // and that no started shift stands in the way of.
  [[nodiscard]] bool settled(const Block& block, std::span<const Int> least,
                             std::span<const Int> greatest) const;

  // Notes the stores of one pass, which must be queued next. If the pass might fault, or only its
  // own masks can tell what it writes, this notes nothing and returns false.
  bool admit(const Block& block, std::span<const Int> arguments);

  // The same for one instruction, about which there is no doubt: it throws the fault.
  void admit(const Step& step);

  // Throws the fault of a run that may not end here.
  void admit_end() const;

 private:
  void check_written(const Step& step);
  void note(Words words, bool masked, int statement);

  const Program& program_;
  const Rows& rows_;
  Written& written_;
  Engine& engine_;
  InFlight in_flight_;
};

}  // namespace ringsim
