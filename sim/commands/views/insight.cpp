#include "sim/commands/views/insight.hpp"

#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "isa/program/names.hpp"
#include "sim/commands/report/csv.hpp"
#include "sim/commands/report/json.hpp"
#include "sim/commands/views/source_view.hpp"
#include "sim/commands/views/timing_view.hpp"

namespace ringsim {
namespace {

Json stalls_json(const CyclesBy<Stall>& stalls) {
  Json json;
  for (std::size_t i = 0; i < stall_names.size(); ++i) {
    json[std::string(stall_names[i])] = stalls.cycles[i];
  }
  return json;
}

Json snapshot_json(const Snapshot& snapshot) {
  constexpr std::array kinds{"start", "shift", "end"};
  Json rows = Json::array();
  for (const PictureRow& row : snapshot.picture.rows) {
    Json cells = Json::array();
    for (const Piece& piece : row.nodes) cells.push_back(piece.text);
    rows.push_back({{"name", row.name}, {"nodes", std::move(cells)}});
  }
  return {{"at", kinds[static_cast<int>(snapshot.kind)]},
          {"shifts", snapshot.shifts},
          {"cycles", snapshot.cycles},
          {"active", snapshot.mask},
          {"rows", std::move(rows)}};
}

Json profile_json(const Program& program, const Profile& profile) {
  Json lines = Json::array();
  for (std::size_t file = 0; file < profile.files.size(); ++file) {
    for (const auto& [line, counts] : profile.files[file]) {
      lines.push_back({{"file", program.sources.files[file].name},
                       {"line", line},
                       {"in_kernel", file == 0},
                       {"cycles", counts.cycles},
                       {"instructions", counts.instructions},
                       {"stalls", stalls_json(counts.stalls)},
                       {"link", counts.link},
                       {"exposed", counts.exposed}});
    }
  }
  return lines;
}

Json timeline_json(const Program& program, const Timeline& timeline) {
  Json instructions = Json::array();
  for (const auto& [step, issue, new_shift] : timeline.events) {
    const Position at = program.statements[step.statement].origin.position;
    instructions.push_back({{"text", named_text(program, step)},
                            {"file", program.sources.files[at.file].name},
                            {"line", at.line},
                            {"ready", issue.ready},
                            {"stalls", stalls_json(issue.stalls)},
                            {"issue", issue.cycle},
                            {"work", cause_names[static_cast<int>(issue.work)]},
                            {"busy", issue.busy},
                            {"done", issue.done}});
    if (issue.transfer > 0) {
      instructions.back()["link"] = {{"from", issue.departure}, {"to", issue.arrival()}};
    }
  }
  return {{"from", timeline.window.from},
          {"to", timeline.window.to},
          {"causes", cause_marks_of(timeline)},
          {"instructions", std::move(instructions)}};
}

// `cycles` are those of the run itself.
std::string what_if_text(std::span<const WhatIf> trials, Int cycles) {
  std::vector<Row> rows{{"", "", "%"}, {"what if", "cycles", "saved", "to repeat it, add"}};
  bool some_lose = false;
  for (const WhatIf& trial : trials) {
    const double saved = static_cast<double>(cycles - trial.cycles.value_or(0)) /
                         static_cast<double>(std::max<Int>(1, cycles));
    some_lose = some_lose || trial.cycles > cycles;
    rows.push_back({trial.change, trial.cycles ? grouped(*trial.cycles) : "cannot run",
                    trial.cycles ? percent(saved) : "-",
                    fmt::format("{}", fmt::join(trial.options, " "))});
  }
  if (!some_lose) return aligned(rows, "lrrl");
  return aligned(rows, "lrrl") +
         "A better machine can lose a little. An instruction never pauses, so a faster one must\n"
         "start later on words that are still arriving. The kernel may also choose otherwise.\n";
}

// Without the trials that could not run.
Json what_if_json(std::span<const WhatIf> trials) {
  Json json = Json::array();
  for (const auto& [change, options, cycles] : trials) {
    if (cycles) json.push_back({{"options", options}, {"cycles", *cycles}, {"change", change}});
  }
  return json;
}

Json proof_json(const Verdict& verdict) {
  return {{"passed", verdict.kind == Verdict::Kind::proven},
          {"verdict", verdict_names[static_cast<int>(verdict.kind)]},
          {"message", verdict.message},
          {"wrong_entries", verdict.wrong_entries},
          {"node", verdict.occurrence ? Json(verdict.occurrence->node) : Json()},
          {"instruction", verdict.occurrence ? Json(verdict.occurrence->instruction) : Json()},
          {"where", to_json(verdict.where)},
          {"cause", to_json(verdict.cause_where)}};
}

}  // namespace

std::string insight_text(const Report& report, const Plan& plan, const Insight& insight,
                         Style style) {
  std::string text;
  if (insight.what_if) text += "\n" + what_if_text(*insight.what_if, report.total.cycles);
  if (insight.profile) text += "\n" + profile_text(plan.program, *insight.profile, style.width);
  if (insight.timeline) text += "\n" + timeline_text(plan.program, *insight.timeline, style.width);
  if (insight.proof) text += "\n" + verdict_text(plan, *insight.proof, style);
  return text;
}

std::string insight_json(const Report& report, const Plan& plan, const Insight& insight) {
  Json json = to_json(report);
  if (insight.what_if) json["what_if"] = what_if_json(*insight.what_if);
  if (insight.proof) json["proof"] = proof_json(*insight.proof);
  if (insight.profile) json["profile"] = profile_json(plan.program, *insight.profile);
  if (insight.timeline) json["timeline"] = timeline_json(plan.program, *insight.timeline);
  for (const Snapshot& snapshot : insight.steps) json["steps"].push_back(snapshot_json(snapshot));
  return json_text(json);
}

std::string insight_csv(const Report& report, const Insight& insight) {
  CsvFields own;
  if (insight.proof)
    own.emplace_back("proof", verdict_names[static_cast<int>(insight.proof->kind)]);
  std::vector<std::string> sizes;
  for (const auto& size : report.problem.size.named) add_once(sizes, size.first);
  const CsvFields fields = csv_fields(report, own, sizes);
  return csv_header(fields) + csv_row(fields);
}

}  // namespace ringsim
