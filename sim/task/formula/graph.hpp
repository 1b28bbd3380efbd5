// Formulas as a graph of operations. Equal operations are stored once, and what is constant is
// worked out as the graph is built.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "isa/base/source.hpp"
#include "sim/task/formula/operation.hpp"

namespace ringsim {

constexpr int most_operations = 50'000;
constexpr int most_counters = 24;  // in sight at once
constexpr int most_formula_depth = 2000;

// An operation, by its number in the graph. The first two are the numbers 0 and 1.
enum class Ref : std::uint16_t { zero, one, last = most_operations };

struct Interval {
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
};

struct Vertex {
  Op op = Op::number;
  Ref a{}, b{}, c{};
  int id = 0;  // see Op; for a counter or a loop, how many counters are in sight outside it
  double number = 0;

  Interval range{};            // of its values
  std::uint32_t counters = 0;  // a bit for each that it depends on
  bool reads = false;          // it depends on the problem's inputs
  bool waits = false;          // it depends on an entry that is worked out in turn
  int depth = 0;
};

// What a load reads: one real number for each entry of an array, or of a list.
struct Source {
  int array = -1;   // none for a list
  int part = 0;     // 1 for imaginary parts
  int channel = 0;  // 0 for the value; a computed array also keeps its rounding bound
  std::vector<double> list{};
};

// Where an index stands in a file, and what it indexes.
struct IndexPlace {
  Position position;
  std::string name;
  int array = -1;  // for Op::ready
};

class Graph {
 public:
  Graph();

  [[nodiscard]] const Vertex& operator[](Ref ref) const { return vertices_[static_cast<int>(ref)]; }
  [[nodiscard]] std::optional<double> constant(Ref ref) const;

  // These throw an Error without a place when the graph passes its limits.
  Ref number(double value);
  Ref operator()(Op op, Ref a, Ref b = {}, Ref c = {});
  Ref counter(int outer, double count);
  Ref load(const Source& source, Ref word);
  // Checks nothing if the index cannot leave its range.
  Ref inside(Ref index, Int extent, Ref guard, const IndexPlace& place);
  Ref ready(Ref entry, Int entries, Ref guard, const IndexPlace& place);
  // Each call makes a new loop, whose counter is counter(outer, ...).
  Ref loop(int outer, Ref passes);
  Ref total(Op op, Ref loop, Ref body);
  // Copies formulas that read no array from another graph, whose files follow `first_file` here.
  std::vector<Ref> copied(const Graph& other, std::vector<Ref> roots, int first_file);

  Sources files;
  std::vector<Source> sources;
  std::vector<IndexPlace> places;

 private:
  Ref stored(Vertex vertex);
  std::optional<Ref> simplified(Op op, Ref a, Ref b, Ref c);
  Ref checked(Op op, Ref index, Int extent, Ref guard, const IndexPlace& place);

  std::vector<Vertex> vertices_;
  std::map<std::tuple<Op, Ref, Ref, Ref, int, std::uint64_t>, Ref> known_;
};

// The operations that the roots need, each once, and after its operands.
std::vector<Ref> needed_by(const Graph& graph, const std::vector<Ref>& roots);

}  // namespace ringsim
