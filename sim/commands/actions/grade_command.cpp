#include <chrono>
#include <random>

#include "isa/limits.hpp"
#include "sim/commands/actions/command.hpp"
#include "sim/commands/grade/marks_report.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/task/builtin/builtin.hpp"

namespace ringsim {
namespace {

using grading::Assignment;

constexpr std::string_view lessons_folder = "docs/lessons/";
constexpr Int default_seconds = 10;

struct MarksForm {
  const char* name;
  std::string (*print)(const Assignment&, grading::Submissions);
};
constexpr std::array<MarksForm, 4> marks_forms{{{"text", grading::marks_text},
                                                {"json", grading::marks_json},
                                                {"csv", grading::marks_csv},
                                                {"gradescope", grading::marks_gradescope}}};

// `grade` has one more format than the other commands.
Option marks_format_option() {
  Option option = option_named("format");
  option.words.clear();
  for (const MarksForm& form : marks_forms) option.words.emplace_back(form.name);
  return option;
}

// A folder comes before a lesson of its name. A lesson also goes by its number.
Assignment load_assignment(std::string name, const FrontEnd& front) {
  while (name.size() > 1 && name.ends_with('/')) name.pop_back();
  const std::string manifest = "/" + std::string(grading::manifest_name);
  const std::vector<std::string> lessons = builtin_names(lessons_folder, manifest);
  for (const std::string& lesson : lessons) {
    if (front.exists(name + manifest) || (name != lesson && !lesson.starts_with(name + "-")))
      continue;
    return grading::read_assignment(lesson, [&](const std::string& file) {
      const auto text = builtin_text(fmt::format("{}{}/{}", lessons_folder, lesson, file));
      return text ? std::optional<std::string>(*text) : std::nullopt;
    });
  }
  if (!front.exists(name + manifest)) {
    const std::string hint = did_you_mean(name, lessons);
    throw input_error("'{}' is neither a folder with a {} nor a built-in lesson{}", name,
                      grading::manifest_name,
                      hint.empty() ? "; the lessons are " + listed(lessons, "and") : hint);
  }
  return grading::read_assignment(name, [&](const std::string& file) {
    const std::string path = name + "/" + file;
    return front.exists(path) ? std::optional(front.read_text(path, most_source_bytes))
                              : std::nullopt;
  });
}

void note_loose_goals(const Assignment& assignment, FrontEnd& front) {
  for (const grading::Goal& goal : assignment.goals) {
    const auto bounds = [&](const char* key) { return goal.expect.contains(key); };
    if (!bounds("report.shifts.count") || bounds("report.shifts.words")) continue;
    front.note(fmt::format(
        "the goal '{}' bounds shifts but not words, so one large shift can stand for many; add "
        "report.shifts.words",
        printable(goal.text)));
  }
}

Host with_deadline(Host host, Int seconds) {
  using Time = std::chrono::steady_clock;
  host.poll = [poll = host.poll, end = Time::now() + std::chrono::seconds(seconds),
               seconds](Int done) {
    poll(done);
    if (Time::now() < end) return;
    throw Error(Error::Kind::stopped,
                fmt::format("marking takes more than {} s (--seconds)", seconds))
        .about(Error::Topic::endless);
  };
  return host;
}

ExitStatus grade_files(const Arguments& arguments, FrontEnd& front) {
  const std::vector<std::string>& operands = arguments.operands;
  if (operands.size() < 2) {
    throw input_error("'grade' needs an ASSIGNMENT and a FILE, as in 'ringsim grade 3 mine.ring'");
  }
  const std::string form = arguments.text("format").value_or("text");
  const auto print = marks_forms[OptionValue{marks_format_option(), form}.choice()].print;
  const Int seconds = arguments.integer("seconds").value_or(default_seconds);
  const std::uint64_t seed = arguments.integer("seed").value_or(std::random_device()());
  Assignment assignment = load_assignment(operands.front(), front);
  if (const auto limit = arguments.integer("max-cycles")) {
    for (grading::Goal& goal : assignment.goals) {
      goal.setup.options["max-cycles"] = std::to_string(*limit);
    }
  }
  note_loose_goals(assignment, front);
  const grading::Marker marker(assignment);

  ExitStatus status = exit_success;
  std::vector<grading::Submission> submissions;
  for (const std::string& file : std::span(operands).subspan(1)) {
    const Busy busy(front, "marking " + file);
    try {
      const SourceFile answer{file, front.read_text(file, most_source_bytes)};
      submissions.push_back(marker.mark(answer, seed, with_deadline(front.host(), seconds)));
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped) throw;
      submissions.push_back(marker.refuse(file, error.what()));
      if (!front.exists(file)) status = exit_input;
    }
  }
  front.print(print(assignment, submissions));
  return status;
}

}  // namespace

Command grade_command() {
  Option seed = option_named("seed");
  seed.preset = "a new one each time, which no student can know";
  Option limit = option_named("max-cycles");
  limit.preset = "the assignment's, or else at least 10 million";
  return {
      "grade",
      "ASSIGNMENT FILE...",
      "Mark students' files against an assignment",
      "Holds each file against the goals of an assignment, as the classroom page does, and prints "
      "a row for it. ASSIGNMENT is a folder with a lesson.json, or a built-in lesson's name or "
      "number. The exit status is 0 if all files were marked, whatever the marks.",
      {seed, limit, option_named("seconds"), option_named("threads"), marks_format_option()},
      {"ringsim grade 3-systolic mine.ring", "ringsim grade week-4 handed-in/*.ring --format csv"},
      grade_files,
  };
}

}  // namespace ringsim
