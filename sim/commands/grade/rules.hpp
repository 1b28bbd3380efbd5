// Plans an answer's run for one goal, and refuses an answer that does not keep to the assignment.
#pragma once

#include "sim/commands/grade/assignment.hpp"
#include "sim/commands/options/running.hpp"

namespace ringsim::grading {

class Rules {
 public:
  // Refuses a setup that no answer could run with. The arguments must outlive the object.
  Rules(const Assignment& assignment, const Setup& setup);

  [[nodiscard]] PlannedRun planned(const SourceFile& answer, const Host& host) const;
  // A run of the start, which shows what a report of this setup looks like.
  [[nodiscard]] PlannedRun sample() const;
  // The block that answers get, if the setup gives none and its size needs padding.
  [[nodiscard]] std::optional<Int> evened_block() const { return evened_block_; }

 private:
  [[nodiscard]] Request request_for(const SourceFile& answer) const;
  [[nodiscard]] std::vector<Plan> models() const;
  void even_out_block(const Plan& start);
  [[nodiscard]] bool allows(const std::string& path) const;
  [[nodiscard]] PlannedRun planned_kernel(const SourceFile& answer, const Host& host) const;
  void check_declared_task(const Request& failed, const Host& host) const;
  void check_machine(const Machine& machine) const;
  void check_task(const Plan& plan) const;
  void check_words(const Program& program) const;

  const Assignment& assignment_;
  const Setup& setup_;
  Machine start_machine_;
  std::optional<Settings> placing_;  // the size, the block and the mapping of every answer
  std::optional<Int> evened_block_;
  std::vector<Plan> models_;  // one for each layout that is allowed
};

}  // namespace ringsim::grading
