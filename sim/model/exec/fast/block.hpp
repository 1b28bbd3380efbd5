// A block is a straight run of statements without a shift, decoded once. All that changes from one
// pass through it to the next is a few arguments: the bases of its addresses, and what it `set`s.
#pragma once

#include <bitset>
#include <optional>
#include <utility>
#include <vector>

#include "sim/model/exec/fast/column_terms.hpp"
#include "sim/model/exec/fast/rows.hpp"

namespace ringsim {

// An instruction on rows. `node` copies a. `where` and `elsewhere` make the mask d from the mask c.
struct Operation {
  Opcode opcode = Opcode::madd;
  Comparison comparison = Comparison::less;
  bool fast_form = false;  // it has no mask, b is repeated or unused, and the others are runs
  int length = 1;
  RegisterRun d, a, b, c;
  int mask = -1;     // the row of the mask on its results, or -1
  int argument = 0;  // the number of the base of a load or store, or of the bits for `set`
  int offset = 0;    // from that base
};

struct Argument {
  int column = 0;
  bool to_float = false;  // it is passed as the bits of the nearest float
};

// Neighbouring words that a block loads, or that it stores.
struct Access {
  bool store = false;
  bool masked = false;
  int argument = 0;
  int first = 0;  // offsets from the base
  int end = 0;

  friend auto operator<=>(const Access&, const Access&) = default;
};

// Host code that makes `passes` passes through a block on one gang.
using Routine = void (*)(float* rows, float* memory, const Int* arguments, Int passes);

// What a run of passes does with the words that it loads, with a bit for each of the block's first
// arguments.
struct Reuse {
  std::bitset<64> steady;  // no store changes one of these words while a register holds it
  std::bitset<64> cached;  // they are few and loaded often, so they stay in the host's cache

  friend bool operator==(const Reuse&, const Reuse&) = default;
};

// A store may change a word that a register still holds from a load. It does not, unless the
// store's base less the load's base lies in least..greatest.
struct Hazard {
  int load = 0;  // an argument; below zero, one of the pass before
  int store = 0;
  int least = 0;
  int greatest = 0;
};

struct Block {
  explicit Block(const Expressions& expressions) : terms(expressions) {}

  int first = 0;  // statements
  int end = 0;
  int instructions = 0;
  int trailing = 0;  // statements after the last instruction
  Int work = 0;      // of one pass on a gang, in multiply-adds or the like
  bool changes_mask = false;

  std::vector<Operation> operations;
  std::vector<Access> accesses;  // the loads come first
  ColumnTerms terms;
  std::vector<Argument> arguments;
  std::vector<std::pair<int, int>> lets;  // variable and column
  std::vector<int> checks;                // columns that must be known, or the pass may fault

  Int gang_passes = 0;           // so far
  std::optional<Routine> plain;  // once it has been asked for
  std::vector<Hazard> hazards;   // from then on
  std::vector<std::pair<Reuse, Routine>> loops;
};

// Where the longest block that starts at `first` ends; `first` itself if none can start there.
int block_end(const Program& program, int first);

Block decode(const Program& program, const Rows& rows, int first, int end);

}  // namespace ringsim
