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

  // Whether any passes with arguments in these bounds are safe, and write nothing for the first
  // time. They then need not be admitted one by one.
  [[nodiscard]] bool settled(const Block& block, std::span<const Int> least,
                             std::span<const Int> greatest) const;

  // Notes the stores of one pass, which must be queued next. If the pass might fault, or only its
  // own masks can tell what it writes, this notes nothing and returns false.
  bool admit(const Block& block, std::span<const Int> arguments);

  // Notes the stores of one instruction, or throws its fault.
  void admit(const Step& step);

  // Throws the fault of a run that may not end here.
  void admit_end() const;

  [[nodiscard]] const InFlight& in_flight() const { return in_flight_; }

 private:
  void check_written(const Step& step);
  void note_masked(Words words, int statement);

  const Program& program_;
  const Rows& rows_;
  Written& written_;
  Engine& engine_;
  InFlight in_flight_;
};

}  // namespace ringsim
