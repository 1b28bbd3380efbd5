#include "sim/commands/report/bases_report.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/commands/report/costs.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/model/machine/machine_file.hpp"

namespace ringsim {
namespace {

std::string purpose_name(Purpose purpose) {
  return std::string(purpose_names[static_cast<std::size_t>(purpose)]);
}

std::string_view what_is_counted(Purpose purpose) {
  switch (purpose) {
    case Purpose::definition: return "Definition 2: the sum of C over the strides of a and b";
    case Purpose::preshifted: return "matmul: A along a, the pre-shift of B, and C back along b";
    case Purpose::returning: return "pairs: x along a, z along b, and the results back along a";
    case Purpose::one_walk: break;
  }
  return "nbody: the bodies along a, and the forces back";
}

// Only where the length of a message changes which stride is the cheaper.
std::string startups_line(const Machine& machine, const BasesResult& result) {
  if (machine.interconnect.starts_each_step()) return "";
  if (!result.words) return "Start-ups are left out; to count them, give --words N.\n";
  return fmt::format("They count start-ups too, for messages of {}.\n",
                     counted(*result.words, "word"));
}

// "8, -1 (7 times), 8".
std::string strides_line(std::string_view name, const std::vector<Int>& strides) {
  constexpr Int shortest_run = 5;
  std::string line;
  for (auto first = strides.begin(); first != strides.end();) {
    const Int run = std::find_if(first, strides.end(), [&](Int x) { return x != *first; }) - first;
    append(line, ", ", std::to_string(*first));
    if (run >= shortest_run) line += fmt::format(" ({} times)", run);
    first += run >= shortest_run ? run : 1;
  }
  return line_broken(fmt::format("  {}: {}", name, line.empty() ? "none" : line), 5);
}

std::string base_paragraph(std::string_view title, const Bases& base, Purpose purpose) {
  return fmt::format("{}: cost {}, {}\n{}{}", title, cost_text(base.cost),
                     counted(std::ssize(base.a) + std::ssize(base.b), "stride"),
                     strides_line("a", base.a),
                     purpose == Purpose::one_walk ? "" : strides_line("b", base.b));
}

}  // namespace

std::string bases_text(const Machine& machine, Purpose purpose, const BasesResult& result) {
  const Torus torus = group_of(machine, result.group);
  return fmt::format("{}\nCosts are for {}.\n{}{}\n{}\n{}\nLower bound: {}. {}\n",
                     machine_line(machine), what_is_counted(purpose),
                     startups_line(machine, result),
                     torus.is_ring() ? "" : strides_legend(torus) + "\n",
                     base_paragraph("Best base found", result.best, purpose),
                     base_paragraph(fmt::format("Best regular base (K={})", result.regular_k),
                                    result.regular, purpose),
                     cost_text(result.lower_bound),
                     result.optimal ? "The base found is proven optimal."
                                    : "The base found is not proven optimal.");
}

Json to_json(const Bases& base) {
  return {{"a", base.a}, {"b", base.b}, {"cost", cost_json(base.cost)}};
}

std::string bases_json(const Machine& machine, Purpose purpose, const BasesResult& result) {
  Json json{
      {"format", report_format}, {"machine", to_json(machine)}, {"for", purpose_name(purpose)}};
  if (result.group == OffsetGroup::torus) json["group"] = "torus";
  if (result.words) json["words"] = *result.words;
  json.update(to_json(result.best));
  json["optimal"] = result.optimal;
  json["lower_bound"] = cost_json(result.lower_bound);
  json["regular"]["K"] = result.regular_k;
  json["regular"].update(to_json(result.regular));
  return json_text(json);
}

std::string bases_csv(const Machine& machine, Purpose purpose, const BasesResult& result) {
  // In brackets, a list that starts with a minus sign is no formula to a spreadsheet.
  const auto row = [&](const std::string& name, const std::string& k, const Bases& base) {
    return csv_line({csv_text(machine.name), std::to_string(machine.nodes), purpose_name(purpose),
                     name, k, cost_text(base.cost), cost_text(result.lower_bound),
                     base.cost == result.lower_bound ? "true" : "false", Json(base.a).dump(),
                     Json(base.b).dump()});
  };
  return csv_line(
             {"machine", "nodes", "for", "base", "K", "cost", "lower_bound", "optimal", "a", "b"}) +
         row("best", "", result.best) +
         row("regular", std::to_string(result.regular_k), result.regular);
}

}  // namespace ringsim
