#include "sim/commands/reproduce/claims_report.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/commands/report/json.hpp"
#include "sim/commands/report/table.hpp"

namespace ringsim {
namespace {

std::string standing_of(const Claim& claim) {
  return std::string(standing_names[static_cast<std::size_t>(claim.standing)]);
}

Row claim_row(const Claim& claim, bool repeated) {
  const bool exact = claim.standing == Standing::exact;
  const auto number = [&](double value) {
    return fmt::format("{:.{}f}", value, value == std::round(value) ? 0 : exact ? 3 : 1);
  };
  return {repeated ? "" : claim.source,
          repeated ? "" : claim.text,
          claim.setting,
          number(claim.paper),
          number(claim.simulated),
          (claim.difference() > 0 ? "+" : "") + number(claim.difference()),
          standing_of(claim) + (claim.failed() ? " FAILS" : "")};
}

}  // namespace

std::string claims_text(const Reproduction& reproduction) {
  std::vector<Row> rows{{"source", "claim", "case", "paper", "simulated", "diff.", "kind"}};
  Int exact = 0;
  Int held = 0;
  std::string_view above;
  for (const Claim& claim : reproduction.claims) {
    rows.push_back(claim_row(claim, claim.text == above));
    above = claim.text;
    if (claim.standing != Standing::exact) continue;
    ++exact;
    held += claim.failed() ? 0 : 1;
  }
  std::string text;
  for (const std::string& setting : reproduction.settings) {
    text += fmt::format("the APE100 is changed: {}\n", printable(setting));
  }
  for (const std::string& note : reproduction.notes) {
    text += line_broken("note: " + printable(note), 2);
  }
  return text + aligned(rows, "lllrrrl", 1) +
         fmt::format(
             "\n{} of {} exact claims hold.\n"
             "calibrated: node.memory_startup was fitted to these figures, so they test nothing.\n"
             "predicted: nothing was fitted to these. The paper does not name the size.\n",
             held, exact);
}

std::string claims_json(const Reproduction& reproduction) {
  Json claims = Json::array();
  for (const Claim& claim : reproduction.claims) {
    claims.push_back(
        {{"source", claim.source},
         {"claim", claim.text},
         {"case", claim.setting},
         {"paper", claim.paper},
         {"simulated", claim.simulated},
         {"difference", claim.difference()},
         {"kind", standing_of(claim)},
         {"holds", claim.standing == Standing::exact ? Json(!claim.failed()) : Json()}});
  }
  return json_text({{"format", report_format},
                    {"settings", reproduction.settings},
                    {"notes", reproduction.notes},
                    {"claims", claims},
                    {"passed", reproduction.failures.empty()}});
}

std::string claims_csv(const Reproduction& reproduction) {
  std::string text = csv_line(
      {"format", "source", "claim", "case", "paper", "simulated", "difference", "kind", "holds"});
  const auto cell = [](auto value) { return fmt::format("{}", value); };
  for (const Claim& claim : reproduction.claims) {
    text +=
        csv_line({cell(report_format), claim.source, claim.text, claim.setting, cell(claim.paper),
                  cell(claim.simulated), cell(claim.difference()), standing_of(claim),
                  claim.standing == Standing::exact ? cell(!claim.failed()) : ""});
  }
  return text;
}

}  // namespace ringsim
