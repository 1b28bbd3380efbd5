// Says in a few characters what several pieces on one node hold together.
#pragma once

#include <span>
#include <string>

#include "sim/inspect/labels/picture.hpp"

namespace ringsim::web {

struct Summary {
  Piece::Kind kind = Piece::Kind::unwritten;
  std::string text;   // as in "A[*,5]" for a whole column, or "C[0-3,6]"
  double filled = 0;  // the share of their terms that pieces of C have
  double place = 0;   // from 0 to 1: how far along its matrix the first piece lies
  bool wrong = false;
};

Summary summarize(std::span<const PictureRow> rows, Int node, const Ledger* ledger);

}  // namespace ringsim::web
