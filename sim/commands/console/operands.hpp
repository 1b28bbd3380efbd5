// Reads what follows a debugger command: integers, runs of words, and nodes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/commands/views/ring_view.hpp"
#include "sim/inspect/debug/stops.hpp"

namespace ringsim {

// Registers or memory, with what is needed to name each word.
struct Selection {
  NodeWords words;
  std::string name;  // of the whole array
  std::vector<Int> shape;
  Int base = 0;  // where the array starts
  Lifetime lifetime;

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string word_name(Int row) const;
};

class OperandReader {
 public:
  // Integers may use p, the kernel's parameters, and the counters of the frames down to `depth`.
  OperandReader(const Session& session, std::string_view text, int depth)
      : session_(session), rest_(text), depth_(depth) {}

  [[nodiscard]] bool done();
  void finish();  // refuses anything that is left
  // Takes this word or symbol, if it comes next.
  bool take(std::string_view word);
  [[nodiscard]] std::string_view next_name();

  Int integer();  // with + - * / % and brackets, as in a kernel
  Int count();    // an integer of at least 1, which is 1 if it is left out
  // An integer of at least 0, with nothing after it.
  Int place_among(std::string_view things);
  // "on 2", "on 0..4", or else all.
  NodeRange nodes();
  // "A[1][0..2] on 3". Nothing if no registers or array of that name are in sight or, if `later`,
  // still to come.
  std::optional<Selection> selection(bool later);
  [[nodiscard]] Error unknown_name(std::string_view name) const;

 private:
  void expect(std::string_view symbol);
  Int product();
  Int factor();
  [[nodiscard]] std::optional<Selection> storage(std::string_view name, bool later) const;
  // "i" or "i..j", within 0..extent.
  std::pair<Int, Int> range(std::string_view what, Int extent);

  const Session& session_;
  std::string_view rest_;
  int depth_;
  int nesting_ = 0;
};

}  // namespace ringsim
