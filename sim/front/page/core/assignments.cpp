// The calls about an assignment: what it says, and the marks of an answer.
#include "sim/commands/grade/marks_report.hpp"
#include "sim/front/page/core/calls.hpp"

namespace ringsim::web {
namespace {

grading::Assignment assignment_from(const Json& folder) {
  const Json& files = folder.at("files");
  return grading::read_assignment(folder.at("name"), [&](const std::string& name) {
    return files.contains(name) ? std::optional(files[name].get<std::string>()) : std::nullopt;
  });
}

Json setup_json(const grading::Setup& setup) {
  return {{"kernel", setup.kernel},
          {"machine", setup.machine},
          {"options", setup.options},
          {"parameters", setup.parameters}};
}

bool is_hidden(const Json& goal) { return goal.value("hidden", false); }

// What students get: the files without the hidden goals, and without what only those need.
grading::Texts handout_of(const grading::Assignment& assignment) {
  const std::string name(grading::manifest_name);
  Json manifest = Json::parse(assignment.files.at(name), nullptr, true, true);
  auto& goals = manifest["goals"].get_ref<Json::array_t&>();
  if (std::erase_if(goals, is_hidden) == 0) return assignment.files;
  if (goals.empty()) goals.push_back({{"text", "It runs, and its result is right"}});
  Json folder{{"name", assignment.name}, {"files", assignment.files}};
  folder["files"][name] = json_text(manifest);
  return assignment_from(folder).files;
}

}  // namespace

Json assignment_call(const Json& input) {
  const grading::Assignment assignment = assignment_from(input);
  Json json{{"name", assignment.name},
            {"title", assignment.title},
            {"files", assignment.files},
            {"handout", handout_of(assignment)},
            {"example", assignment.example ? setup_json(*assignment.example) : Json()},
            {"exercise", setup_json(assignment.exercise)},
            {"answer", assignment.answer_is_machine ? "machine" : "kernel"}};
  for (const grading::Goal& goal : assignment.goals) {
    json["goals"].push_back(goal.text);
    json["hidden"].push_back(goal.hidden);
  }
  return json;
}

Json mark_call(const Json& input) {
  const grading::Assignment assignment = assignment_from(input.at("folder"));
  const SourceFile answer{input.at("answer").at("name"), input.at("answer").at("text")};
  return submission_json(assignment, grading::Marker(assignment).mark(answer, input.at("seed")));
}

}  // namespace ringsim::web
