#include <atomic>
#include <ctime>
#include <random>
#include <thread>

#include "isa/parser/limits.hpp"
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

void note_loose_goals(const Assignment& assignment, const grading::Marker& marker,
                      FrontEnd& front) {
  for (std::size_t i = 0; i < assignment.goals.size(); ++i) {
    const grading::Goal& goal = assignment.goals[i];
    const auto bounds = [&](const char* key) { return goal.expect.contains(key); };
    if (bounds("report.shifts.count") && !bounds("report.shifts.words")) {
      front.note(fmt::format(
          "the goal '{}' bounds shifts but not words, so one large shift can stand for many; add "
          "report.shifts.words",
          printable(goal.text)));
    }
    if (const auto block = marker.rules(i).evened_block()) {
      front.note(fmt::format(
          "the goal '{0}' is marked with --block {1}, while a student's own run may take another; "
          "add \"block\": {1} to its options",
          printable(goal.text), *block));
    }
  }
}

// The processor's time that this thread has had, in nanoseconds. Other programs do not add to it.
Int thread_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (Int{time.tv_sec} * 1'000'000'000) + time.tv_nsec;
}

// A host that gives up once its threads together have worked for so long.
Host with_time_limit(Host host, Int seconds) {
  const auto caller = std::this_thread::get_id();
  const auto of_others = std::make_shared<std::atomic<Int>>(0);
  host.parallel = [=, parallel = host.parallel](int count, const std::function<void(int)>& work) {
    parallel(count, [&](int item) {
      if (std::this_thread::get_id() == caller) return work(item);
      const Int start = thread_time();
      work(item);
      *of_others += thread_time() - start;
    });
  };
  host.poll = [=, poll = host.poll, start = thread_time()](Int done) {
    poll(done);
    if ((thread_time() - start + *of_others) / 1'000'000'000 < seconds) return;
    throw Error(Error::Kind::stopped,
                fmt::format("marking takes more than {} s of processor time (--seconds)", seconds))
        .about(Error::Topic::endless);
  };
  return host;
}

Assignment assignment_of(const Arguments& arguments, const FrontEnd& front) {
  Assignment assignment = load_assignment(arguments.operands.front(), front);
  if (const auto limit = arguments.integer("max-cycles")) {
    for (grading::Goal& goal : assignment.goals) {
      goal.setup.options["max-cycles"] = std::to_string(*limit);
    }
  }
  return assignment;
}

ExitStatus grade_files(const Arguments& arguments, FrontEnd& front) {
  const std::string form = arguments.text("format").value_or("text");
  const auto print = marks_forms[OptionValue{marks_format_option(), form}.choice()].print;
  // Gradescope asks for one student's results, and needs them even if nothing was handed in.
  const bool one_student = print == grading::marks_gradescope;
  if (arguments.operands.size() < (one_student ? 1 : 2)) {
    throw input_error(
        "'grade' needs an ASSIGNMENT and a FILE, a folder or a zip file, as in 'ringsim grade 3 "
        "mine.ring'");
  }
  const Int seconds = arguments.integer("seconds").value_or(default_seconds);
  const std::uint64_t seed = arguments.integer("seed").value_or(std::random_device()());
  const Assignment assignment = assignment_of(arguments, front);
  const grading::Marker marker(assignment);
  note_loose_goals(assignment, marker, front);

  const std::string_view extension = assignment.answer_is_machine ? ".json" : ".ring";
  const auto handed_in =
      grading::find_handed_in(std::span(arguments.operands).subspan(1), extension, front);
  std::vector<grading::MarkedFile> marked;
  try {
    for (const grading::HandedIn& one : handed_in) {
      const Busy busy(front, "marking " + one.file);
      front.host().poll(0);
      marked.push_back(
          {one.student, one.error.empty()
                            ? marker.mark(one.answer, seed, with_time_limit(front.host(), seconds))
                            : marker.refuse(one.file, one.error)});
      marked.back().submission.file = one.file;
      marked.back().is_answer = one.found;
    }
  } catch (const Error&) {
    if (!one_student && !marked.empty()) front.print(print(assignment, marked));
    front.note(fmt::format("only {} of {} rows are marked", marked.size(), handed_in.size()));
    throw;
  }
  front.print(print(assignment, marked));

  const auto any = [&](bool grading::HandedIn::* is) {
    return std::any_of(handed_in.begin(), handed_in.end(), std::mem_fn(is));
  };
  const bool nothing_to_mark = !one_student && !any(&grading::HandedIn::found);
  if (nothing_to_mark) front.remark(fmt::format("error: no student has a {} file", extension));
  return nothing_to_mark || any(&grading::HandedIn::bad_path) ? exit_input : exit_success;
}

}  // namespace

Command grade_command() {
  Option seed = option_named("seed");
  seed.preset = "a new one each time, which no student can know";
  Option limit = option_named("max-cycles");
  limit.preset = "the assignment's, or else at least 10 million";
  return {
      "grade",
      "ASSIGNMENT PATH...",
      "Mark students' files against an assignment",
      "Holds each answer against the goals of an assignment, as the classroom page does, and "
      "prints a row for it. ASSIGNMENT is a folder with a lesson.json, or a built-in lesson's name "
      "or number. A PATH is an answer, or a folder or zip file of them, as Moodle, Canvas and "
      "Gradescope deliver it. The exit status is 0 whatever the marks, and 2 if a PATH cannot be "
      "opened or nobody has an answer.",
      {seed, limit, option_named("seconds"), option_named("threads"), marks_format_option()},
      {"ringsim grade 3-systolic mine.ring", "ringsim grade week-4 handed-in.zip --format csv"},
      grade_files,
  };
}

}  // namespace ringsim
