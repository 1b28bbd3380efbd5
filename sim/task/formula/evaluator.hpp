// Evaluates formulas for many entries at once. Each entry is a lane, and each operation is one loop
// over the lanes, which the host does in vectors.
//
// Two things make that quick. Indices mostly are the same in all lanes or count up, so they are
// kept as a Line, which needs no loop. And an entry that is alone in its batch uses the lanes for
// the terms of its totals.
#pragma once

#include <array>
#include <bitset>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "sim/task/formula/graph.hpp"
#include "sim/task/formula/loops.hpp"

namespace ringsim {

// One thread's. A copy serves another thread.
class Evaluator {
 public:
  static constexpr int lanes = 128;

  // An entry is a place in an array of this shape, counted row by row. Its indices are the first
  // counters. `words` goes by Graph::sources, and may leave out the lists. A total in `running` is
  // not worked out, but looked up by its number of passes.
  Evaluator(const Graph& graph, const std::vector<Ref>& roots, std::vector<Int> shape,
            std::vector<SourceWords> words = {}, std::map<Ref, SourceWords> running = {});

  // About how many operations one entry takes.
  [[nodiscard]] double work() const { return blocks_.front().work; }

  // For at most `lanes` entries. A bad index throws nothing here; see error().
  void evaluate(std::span<const Int> entries);
  void evaluate(Int first, int count);
  [[nodiscard]] const double* result(std::size_t root) const {
    return values_[results_[root]].data();
  }

  // The first bad index so far, with its place in the file.
  [[nodiscard]] const std::optional<Error>& error() const { return error_; }

  // For a recurrence: which entries of each array are done. A lane that reads another entry, or a
  // bad index, is stuck and has no result. The first lane alone says why, in `missing` or error().
  const std::vector<std::vector<char>>* done = nullptr;
  std::bitset<lanes> stuck;
  struct Missing {
    Int first = 0;  // of some entries in a row
    Int end = 0;
    int place = 0;  // in Graph::places
  };
  std::vector<Missing> missing;

  // Asked now and then in a long total. If it says so, the evaluation ends with useless results.
  std::function<bool()> abandoned = [] { return false; };

 private:
  // Lane i has first + i * step. Unless the step is 0, these are integers.
  struct Line {
    double first = 0;
    double step = 0;
  };
  // What an operation has come to. A line is written out only when a loop needs it.
  struct Value {
    std::optional<Line> line = Line();
    int written = 0;                   // how many lanes of `own` hold the line
    const double* borrowed = nullptr;  // lanes that lie elsewhere
    Int loaded_from = 0;               // the place that a load last began at
    alignas(64) std::array<double, lanes> own{};

    [[nodiscard]] const double* data() const { return borrowed != nullptr ? borrowed : own.data(); }
    void set(Line to) {
      line = to;
      written = 0;
      borrowed = nullptr;
    }
    void share(const Value& other);
    double* overwrite();
  };
  using Slot = int;  // in values_
  struct Step {
    Op op = Op::copy;
    Slot out = 0, a = 0, b = 0, c = 0;
    int id = 0;
    bool steers = false;   // an index or a guard depends on it
    bool steered = false;  // its index or its guard depends on an entry that may not be done
  };
  // Block 0 is the whole; each other is the body of a loop.
  struct Block {
    std::vector<Step> steps;
    std::vector<Step> joins;  // which then take the term b into the total a
    std::map<Ref, Slot> slots;
    Slot counter = 0;
    double passes = 1;
    double work = 0;  // of one pass
    bool has_loops = false;
  };

  // schedule.cpp
  Slot new_slot(double number = 0);
  Block& home(Ref ref);
  [[nodiscard]] double work_of(Op op, const Vertex& vertex) const;
  Slot scheduled(Ref ref);
  void schedule_total(Ref wanted);

  // evaluator.cpp
  const double* lanes_of(Slot slot);
  [[nodiscard]] double last_of(Line line) const { return line.first + (line.step * (count_ - 1)); }
  [[nodiscard]] std::optional<Line> line_of(Op op, Line a, Line b) const;
  const std::optional<Line>& straightened(Slot slot);
  void run_whole();
  void run(const std::vector<Step>& steps);
  void run_calculation(const Step& step);
  void run_load(const Step& step);
  void run_loop(const Step& step);
  void run_terms_in_lanes(const Block& body, double passes);
  void check_indices(const Step& step);
  void note_bad_index(const Step& step, int lane, double index, double extent);

  const Graph* graph_;
  std::vector<Int> shape_;
  std::vector<SourceWords> words_;
  std::map<Ref, SourceWords> running_;
  HostLoops loops_ = host_loops();
  std::vector<Ref> needed_;
  std::vector<Ref> steering_;  // those of them that the index or guard of a recurrence needs
  std::vector<Block> blocks_{1};
  std::array<int, most_counters> block_of_counter_{};
  std::vector<Slot> indices_, results_;
  std::vector<Value> values_;
  int count_ = 0;                // of the lanes in use
  bool terms_in_lanes_ = false;  // they all belong to the first entry
  std::uint16_t passes_ = 0;     // of all loops, for asking now and then
  bool ended_ = false;
  bool misled_ = false;  // an entry that steers the first lane was missing
  std::optional<Error> error_;
};

}  // namespace ringsim
