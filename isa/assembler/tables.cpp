// Declares tables, and works out their words.
#include "isa/assembler/tables.hpp"

#include <algorithm>

#include "isa/assembler/state.hpp"
#include "isa/parser/limits.hpp"
#include "isa/program/names.hpp"

namespace ringsim {
namespace {

// The host fills a table once, so nothing in it may change as the program runs.
void refuse_counters(const Operand& value, const DecimalTerm& term, int first_own) {
  const Expressions& expressions = value.assembly->program.expressions;
  for (const int variable : variables_of(expressions, term.expr)) {
    if (variable >= first_own) continue;
    value.assembly->fail(value.position,
                         fmt::format("a table is filled before the run, but '{}' changes as the "
                                     "program runs; give the table an index for it",
                                     expressions.variables[variable]));
  }
  for (const DecimalExpr& part : {term.a, term.b}) {
    if (part) refuse_counters(value, *part, first_own);
  }
}

// The value of the index `counter`, which is `name in FROM..TO` or `name in LIST`.
Value index_value(AssemblyState& assembly, const Syntax& counter, const Scope& scope,
                  std::vector<Int>& shape) {
  const Syntax& source = counter.parts[0];
  const Expr position = assembly.build.variable(counter.text);
  if (source.kind != Syntax::Kind::range) {
    const Operand list(assembly, source, scope);
    shape.push_back(list.entries());
    return entry_at(list, position);
  }
  const Int from = Operand(assembly, source.parts[0], scope).constant();
  const Int to = std::max(from, Operand(assembly, source.parts[1], scope).constant());
  shape.push_back(
      assembly.ask(source.position, [&] { return apply(Operator::subtract, to, from); }));
  return Expr{from, position.term};
}

void refuse_long_filling(const Program& program) {
  double steps = 0;
  for (const ConstantTable& table : program.tables) {
    steps += static_cast<double>(program.arrays[table.array].words) *
             static_cast<double>(program.nodes * table.value->size);
    if (steps <= static_cast<double>(most_table_work)) continue;
    throw located(
        program.sources, table.origin, Error::Kind::input,
        fmt::format("filling the tables may take {} steps, one for each term of each word "
                    "of each node; --timing-only fills none",
                    most_table_work));
  }
}

}  // namespace

View declare_table(AssemblyState& assembly, const Line& line, const Scope& scope) {
  Program& program = assembly.program;
  if (line.operands.size() > most_dimensions + 1) {
    assembly.fail(line.position, fmt::format("there may be {} dimensions", most_dimensions));
  }
  if (std::ssize(program.tables) == most_tables) {
    assembly.fail(line.position, fmt::format("there may be {} tables", most_tables));
  }
  const auto first_variable = static_cast<int>(program.expressions.variables.size());
  Scope inner = with_name(scope, "node", assembly.build.variable("node"));
  std::vector<Int> shape;
  for (const Syntax& counter : std::span(line.operands).first(line.operands.size() - 1)) {
    if (find_name(inner, counter.text) != find_name(scope, counter.text)) {
      assembly.fail(counter.position,
                    fmt::format("'{}' has a meaning in this table already", counter.text));
    }
    inner = with_name(inner, counter.text, index_value(assembly, counter, scope, shape));
  }
  assembly.in_table = true;
  const Operand value(assembly, line.operands.back(), inner);
  const DecimalExpr term = value.decimal();
  assembly.in_table = false;
  value.warn_of_fraction(false);
  assembly.spend(value.position, term->size);
  refuse_counters(value, *term, first_variable);

  // Its words are in place from the start to the end, so no other array may ever have them.
  assembly.next_address = program.memory_words;
  View view = allocate(assembly, line.name_position, line.name, std::move(shape), false);
  assembly.tables_end = assembly.next_address;
  view.table = true;
  program.tables.push_back({static_cast<int>(program.arrays.size()) - 1,
                            first_variable,
                            term,
                            {line.position, assembly.call}});
  return view;
}

void fill_tables(const Program& program,
                 const std::function<void(Int address, std::span<const float> words)>& put) {
  if (program.tables.empty()) return;
  refuse_long_filling(program);
  std::vector<Int> variables(program.expressions.variables.size());
  std::vector<float> words(program.nodes);
  for (const ConstantTable& table : program.tables) {
    const Array& array = program.arrays[table.array];
    Int& node = variables[table.first_variable];
    for (Int word = 0; word < array.words; ++word) {
      for (Int rest = word, dimension = std::ssize(array.shape); dimension > 0; --dimension) {
        variables[table.first_variable + dimension] = rest % array.shape[dimension - 1];
        rest /= array.shape[dimension - 1];
      }
      try {
        for (node = 0; node < program.nodes; ++node) {
          words[node] = to_word(evaluate(program.expressions, *table.value, variables));
        }
      } catch (const Error& error) {
        throw located(program.sources, table.origin, Error::Kind::fault,
                      fmt::format("{}{} on node {}: {}", array.name,
                                  subscripts(array.shape, word, 1), node, error.what()));
      }
      put(array.address + word, words);
    }
  }
}

}  // namespace ringsim
