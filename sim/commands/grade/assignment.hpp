// An assignment, read from its folder. The built-in lessons are assignments too.
// docs/teaching.md defines the format.
#pragma once

#include <functional>
#include <map>
#include <nlohmann/json.hpp>

#include "sim/commands/report/json.hpp"

namespace ringsim::grading {

constexpr std::string_view manifest_name = "lesson.json";

using Texts = std::map<std::string, std::string>;

// A run. The kernel and the machine are built in, or files of the assignment.
struct Setup {
  std::string kernel;
  std::string machine;
  Texts options;  // as on the command line; a flag is "true"
  Texts parameters;
};

struct Goal {
  std::string text;
  double points = 1;
  Setup setup;          // the exercise's, with the goal's own changes
  Json expect;          // the bounds, by a path such as "report.shifts.count"
  bool hidden = false;  // from students, until their marks are published
};

struct Assignment {
  std::string name;
  std::string title;
  Texts files;  // those that it needs, and so never a solution
  std::optional<Setup> example;
  Setup exercise;
  bool answer_is_machine = false;
  std::vector<Goal> goals;

  // What an answer must keep to.
  std::string problem;               // empty for that of the start
  std::vector<std::string> layouts;  // none for that of the start
  std::vector<std::string> includes;
  std::vector<std::string> forbidden;
  std::optional<std::vector<std::string>> machine_keys;  // that may differ from the start's
  std::optional<Int> machine_changes;                    // how many keys may differ
  Int trials = 4;                                        // sets of inputs for each run

  // The text that the student starts from.
  [[nodiscard]] const std::string& start() const {
    return files.at(answer_is_machine ? exercise.machine : exercise.kernel);
  }
};

// Gives a file of the folder by its name, if there is one.
using Folder = std::function<std::optional<std::string>(const std::string& name)>;

// `name` is the folder's, for messages.
Assignment read_assignment(const std::string& name, const Folder& folder);

}  // namespace ringsim::grading
