// The words of the shifts that have started, and that no `wait` has followed yet.
//
// Nothing may use the words that such a shift writes, or change those that it reads. So it makes
// no difference when they move, and every way of executing a program moves them at once.
#pragma once

#include <map>
#include <optional>

#include "isa/program/controller.hpp"
#include "sim/model/exec/written.hpp"

namespace ringsim {

class InFlight {
 public:
  // Whether the words may be loaded, or also stored.
  [[nodiscard]] bool allows(Words words, bool store) const {
    return shifts_ == 0 || !clash(words, store);
  }
  // Throws a fault that names both lines if the step touches words that it may not.
  void check(const Program& program, const Step& step) const;
  // Takes note of a started shift or a `wait`, and ignores any other step.
  void follow(const Step& step);

  [[nodiscard]] Int shifts() const { return shifts_; }
  [[nodiscard]] const Step& last() const { return last_; }  // if there are any

 private:
  struct Piece {
    Int end = 0;
    int statement = 0;  // of its shift
  };
  using Pieces = std::map<Int, Piece>;  // by their first word; no two overlap

  struct Clash {
    Int address;
    int statement;
    bool arriving;
  };

  static Pieces::const_iterator first_within(const Pieces& pieces, Words words);
  static void add(Pieces& pieces, Words words, int statement);
  [[nodiscard]] std::optional<Clash> clash(Words words, bool store) const;

  Pieces leaving_;
  Pieces arriving_;
  Int shifts_ = 0;
  Step last_;
};

}  // namespace ringsim
