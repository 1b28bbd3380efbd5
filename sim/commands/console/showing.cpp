// The commands that show the nodes' state.
#include <algorithm>

#include "isa/program/names.hpp"
#include "sim/commands/console/console.hpp"
#include "sim/commands/views/timing_view.hpp"
#include "sim/inspect/labels/terms.hpp"

namespace ringsim {
namespace {

constexpr Int most_printed_cells = 20'000;

void require_printable(Int rows, Int nodes, std::string_view example) {
  if (rows <= most_printed_cells / nodes) return;
  throw input_error("that is {} on each of {}; ask for a part, as in '{}'", counted(rows, "row"),
                    counted(nodes, "node"), example);
}

std::string shape_text(const std::string& name, const std::vector<Int>& shape) {
  std::string text = name;
  for (const Int extent : shape) text += fmt::format("[{}]", extent);
  return text;
}

std::string counts_text(const Counts& total) {
  std::vector<Row> rows{{"instructions", grouped(total.instructions)},
                        {"shifts", grouped(total.shifts.count)},
                        {"words moved", grouped(total.shifts.words)},
                        {"cycles until all is done", grouped(total.cycles)}};
  for (std::size_t i = 0; i < cause_names.size(); ++i) {
    rows.push_back({fmt::format("  {}", cause_names[i]), grouped(total.causes.cycles[i])});
  }
  if (total.hidden_shift_cycles() > 0) {
    rows.push_back({"cycles of the link", grouped(total.shifts.cycles)});
    rows.push_back({"  hidden, or still to come", grouped(total.hidden_shift_cycles())});
  }
  return aligned(rows, "lr");
}

}  // namespace

void Console::require_labels() const {
  if (const auto obstacle = label_obstacle(session_.plan())) throw input_error("{}", *obstacle);
}

std::string Console::words_text(const Selection& selection, bool labels) const {
  const NodeWords& words = selection.words;
  const NodeRange nodes{words.first_node, words.first_node + words.nodes};
  require_printable(words.count, words.nodes, fmt::format("print {}[0] on 0", selection.name));
  const LabelledNodes& state = session_.nodes();
  // Sums are spelt out where each can have a line to itself.
  const bool may_spell = labels && (words.count == 1 || words.nodes == 1);
  const Int most_terms = words.count * words.nodes == 1 ? 256 : 4;
  bool has_sums = false;
  std::vector<Row> table;
  std::vector<Row> lines;
  for (Int at = words.first; at < words.first + words.count; ++at) {
    table.push_back({selection.word_name(at)});
    for (Int node = nodes.first; node < nodes.end; ++node) {
      LabelledWord word = words.registers ? state.in_register(static_cast<int>(at), node)
                                          : state.in_memory(at, node);
      if (!labels) word.label = no_label;
      const bool written = words.registers || state.written(at, node);
      const std::string cell = written ? short_label_text(session_.ledger(), word) : ".";
      const std::string sum =
          written && may_spell ? label_text(session_.ledger(), word, most_terms) : cell;
      has_sums = has_sums || sum != cell;
      const bool named = word.label != no_label && session_.ledger()->tally(word.label).word >= 0;
      lines.push_back({fmt::format("{} on node {}:", table.back()[0], node),
                       named ? fmt::format("{} = {}", cell, sum) : sum});
      table.back().push_back(cell);
    }
  }
  if (lines.size() == 1) return wrap(lines[0][0] + " " + lines[0][1], 2);
  return has_sums ? aligned(lines, "ll", 1) : node_table(table, nodes, style_.width);
}

std::string Console::registers_text() const {
  constexpr Int most_shown = 2000;
  const Int nodes = session_.nodes().nodes();
  const bool values = session_.plan().program.registers <= most_shown / nodes;
  std::vector<Row> rows;
  for (const NamedRegisters& named : session_.register_names()) {
    if (!values) rows.push_back({shape_text(named.name, named.shape)});
    for (int i = 0; values && i < named.count; ++i) {
      Row& row = rows.emplace_back(Row{named.name + subscripts(named.shape, i, 1)});
      for (Int node = 0; node < nodes; ++node) {
        row.push_back(fmt::format("{}", session_.nodes().in_register(named.first + i, node).value));
      }
    }
  }
  if (rows.empty()) return "No registers are in sight here.\n";
  if (values) return node_table(rows, {0, nodes}, style_.width);
  return aligned(rows, "l") + "'print NAME on NODE' shows their values.\n";
}

std::string Console::print(Text operands) {
  OperandReader read = reader(operands);
  if (read.take("/")) {
    if (read.take("l")) return label(operands.substr(operands.find('l') + 1));
    throw input_error("print shows values, and print/l labels; there is no other format");
  }
  const std::optional<Selection> selection = read.selection(false);
  const Int value = selection ? 0 : read.integer();
  read.finish();
  return selection ? words_text(*selection, false) : fmt::format("{} = {}\n", operands, value);
}

std::string Console::label(Text operands) {
  require_labels();
  OperandReader read = reader(operands);
  if (read.next_name().empty()) throw input_error("expected registers or memory, such as A[0]");
  const std::optional<Selection> selection = read.selection(false);
  if (!selection) throw read.unknown_name(read.next_name());
  read.finish();
  return words_text(*selection, true);
}

std::string Console::ring(Text operands) {
  require_labels();
  OperandReader read = reader(operands);
  std::vector<std::string> names;
  for (const Array& array : session_.arrays()) names.push_back(array.name);
  std::vector<std::string> wanted;
  for (Text name = read.next_name(); !name.empty() && name != "on"; name = read.next_name()) {
    if (!contains(names, name)) {
      throw input_error("there is no array '{}' here; there are {}", name,
                        names.empty() ? "none" : listed(names, "and"));
    }
    wanted.emplace_back(name);
    read.take(name);
  }
  const NodeRange nodes = read.nodes();
  read.finish();
  if (const Int blocks = picture_blocks(session_.plan()); blocks > 4 * most_shown_blocks) {
    throw input_error("this run has {} blocks, too many to draw; 'label' shows a few",
                      grouped(blocks));
  }
  Picture picture = session_.picture();
  std::erase_if(picture.rows, [&](const PictureRow& row) {
    return !wanted.empty() && !contains(wanted, row.array);
  });
  require_printable(std::ssize(picture.rows), nodes.end - nodes.first,
                    fmt::format("ring {} on 0..4", names.empty() ? "" : names[0]));
  return picture_text(picture, session_.nodes().masks().back(), nodes, style_);
}

std::string Console::masks(Text operands) {
  OperandReader read = reader(operands);
  const NodeRange nodes = read.nodes();
  read.finish();
  const auto& masks = session_.nodes().masks();
  if (masks.size() == 1) return "No 'where' is open, so all nodes are active.\n";
  std::vector<Row> rows;
  for (std::size_t depth = 1; depth < masks.size(); ++depth) {
    Row& row = rows.emplace_back(Row{fmt::format("where {}", depth)});
    for (Int node = nodes.first; node < nodes.end; ++node) {
      row.emplace_back(masks[depth][node] ? "active" : "masked");
    }
  }
  return node_table(rows, nodes, style_.width);
}

std::string Console::result(Text /*operands*/) {
  require_labels();
  const ResultPicture picture = session_.result();
  if (picture.due.empty())
    throw input_error(
        "'result' is for products of two inputs; 'ring' shows how far other results are");
  const Problem& problem = session_.plan().problem;
  const std::string& name = problem.variable(problem.variables(Variable::Role::output)[0]).name;
  std::vector<Row> rows{{name}};
  for (Int column = 0; column < picture.blocks.column; ++column) {
    rows[0].push_back(std::to_string(column));
  }
  for (Int i = 0; i < std::ssize(picture.due); ++i) {
    if (i % picture.blocks.column == 0) rows.push_back({std::to_string(i / picture.blocks.column)});
    rows.back().push_back(fmt::format("{}/{}", picture.formed[i], picture.due[i]));
  }
  return "Products formed for each block of " + name + ", of those that are due:\n" +
         aligned(rows, std::string(picture.blocks.column + 1, 'r'));
}

std::string Console::timeline(Text operands) {
  constexpr Int default_count = 10;
  constexpr Int most_cycles_shown = 600;
  const std::deque<Event>& events = session_.events();
  const Int count = operands.empty() ? default_count : reader(operands).count();
  if (events.empty()) return "No instruction has issued yet.\n";
  const Int end = session_.timing().total.cycles;
  const Int start = events[events.size() - std::min<Int>(count, std::ssize(events))].issue.ready;
  const Window window{std::max(start, end - most_cycles_shown), end};
  // Older instructions may still be at work in the window, so these come from the whole run.
  Timeline timeline{window, {}};
  Int left = session_.position();
  each_event(session_.plan().program, machine_, host_, [&](const Event& event) {
    if (event.issue.done > window.from) timeline.events.push_back(event);
    return --left > 0;
  });
  return timeline_text(session_.plan().program, timeline, style_.width);
}

std::string Console::info(Text operands) {
  const auto is = [&](Text topic) { return topic.starts_with(operands); };
  if (is("breakpoints") || is("watchpoints")) return points_text();
  if (is("counts")) return counts_text(session_.timing().total);
  if (is("registers")) return registers_text();
  std::vector<Row> rows;
  if (is("arrays")) {
    for (const Array& array : session_.arrays()) {
      rows.push_back({shape_text(array.name, array.shape),
                      fmt::format("memory[{}..{}]", array.address, array.address + array.words)});
    }
  } else if (is("locals")) {
    for (const Counter& counter : session_.counters()) {
      if (counter.depth <= depth_) rows.push_back({counter.name, std::to_string(counter.value)});
    }
  } else {
    throw input_error("'info' takes breakpoints, registers, arrays, locals or counts");
  }
  return rows.empty() ? "None are in sight here.\n" : aligned(rows, "ll");
}

}  // namespace ringsim
