#include "sim/inspect/labels/picture.hpp"

#include <algorithm>
#include <array>

#include "isa/names.hpp"

namespace ringsim {
namespace {

Int block_terms(const Subject& subject, Int terms) {
  const Placement& a = subject.placement(Role::a);
  const Int each = a.block.column * a.parts;
  return (terms + each - 1) / each;
}

// What one word with a label says about its block.
Piece word_piece(const Ledger& ledger, Label label) {
  const Subject& subject = ledger.subject();
  Piece piece;
  piece.kind = Piece::Kind::computed;
  if (const auto word = ledger.operand(label)) {
    const Entry entry = subject.operand(*word);
    piece.kind = entry.role == Role::a ? Piece::Kind::a : Piece::Kind::b;
    piece.block = subject.block_of(entry);
  } else if (const Tally tally = ledger.tally(label); tally.word >= 0) {
    const bool full = tally.terms >= subject.terms_each();
    const Int all = block_terms(subject, subject.terms_each());
    piece.kind = Piece::Kind::c;
    piece.block = subject.block_of(subject.result(tally.word));
    piece.terms = full ? std::max(all, block_terms(subject, tally.terms))
                       : std::min(all - 1, block_terms(subject, tally.terms));
    piece.wrong = tally.stray || (full && !ledger.complete(tally));
  }
  return piece;
}

std::string piece_text(const Piece& piece, const Ledger& ledger, Int terms) {
  const Subject& subject = ledger.subject();
  switch (piece.kind) {
    case Piece::Kind::a: return subject.name(Role::a, piece.block);
    case Piece::Kind::b: return subject.name(Role::b, piece.block);
    case Piece::Kind::c:
      return fmt::format("{} {}/{}{}", subject.name(Role::c, piece.block), piece.terms, terms,
                         piece.wrong ? "!" : "");
    case Piece::Kind::mixed: return "mixed";
    default: return subject.is_product() ? "?" : "computed";
  }
}

Piece piece_at(const LabelledNodes& nodes, const PictureRow& row, Int node, Int terms) {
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
    const Piece next = word_piece(*ledger, word.label);
    if (!piece) piece = next;
    if (next.kind != piece->kind || next.block.row != piece->block.row ||
        next.block.column != piece->block.column) {
      return {Piece::Kind::mixed, {}, 0, false, "mixed"};
    }
    piece->terms = std::min(piece->terms, next.terms);
    piece->wrong = piece->wrong || next.wrong;
  }
  if (piece) {
    piece->text = piece_text(*piece, *ledger, terms);
    return *piece;
  }
  if (!number) return {Piece::Kind::unwritten, {}, 0, false, "."};
  return {Piece::Kind::numbers, {}, 0, false, alike ? fmt::format("{}", *number) : "numbers"};
}

}  // namespace

// A layout's arrays have their own blocks. Another array is taken to hold those that it ends like.
Int picture_block_words(const Plan& plan, const Array& array) {
  if (!plan.layout) return 1;
  const std::array matrices{&plan.layout->a, &plan.layout->b, &plan.layout->c};
  Int least = array.words;
  for (const Placement* matrix : matrices) {
    if (matrix->array.words == 0) continue;
    if (matrix->array.address == array.address) return matrix->block_words();
    least = std::min(least, matrix->block_words());
  }
  for (const Placement* matrix : {matrices[2], matrices[1], matrices[0]}) {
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

std::string index_text(const std::vector<Int>& shape, Int words, Int number) {
  return subscripts(shape, number * words, words);
}

Picture ring_picture(const Plan& plan, const LabelledNodes& nodes, int statement) {
  Picture picture;
  if (const Ledger* ledger = nodes.policy().ledger(); ledger && ledger->subject().is_product()) {
    picture.terms = block_terms(ledger->subject(), ledger->subject().terms_each());
  }
  for (const Array& array : plan.program.arrays) {
    if (array.words == 0 || !array.lifetime.covers(statement)) continue;
    const Int words = picture_block_words(plan, array);
    for (Int slot = 0; slot < array.words / words; ++slot) {
      PictureRow row{array.name,
                     slot,
                     array.name + index_text(array.shape, words, slot),
                     array.address + (slot * words),
                     words,
                     {}};
      for (Int node = 0; node < nodes.nodes(); ++node) {
        row.nodes.push_back(piece_at(nodes, row, node, picture.terms));
      }
      picture.rows.push_back(std::move(row));
    }
  }
  return picture;
}

ResultPicture result_picture(const LabelledNodes& nodes) {
  const Ledger* ledger = nodes.policy().ledger();
  if (ledger == nullptr || !ledger->subject().is_product()) return {};
  const Subject& subject = ledger->subject();
  const Placement& c = subject.placement(Role::c);
  ResultPicture picture{subject.blocks(Role::c), nodes.policy().formed(), {}};
  for (Int row = 0; row < c.extent.row; row += c.block.row) {
    for (Int column = 0; column < c.extent.column; column += c.block.column) {
      const Int entries = std::min(c.block.row, c.extent.row - row) *
                          std::min(c.block.column, c.extent.column - column);
      picture.due.push_back(entries * c.parts * subject.terms_each());
    }
  }
  return picture;
}

}  // namespace ringsim
