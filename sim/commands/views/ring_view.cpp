#include "sim/commands/views/ring_view.hpp"

#include <algorithm>

#include "isa/program/names.hpp"
#include "sim/commands/views/source_view.hpp"

namespace ringsim {
namespace {

std::string piece_cell(const Piece& piece, bool colour) {
  int code = 0;
  if (piece.kind == Piece::Kind::a) code = 36;
  if (piece.kind == Piece::Kind::b) code = 33;
  if (piece.kind == Piece::Kind::c) code = 32;
  if (piece.wrong || piece.kind == Piece::Kind::mixed) code = 31;
  return painted(piece.text, code, colour && code != 0);
}

void require_showable(const Plan& plan, Int shifts) {
  const Int blocks = picture_blocks(plan);
  if (blocks <= most_shown_blocks / (shifts + 2)) return;
  throw fault(
      "--show-steps prints at most {} blocks, and this run has {} after each of {}; use a small "
      "machine such as ring-4, or 'ringsim debug'",
      grouped(most_shown_blocks), grouped(blocks), counted(shifts, "shift"));
}

std::string picture_legend(const Plan& plan) {
  if (!plan.layout) return "A row is a word of memory; '.' is unwritten.";
  const ProblemWords words(plan);
  const std::vector<Placement>& placements = plan.layout->placements;
  const bool single = std::all_of(placements.begin(), placements.end(),
                                  [](const Placement& one) { return one.block.row == 1; });
  std::string text = "A row is a place in memory, and a cell names ";
  text += single ? "the entry that it holds." : "the block that it holds, counting in blocks.";
  if (words.survey()) {
    text += fmt::format(" '{} 1/4' is a sum with 1 of its 4 terms; '!' marks a wrong term.",
                        words.name(words.outputs().front(), {0, 0}));
  }
  return text;
}

}  // namespace

Int picture_blocks(const Plan& plan) {
  Int rows = 0;
  for (const Array& array : plan.program.arrays) {
    rows += array.words > 0 ? array.words / picture_block_words(plan, array) : 0;
  }
  return rows * plan.program.nodes;
}

std::string node_table(const std::vector<Row>& rows, NodeRange nodes, int width) {
  const auto heading = [](Int node) { return fmt::format("node {}", node); };
  int names = 0;
  int cells = display_width(heading(nodes.end - 1));
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      int& widest = i == 0 ? names : cells;
      widest = std::max(widest, display_width(row[i]));
    }
  }
  const Int count = nodes.end - nodes.first;
  const Int fitting = std::max(1, (width - names) / (cells + 2));
  const Int tables = (count + fitting - 1) / fitting;
  const Int each = (count + tables - 1) / tables;
  std::string text;
  for (Int first = 0; first < count; first += each) {
    const Int end = std::min(count, first + each);
    std::vector<Row> table{{""}};
    for (Int i = first; i < end; ++i) table[0].push_back(heading(nodes.first + i));
    for (const Row& row : rows) {
      Row& part = table.emplace_back();
      if (row.empty()) continue;
      part.push_back(row[0]);
      part.insert(part.end(), row.begin() + 1 + first, row.begin() + 1 + end);
    }
    text += (first > 0 ? "\n" : "") + aligned(table, std::string(each + 1, 'l'));
  }
  return text;
}

std::string picture_text(const Picture& picture, const std::vector<bool>& mask, NodeRange nodes,
                         Style style) {
  std::vector<Row> rows;
  if (contains(mask, false)) {
    Row& row = rows.emplace_back(Row{"mask"});
    for (Int i = nodes.first; i < nodes.end; ++i) row.emplace_back(mask[i] ? "active" : "masked");
  }
  for (const PictureRow& slot : picture.rows) {
    Row row{slot.name};
    bool written = false;
    for (Int node = nodes.first; node < nodes.end; ++node) {
      written = written || slot.nodes[node].kind != Piece::Kind::unwritten;
      row.push_back(piece_cell(slot.nodes[node], style.colour));
    }
    if (written) rows.push_back(std::move(row));
  }
  return rows.empty() ? "(nothing is written)\n" : node_table(rows, nodes, style.width);
}

void each_snapshot(const Request& request, const Plan& plan, Int shifts, const Host& host,
                   const std::function<void(const Snapshot&)>& show) {
  if (const auto obstacle = label_obstacle(plan)) throw fault("{}", *obstacle);
  const Program& program = plan.program;
  Session session(request, plan, {.checkpoint_bytes = 0, .events = 1});
  require_showable(plan, shifts);
  Snapshot snapshot;
  const auto emit = [&](Snapshot::Kind kind, int statement) {
    snapshot.kind = kind;
    snapshot.shifts = session.shifts();
    snapshot.cycles = session.timing().total.cycles;
    snapshot.picture = ring_picture(plan, session.nodes(), statement);
    snapshot.mask = session.nodes().masks().back();
    show(snapshot);
    snapshot = {};
  };
  emit(Snapshot::Kind::start, session.statement());
  for (Int shown = 0; !session.ended();) {
    if (session.position() % 256 == 0) host.poll(session.position());
    const Step step = session.next()->step;
    if (step.stride != 0 && snapshot.message_count++ < 3) {
      snapshot.messages.push_back(named_text(program, step));
      if (snapshot.message_count == 1) {
        snapshot.phase = program.phases[step.phase];
        snapshot.place = kernel_place(program, step.statement);
      }
    }
    session.step();
    if (session.shifts() == shown) continue;
    require_showable(plan, ++shown);
    emit(Snapshot::Kind::shift, step.statement);
  }
  if (session.fault()) throw Error(*session.fault());
  emit(Snapshot::Kind::end, session.statement());
}

std::string snapshot_text(const Plan& plan, const Snapshot& snapshot, Style style) {
  std::string title = "At the start";
  if (snapshot.kind == Snapshot::Kind::end) {
    title = fmt::format("At the end, cycle {}", grouped(snapshot.cycles));
  } else if (snapshot.kind == Snapshot::Kind::shift) {
    title = fmt::format("After shift {}, cycle {}, phase {}, {}", snapshot.shifts,
                        grouped(snapshot.cycles), snapshot.phase, snapshot.place);
    for (const std::string& message : snapshot.messages) {
      title += (&message == snapshot.messages.data() ? ": " : "; ") + message;
    }
    const Int more = snapshot.message_count - std::ssize(snapshot.messages);
    if (more > 0) title += fmt::format("; and {} more", more);
  }
  const bool first = snapshot.kind == Snapshot::Kind::start;
  return (first ? line_broken(picture_legend(plan), 0, style.width) + "\n" : "") +
         line_broken(title, 2, style.width) +
         picture_text(snapshot.picture, snapshot.mask, {0, std::ssize(snapshot.mask)}, style) +
         "\n";
}

}  // namespace ringsim
