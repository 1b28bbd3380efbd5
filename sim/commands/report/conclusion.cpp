#include "sim/commands/report/conclusion.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

double times_as_many(Int own, Int other) {
  return static_cast<double>(own) / static_cast<double>(std::max<Int>(1, other));
}

// The cycles in which a run does nothing but wait for its shifts.
Int cycles_on_shifts(const Report& report) {
  return report.total.causes[Cause::shift] - report.hidden_arithmetic();
}

// The cycles that go to starting instructions, to their last part-filled cycles, and to waiting for
// their results. Other blocks and routines can save them.
Int overhead_cycles(const Report& report) {
  const Counts& total = report.total;
  const Node& node = report.machine.node;
  // The share of a unit's busy cycles that its rate does not account for.
  const auto wasted = [&](Cause cause, Int busy, Int items, Rate rate) {
    if (busy == 0) return 0.0;
    const double used = static_cast<double>(items) * rate.value() / static_cast<double>(busy);
    return static_cast<double>(total.causes[cause]) * (1 - used);
  };
  return total.causes[Cause::latency] +
         std::llround(
             wasted(Cause::arithmetic, total.pipeline_busy, total.elements, node.madd_cycles) +
             wasted(Cause::memory, total.memory_busy, total.memory_words,
                    node.memory_cycles_per_word));
}

struct Expense {
  std::string_view what;
  Int cycles = 0;
};

constexpr std::string_view shift_expense = "shifts";
constexpr std::string_view arithmetic_expense = "arithmetic";

// They add up to the run's cycles. Arithmetic counts in full, also where it runs behind a shift.
std::vector<Expense> expenses_of(const Report& report) {
  const Counts& total = report.total;
  const Int padding = std::llround(report.padding * static_cast<double>(total.pipeline_busy));
  return {{shift_expense, cycles_on_shifts(report)},
          {"loads and stores", total.causes[Cause::memory]},
          {arithmetic_expense, total.pipeline_busy - padding},
          {"padding", padding},
          {"waiting for results", total.causes[Cause::latency]},
          {"control", total.causes[Cause::control]}};
}

// "4.4 times as long" for a factor of 2 or more, and else "36 % longer".
std::string factor_text(double factor, std::string_view as_much, std::string_view comparative) {
  if (factor >= 2) return fmt::format("{:.1f} times {}", factor, as_much);
  const double change = 100 * std::abs(factor - 1);
  return fmt::format("{:.{}f} % {}", change, change < 10 ? 1 : 0, comparative);
}

// Empty if the two move about as much, about as far.
std::string traffic_reason(const Report& rival, const Report& winner) {
  constexpr double notable = 1.005;
  const double amount = times_as_many(rival.total.shifts.words, winner.total.shifts.words);
  const double reach = rival.distance() / winner.distance();
  const std::string data =
      factor_text(amount, "as much data", amount > 1 ? "more data" : "less data");
  const std::string way = factor_text(reach, "as far", "further");
  if (reach < notable) return amount < notable ? "" : "it moves " + data;
  if (amount < 1 / notable) return fmt::format("it moves {}, but {}", data, way);
  return amount < notable ? "it moves its data " + way
                          : fmt::format("it moves {}, and {}", data, way);
}

// A run waits for the words and the start-ups of its messages, less what passes in the background.
// This names those of the three that do much for the difference.
std::string shift_reason(const Report& rival, const Report& winner) {
  const ShiftCounts& own = rival.total.shifts;
  const ShiftCounts& best = winner.total.shifts;
  if (best.words == 0) return "";
  const Int startups = own.startup_cycles - best.startup_cycles;
  const Int words = own.cycles - best.cycles - startups;
  const Int unhidden = cycles_on_shifts(rival) - cycles_on_shifts(winner) - words - startups;
  const Int much = std::max<Int>(1, std::max({startups, words, unhidden}) / 2);
  std::vector<std::string> reasons;
  if (words >= much) reasons.push_back(traffic_reason(rival, winner));
  if (startups >= much) {
    reasons.push_back(own.messages > best.messages
                          ? fmt::format("it starts {} against {}", counted(own.messages, "message"),
                                        grouped(best.messages))
                          : "its messages take longer to start");
  }
  if (unhidden >= much) reasons.emplace_back("it hides less behind other work");
  std::erase(reasons, "");
  return reasons.empty() ? "" : fmt::format(" ({})", fmt::join(reasons, "; "));
}

// A phase that the winner lacks, if its arithmetic is the whole of the rival's excess.
std::string arithmetic_reason(const Report& rival, const Report& winner, Int excess) {
  for (const Phase& phase : rival.phases) {
    const auto is_namesake = [&](const Phase& other) { return other.name == phase.name; };
    if (std::abs(phase.counts.pipeline_busy - excess) > excess / 20 ||
        std::any_of(winner.phases.begin(), winner.phases.end(), is_namesake)) {
      continue;
    }
    return fmt::format(" (the extra work of its phase '{}')", printable(phase.name));
  }
  return "";
}

// Names the largest differences, and the rival's largest saving if that counts for much.
std::string rival_sentence(const Report& rival, const Report& winner) {
  constexpr std::size_t most_named = 3;
  std::vector<Expense> excess = expenses_of(rival);
  const std::vector<Expense> least = expenses_of(winner);
  Int lost = 0;
  for (std::size_t i = 0; i < excess.size(); ++i) {
    excess[i].cycles -= least[i].cycles;
    lost += std::max<Int>(0, excess[i].cycles);
  }
  std::sort(excess.begin(), excess.end(), [](const Expense& a, const Expense& b) {
    return std::pair(b.cycles, a.what) < std::pair(a.cycles, b.what);
  });
  const Int notable = std::max<Int>(1, lost / 10);
  std::vector<std::string> parts;
  for (const auto& [what, cycles] : excess) {
    if (cycles < notable || parts.size() == most_named) break;
    const std::string count = parts.empty() ? counted(cycles, "cycle") : grouped(cycles);
    parts.push_back(fmt::format("{} on {}", count, what));
    if (what == shift_expense) parts.back() += shift_reason(rival, winner);
    if (what == arithmetic_expense) parts.back() += arithmetic_reason(rival, winner, cycles);
  }
  std::string sentence = fmt::format(
      "{} takes {}", kernel_label(rival),
      factor_text(times_as_many(rival.total.cycles, winner.total.cycles), "as long", "longer"));
  // The block decides much of the work within a node.
  if (excess.front().what != shift_expense && rival.problem.block != winner.problem.block) {
    sentence +=
        fmt::format(", with blocks of {} against {}", rival.problem.block, winner.problem.block);
  }
  sentence += ": it loses " + listed(parts, "and");
  if (const auto& [what, cycles] = excess.back(); -cycles >= notable) {
    sentence += fmt::format(", and wins back {} on {}", grouped(-cycles), what);
  }
  return sentence + ".";
}

void add_ranking(std::vector<const Report*> runs, std::vector<std::string>& sentences) {
  constexpr std::size_t most_rivals = 2;
  // Of equals, the one that was named first stays first.
  std::sort(runs.begin(), runs.end(), [](const Report* a, const Report* b) {
    return std::pair(a->total.cycles, a) < std::pair(b->total.cycles, b);
  });
  const Report& winner = *runs.front();
  std::vector<std::string> level, unchecked;
  Int spread = 0;
  for (const Report* run : runs) {
    if (run->total.cycles - winner.total.cycles > winner.total.cycles / 1000) break;
    level.push_back(kernel_label(*run));
    if (is_unchecked_file(*run)) unchecked.push_back(level.back());
    spread = run->total.cycles - winner.total.cycles;
  }
  sentences.push_back(
      listed(level, "and") +
      (level.size() == 1 ? " is fastest."
       : spread == 0     ? " are fastest, with the same cycles."
                         : fmt::format(" are fastest, only {} apart.", counted(spread, "cycle"))));
  if (!unchecked.empty()) sentences.push_back(unchecked_caveat(unchecked));
  for (std::size_t i = level.size(); i < std::min(runs.size(), level.size() + most_rivals); ++i) {
    sentences.push_back(rival_sentence(*runs[i], winner));
  }
  const auto could_win = [&](const Report* rival) {
    return rival->total.cycles - overhead_cycles(*rival) < winner.total.cycles;
  };
  const std::optional<std::string> overhead = heavy_overhead(winner);
  if (overhead && std::any_of(runs.begin() + 1, runs.end(), could_win)) {
    sentences.push_back(fmt::format(
        "This order is not settled: even {} spends {}. A rival loses more in that way than it is "
        "behind, so compare again with --tune.",
        kernel_label(winner), *overhead));
  }
}

}  // namespace

// Blocks of 1 are for following a kernel step by step, and nobody expects speed of them.
std::optional<std::string> heavy_overhead(const Report& report) {
  const double share = share_of_run(overhead_cycles(report), report);
  if (report.tuned || !report.problem.has_blocks || report.problem.block == 1 || 3 * share < 1) {
    return std::nullopt;
  }
  const double width = 1 / report.machine.node.madd_cycles.value();
  return fmt::format(
      "{:.0f} % of its cycles on starting short instructions and waiting for their results{}",
      100 * share,
      width < 2 ? "" : fmt::format(", on nodes that do {:.0f} multiply-adds a cycle", width));
}

// A user's problem may be a copy of another under a new name, as for a new layout.
bool same_work(const Problem& a, const Problem& b) {
  const auto is_users = [](const Problem& problem) {
    return !problem.name.empty() && !problem.file().starts_with(builtin_prefix);
  };
  return (a.name == b.name || is_users(a) || is_users(b)) && a.name.empty() == b.name.empty() &&
         a.size.named == b.size.named && a.parts == b.parts && a.flops == b.flops &&
         a.parameters == b.parameters;
}

std::vector<std::string> conclusion(std::span<const Report> reports) {
  if (reports.size() < 2) return {};
  std::vector<std::vector<const Report*>> groups;
  std::vector<std::string> unranked;
  for (const Report& report : reports) {
    if (!is_ranked(report)) {
      unranked.push_back(fmt::format("{} is not ranked, since its result is {}.",
                                     kernel_label(report),
                                     report.check->doubtful ? "doubtful" : "wrong"));
      continue;
    }
    const auto alike = [&](const auto& group) {
      return same_work(group.front()->problem, report.problem);
    };
    const auto group = std::find_if(groups.begin(), groups.end(), alike);
    (group == groups.end() ? groups.emplace_back() : *group).push_back(&report);
  }
  std::vector<std::string> sentences;
  if (groups.size() > 1) {
    sentences.emplace_back("Kernels that do different work are not ranked against each other.");
  }
  for (const auto& group : groups) {
    if (group.size() > 1) add_ranking(group, sentences);
  }
  sentences.insert(sentences.end(), unranked.begin(), unranked.end());
  return sentences;
}

bool is_unchecked_file(const Report& report) {
  return report.layout && !report.check && !builtin_kernel(report.kernel);
}

std::string unchecked_caveat(const std::vector<std::string>& kernels) {
  return fmt::format("But nothing has checked the result of {}, and a wrong kernel may be fast.",
                     listed(kernels, "and"));
}

std::string tuning_caveat(std::span<const Report> reports) {
  std::vector<std::string> untuned;
  for (const Report& report : reports) {
    if (is_ranked(report) && !report.tuned) untuned.push_back(report.kernel);
  }
  return untuned.size() < 2 ? "" : tuning_caveat(untuned);
}

std::string tuning_caveat(std::span<const std::string> kernels) {
  std::vector<std::string> papers = default_kernels();
  for (std::string& name : papers) name = short_name(name);
  const bool from_paper = std::all_of(kernels.begin(), kernels.end(), [&](const std::string& name) {
    return contains(papers, short_name(name));
  });
  return fmt::format(
      "These are {} settings, apart from any that you gave; --tune may change the order.",
      from_paper ? "the paper's" : "the default");
}

}  // namespace ringsim
