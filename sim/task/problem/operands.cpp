#include "sim/task/problem/operands.hpp"

#include <algorithm>
#include <array>

#include "sim/task/problem/columns.hpp"

namespace ringsim {

Matrix random_integers(Int rows, Int columns, int parts, Int terms, Random& random) {
  Int largest = 8;
  while (largest > 1 && largest * largest * terms * parts > Int{1} << 24) largest /= 2;
  std::array<float, 16> choices{};
  for (Int i = 0; i < std::ssize(choices); ++i) {
    choices[i] = static_cast<float>((1 + i / 2 % largest) * (i % 2 == 0 ? 1 : -1));
  }
  Matrix matrix(rows, columns, parts);
  constexpr std::size_t each = 16;  // values from one random number
  for (std::size_t first = 0; first < matrix.values.size(); first += each) {
    std::uint64_t bits = random.next();
    const std::size_t count = std::min(each, matrix.values.size() - first);
    for (std::size_t i = 0; i < count; ++i, bits >>= 4U)
      matrix.values[first + i] = choices[bits % 16];
  }
  return matrix;
}

namespace {

// A vector may have come as a row, and a complex array as a real one.
std::shared_ptr<const Matrix> conformed(const UserArray& given, const Variable& array) {
  auto named = by_column_names(given, array);
  const Matrix& from = *named;
  if (from.parts == array.parts && from.rows == array.rows()) return named;
  auto matrix = std::make_shared<Matrix>(array.rows(), array.row_length(), array.parts);
  const std::size_t pitch = array.parts / from.parts;
  for (std::size_t i = 0; i < from.values.size(); ++i) matrix->values[i * pitch] = from.values[i];
  return matrix;
}

Matrix drawn_for(const Variable& array, Random& random) {
  if (array.draw.integer) {
    return random_integers(array.rows(), array.row_length(), array.parts, array.draw.terms, random);
  }
  Matrix matrix(array.rows(), array.row_length(), array.parts);
  for (float& value : matrix.values) value = random.fraction();
  return matrix;
}

// Replaces each entry's draw by what the input's formula makes of it.
void apply_formula(const Graph& graph, const Variable& array, Matrix& matrix, const Host& host) {
  const std::vector<Ref> roots{array.formula->re.value, array.formula->im.value};
  const auto is_draw = [&](int part) {
    const Vertex& root = graph[roots[part]];
    return root.op == Op::load && root.reads && graph.sources[root.id].part == part;
  };
  if (is_draw(0) && (array.parts == 1 || is_draw(1))) return;
  std::vector<SourceWords> words;
  words.reserve(graph.sources.size());
  for (const Source& source : graph.sources) {
    words.push_back(
        {&matrix.values[source.part % array.parts], nullptr, array.entries(), array.parts});
  }
  const auto replace = [&](Evaluator& evaluator, int /*thread*/, Int first, int count) {
    evaluator.evaluate(first, count);
    for (int i = 0; i < count * array.parts; ++i) {
      matrix.values[(first * array.parts) + i] =
          to_binary32(evaluator.result(i % array.parts)[i / array.parts]);
    }
  };
  each_batch(evaluator_for(graph, array, roots, words), array.entries(), host, replace);
  for (std::size_t i = 0; i < matrix.values.size(); ++i) {
    if (std::isfinite(matrix.values[i])) continue;
    throw located(
        graph.files, {array.position}, Error::Kind::input,
        fmt::format("'generate' makes {} {}, and an input must be finite",
                    array.entry_name(static_cast<Int>(i) / array.parts), matrix.values[i]));
  }
}

}  // namespace

Inputs make_inputs(const Problem& problem, const std::vector<UserArray>& given, std::uint64_t seed,
                   const Host& host) {
  Inputs inputs(problem.formulas->variables.size());
  for (const UserArray& file : given) {
    const int number = problem.variable_for(file.array, Variable::Role::input);
    inputs[number] = conformed(file, problem.variable(number));
  }
  Random random(seed);
  for (const int number : problem.variables(Variable::Role::input)) {
    if (inputs[number]) continue;
    const Variable& array = problem.variable(number);
    auto matrix = std::make_shared<Matrix>(drawn_for(array, random));
    if (array.formula) apply_formula(problem.formulas->graph, array, *matrix, host);
    inputs[number] = std::move(matrix);
  }
  return inputs;
}

}  // namespace ringsim
