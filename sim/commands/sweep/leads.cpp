#include "sim/commands/sweep/leads.hpp"

#include <algorithm>
#include <iterator>

#include "isa/base/spelling.hpp"
#include "sim/commands/report/conclusion.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

std::vector<Int> in_both(const std::vector<Int>& a, const std::vector<Int>& b) {
  std::vector<Int> both;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

bool has_rivals(const std::vector<std::optional<Int>>& race) {
  return std::ssize(race) - std::count(race.begin(), race.end(), std::nullopt) > 1;
}

std::string change_sentence(const Axis& axis, const LeadChange& change) {
  return fmt::format("Between {} and {}{}, the lead passes from {} to {}{}.",
                     axis.label(change.from), axis.label(change.to),
                     change.setting.empty() ? "" : " (" + change.setting + ")", change.loser,
                     change.winner, change.absence.empty() ? "" : "; " + change.absence);
}

std::size_t first_rival_axis(const Axes& axes) {
  const auto is_method = [](const Axis& axis) {
    return axis.option == "block" || axis.option == "mapping" || axis.option == "param";
  };
  std::size_t first = axes.size() - 1;
  while (!axes.back().varies() && is_method(axes[first - 1])) --first;
  return first;
}

}  // namespace

Leads::Leads(const Axes& axes)
    : axes_(axes),
      first_rival_axis_(first_rival_axis(axes)),
      kernels_(point_count({axes.begin() + static_cast<Int>(first_rival_axis_), axes.end()})) {}

void Leads::add(const SweepRow& row) {
  if (row.point % kernels_ != std::ssize(race_) || race_.empty()) {
    race_.clear();
    work_.reset();
    fair_ = true;
    if (row.point % kernels_ != 0) return;
  }
  race_.emplace_back();
  if (row.report && is_ranked(*row.report)) {
    race_.back() = row.report->total.cycles;
    if (!work_) work_ = row.report->problem;
    fair_ = fair_ && same_work(*work_, row.report->problem);
  }
  if (std::ssize(race_) < kernels_ || kernels_ == 1 || !work_ || !fair_) return;
  contested_ = contested_ || has_rivals(race_);
  races_[row.point / kernels_] = race_;
}

Leads::Kernels Leads::leaders(Int setting) const {
  if (!contested_ || !races_.contains(setting)) return {};
  const Race& race = races_.at(setting);
  Kernels fastest;
  for (Int kernel = 0; kernel < kernels_; ++kernel) {
    if (!race[kernel]) continue;
    if (!fastest.empty() && race[kernel] < race[fastest.front()]) fastest.clear();
    if (fastest.empty() || race[kernel] == race[fastest.front()]) fastest.push_back(kernel);
  }
  return fastest;
}

bool Leads::is_fastest(Int point) const {
  return contains(leaders(point / kernels_), point % kernels_);
}

std::string Leads::names(const Kernels& kernels) const {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> labels;
  for (const Int kernel : kernels) {
    if (!axes_.back().varies() && labels.size() == most_named) {
      labels.push_back(fmt::format("{} more", kernels.size() - most_named));
      break;
    }
    const std::vector<std::size_t> places = point_at(axes_, kernel);
    std::string& label = labels.emplace_back();
    for (std::size_t axis = first_rival_axis_; axis < axes_.size(); ++axis) {
      if (axes_[axis].varies()) append(label, " with ", axes_[axis].label(places[axis]));
    }
  }
  return listed(labels, "and");
}

// `line` has the place on the axis and the number of each setting, in the order of the axis. A
// kernel keeps the lead while it is among the fastest, so a tie is no change.
void Leads::follow(std::size_t axis, const std::vector<std::pair<std::size_t, Int>>& line,
                   std::vector<LeadChange>& changes) const {
  Kernels holders = leaders(line.front().second);
  for (std::size_t i = 1; i < line.size(); ++i) {
    const auto [from, before] = line[i - 1];
    const auto [to, after] = line[i];
    const Kernels fastest = leaders(after);
    if (const Kernels kept = in_both(holders, fastest); !kept.empty()) {
      holders = kept;
      continue;
    }
    LeadChange change{from, to, names(holders), names(fastest), "", ""};
    const std::vector<std::size_t> places = point_at(axes_, after * kernels_);
    for (std::size_t other = 0; other < first_rival_axis_; ++other) {
      if (other == axis || !axes_[other].varies()) continue;
      append(change.setting, ", ", axes_[other].label(places[other]));
    }
    const auto note_absence = [&](Int kernel, Int setting, std::size_t place) {
      if (races_.at(setting)[kernel]) return;
      change.absence = fmt::format("{} has no result to rank with {}", names({kernel}),
                                   axes_[axis].label(place));
    };
    note_absence(fastest.front(), before, from);
    note_absence(holders.front(), after, to);
    changes.push_back(std::move(change));
    holders = fastest;
  }
}

std::vector<LeadChange> Leads::changes(std::size_t axis) const {
  if (!contested_ || axis >= first_rival_axis_) return {};
  // The settings that differ only on this axis make up a line.
  std::map<std::vector<std::size_t>, std::vector<std::pair<std::size_t, Int>>> lines;
  for (const auto& race : races_) {
    if (!has_rivals(race.second)) continue;
    std::vector<std::size_t> places = point_at(axes_, race.first * kernels_);
    const std::size_t place = std::exchange(places[axis], 0);
    lines[places].emplace_back(place, race.first);
  }
  const std::vector<std::string>& values = axes_[axis].values;
  const bool numbers = axes_[axis].holds_numbers();
  std::vector<LeadChange> all;
  for (auto& [others, line] : lines) {
    const auto rank = [&](const std::pair<std::size_t, Int>& setting) {
      return std::pair(numbers ? as_decimal(values[setting.first]).value() : 0, setting.first);
    };
    std::sort(line.begin(), line.end(),
              [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    follow(axis, line, all);
  }
  return all;
}

std::vector<std::string> Leads::summary() const {
  constexpr std::size_t most_told = 8;
  if (!contested_) return {};
  std::optional<Kernels> always;
  bool lone_runs = false;
  for (const auto& [setting, race] : races_) {
    lone_runs = lone_runs || !has_rivals(race);
    if (has_rivals(race)) always = always ? in_both(*always, leaders(setting)) : leaders(setting);
  }
  if (!always->empty()) {
    const char* where = races_.size() == 1 ? "" : " throughout";
    if (lone_runs) where = " wherever more than one kernel has a result";
    return {
        fmt::format("{} {} fastest{}.", names(*always), always->size() == 1 ? "is" : "are", where)};
  }
  std::size_t axis = main_axis(axes_);
  std::vector<LeadChange> found = changes(axis);
  for (std::size_t other = 0; found.empty() && other < axes_.size(); ++other) {
    found = changes(axis = other);
  }
  std::vector<std::string> sentences;
  for (std::size_t i = 0; i < std::min(found.size(), most_told); ++i) {
    sentences.push_back(change_sentence(axes_[axis], found[i]));
  }
  if (found.size() > most_told) {
    sentences.push_back(fmt::format("The marks in the table show {}.",
                                    counted(std::ssize(found) - Int{most_told}, "more change")));
  }
  return sentences;
}

}  // namespace ringsim
