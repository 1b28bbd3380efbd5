#include "sim/front/page/core/summary.hpp"

#include <algorithm>

#include "isa/base/strings.hpp"

namespace ringsim::web {
namespace {

bool is_block(const Piece& piece) {
  return piece.kind == Piece::Kind::a || piece.kind == Piece::Kind::b ||
         piece.kind == Piece::Kind::c;
}

// "5", "*" for all, and "14–1" for a run, which may go round the end. Any other set is listed, as
// in "1 2 5", or is "…" if it is too large.
std::string indices_text(const std::vector<bool>& held, Int most_listed) {
  const Int size = std::ssize(held);
  const Int count = std::count(held.begin(), held.end(), true);
  if (count == size) return size == 1 ? "0" : "*";
  std::vector<Int> starts;
  for (Int i = 0; i < size; ++i) {
    if (held[i] && !held[(i + size - 1) % size]) starts.push_back(i);
  }
  if (starts.size() != 1) {
    if (count > most_listed) return "…";
    std::string list;
    for (Int i = 0; i < size; ++i) {
      if (held[i]) append(list, " ", std::to_string(i));
    }
    return list;
  }
  if (count == 1) return std::to_string(starts[0]);
  return fmt::format("{}–{}", starts[0], (starts[0] + count - 1) % size);
}

}  // namespace

Summary summarize(std::span<const PictureRow> rows, Int node, const Ledger* ledger) {
  const auto find = [&](auto test) {
    return std::find_if(rows.begin(), rows.end(),
                        [&](const PictureRow& row) { return test(row.nodes[node]); });
  };
  auto first = find(is_block);
  if (first == rows.end()) {
    first = find([](const Piece& piece) { return piece.kind != Piece::Kind::unwritten; });
    if (first == rows.end()) return {};
    const Piece& piece = first->nodes[node];
    const bool alike =
        find([&](const Piece& other) { return other.text != piece.text; }) == rows.end();
    return {piece.kind, alike ? piece.text : "…"};
  }

  const Piece& lead = first->nodes[node];
  const Cell blocks = ledger->words().placement(lead.variable).blocks();
  std::vector<bool> held_rows(blocks.row);
  std::vector<bool> held_columns(blocks.column);
  Summary summary{lead.kind, ""};
  for (const PictureRow& row : rows) {
    const Piece& piece = row.nodes[node];
    if (!is_block(piece)) continue;
    if (piece.variable != lead.variable) return {Piece::Kind::mixed, "mixed"};
    held_rows[piece.block.row] = true;
    held_columns[piece.block.column] = true;
    summary.filled +=
        static_cast<double>(piece.terms) / static_cast<double>(std::max<Int>(1, piece.due));
    summary.wrong = summary.wrong || piece.wrong;
  }
  summary.filled /= static_cast<double>(rows.size());

  // Blocks that are runs of whole rows are named as those of a vector.
  const bool vector = lead.text.find(',') == std::string::npos ||
                      (blocks.column == 1 && !ledger->words().is_product());
  summary.text = fmt::format("{}[{}{}]", lead.text.substr(0, lead.text.find('[')),
                             indices_text(held_rows, vector ? 4 : 0),
                             vector ? "" : "," + indices_text(held_columns, 0));
  summary.place = blocks.column > 1
                      ? static_cast<double>(lead.block.column) / static_cast<double>(blocks.column)
                      : static_cast<double>(lead.block.row) / static_cast<double>(blocks.row);
  return summary;
}

}  // namespace ringsim::web
