#include "sim/commands/grade/bounds.hpp"

#include "sim/commands/grade/value.hpp"
#include "sim/inspect/labels/proof.hpp"

namespace ringsim::grading {
namespace {

// The report of a run that has not been timed. It has every key that a real one can have.
Json sample_report(const PlannedRun& run) {
  Report report = make_report(run.request, run.plan, {});
  if (run.plan.layout && !run.request.timing_only) report.check.emplace();
  report.phases.emplace_back();
  report.notes = {""};
  if (report.tuned) report.tuned = {{""}};
  return to_json(report);
}

// A value of the type that the key has, or null if that depends on the answer.
Json sample_at(const Json& report, const std::string& key, const Value& bounds,
               const Assignment& assignment) {
  const Json* json = &report;
  std::string passed = "report";
  for (const std::string& step : split_at('.', key)) {
    const bool answers_own =
        passed == "report.parameters" ||
        (assignment.answer_is_machine && passed.starts_with("report.machine.interconnect"));
    if (json->is_null() && assignment.answer_is_machine) return {};
    if (json->contains(step)) {
      json = &(*json)[step];
    } else if (answers_own) {
      return {};
    } else if (json->is_array() && as_integer(step) >= 0) {
      if (json->empty()) return {};
      json = &json->front();
    } else {
      Words known;
      for (const auto& member : json->items()) known.push_back(member.key());
      bounds.fail(fmt::format("{} has no '{}'{}", passed, step,
                              json->is_null() ? " in this run" : did_you_mean(step, known)));
    }
    passed += "." + step;
  }
  return key.starts_with("parameters.") ? Json() : *json;
}

std::string kind_of_json(const Json& json) {
  if (json.is_number()) return "a number";
  if (json.is_string()) return "a text";
  if (json.is_boolean()) return "true or false";
  return json.is_array() ? "a list" : json.is_object() ? "an object" : "null";
}

void check_types(const Json& sample, const Value& bounds) {
  for (const auto& [kind, bound] : bounds.members()) {
    const Json& given = bound.json();
    const bool suits = kind == "equals" ? kind_of_json(given) == kind_of_json(sample)
                       : kind == "atMost" || kind == "atLeast" ? sample.is_number()
                                                               : sample.is_structured();
    if (suits || sample.is_null()) continue;
    bound.fail(fmt::format("the value is {}, so {}", kind_of_json(sample),
                           kind != "equals"    ? "it cannot have this bound"
                           : given.is_string() ? "it never equals a text; leave out the quotes"
                                               : "it never equals " + kind_of_json(given)));
  }
}

void check_range(const std::string& path, const Value& bounds) {
  const bool is_signed = path.starts_with("report.parameters.");
  double least = is_signed ? -HUGE_VAL : 0;
  double most = HUGE_VAL;
  for (const auto& [kind, bound] : bounds.members()) {
    if (!bound.json().is_number() || kind == "eachAtLeast") continue;
    const double number = bound.json();
    if (kind == "atLeast" || kind == "equals") least = std::max(least, number);
    if (kind != "atLeast") most = std::min(most, number);
  }
  if (least > most) bounds.fail("no value lies within these bounds");
  if (is_share(path) && least >= 2) bounds.fail("a share is a fraction, such as 0.55 for 55 %");
}

}  // namespace

bool is_share(const std::string& path) {
  return path.starts_with("report.efficiency.") || path == "report.padding";
}

void refuse_unmeetable(const Assignment& assignment, std::size_t goal, const PlannedRun& sample) {
  const std::string file = fmt::format("{}/{}", assignment.name, manifest_name);
  const Value expect(assignment.goals[goal].expect, file, fmt::format("goals[{}].expect", goal));
  const Json report = sample_report(sample);
  for (const auto& [path, bounds] : expect.members()) {
    const std::string key = path.substr(path.find('.') + 1);
    const Json type = path.starts_with("report.") ? sample_at(report, key, bounds, assignment)
                      : path == "proof.verdict"   ? Json("")
                                                  : Json::array();
    check_types(type, bounds);
    check_range(path, bounds);
    if (!bounds.has("equals")) continue;
    const Value wanted = bounds.at("equals");
    if (path == "report.check.verdict") wanted.one_of(wanted.text(), {"passed"}, "verdict");
    if (path == "proof.verdict") {
      Words verdicts{verdict_names.begin(), verdict_names.end()};
      verdicts.emplace_back("not tried");
      wanted.one_of(wanted.text(), verdicts, "verdict");
      if (wanted.text() == "proven" && !sample.plan.layout && !assignment.answer_is_machine) {
        wanted.fail("the start has no problem, so there is nothing to prove");
      }
    }
    if (path.starts_with("registers.")) {
      const Int nodes = sample.request.machine.nodes;
      for (const Value& entry : wanted.items()) entry.expect(entry.json().is_number(), "a number");
      wanted.expect(assignment.answer_is_machine || std::ssize(wanted.json()) == nodes,
                    fmt::format("a number for each of the {} nodes", nodes));
    }
  }
}

}  // namespace ringsim::grading
