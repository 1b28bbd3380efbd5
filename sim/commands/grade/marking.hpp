// Holds answers against an assignment's goals, for `ringsim grade` and for the page alike.
//
// assignment.cpp reads the lecturer's folder, and bounds.cpp refuses goals that nothing can meet.
// handed_in.cpp finds the students' files. For each goal, rules.cpp plans an answer's run and
// refuses shortcuts. The run is checked and held against the goal here, and marks_report.cpp prints
// the marks.
#pragma once

#include "sim/commands/grade/rules.hpp"

namespace ringsim::grading {

struct Mark {
  bool passed = false;
  std::string reason;  // if not
  // The line to change, if one is known, then the calls that led there.
  std::vector<Location> where{};
};

struct Submission {
  std::string file;
  std::string error;        // the first reason for which it could not be run, if there is one
  std::vector<Mark> marks;  // by goal

  [[nodiscard]] Int goals_met() const;
  [[nodiscard]] bool passed() const { return goals_met() == std::ssize(marks); }
};

class Marker {
 public:
  // Refuses an assignment with a goal that no answer could run. It must outlive the object.
  explicit Marker(const Assignment& assignment);

  // The inputs come from `seed` and the seeds after it. Of all errors only an interrupt is thrown.
  // The host may end the work on this answer alone, with an interrupt whose topic is `endless`.
  [[nodiscard]] Submission mark(const SourceFile& answer, std::uint64_t seed,
                                const Host& host = {}) const;
  // For a file that cannot be read.
  [[nodiscard]] Submission refuse(const std::string& file, const std::string& reason) const;
  [[nodiscard]] const Rules& rules(std::size_t goal) const { return rules_[goal]; }

 private:
  const Assignment& assignment_;
  std::vector<Rules> rules_;  // by goal
};

}  // namespace ringsim::grading
