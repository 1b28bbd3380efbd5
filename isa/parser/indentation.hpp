// A missing or a surplus `end` comes to light far from where it is, since the other blocks close in
// its place. Indentation means nothing to the language, but it shows which block was meant.
#pragma once

#include <optional>

#include "isa/base/source.hpp"

namespace ringsim {

class Indentation {
 public:
  // A block whose first line starts in `column`, and whose body and `end` have been read. Inner
  // blocks come first.
  template <class Lines>
  void closed(Position opener, int column, const Lines& body, Position end) {
    if (body.empty() || body.front().position.column <= column) return;
    const bool overran = end.column < column || body.back().position.column <= column;
    if (overran && !unclosed_) unclosed_ = opener;
    if (end.column > column && !surplus_end_) surplus_end_ = end;
  }

  // The first block that went on past its indented lines.
  [[nodiscard]] std::optional<Position> unclosed() const { return unclosed_; }
  // The first `end` that stands further in than the block which it closed.
  [[nodiscard]] std::optional<Position> surplus_end() const { return surplus_end_; }

 private:
  std::optional<Position> unclosed_;
  std::optional<Position> surplus_end_;
};

}  // namespace ringsim
