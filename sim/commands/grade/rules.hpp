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

 private:
  [[nodiscard]] Request request_for(const SourceFile& answer, bool trusted) const;
  [[nodiscard]] Plan model_from(const std::string& text) const;
  void check_machine(const Machine& machine) const;
  void check_task(const Plan& plan) const;
  void check_words(const Program& program) const;

  const Assignment& assignment_;
  const Setup& setup_;
  Machine start_machine_;
  std::vector<Plan> models_;  // one for each layout that is allowed
};

}  // namespace ringsim::grading
