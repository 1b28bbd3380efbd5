#include "sim/commands/grade/marks_report.hpp"

#include "isa/base/text.hpp"
#include "sim/commands/report/json.hpp"
#include "sim/commands/report/table.hpp"

namespace ringsim::grading {
namespace {

struct Score {
  double earned = 0;
  double most = 0;
};

Score score_of(const Assignment& assignment, const Submission& submission) {
  Score score;
  for (std::size_t i = 0; i < assignment.goals.size(); ++i) {
    score.most += assignment.goals[i].points;
    if (submission.marks[i].passed) score.earned += assignment.goals[i].points;
  }
  return score;
}

// Whether the first has the higher score or, with the same score, meets more goals.
bool is_better(const Assignment& assignment, const Submission& one, const Submission& other) {
  return std::pair(score_of(assignment, one).earned, one.goals_met()) >
         std::pair(score_of(assignment, other).earned, other.goals_met());
}

// The file that counts for each student, by Student::key.
std::map<std::string, const MarkedFile*> best_files(const Assignment& assignment,
                                                    Submissions files) {
  std::map<std::string, const MarkedFile*> best;
  for (const MarkedFile& file : files) {
    const MarkedFile*& known = best[file.student.key];
    if (known == nullptr || is_better(assignment, file.submission, known->submission))
      known = &file;
  }
  return best;
}

// A file's name may hold any bytes, and so may a reason that quotes it.
std::string cell_of(const std::string& text) { return csv_text(as_utf8(text)); }

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(as_utf8(text)); }

// Goals in a row that are missed for one reason share it.
std::string reasons_text(const Submission& submission) {
  const std::vector<Mark>& marks = submission.marks;
  std::string text;
  for (std::size_t first = 0, next = 1; next <= marks.size(); ++next) {
    if (next < marks.size() && marks[next].reason == marks[first].reason) continue;
    const std::string goals = next - first == 1 ? fmt::format("goal {}", next)
                                                : fmt::format("goals {}-{}", first + 1, next);
    if (!marks[first].passed) append(text, "; ", goals + ": " + marks[first].reason);
    first = next;
  }
  return text;
}

}  // namespace

Json submission_json(const Assignment& assignment, const Submission& submission) {
  const Score score = score_of(assignment, submission);
  Json json{{"file", as_utf8(submission.file)},
            {"passed", submission.passed()},
            {"error", text_or_null(submission.error)},
            {"score", score.earned},
            {"max_score", score.most}};
  for (std::size_t i = 0; i < assignment.goals.size(); ++i) {
    json["goals"].push_back({{"text", assignment.goals[i].text},
                             {"passed", submission.marks[i].passed},
                             {"hidden", assignment.goals[i].hidden},
                             {"reason", text_or_null(submission.marks[i].reason)},
                             {"where", to_json(submission.marks[i].where)}});
  }
  return json;
}

std::string marks_text(const Assignment& assignment, Submissions submissions) {
  const auto shown = [](const std::string& words) { return printable(as_utf8(words)); };
  std::string text = printable(assignment.title) + "\n";
  for (std::size_t i = 0; i < assignment.goals.size(); ++i) {
    const Goal& goal = assignment.goals[i];
    text += fmt::format("  goal {}{}: {}\n", i + 1, goal.hidden ? " (hidden)" : "",
                        printable(goal.text));
  }
  const auto best = best_files(assignment, submissions);
  const bool by_student = std::any_of(submissions.begin(), submissions.end(), [](const auto& one) {
    return one.student.key != one.submission.file || !one.is_answer;
  });
  std::vector<Row> rows{{"student", "file", "score", "result"}};
  Int passed = 0;
  for (const MarkedFile& one : submissions) {
    const auto& [student, submission, is_answer] = one;
    const Score score = score_of(assignment, submission);
    const bool counts = best.at(student.key) == &one;
    const std::string file = is_answer ? submission.file : "";
    rows.push_back(
        {shown(student.name), shown(by_student ? file.substr(file.rfind('/') + 1) : file),
         fmt::format(fmt::runtime(counts ? "{:g}/{:g}" : "({:g}/{:g})"), score.earned, score.most),
         submission.passed() ? "passed" : "missed " + shown(reasons_text(submission))});
    passed += counts && submission.passed() ? 1 : 0;
  }
  for (Row& row : rows) row.erase(row.begin(), row.begin() + (by_student ? 0 : 1));
  return fmt::format(
      "{}\n{}\n{} of {} passed{}\n", text, aligned(rows, by_student ? "llrl" : "lrl"), passed,
      counted(std::ssize(best), by_student ? "student" : "file"),
      best.size() < submissions.size() ? "; a score in brackets is not the student's best" : "");
}

std::string marks_json(const Assignment& assignment, Submissions submissions) {
  Json json{{"format", 1}, {"assignment", assignment.name}, {"submissions", Json::array()}};
  const auto best = best_files(assignment, submissions);
  for (const MarkedFile& one : submissions) {
    Json row = submission_json(assignment, one.submission);
    row["student"] = as_utf8(one.student.label);
    row["name"] = as_utf8(one.student.name);
    row["best"] = best.at(one.student.key) == &one;
    json["submissions"].push_back(std::move(row));
  }
  return json_text(json);
}

std::string marks_csv(const Assignment& assignment, Submissions submissions) {
  Row header{"file", "passed", "score", "max_score", "error"};
  for (std::size_t i = 1; i <= assignment.goals.size(); ++i) {
    header.insert(header.end(), {fmt::format("goal_{}", i), fmt::format("reason_{}", i)});
  }
  header.insert(header.end(), {"student", "name", "best"});
  std::string text = csv_line(header);
  const auto best = best_files(assignment, submissions);
  for (const MarkedFile& one : submissions) {
    const auto& [student, submission, is_answer] = one;
    const Score score = score_of(assignment, submission);
    Row row{cell_of(submission.file), fmt::format("{}", submission.passed()),
            fmt::format("{:g}", score.earned), fmt::format("{:g}", score.most),
            cell_of(submission.error)};
    for (const Mark& mark : submission.marks) {
      row.insert(row.end(), {fmt::format("{}", mark.passed), cell_of(mark.reason)});
    }
    row.insert(row.end(), {cell_of(student.label), cell_of(student.name),
                           fmt::format("{}", best.at(student.key) == &one)});
    text += csv_line(row);
  }
  return text;
}

std::string marks_gradescope(const Assignment& assignment, Submissions submissions) {
  const Submission* best = &submissions.front().submission;
  for (const MarkedFile& one : submissions) {
    if (is_better(assignment, one.submission, *best)) best = &one.submission;
  }
  Json json{{"score", score_of(assignment, *best).earned},
            {"output_format", "text"},
            {"test_output_format", "text"}};
  if (submissions.size() > 1) {
    json["output"] = fmt::format("The best of your {} files counts: {}", submissions.size(),
                                 as_utf8(best->file.substr(best->file.rfind('/') + 1)));
  }
  for (std::size_t i = 0; i < assignment.goals.size(); ++i) {
    const Goal& goal = assignment.goals[i];
    const Mark& mark = best->marks[i];
    json["tests"].push_back({{"name", goal.text},
                             {"score", mark.passed ? goal.points : 0},
                             {"max_score", goal.points},
                             {"status", mark.passed ? "passed" : "failed"},
                             {"output", as_utf8(mark.reason)},
                             {"visibility", goal.hidden ? "after_published" : "visible"}});
  }
  return json_text(json);
}

}  // namespace ringsim::grading
