#include "sim/commands/grade/marking.hpp"

#include <algorithm>

#include "isa/base/spelling.hpp"
#include "isa/base/text.hpp"
#include "sim/commands/grade/bounds.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/inspect/debug/session.hpp"
#include "sim/task/check/awkward.hpp"

namespace ringsim::grading {
namespace {

constexpr Int most_marked_bytes = Int{1} << 30;

// One run of an answer, from which goals take the values that they ask for.
class AnswerRun {
 public:
  AnswerRun(PlannedRun run, Int trials, std::uint64_t seed, const Host& host)
      : run_(std::move(run)), host_(host) {
    auto& [request, plan] = run_;
    if (!request.timing_only && host_bytes(plan) > most_marked_bytes) {
      throw input_error("the run needs {} MiB of the host's memory, and marking allows {}",
                        host_bytes(plan) >> 20, most_marked_bytes >> 20);
    }
    if (!request.timing_only) request.check = CheckMode::all;
    for (Int trial = 0; trial < trials; ++trial) {
      request.seed = seed + trial;
      report_ = run_plan(request, plan, host).report;
      if (!report_.check || !report_.check->passed) break;
    }
    tried_ = fmt::format("with --seed {}", request.seed);
    json_ = to_json(report_);
    if (report_.check && report_.check->passed && request.inputs.empty()) try_awkward_inputs(seed);
  }

  // Why the result is wrong, if it is. If the goal allows a proof, its message names the term.
  std::string mistake(bool provable) {
    if (!report_.check || report_.check->passed) return "";
    if (provable && !proof_obstacle(run_.plan) && proof().kind == Verdict::Kind::wrong) {
      return "the result is wrong: " + proof().message;
    }
    return fmt::format("the result is {} {}: {}", report_.check->doubtful ? "doubtful" : "wrong",
                       tried_, report_.check->message);
  }

  // Null if there is no such value.
  Json value(const std::string& path) {
    if (path == "proof.verdict") {
      return proof_obstacle(run_.plan) ? "not tried"
                                       : verdict_names[static_cast<int>(proof().kind)];
    }
    const std::string name = path.substr(path.find('.') + 1);
    return path.starts_with("registers.") ? final_values(name) : value_at(json_, name);
  }

  // Where a proof that has failed points to.
  [[nodiscard]] std::vector<Location> suspect() const {
    if (!proof_) return {};
    return proof_->cause ? proof_->cause_where : proof_->where;
  }

  std::string why_unproven() {
    const auto obstacle = proof_obstacle(run_.plan);
    return obstacle ? obstacle->what() : proof().message;
  }

 private:
  // Inputs on which even a right kernel could fail, such as a singular matrix, do not count.
  void try_awkward_inputs(std::uint64_t seed) {
    Request request = run_.request;
    for (std::size_t kind = 0; kind < awkward_names.size(); ++kind) {
      auto inputs = awkward_inputs(run_.plan.problem, static_cast<Awkward>(kind), seed, host_);
      if (!inputs) continue;
      request.inputs = std::move(*inputs);
      const Check check = run_plan(request, run_.plan, host_).report.check.value();
      if (check.passed || !check.blind.empty()) continue;
      report_.check = check;
      tried_ =
          fmt::format("for inputs {}{}", awkward_names[kind], short_inputs_text(request.inputs));
      return;
    }
  }

  const Verdict& proof() {
    if (!proof_) proof_ = prove(run_.plan, host_);
    return *proof_;
  }

  Json final_values(const std::string& name) {
    constexpr Int work_between_polls = 1'000'000;
    Session session(run_.request, run_.plan, {.labels = false, .checkpoint_bytes = 0});
    while (!session.advance(end_of_run, work_between_polls)) host_.poll(0);
    Json values;
    for (const NamedRegisters& named : session.register_names()) {
      if (named.name != name || named.count != 1) continue;
      values = Json::array();
      for (Int node = 0; node < run_.plan.program.nodes; ++node) {
        // The shortest decimal of a binary32 number, so that 0.1 equals 0.1.
        const float value = session.in_register(named.first, node).value;
        const std::optional<double> decimal = as_decimal(fmt::format("{}", value));
        values.push_back(decimal ? Json(*decimal) : Json());
      }
    }
    return values;
  }

  PlannedRun run_;
  const Host& host_;
  Report report_;
  Json json_;          // of the report
  std::string tried_;  // the inputs that the report's check is for
  std::optional<Verdict> proof_;
};

// How a student is told of a figure: the words before its value, and those after. Any other figure
// goes by its key.
std::pair<std::string, std::string_view> words_for(const std::string& path) {
  struct Figure {
    std::string_view key, before, after;
  };
  constexpr auto figures = std::to_array<Figure>({
      {"cycles", "the number of cycles", ""},
      {"instructions", "the number of instructions", ""},
      {"memory_words", "the memory of a node", " words"},
      {"padding", "the share of work on padding", ""},
      {"gflops", "the speed", " Gflop/s"},
      {"efficiency.of_peak", "the speed", " of peak"},
      {"efficiency.of_ceiling", "the speed", " of the ceiling"},
      {"efficiency.ceiling", "the ceiling", " of peak"},
      {"shifts.count", "the number of shifts", ""},
      {"shifts.messages", "the number of messages", ""},
      {"shifts.words", "the number of words that a node sends", ""},
      {"shifts.matrices", "the number of matrices moved", ""},
      {"shifts.cycles", "the time of the shifts", " cycles"},
      {"shifts.hidden", "the hidden time of the shifts", " cycles"},
  });
  const std::string key = path.substr(path.find('.') + 1);
  if (path.starts_with("registers.")) return {"on the nodes, " + key, ""};
  if (key.starts_with("machine.")) return {"the machine's " + key.substr(key.find('.') + 1), ""};
  for (const Figure& figure : figures) {
    if (figure.key == key) return {std::string(figure.before), figure.after};
  }
  return {key, ""};
}

std::string shown(const Json& value, bool share = false) {
  constexpr std::size_t most_entries = 32;
  if (share && value.is_number()) return fmt::format("{:.6g} %", 100 * value.get<double>());
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  if (!value.is_array()) return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  std::string text;
  for (std::size_t i = 0; i < std::min(value.size(), most_entries); ++i) {
    text += (i == 0 ? "" : " ") + shown(value[i]);
  }
  return text + (value.size() > most_entries ? " ..." : "");
}

// What the value should have been, if it is out of bounds.
std::string broken_bound(const Json& value, const std::string& kind, const Json& bound,
                         bool share) {
  const std::string limit = shown(bound, share);
  const auto at_least = [&](const Json& number) { return number.is_number() && number >= bound; };
  if (kind == "equals") return value == bound ? "" : "should be " + limit;
  if (kind == "atLeast") return at_least(value) ? "" : "should be at least " + limit;
  if (kind == "atMost") return value.is_number() && value <= bound ? "" : "may be at most " + limit;
  if (kind == "entriesAtMost") {
    const bool few = value.is_structured() && Json(value.size()) <= bound;
    return few ? "" : fmt::format("may have at most {} entries", limit);
  }
  const bool all = value.is_structured() && std::all_of(value.begin(), value.end(), at_least);
  return all ? "" : "each entry should be at least " + limit;
}

// Every goal asks for a right result, and then for its own bounds.
std::string reason_to_miss(const Goal& goal, AnswerRun& run) {
  if (std::string mistake = run.mistake(goal.expect.contains("proof.verdict")); !mistake.empty()) {
    return mistake;
  }
  for (const auto& expected : goal.expect.items()) {
    const std::string& path = expected.key();
    const std::string name = path.substr(path.find('.') + 1);
    const Json value = run.value(path);
    const bool share = is_share(path);
    for (const auto& bound : expected.value().items()) {
      const std::string should = broken_bound(value, bound.key(), bound.value(), share);
      if (should.empty()) continue;
      if (path == "proof.verdict" && value != "proven") {
        return "it is not proven: " + run.why_unproven();
      }
      if (!value.is_null()) {
        const auto [before, after] = words_for(path);
        return fmt::format("{} is {}{}, and {}", before, shown(value, share), after, should);
      }
      return fmt::format(
          fmt::runtime(path.starts_with("report.") ? "the report has no '{}'"
                                                   : "there is no single register '{}' at the end"),
          name);
    }
  }
  return "";
}

bool same_run(const Setup& a, const Setup& b) {
  return a.machine == b.machine && a.options == b.options && a.parameters == b.parameters;
}

}  // namespace

Int Submission::goals_met() const {
  return std::count_if(marks.begin(), marks.end(), [](const Mark& mark) { return mark.passed; });
}

Marker::Marker(const Assignment& assignment) : assignment_(assignment) {
  for (const Goal& goal : assignment.goals) {
    try {
      rules_.emplace_back(assignment, goal.setup);
    } catch (const Error& error) {
      const std::string file = fmt::format("{}/{}", assignment.name, manifest_name);
      throw input_error("{}: goals[{}] cannot be run: {}", file, rules_.size(), error.what())
          .in_file(file);
    }
    refuse_unmeetable(assignment, rules_.size() - 1, rules_.back().sample());
  }
}

Submission Marker::refuse(const std::string& file, const std::string& reason) const {
  return {file, reason, std::vector<Mark>(assignment_.goals.size(), {false, reason})};
}

Submission Marker::mark(const SourceFile& answer, std::uint64_t seed, const Host& host) const {
  if (trimmed(decode_text(answer.text)).empty()) return refuse(answer.name, "the file is empty");
  Submission submission{answer.name, "", {}};
  const std::vector<Goal>& goals = assignment_.goals;
  std::optional<AnswerRun> run;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    std::string reason;
    std::vector<Location> where;
    try {
      if (!run || !same_run(goals[i - 1].setup, goals[i].setup)) {
        run.reset();
        run.emplace(rules_[i].planned(answer, host), assignment_.trials, seed, host);
      }
      reason = reason_to_miss(goals[i], *run);
      if (!reason.empty()) where = run->suspect();
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped && error.topic != Error::Topic::endless) throw;
      reason = short_reason(error);
      where = error.places();
      if (submission.error.empty()) submission.error = reason;
    }
    submission.marks.push_back({reason.empty(), reason, where});
  }
  return submission;
}

}  // namespace ringsim::grading
