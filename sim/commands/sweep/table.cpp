#include "sim/commands/sweep/table.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "isa/base/spelling.hpp"
#include "sim/commands/report/conclusion.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

// A row's cells by column: the point's own values, or what the run has settled where it ran.
std::map<std::string, std::string> setting_of(const Axes& axes, const SweepRow& row) {
  std::map<std::string, std::string> setting;
  for (std::size_t i = 0; i < axes.size(); ++i) setting[axes[i].name()] = row.values[i];
  setting["kernel"] = short_name(setting["kernel"]);
  if (row.machine) {
    setting["nodes"] = std::to_string(row.machine->nodes);
    setting["network"] = describe_interconnect(*row.machine);
  }
  if (row.report && !row.report->problem.name.empty()) {
    const Problem& problem = row.report->problem;
    const auto& named = problem.size.named;
    const auto is_largest = [&](const auto& size) { return size.second == problem.size.largest(); };
    const bool alike = !named.empty() && std::all_of(named.begin(), named.end(), is_largest);
    setting.emplace("size", alike ? std::to_string(named[0].second) : problem.size.text());
    setting["type"] = type_names[problem.parts - 1];
    if (problem.has_blocks) {
      setting["block"] = std::to_string(problem.block);
      setting["mapping"] = to_text(problem.mapping);
    }
  }
  if (row.report && row.report->tuned) setting["tuned"] = tuned_line(*row.report);
  return setting;
}

// "needs # nodes" for "needs 16 nodes".
std::string without_numbers(std::string_view text) {
  std::string form;
  for (const char c : text) {
    const bool digit = std::isdigit(static_cast<unsigned char>(c)) != 0;
    if (form.ends_with('#') && (digit || c == ',' || c == '.')) continue;
    form += digit ? '#' : c;
  }
  return form;
}

// "nodes 16". The values of some columns speak for themselves.
std::string cell_in_words(const std::string& column, const std::string& cell) {
  if (column == "machine" || column == "network" || column == "type" || column == "kernel") {
    return cell;
  }
  return printable(column.substr(column.find('.') + 1)) + " " + cell;
}

}  // namespace

SweepTable::SweepTable(const Axes& axes) : axes_(axes) {
  const auto add_keys = [&](std::string_view option) {
    for (const Axis& axis : axes) {
      if (axis.option != option) continue;
      const bool numbers = std::all_of(axis.values.begin(), axis.values.end(), as_decimal);
      columns_.push_back({axis.name(), numbers ? 'r' : 'l', false, {}});
    }
  };
  columns_ = {{"machine", 'l', false, {}}, {"nodes", 'r', false, {}}, {"network", 'l', false, {}}};
  add_keys("set");
  for (const std::string name : {"size", "type", "block", "mapping"}) {
    columns_.push_back({name, name == "size" || name == "block" ? 'r' : 'l', false, {}});
  }
  add_keys("param");
  columns_.push_back({"kernel", 'l', false, {}});
  columns_.push_back({"tuned", 'l', false, {}});
  for (const auto name : {RunColumns::time, RunColumns::speed, RunColumns::block}) {
    figures_.leave_out(name);
  }
  for (Column& column : columns_) {
    column.always = std::any_of(axes.begin(), axes.end(), [&](const Axis& axis) {
      return axis.name() == column.name && (axis.varies() || axis.option == "kernel");
    });
  }
}

void SweepTable::add(const SweepRow& row) {
  auto setting = setting_of(axes_, row);
  Entry& entry = entries_.emplace_back();
  for (Column& column : columns_) {
    const std::string& cell = entry.setting.emplace_back(printable(setting[column.name]));
    if (!cell.empty() && column.seen.size() < 2) column.seen.insert(cell);
  }
  entry.point = row.point;
  if (row.error) entry.reason = short_reason(*row.error);
  if (!row.report) return;
  const Report& report = *row.report;
  entry.figures = figures_.add(report);
  entry.notes = report.notes;
  if (is_unchecked_file(report)) entry.unchecked_file = kernel_label(report);
  if (report.check) entry.verdict = verdict_word(report, false);
  if (!all_met(report.budgets)) entry.verdict += report.check ? ", over budget" : "over budget";
  over_budget_ = over_budget_ || !all_met(report.budgets);
  full_ = full_ || !report.timing_only;
  checked_ = checked_ || report.check;
  tuned_ = tuned_ || report.tuned;
}

// Texts that differ only in their numbers become one remark, if there are more than
// `most_wordings`.
std::vector<SweepTable::Remark> SweepTable::gathered(const Said& said, std::size_t most_wordings) {
  std::map<std::string, std::set<std::string>> wordings;
  for (const auto& one : said) wordings[without_numbers(one.first)].insert(one.first);
  std::vector<Remark> remarks;
  std::map<std::string, std::size_t> places;
  for (const auto& [text, entry] : said) {
    const std::string form = without_numbers(text);
    const bool merged = wordings[form].size() > most_wordings;
    const auto [place, is_new] = places.emplace(merged ? form : text, remarks.size());
    if (is_new) remarks.push_back({text, {}, merged});
    remarks[place->second].entries.push_back(entry);
  }
  return remarks;
}

// "cannot run at 12 points with nodes 3: ...", with the values that those points share.
std::string SweepTable::remark_line(std::string_view opening, const Remark& remark) const {
  const Entry& first = *remark.entries.front();
  std::string shared;
  std::string own;  // what sets the first point apart
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (!columns_[i].always || first.setting[i].empty()) continue;
    const auto agrees = [&](const Entry* entry) { return entry->setting[i] == first.setting[i]; };
    const bool by_all = std::all_of(remark.entries.begin(), remark.entries.end(), agrees);
    append(by_all ? shared : own, ", ", cell_in_words(columns_[i].name, first.setting[i]));
  }
  return line_broken(
      fmt::format("{} at {}{}{}: {}", opening, counted(std::ssize(remark.entries), "point"),
                  shared.empty() ? "" : " with " + shared,
                  remark.varies && !own.empty() ? ", such as " + own : "", remark.text),
      2);
}

std::string SweepTable::common_line() const {
  std::string line;
  for (const Column& column : columns_) {
    if (column.is_shown() || column.seen.empty()) continue;
    const std::string& cell = *column.seen.begin();
    if (column.name == "mapping" && cell == to_text(Settings().mapping)) continue;
    line += cell_in_words(column.name, cell) + ", ";
  }
  return line_broken(line + (full_ ? "full runs" : "timing only"), 2);
}

std::string SweepTable::rows_text(const std::vector<const Entry*>& entries,
                                  const Leads& leads) const {
  constexpr std::size_t heads = 2;
  std::vector<Row> rows(heads + entries.size());
  std::string alignment;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    if (!column.is_shown()) continue;
    // A path is broken after its group, which keeps the column narrow.
    const std::string name = printable(column.name.substr(column.name.find('.') + 1));
    const std::size_t leaf = name.find('.') + 1;
    rows[0].push_back(name.substr(0, leaf));
    rows[1].push_back(name.substr(leaf));
    alignment += column.alignment;
    for (std::size_t j = 0; j < entries.size(); ++j) {
      rows[heads + j].push_back(entries[j]->setting[i]);
    }
  }
  const auto append = [&](Row& row, const Row& figures, const std::string& verdict,
                          const std::string& mark) {
    row.insert(row.end(), figures.begin(), figures.end());
    if (checked_ || over_budget_) row.push_back(verdict);
    row.push_back(mark);
  };
  const auto [top, bottom] = figures_.heading();
  append(rows[0], top, "", "");
  append(rows[1], bottom, checked_ ? "check" : "", "");
  for (std::size_t j = 0; j < entries.size(); ++j) {
    const Entry& entry = *entries[j];
    append(rows[heads + j], entry.figures.empty() ? Row{"-"} : figures_.shown(entry.figures),
           entry.verdict, leads.is_fastest(entry.point) ? "fastest" : "");
  }
  const auto lines = aligned_lines(
      rows, alignment + std::string(std::max<std::size_t>(1, top.size()), 'r') + "ll");
  std::string text;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].empty()) continue;
    // A reason runs on over the empty columns, and does not widen them.
    const bool failed = i >= heads && entries[i - heads]->figures.empty();
    text += lines[i] + (failed ? "  " + entries[i - heads]->reason : "") + "\n";
  }
  return text;
}

std::string SweepTable::text(const Leads& leads) const {
  constexpr std::size_t most_repeats = 3;
  Said reasons, notes;
  std::vector<std::string> unchecked;
  for (const Entry& entry : entries_) {
    if (entry.figures.empty()) reasons.emplace_back(entry.reason, &entry);
    for (const std::string& note : entry.notes) notes.emplace_back(printable(note), &entry);
    if (!entry.unchecked_file.empty() && leads.is_fastest(entry.point))
      add_once(unchecked, entry.unchecked_file);
  }
  std::string remarks;
  std::set<const Entry*> left_out;
  for (const Remark& refusal : gathered(reasons, most_repeats)) {
    if (refusal.entries.size() == 1) continue;
    left_out.insert(refusal.entries.begin(), refusal.entries.end());
    remarks += remark_line("cannot run", refusal);
  }
  for (const Remark& note : gathered(notes, 1)) remarks += remark_line("note", note);
  for (const std::string& sentence : leads.summary()) {
    remarks += line_broken(printable(sentence), 2);
  }
  if (leads.contested() && axes_.back().varies()) {
    if (!unchecked.empty()) remarks += line_broken(unchecked_caveat(unchecked), 2);
    if (!tuned_) remarks += line_broken(tuning_caveat(axes_.back().values), 2);
  }

  std::vector<const Entry*> shown;
  for (const Entry& entry : entries_) {
    if (!left_out.contains(&entry)) shown.push_back(&entry);
  }
  std::string text = common_line();
  for (const std::string& part :
       {shown.empty() ? "" : rows_text(shown, leads), figures_.legend(), remarks}) {
    if (!part.empty()) text += "\n" + part;
  }
  return text;
}

}  // namespace ringsim
