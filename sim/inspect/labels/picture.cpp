#include "sim/inspect/labels/picture.hpp"

#include <algorithm>

#include "isa/program/names.hpp"
#include "sim/inspect/labels/terms.hpp"

namespace ringsim {
namespace {

Int block_terms(const ProblemWords& words, Int terms) {
  return (terms + words.terms_of_a_block() - 1) / words.terms_of_a_block();
}

// Outside a plain product, a sum is known as part of an output only where that output lies.
void compare_with_formula(const Ledger& ledger, Label label, Int word, Piece& piece) {
  Int budget = 100'000;
  const auto terms = expand(ledger, label, budget);
  const auto due = ledger.words().terms(word);
  if (!terms || !due) return;
  const Difference found = difference(ledger.words(), *due, *terms);
  const Entry entry = ledger.words().result(word);
  piece = {Piece::Kind::c, entry.variable, ledger.words().block_of(entry)};
  piece.due = std::ssize(difference(ledger.words(), *due, {}).lacking);
  piece.terms = piece.due - std::ssize(found.lacking);
  piece.wrong = !found.surplus.empty();
}

// What one word with a label says about its block.
Piece word_piece(const Ledger& ledger, Label label, Spot spot) {
  const ProblemWords& words = ledger.words();
  Piece piece{Piece::Kind::computed};
  if (const auto word = ledger.operand(label)) {
    const Entry entry = words.operand(*word);
    piece = {entry.variable == words.inputs().front() ? Piece::Kind::a : Piece::Kind::b,
             entry.variable, words.block_of(entry)};
  } else if (const Tally tally = ledger.tally(label); tally.word >= 0) {
    const bool full = tally.terms >= words.terms_each();
    const Entry entry = words.result(tally.word);
    piece = {Piece::Kind::c, entry.variable, words.block_of(entry)};
    piece.due = block_terms(words, words.terms_each());
    piece.terms = full ? std::max(piece.due, block_terms(words, tally.terms))
                       : std::min(piece.due - 1, block_terms(words, tally.terms));
    piece.wrong = tally.stray || (full && !ledger.complete(tally));
  } else if (ledger.follows_sums() && !words.is_product()) {
    if (const auto home = words.result_at(spot)) compare_with_formula(ledger, label, *home, piece);
  }
  return piece;
}

std::string piece_text(const Piece& piece, const Ledger& ledger) {
  const ProblemWords& words = ledger.words();
  if (piece.variable < 0) return words.is_product() ? "?" : "computed";
  std::string name = words.name(piece.variable, piece.block);
  if (piece.kind != Piece::Kind::c) return name;
  return fmt::format("{} {}/{}{}", name, piece.terms, piece.due, piece.wrong ? "!" : "");
}

Piece piece_at(const LabelledNodes& nodes, const PictureRow& row, Int node) {
  const Ledger* ledger = nodes.policy().ledger();
  std::optional<Piece> piece;
  std::optional<float> number;
  bool alike = true;
  for (Int address = row.address; address < row.address + row.words; ++address) {
    if (!nodes.written(address, node)) continue;
    const LabelledWord word = nodes.in_memory(address, node);
    if (word.label == no_label) {
      alike = alike && number.value_or(word.value) == word.value;
      number = word.value;
      continue;
    }
    const Piece next = word_piece(*ledger, word.label, {address, node});
    if (!piece) piece = next;
    if (next.kind != piece->kind || next.variable != piece->variable ||
        next.block != piece->block) {
      return {.kind = Piece::Kind::mixed, .text = "mixed"};
    }
    // A block shows the progress of its word that has the smallest share of its terms.
    if (next.terms * piece->due < piece->terms * next.due) {
      piece->terms = next.terms;
      piece->due = next.due;
    }
    piece->wrong = piece->wrong || next.wrong;
  }
  if (piece) {
    const bool spelt_out = piece->variable < 0 && row.words == 1 && ledger->follows_sums() &&
                           !ledger->words().is_product();
    piece->text = spelt_out ? short_label_text(ledger, nodes.in_memory(row.address, node))
                            : piece_text(*piece, *ledger);
    return *piece;
  }
  if (!number) return {.text = "."};
  return {.kind = Piece::Kind::numbers, .text = alike ? fmt::format("{}", *number) : "numbers"};
}

}  // namespace

// A layout's arrays have their own blocks. A kernel's array whose last extents are those of such a
// block, as in copies[4][6][6], is taken to hold blocks too.
Int picture_block_words(const Plan& plan, const Array& array) {
  if (!plan.layout) return 1;
  const std::vector<Placement>& placements = plan.layout->placements;
  Int least = array.words;
  for (const Placement& placement : placements) {
    if (placement.array.words == 0) continue;
    if (placement.array.address == array.address) return placement.block_words();
    least = std::min(least, placement.block_words());
  }
  for (auto matrix = placements.rbegin(); matrix != placements.rend(); ++matrix) {
    const std::vector<Int>& shape = matrix->array.shape;
    Int words = 1;
    auto mine = array.shape.rbegin();
    for (auto its = shape.rbegin(); its != shape.rend() && mine != array.shape.rend(); ++its) {
      if (*its != *mine++) break;
      words *= *its;
      if (words == matrix->block_words()) return words;
    }
  }
  return array.words % least == 0 ? least : array.words;
}

Picture ring_picture(const Plan& plan, const LabelledNodes& nodes, int statement) {
  Picture picture;
  if (const Ledger* ledger = nodes.policy().ledger(); ledger && ledger->words().is_product()) {
    picture.terms = block_terms(ledger->words(), ledger->words().terms_each());
  }
  for (const Array& array : plan.program.arrays) {
    if (array.words == 0 || !array.lifetime.covers(statement)) continue;
    const Int words = picture_block_words(plan, array);
    for (Int slot = 0; slot < array.words / words; ++slot) {
      PictureRow row{array.name,
                     slot,
                     array.name + subscripts(array.shape, slot * words, words),
                     array.address + (slot * words),
                     words,
                     {}};
      for (Int node = 0; node < nodes.nodes(); ++node) {
        row.nodes.push_back(piece_at(nodes, row, node));
      }
      picture.rows.push_back(std::move(row));
    }
  }
  return picture;
}

ResultPicture result_picture(const LabelledNodes& nodes) {
  const Ledger* ledger = nodes.policy().ledger();
  if (ledger == nullptr || !ledger->words().is_product()) return {};
  const ProblemWords& words = ledger->words();
  const Placement& c = words.placement(words.outputs().front());
  ResultPicture picture{c.blocks(), nodes.policy().formed(), {}};
  for (Int row = 0; row < c.extent.row; row += c.block.row) {
    for (Int column = 0; column < c.extent.column; column += c.block.column) {
      const Int entries = std::min(c.block.row, c.extent.row - row) *
                          std::min(c.block.column, c.extent.column - column);
      picture.due.push_back(entries * c.parts * words.terms_each());
    }
  }
  return picture;
}

}  // namespace ringsim
