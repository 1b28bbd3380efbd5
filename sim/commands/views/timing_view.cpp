#include "sim/commands/views/timing_view.hpp"

#include <algorithm>

#include "isa/program/names.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/commands/views/source_view.hpp"

namespace ringsim {
namespace {

bool hides_transfers(const LineCounts& total) { return total.link > total.exposed; }

// Has no column for a stall that the run never meets.
Row profile_row(const LineCounts& counts, const LineCounts& total) {
  Row row{grouped(counts.cycles),
          percent(static_cast<double>(counts.cycles) /
                  static_cast<double>(std::max<Int>(1, total.cycles))),
          grouped(counts.instructions)};
  const auto add = [&](Int cycles) { row.push_back(cycles > 0 ? grouped(cycles) : "."); };
  for (std::size_t i = 0; i < stall_names.size(); ++i) {
    if (total.stalls.cycles[i] > 0) add(counts.stalls.cycles[i]);
  }
  if (hides_transfers(total)) {
    add(counts.link);
    add(counts.exposed);
  }
  return row;
}

std::string file_profile(const SourceFile& file, const std::map<int, LineCounts>& lines,
                         const LineCounts& total, bool whole, int width) {
  Row head{"cycles", "%", "issued"};
  for (std::size_t i = 0; i < stall_names.size(); ++i) {
    if (total.stalls.cycles[i] > 0) head.emplace_back(stall_names[i]);
  }
  if (hides_transfers(total)) head.insert(head.end(), {"link", "exposed"});
  const std::size_t numbers = head.size();
  head.insert(head.end(), {"line", printable(file.name)});
  std::vector<Row> rows{head};
  LineCounts sum;
  int line = 0;
  for (const std::string_view text : split_at('\n', file.text)) {
    const auto counts = lines.find(++line);
    if (counts == lines.end() && !whole) continue;
    Row row = counts == lines.end() ? Row(numbers) : profile_row(counts->second, total);
    if (counts != lines.end()) sum.add(counts->second);
    row.insert(row.end(), {std::to_string(line), shown_line(whole ? text : trimmed(text))});
    rows.push_back(std::move(row));
  }
  rows.push_back(profile_row(sum, total));
  rows.back().insert(rows.back().end(), {"", "in all"});
  const std::string alignment = std::string(numbers + 1, 'r') + "l";

  // The source gets the room that the numbers leave.
  const int used =
      display_width(aligned_lines(rows, alignment).front()) - display_width(head.back());
  for (Row& row : rows) row.back() = cut_to(row.back(), std::max(24, width - used));
  return aligned(rows, alignment);
}

std::string ruler(Window window) {
  std::string text;
  for (Int cycle = window.from; cycle < window.to; ++cycle) {
    const std::string label = fmt::format("|{}", cycle);
    const Int column = cycle - window.from;
    if (cycle % 10 != 0 || column < std::ssize(text)) continue;
    text.resize(column, ' ');
    if (column == 0 || column + std::ssize(label) <= window.to - window.from) text += label;
  }
  return text;
}

std::string timeline_legend(bool background) {
  std::string text = "works:     ";
  for (const Cause cause :
       {Cause::arithmetic, Cause::memory, Cause::shift, Cause::latency, Cause::control}) {
    const auto i = static_cast<std::size_t>(cause);
    text += fmt::format("  {} {}", cause_marks[i], cause_names[i]);
  }
  if (background) text += fmt::format("  {} background", background_mark);
  text += "\nwaits for: ";
  for (std::size_t i = 0; i < stall_names.size(); ++i) {
    text += fmt::format("  {} {}", stall_marks[i], stall_names[i]);
  }
  return text + "\n";
}

}  // namespace

std::string profile_text(const Program& program, const Profile& profile, int width) {
  std::string text = line_broken(
      "Profile: the cycles that each line adds to the run, the instructions that it issues, and "
      "the cycles that these wait, by cause. Waits overlap the work of earlier lines.",
      0, width);
  if (hides_transfers(profile.total)) {
    text += line_broken(
        fmt::format(
            "'link' is the cycles of a line's transfers, and 'exposed' those for which it holds "
            "the port on the link's account. The difference of their sums, {}, is hidden.",
            counted(profile.total.link - profile.total.exposed, "cycle")),
        0, width);
  }
  for (std::size_t i = 0; i < profile.files.size(); ++i) {
    if (i > 0 && profile.files[i].empty()) continue;
    text += "\n" +
            file_profile(program.sources.files[i], profile.files[i], profile.total, i == 0, width);
  }
  return text;
}

std::string timeline_text(const Program& program, const Timeline& timeline, int width) {
  constexpr int longest_instruction = 44;
  std::vector<Row> labels;
  int places = 0;
  int instructions = 0;
  for (const Event& event : timeline.events) {
    const Position at = program.statements[event.step.statement].origin.position;
    labels.push_back(
        {at.file == 0 ? std::to_string(at.line) : printable(short_place(program.sources, at)),
         cut_to(named_text(program, event.step), longest_instruction)});
    places = std::max(places, display_width(labels.back()[0]));
    instructions = std::max(instructions, display_width(labels.back()[1]));
  }
  const Int room = width - std::max(places, 4) - std::max(instructions, 18) - 4;
  const Int each = std::max<Int>(20, room / 10 * 10);
  const Window all = timeline.window;
  const std::string causes = cause_marks_of(timeline);
  const std::string link = link_marks_of(timeline);
  std::string text;
  for (Int from = all.from; from < all.to; from += each) {
    const Window panel{from, std::min(from + each, all.to)};
    std::vector<Row> rows{
        {"line", fmt::format("cycles {}:{}", panel.from, panel.to), ruler(panel)}};
    for (std::size_t i = 0; i < labels.size(); ++i) {
      const Issue& issue = timeline.events[i].issue;
      if (!issue.meets(panel.from, panel.to)) continue;
      rows.push_back({labels[i][0], labels[i][1], marks_of(issue, panel)});
    }
    if (!link.empty()) rows.push_back({"", "link", link.substr(from - all.from, each)});
    rows.push_back({"", "cause of the cycle", causes.substr(from - all.from, each)});
    text += aligned(rows, "rll") + "\n";
  }
  return text + timeline_legend(!link.empty());
}

}  // namespace ringsim
