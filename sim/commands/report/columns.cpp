#include "sim/commands/report/columns.hpp"

#include "sim/commands/report/lines.hpp"

namespace ringsim {

Row RunColumns::add(const Report& report) {
  const ShiftCounts& sent = report.total.shifts;
  Row cells(count);
  const auto put = [&](Name column, bool wanted, std::string cell) {
    if (wanted) wanted_.set(column);
    cells[column] = std::move(cell);
  };
  const Variable* input = input_moved_whole(report);
  if (input != nullptr && unit_.empty()) {
    unit_ = plural_for(*input);
    input_ = input->name;
  }
  padded_ = padded_ || (report.problem.has_blocks && report.layout->padded != report.problem.size);
  const bool has_flops = report.flops > 0;
  put(moved, input != nullptr, report.layout ? matrices_text(report.matrices_moved) : "-");
  put(words, true, grouped(sent.words));
  put(distance, sent.words > 0, sent.words > 0 ? fmt::format("{:.2f}", report.distance()) : "-");
  put(shifts, true, grouped(sent.count));
  put(messages, startups_matter(report), grouped(sent.messages));
  put(cycles, true, grouped(report.total.cycles));
  put(time, true, significant(report.seconds * 1e3));
  put(speed, has_flops, has_flops ? significant(report.gflops) : "-");
  put(of_peak, has_flops, has_flops ? fine_percent(report.efficiency.of_peak) : "-");
  put(padding, report.padding > 0, has_flops ? percent(report.padding) : "-");
  put(block, report.block_tuned && !report.tuned,
      report.problem.has_blocks ? std::to_string(report.problem.block) : "-");
  return cells;
}

bool RunColumns::has(Name column) const {
  return wanted_[column] && !left_out_[column] && (column != words || !wanted_[moved]);
}

Row RunColumns::shown(const Row& cells) const {
  Row row;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (has(static_cast<Name>(i))) row.push_back(cells[i]);
  }
  return row;
}

std::pair<Row, Row> RunColumns::heading() const {
  return {shown({unit_, "words", "steps", "", "", "", "time", "", "% of", "% on", ""}),
          shown({"moved", "a node", "each", "shifts", "messages", "cycles", "ms", "Gflop/s", "peak",
                 "padding", "block"})};
}

std::string RunColumns::legend() const {
  std::string text;
  if (has(moved)) {
    text += fmt::format("{} moved: all that the shifts carry, in units of the whole of {}{}\n",
                        unit_, input_, padded_ ? ", as each run pads it" : "");
  }
  if (has(distance)) {
    text += "steps each: the mean distance of a shift, where a step to a neighbour counts 1\n";
  }
  return text;
}

}  // namespace ringsim
