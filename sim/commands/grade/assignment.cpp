#include "sim/commands/grade/assignment.hpp"

#include <algorithm>

#include "isa/base/json_fault.hpp"
#include "isa/base/spelling.hpp"
#include "isa/base/text.hpp"
#include "isa/instruction.hpp"
#include "sim/commands/grade/kernel_text.hpp"
#include "sim/commands/grade/value.hpp"
#include "sim/commands/options/options.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim::grading {
namespace {

constexpr Int assignment_format = 1;
constexpr int deepest_manifest = 16;
constexpr Int most_goals = 100;
constexpr Int most_trials = 1000;

bool is_solution(const std::string& name) { return lower_case(name).starts_with("solution"); }

// The first heading of a Markdown text: "# Title", or a line above "===" or "---".
std::optional<std::string> first_heading(const std::string& text) {
  bool in_code = false;
  std::string above;
  for (const std::string& padded : split_at('\n', text)) {
    const std::string_view line = trimmed(padded);
    if (line.starts_with("```")) in_code = !in_code;
    const std::size_t marks = line.find_first_not_of('#');
    if (!in_code && marks >= 1 && marks <= 6 && line[marks] == ' ') {
      const std::size_t last = line.find_last_not_of('#');  // "# Title #" is a heading too
      return std::string(
          trimmed(line.substr(marks, line[last] == ' ' ? last - marks : line.size())));
    }
    const bool underlines = !line.empty() && line.find_first_not_of("=-") == std::string::npos;
    if (underlines && !above.empty()) return above;
    above = in_code ? "" : line;
  }
  return std::nullopt;
}

class AssignmentReader {
 public:
  AssignmentReader(const std::string& name, const Folder& folder)
      : folder_(folder), file_(fmt::format("{}/{}", name, manifest_name)) {
    assignment_.name = assignment_.title = name;
  }

  Assignment read() {
    const Json json = manifest();
    const Value root(json, file_, "");
    if (root.has("format") && json["format"] != assignment_format) {
      root.fail(fmt::format("'format' is {}, but this ringsim reads format {}",
                            json["format"].dump(), assignment_format));
    }
    root.allow_keys({"format", "example", "exercise", "goals", "problem", "layouts", "includes",
                     "forbid", "machine_keys", "machine_changes", "trials"});
    take_readme();
    if (root.has("example")) assignment_.example = setup_from(root.at("example"));
    read_exercise(root.at("exercise"));
    read_rules(root);
    for (const Value& goal : root.at("goals").items()) assignment_.goals.push_back(goal_from(goal));
    root.at("goals").expect(
        !assignment_.goals.empty() && std::ssize(assignment_.goals) <= most_goals,
        fmt::format("from 1 to {} goals", most_goals));
    return std::move(assignment_);
  }

 private:
  Json manifest() {
    const std::string name(manifest_name);
    if (!take(name)) throw input_error("there is no {}", file_).in_file(file_);
    const std::string& text = assignment_.files[name];
    const auto shallow = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      if (depth <= deepest_manifest) return true;
      throw input_error("{}: values are nested more than {} deep", file_, deepest_manifest)
          .in_file(file_);
    };
    try {
      return Json::parse(text, shallow, true, true);
    } catch (const Json::parse_error& error) {
      const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
      const Int line = 1 + std::count(before.begin(), before.end(), '\n');
      throw input_error("{}:{}: not valid JSON: {}", file_, line,
                        json_fault(text, error.byte, error.what()))
          .in_file(file_, line);
    } catch (const Json::out_of_range&) {
      throw input_error("{}: a number is too large", file_).in_file(file_);
    }
  }

  void take_readme() {
    for (const char* name : {"README.md", "readme.md", "Readme.md", "ReadMe.md", "README.MD"}) {
      const std::optional<std::string> bytes = folder_(name);
      if (!bytes) continue;
      const std::string& text = assignment_.files["README.md"] = decode_text(*bytes);
      assignment_.title = first_heading(text).value_or(assignment_.name);
      return;
    }
  }

  // Keeps a file of the folder, with the files that it names. Says whether there is one.
  bool take(const std::string& name) {
    if (assignment_.files.contains(name)) return true;
    if (name.find_first_of("/\\") != std::string::npos || is_solution(name)) return false;
    const std::optional<std::string> bytes = folder_(name);
    if (!bytes) return false;
    const std::string& text = assignment_.files[name] = decode_text(*bytes);
    if (name.ends_with(".ring")) take_named(text);
    if (name.ends_with(".problem")) {
      for (const std::string& lender : named_by(text, "like"))
        take(with_extension(lender, ".problem"));
    }
    return true;
  }

  void take_named(const std::string& kernel) {
    for (const std::string& path : files_used_by(kernel)) take(path);
    for (const std::string& name : named_by(kernel, "layout")) take(name + ".layout");
    for (const std::string& name : named_by(kernel, "problem")) {
      take(with_extension(name, ".problem"));
    }
  }

  std::string file_or_builtin(const Value& value, std::string_view extension,
                              const Words& builtins) {
    std::string name = value.text();
    if (is_solution(name)) value.fail("a solution is never handed out; use a copy");
    if (extension == ".ring" && !name.ends_with(extension)) {
      if (const auto kernel = builtin_kernel(name)) return kernel->name;
    }
    if (!name.ends_with(extension))
      value.one_of(name, builtins, "built-in name");
    else if (!take(name))
      value.fail(fmt::format("the folder has no file '{}'", name));
    return name;
  }

  static void read_option(const std::string& name, const Value& value, Texts& options) {
    Words known;
    for (const Option& option : option_table()) {
      if (option.in_assignments) known.push_back(option.name);
    }
    value.one_of(name, known, "option");
    const std::string text = options[name] = value.typed();
    if (option_named(name).type == Option::Type::flag) {
      value.expect(text == "true" || text == "false", "true or false");
      if (text == "false") options.erase(name);
      return;
    }
    try {
      option_named(name).check(text);
    } catch (const Error& error) {
      value.fail(error.what());
    }
  }

  void change(Setup& setup, const Value& value) {
    if (value.has("machine")) {
      setup.machine = file_or_builtin(value.at("machine"), ".json", machine_names());
    }
    if (value.has("options")) {
      for (const auto& [name, typed] : value.at("options").members()) {
        read_option(name, typed, setup.options);
      }
    }
    if (!value.has("parameters")) return;
    for (const auto& [name, typed] : value.at("parameters").members()) {
      setup.parameters[name] = typed.typed();
    }
  }

  Setup setup_from(const Value& value) {
    // The last two belong to a setup of the page, from which this may be copied.
    value.allow_keys({"kernel", "machine", "options", "parameters", "breakpoints", "race"});
    Setup setup{file_or_builtin(value.at("kernel"), ".ring", kernel_names()),
                std::string(default_machine),
                {},
                {}};
    change(setup, value);
    return setup;
  }

  void read_exercise(const Value& value) {
    const Setup& exercise = assignment_.exercise = setup_from(value);
    const bool own_kernel = assignment_.files.contains(exercise.kernel);
    const bool own_machine = assignment_.files.contains(exercise.machine);
    if (!own_kernel && !own_machine) {
      value.fail(
          "the student needs a file to start from: 'start.ring' as the kernel, or "
          "'start.json' as the machine");
    }
    assignment_.answer_is_machine = !own_kernel || exercise.machine == "start.json";
  }

  void read_rules(const Value& root) {
    Assignment& task = assignment_;
    if (root.has("problem")) task.problem = root.at("problem").text();
    if (root.has("layouts")) task.layouts = root.at("layouts").texts();
    if (root.has("problem") != !task.layouts.empty()) {
      root.fail("give 'problem' and 'layouts' together, or leave both to the start");
    }
    for (const std::string& layout : task.layouts) {
      take_named(fmt::format("problem \"{}\"\nlayout {}\n", task.problem, layout));
    }

    // A file with phases holds a whole algorithm, and not only tools for one.
    task.includes = library_names();
    std::erase_if(task.includes, [](const std::string& path) {
      return !named_by(builtin_include(path).value().text, "phase").empty();
    });
    for (const std::string& path : files_used_by(task.start())) task.includes.push_back(path);
    if (root.has("includes")) task.includes = root.at("includes").texts();
    for (const std::string& path : task.includes) {
      if (!root.has("includes") || take(path) || builtin_include(path)) continue;
      if (kernel_meant_by(path) != path) continue;
      root.at("includes")
          .fail(fmt::format("there is no '{}' in the folder or in the library{}", path,
                            did_you_mean(path, library_names())));
    }

    if (root.has("forbid")) task.forbidden = root.at("forbid").texts();
    Words constructs{"exchange", "table"};
    for (const InstructionInfo& row : instruction_table()) constructs.emplace_back(row.name);
    for (const std::string& word : task.forbidden)
      root.at("forbid").one_of(word, constructs, "word");

    if (root.has("machine_keys")) read_machine_keys(root.at("machine_keys"));
    if (root.has("machine_changes")) {
      const Value most = root.at("machine_changes");
      task.machine_changes = as_integer(most.typed());
      most.expect(task.machine_changes >= 1, "a whole number from 1 up");
    }
    if (!root.has("trials")) return;
    task.trials = as_integer(root.at("trials").typed()).value_or(0);
    root.at("trials").expect(task.trials >= 1 && task.trials <= most_trials,
                             fmt::format("a whole number from 1 to {}", most_trials));
  }

  void read_machine_keys(const Value& value) {
    const Json schema = Json::parse(machine_schema());
    assignment_.machine_keys = value.texts();
    for (const Value& key : value.items()) {
      const Json* group = &schema;
      for (const std::string& step : split_at('.', key.text())) {
        if (!group->contains("properties")) break;
        Words known;
        for (const auto& member : group->at("properties").items()) known.push_back(member.key());
        key.one_of(step, known, "key of a machine");
        group = &group->at("properties").at(step);
      }
    }
  }

  static void check_bounds(const std::string& path, const Value& bounds) {
    bounds.expect(
        path == "proof.verdict" || path.starts_with("report.") || path.starts_with("registers."),
        "report.KEY, proof.verdict or registers.NAME");
    bounds.allow_keys({"equals", "atMost", "atLeast", "entriesAtMost", "eachAtLeast"});
    bounds.expect(!bounds.json().empty(), R"(a bound, such as {"atMost": 7})");
    for (const auto& [kind, bound] : bounds.members()) {
      bound.expect(kind == "equals" || bound.json().is_number(), "a number");
    }
  }

  Goal goal_from(const Value& value) {
    value.allow_keys({"text", "points", "hidden", "machine", "options", "parameters", "expect"});
    Goal goal{value.at("text").text(), 1, assignment_.exercise, Json::object()};
    if (value.has("points")) {
      const Json& points = value.json()["points"];
      value.at("points").expect(points.is_number() && points >= 0 && points <= 1'000'000,
                                "a number from 0 to 1000000");
      goal.points = points;
    }
    if (value.has("hidden")) {
      value.at("hidden").expect(value.json()["hidden"].is_boolean(), "true or false");
      goal.hidden = value.json()["hidden"];
    }
    if (value.has("machine") && assignment_.answer_is_machine) {
      value.at("machine").fail("the machine is the student's answer here");
    }
    change(goal.setup, value);
    if (!value.has("expect")) return goal;
    for (const auto& [path, bounds] : value.at("expect").members()) check_bounds(path, bounds);
    goal.expect = value.json()["expect"];
    return goal;
  }

  const Folder& folder_;
  std::string file_;
  Assignment assignment_;
};

}  // namespace

Assignment read_assignment(const std::string& name, const Folder& folder) {
  return AssignmentReader(name, folder).read();
}

}  // namespace ringsim::grading
