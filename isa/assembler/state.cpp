#include "isa/assembler/state.hpp"

#include "isa/parser/limits.hpp"

namespace ringsim {

void AssemblyState::fail(Position position, std::string_view message) const {
  throw located(program.sources, {position, call}, Error::Kind::input, message);
}

void AssemblyState::warn(Position position, std::string_view message) {
  if (std::ssize(warned) == most_warnings) return;
  if (!warned.insert({position.file, position.line, position.column}).second) return;
  program.warnings.push_back(located_warning(program.sources, {position, call}, message));
}

void AssemblyState::need_format(int format, Position position, std::string_view what) const {
  if (format_at(position) >= format) return;
  fail(position,
       fmt::format("{} needs 'format {}' as the first statement of this file", what, format));
}

void AssemblyState::spend(Position position, Int steps) {
  ask(position, [&] { work.spend(steps); });
}

void AssemblyState::spend_on_entries(Position position, Int entries) {
  ask(position, [&] { work.spend_on_entries(entries); });
}

const Binding* AssemblyState::look_up(Position position, const Scope& scope,
                                      std::string_view name) {
  const Binding* found = find_name(scope, name);
  const int passed = (scope ? scope->count : 0) - (found != nullptr ? found->count : 0);
  if (passed >= names_a_step) spend(position, passed / names_a_step);
  return found;
}

int AssemblyState::emit(Position position, Statement statement) {
  if (std::ssize(program.statements) >= most_statements) {
    fail(position, fmt::format("a program may have {} statements; use 'for' in place of 'unroll'",
                               most_statements));
  }
  statement.origin = {position, call};
  program.statements.push_back(statement);
  return static_cast<int>(program.statements.size()) - 1;
}

void Operand::mismatch(std::string_view wanted) const {
  assembly->fail(position, fmt::format("expected {}, found {}", wanted, describe(value)));
}

Expr Operand::integer() const {
  if (const auto* expr = std::get_if<Expr>(&value)) return *expr;
  const auto* data = std::get_if<View>(&value);
  if (is_decimal()) mismatch("an integer ('floor' and 'round' make one)");
  if (data == nullptr) mismatch("an integer");
  assembly->fail(
      position,
      fmt::format("'{}' is node data, and this machine has no indexed addressing: one controller "
                  "gives all nodes the same addresses, strides, counts and conditions, and it "
                  "cannot read their {}. Use a loop counter, or mask nodes with 'where'",
                  assembly->program.expressions.names[data->name],
                  data->registers ? "registers" : "memory"));
}

Int Operand::constant() const {
  const Expr expr = integer();
  if (expr.constant()) return expr.offset;
  const Expressions& expressions = assembly->program.expressions;
  const std::vector<int> variables = variables_of(expressions, expr);
  if (variables.empty()) {
    return assembly->ask(position, [&] { return evaluate(expressions, expr, {}); });
  }
  if (assembly->in_table) {
    assembly->fail(position, fmt::format("this must be known at assembly, but '{0}' is not; make a "
                                         "list of the values, and index it with '{0}'",
                                         expressions.variables[variables.front()]));
  }
  assembly->fail(position, fmt::format("this must be known at assembly, but '{}' changes as the "
                                       "program runs; 'unroll' is the loop with a constant counter",
                                       expressions.variables[variables.front()]));
}

Int Operand::positive() const {
  const Int number = constant();
  if (number < 1) assembly->fail(position, fmt::format("this must be 1 or more, not {}", number));
  return number;
}

const std::string& Operand::text() const {
  if (!std::holds_alternative<std::string>(value)) mismatch("a text in quotes");
  return std::get<std::string>(value);
}

const List& Operand::list() const {
  if (!std::holds_alternative<List>(value))
    mismatch(list_size(value) ? "a list of integers" : "a list");
  return std::get<List>(value);
}

Torus Operand::group() const {
  const Torus& own = *assembly->torus;
  if (*list() == own.extents()) return own;
  if (*list() != std::vector{own.nodes()}) {
    assembly->fail(position, fmt::format("expected the machine's own 'dims', or [p]; found [{}]",
                                         to_text(Constant(*list()))));
  }
  return Torus({own.nodes()});
}

Int Operand::entries() const {
  const std::optional<Int> size = list_size(value);
  if (!size) mismatch("a list");
  return *size;
}

const View& Operand::view() const {
  if (any_view().changing_rows) {
    assembly->fail(position,
                   "the length of this range changes as the program runs, and only a shift may "
                   "have such a length; go through its rows with 'for', or use 'unroll'");
  }
  return any_view();
}

const View& Operand::memory() const { return any_memory().changing_rows ? view() : any_memory(); }

Expr Operand::words() const {
  return assembly->build.binary(Operator::multiply, any_view().rows(), {any_view().row_words()});
}

const View& Operand::any_view() const {
  if (!std::holds_alternative<View>(value)) mismatch("an array or registers");
  return std::get<View>(value);
}

const View& Operand::any_memory() const {
  const auto* data = std::get_if<View>(&value);
  if (data == nullptr || data->registers) mismatch("memory (an array or a part of one)");
  if (data->words() == 0) assembly->fail(position, "this part of the array has no words");
  return *data;
}

View Operand::registers() const {
  if (const auto* expr = std::get_if<Expr>(&value)) {
    if (*expr == Expr{zero_register} || *expr == Expr{one_register}) return {true, *expr, {}, 0};
  }
  const auto* data = std::get_if<View>(&value);
  if (data == nullptr || !data->registers) {
    assembly->fail(position,
                   fmt::format("expected registers, 0 or 1, found {}; {}", describe(value),
                               data != nullptr ? "'load' brings memory into registers"
                                               : "'set' puts any other number into a register"));
  }
  if (data->words() == 0) assembly->fail(position, "this run has no registers");
  return *data;
}

}  // namespace ringsim
