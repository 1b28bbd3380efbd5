#include "sim/task/problem/layout.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "sim/task/problem/kind.hpp"

namespace ringsim {
namespace {

// How many blocks each of `pieces` equal pieces of an extent needs.
Int blocks_each(Int block, Int extent, Int pieces) {
  return (extent + (pieces * block) - 1) / (pieces * block);
}

Int padded_extent(Int block, Int extent, Int pieces) {
  return blocks_each(block, extent, pieces) * pieces * block;
}

Array array_of(std::string name, std::vector<Int> shape) {
  Int words = 1;
  for (const Int length : shape) words = apply(Operator::multiply, words, length);
  return {std::move(name), std::move(shape), 0, words};
}

Placement of_squares(const Problem& problem, std::string name, Cell extent, std::vector<Int> shape,
                     std::function<Cell(Int, Int)> locate) {
  shape.insert(shape.end(), {problem.block, problem.parts, problem.block});
  return {array_of(std::move(name), std::move(shape)),
          extent,
          {problem.block, problem.block},
          problem.parts,
          std::move(locate)};
}

// X[slot][row][column]: slot l of node i holds entry [l + i, i] of a p x p matrix. The mapping
// says which blocks make up that entry.
Placement skewed(const Problem& problem, Int p, std::string name, Cell extent) {
  const Int rows = blocks_each(problem.block, extent.row, p);
  const Int columns = blocks_each(problem.block, extent.column, p);
  const bool together = problem.mapping == Mapping::block;
  return of_squares(
      problem, std::move(name), extent, {p, rows, columns}, [=](Int node, Int number) {
        const Cell entry{(number / (rows * columns) + node) % p, node};
        const Cell within{number / columns % rows, number % columns};
        if (together)
          return Cell{(entry.row * rows) + within.row, (entry.column * columns) + within.column};
        return Cell{(within.row * p) + entry.row, (within.column * p) + entry.column};
      });
}

// Deals out blocks of whole rows, as the skew layout does its columns. `shape` is a block's.
Placement dealt(const Problem& problem, Int p, std::string name, Cell extent, Int height,
                std::vector<Int> shape) {
  const Int count = blocks_each(height, extent.row, p);
  const bool together = problem.mapping == Mapping::block;
  shape.insert(shape.begin(), count);
  return {array_of(std::move(name), std::move(shape)),
          extent,
          {height, std::max<Int>(1, extent.column)},
          problem.parts,
          [=](Int node, Int number) {
            return Cell{together ? (node * count) + number : (number * p) + node, 0};
          }};
}

Layout skew_layout(const Problem& problem, Int p) {
  const ProblemKind& kind = kind_of(problem.name);
  const Extents extents = kind.extents(problem);
  const auto [m, k, n] = problem.size;
  const Int edge = problem.block;
  const bool vectors = kind.dimensions == 2;
  const auto place = [&](const std::string& name, Cell extent) {
    return vectors ? dealt(problem, p, name, extent, edge, {problem.parts, edge})
                   : skewed(problem, p, name, extent);
  };
  return {"skew",
          {padded_extent(edge, m, p), padded_extent(edge, k, p),
           vectors ? 1 : padded_extent(edge, n, p)},
          skewed(problem, p, "A", extents.a),
          place("B", extents.b),
          place("C", extents.c)};
}

// The skew layout of q nodes, with each slot on a node of its own: node l * q + i holds slot l of
// node i, as X[row][column].
Layout square_layout(const Problem& problem, Int q) {
  Layout layout = skew_layout(problem, q);
  layout.name = fmt::format("{0}x{0} skew", q);
  for (Placement* matrix : {&layout.a, &layout.b, &layout.c}) {
    matrix->array.shape.erase(matrix->array.shape.begin());
    matrix->array.words /= q;
    const Int blocks = matrix->array.words / matrix->block_words();
    matrix->locate = [=, in_ring = matrix->locate](Int node, Int number) {
      return in_ring(node % q, (node / q * blocks) + number);
    };
  }
  return layout;
}

// Node i * c + j holds piece [i, j] of each matrix, in natural order. The inner dimension is cut
// into lcm(r, c) panels: A[panel][row][column], B[panel][row][column] and C[row][column].
Layout grid_layout(const Problem& problem, Int r, Int c) {
  const auto [m, k, n] = problem.size;
  const Int b = problem.block;
  const Int panels = std::lcm(r, c);
  const Int rows = blocks_each(b, m, r);
  const Int depth = blocks_each(b, k, panels);
  const Int columns = blocks_each(b, n, c);
  const auto of_a = [=](Int node, Int number) {
    const Int panel = (node % c * (panels / c)) + (number / (rows * depth));
    return Cell{(node / c * rows) + (number / depth % rows), (panel * depth) + (number % depth)};
  };
  const auto band_of = [=](Int height) {
    return [=](Int node, Int number) {
      return Cell{(node / c * height) + (number / columns),
                  (node % c * columns) + (number % columns)};
    };
  };
  return {
      fmt::format("{}x{} grid", r, c),
      {rows * r * b, depth * panels * b, columns * c * b},
      of_squares(problem, "A", {m, k}, {panels / c, rows, depth}, of_a),
      of_squares(problem, "B", {k, n}, {panels / r, depth, columns}, band_of(panels / r * depth)),
      of_squares(problem, "C", {m, n}, {rows, columns}, band_of(rows))};
}

// A[block][column][item] and C likewise, and B[item]. B is padded with items infinitely far away.
Layout items_layout(const Problem& problem, Int p) {
  const Extents extents = kind_of(problem.name).extents(problem);
  const Int run = problem.block;
  const Int padded = padded_extent(run, extents.a.row, p);
  Layout layout{"items",
                {padded, extents.b.row > 0 ? padded_extent(1, extents.b.row, p) : padded, 1},
                dealt(problem, p, "A", extents.a, run, {extents.a.column, run}),
                dealt(problem, p, "B", extents.b, 1, {}),
                dealt(problem, p, "C", extents.c, run, {extents.c.column, run})};
  layout.b.padding = std::numeric_limits<float>::infinity();
  return layout;
}

Int square_side(Int nodes) {
  Int side = 1;
  while ((side + 1) * (side + 1) <= nodes) ++side;
  return side;
}

Layout named_layout(const Problem& problem, Int nodes, const std::string& name,
                    std::span<const Int> arguments) {
  if (name == "grid") {
    if (arguments.size() != 2 || arguments[0] < 1 || nodes % arguments[0] != 0 ||
        arguments[1] != nodes / arguments[0]) {
      throw input_error("'layout grid' takes rows and columns whose product is p, which is {}",
                        nodes);
    }
    return grid_layout(problem, arguments[0], arguments[1]);
  }
  if (!arguments.empty()) throw input_error("'layout {}' takes no numbers", name);
  if (name == "square") return square_layout(problem, square_side(nodes));
  return name == "skew" ? skew_layout(problem, nodes) : items_layout(problem, nodes);
}

}  // namespace

std::optional<std::string> layout_obstacle(const Problem& problem, Int nodes,
                                           const std::string& name) {
  if ((name == "grid" || name == "square") && problem.transpose != Transpose::none) {
    return "works on a grid, and --transpose is for the kernels of the skew layout";
  }
  if (const Int q = square_side(nodes); name == "square" && q * q != nodes) {
    return fmt::format("needs a square number of nodes, not {}; use --nodes {} or --nodes {}",
                       nodes, q * q, (q + 1) * (q + 1));
  }
  return std::nullopt;
}

Layout make_layout(const Problem& problem, Int nodes, const std::string& name,
                   std::span<const Int> arguments) {
  const std::vector<std::string>& known = kind_of(problem.name).layouts;
  if (std::find(known.begin(), known.end(), name) == known.end()) {
    throw input_error("unknown layout '{}'; {} has {}", name, problem.name, listed(known, "and"));
  }
  if (const auto obstacle = layout_obstacle(problem, nodes, name)) {
    throw input_error("this layout {}", *obstacle);
  }
  Layout layout = named_layout(problem, nodes, name, arguments);
  layout.b.array.address = layout.a.array.words;
  layout.c.array.address = apply(Operator::add, layout.b.array.address, layout.b.array.words);
  return layout;
}

}  // namespace ringsim
