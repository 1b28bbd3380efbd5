// Gives expressions their values.
#include "isa/assembler/function_table.hpp"
#include "isa/assembler/state.hpp"
#include "isa/base/strings.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

// The names that format 2 adds.
std::optional<Value> later_name(const AssemblyState& assembly, std::string_view name) {
  if (const auto number = named_number(name)) return *number;
  if (name != "dims") return std::nullopt;
  return list_value(assembly.torus->extents());
}

class Evaluator {
 public:
  Evaluator(AssemblyState& assembly, const Scope& scope)
      : assembly_(assembly), build_(assembly.build), scope_(scope) {}

  Value evaluate(const Syntax& syntax) {
    using enum Syntax::Kind;
    switch (syntax.kind) {
      case integer: return Expr{syntax.integer};
      case decimal: return syntax.decimal;
      case text: return syntax.text;
      case name: return named(syntax);
      case unary: return negated(syntax);
      case binary: return combined(syntax);
      case conditional: return chosen(syntax);
      case call: return called(syntax);
      case index: return indexed(syntax);
      case list: return listed_entries(syntax);
      case comprehension: return comprehended(syntax);
      case function: return Function{&syntax, scope_};
      case counter:
        assembly_.fail(syntax.position,
                       "a counter belongs in a total, as in sum(j in 0..n, j * j)");
      default: assembly_.fail(syntax.position, "a range is not a value");
    }
  }

 private:
  Operand part(const Syntax& syntax, std::size_t i) { return {assembly_, syntax.parts[i], scope_}; }
  Expr is_zero(Expr expr) { return build_.binary(Operator::equal, expr, {}); }

  const Value* find(const Syntax& name) {
    if (const Binding* binding = assembly_.look_up(name.position, scope_, name.text)) {
      return &binding->value;
    }
    const auto global = assembly_.globals.find(name.text);
    return global == assembly_.globals.end() ? nullptr : &global->second;
  }

  Value named(const Syntax& syntax) {
    const std::string& name = syntax.text;
    if (const Value* value = find(syntax)) return *value;
    if (auto value = later_name(assembly_, name)) {
      assembly_.need_format(2, syntax.position, "'" + name + "'");
      return *std::move(value);
    }
    std::string hint = did_you_mean(name, names_in_sight(assembly_, scope_));
    if (name.size() > 1 && name[0] == 'r' &&
        name.find_first_not_of("0123456789", 1) > name.size()) {
      hint = fmt::format("; registers are declared by name, as in 'reg {}'", name);
    }
    if (name == "node") {
      hint =
          "; this machine has no indexed addressing, so a node's number is only data: "
          "'node x' puts it in a register, and the formula of a 'table' can use it";
    }
    if ((name == "A" || name == "B" || name == "C") && !assembly_.globals.contains("A")) {
      hint = "; the operands come from 'problem' and 'layout', as in 'layout skew'";
    }
    if (name == "block" || name == "parts")
      hint = "; it comes from a 'problem' statement before this";
    assembly_.fail(syntax.position, fmt::format("unknown name '{}'{}", name, hint));
  }

  Value negated(const Syntax& syntax) {
    const Operand operand = part(syntax, 0);
    if (syntax.text == "not") return is_zero(operand.integer());
    if (operand.is_decimal())
      return decimal_call(*find_decimal_function("-", 1), syntax.position, operand);
    return build_.binary(Operator::subtract, {}, operand.integer());
  }

  Value combined(const Syntax& syntax) {
    const std::string& op = syntax.text;
    const Operand left = part(syntax, 0);
    if (op == "and" || op == "or") return logical(syntax, left.integer());
    const Operand right = part(syntax, 1);
    if (op == "^") {
      const Syntax pow{Syntax::Kind::name, syntax.position, "pow", {}};
      return call_builtin(assembly_, pow, std::array{left, right}).value();
    }
    if (std::holds_alternative<std::string>(left.value) && (op == "==" || op == "!=")) {
      return Expr{(left.text() == right.text()) == (op == "==") ? 1 : 0};
    }
    if (list_size(left.value) && op == "+") {
      assembly_.spend_on_entries(syntax.position, left.entries() + right.entries());
      ListBuilder joined;
      for (const Operand* list : {&left, &right}) {
        for (Int i = 0, size = list->entries(); i < size; ++i)
          joined.add(list_entry(list->value, i));
      }
      return joined.list();
    }
    if (left.is_decimal() || right.is_decimal()) return of_decimals(syntax, left, right);
    const Expr a = left.integer();
    const Expr b = right.integer();
    if (op == "/") note_remainder(syntax, a, b);
    return arithmetic(op, a, b);
  }

  void note_remainder(const Syntax& division, Expr a, Expr b) {
    const bool known = a.constant() && b.constant();
    if (b.constant() && b.offset >= -1 && b.offset <= 1) return;
    if (known && a.offset % b.offset == 0) return;
    assembly_.rounded.insert(&division);
    // Nobody writes 1 / 6 for 0, wherever it stands.
    if (is_written_integer(division.parts[0]) && is_written_integer(division.parts[1])) {
      assembly_.warn_of_division(division);
    }
  }

  Value of_decimals(const Syntax& syntax, const Operand& left, const Operand& right) {
    if (const DecimalFunction* function = find_decimal_function(syntax.text, 2)) {
      return decimal_call(*function, syntax.position, left, &right);
    }
    assembly_.need_format(2, syntax.position, "a comparison of decimal numbers");
    const double a = left.number();
    const double b = right.number();
    return arithmetic(syntax.text, {a > b ? 1 : 0}, {a < b ? 1 : 0});
  }

  Expr arithmetic(std::string_view op, Expr a, Expr b) {
    if (op == "+") return build_.binary(Operator::add, a, b);
    if (op == "-") return build_.binary(Operator::subtract, a, b);
    if (op == "*") return build_.binary(Operator::multiply, a, b);
    if (op == "/") return build_.binary(Operator::divide, a, b);
    if (op == "%") return build_.binary(Operator::remainder, a, b);
    if (op == "==") return build_.binary(Operator::equal, a, b);
    if (op == "<") return build_.binary(Operator::less, a, b);
    if (op == ">") return build_.binary(Operator::less, b, a);
    if (op == "!=") return is_zero(arithmetic("==", a, b));
    return is_zero(arithmetic(op == "<=" ? ">" : "<", a, b));
  }

  Expr logical(const Syntax& syntax, Expr left) {
    const bool either = syntax.text == "or";
    const Expr decided{either ? 1 : 0};
    if (left.constant() && (left.offset != 0) == either) return decided;
    const Expr right = is_zero(is_zero(part(syntax, 1).integer()));
    if (left.constant()) return right;
    return either ? build_.select(left, decided, right) : build_.select(left, right, decided);
  }

  Value chosen(const Syntax& syntax) {
    const Expr condition = part(syntax, 0).integer();
    if (condition.constant()) return part(syntax, condition.offset != 0 ? 1 : 2).value;
    const Operand then = part(syntax, 1);
    const Operand otherwise = part(syntax, 2);
    const auto* view = std::get_if<View>(&then.value);
    if (view == nullptr && !std::holds_alternative<View>(otherwise.value)) {
      if (then.is_decimal() || otherwise.is_decimal()) {
        assembly_.need_format(2, syntax.position,
                              "a choice of decimal numbers as the program runs");
        return decimal_term(assembly_, syntax.position,
                            {.kind = DecimalTerm::Kind::select,
                             .expr = condition,
                             .a = then.decimal(),
                             .b = otherwise.decimal()});
      }
      const Expr first = then.integer();
      return build_.select(condition, first, otherwise.integer());
    }
    const auto* other = std::get_if<View>(&otherwise.value);
    if (view == nullptr || other == nullptr || view->registers || other->registers ||
        view->shape != other->shape ||
        view->changing_rows.has_value() != other->changing_rows.has_value()) {
      assembly_.fail(syntax.position,
                     "a condition that changes as the program runs chooses between numbers, or "
                     "between parts of memory of one shape; use 'if' for anything else");
    }
    View result = *view;
    result.table = view->table || other->table;
    result.address = build_.select(condition, view->address, other->address);
    if (view->changing_rows)
      result.changing_rows = build_.select(condition, view->rows(), other->rows());
    return result;
  }

  // `parts` are counters, and then the term. There is no total until there is a term.
  void add_terms(Operator op, std::span<const Syntax> parts, const Scope& scope,
                 std::optional<Operand>& total) {
    if (parts.size() == 1) {
      const Operand term(assembly_, parts[0], scope);
      if (total) return add_to_total(op, *total, term);
      if (!term.is_decimal()) static_cast<void>(term.integer());
      total = term;
      return;
    }
    const Syntax& counter = parts.front();
    if (counter.kind != Syntax::Kind::counter) {
      assembly_.fail(counter.position, "expected a counter and its range, such as j in 0..n");
    }
    const Value source = entries_of(assembly_, counter.parts[0], scope);
    for (Int i = 0, size = list_size(source).value_or(0); i < size; ++i) {
      add_terms(op, parts.subspan(1), with_name(scope, counter.text, list_entry(source, i)), total);
    }
  }

  Value totalled(Operator op, const Syntax& call) {
    if (call.parts.size() > most_nesting) assembly_.fail(call.position, "too many arguments");
    std::optional<Operand> total;
    assembly_.work.enter_list();
    add_terms(op, std::span(call.parts).subspan(1), scope_, total);
    assembly_.work.leave_list();
    if (total) return total->value;
    if (op == Operator::add || op == Operator::multiply) return Expr{op == Operator::add ? 0 : 1};
    assembly_.fail(call.position, "this range is empty");
  }

  Value called(const Syntax& syntax) {
    const Syntax& callee = syntax.parts[0];
    if (syntax.parts.size() > 2 && syntax.parts[1].kind == Syntax::Kind::counter) {
      if (const auto op = operator_of_total(callee.text)) return totalled(*op, syntax);
    }
    std::vector<Operand> arguments;
    for (std::size_t i = 1; i < syntax.parts.size(); ++i) arguments.push_back(part(syntax, i));
    if (callee.kind == Syntax::Kind::name) {
      // A built-in function is hidden only by another function, so `sum` is free for other use.
      const Value* value = find(callee);
      if (value == nullptr || !std::holds_alternative<Function>(*value)) {
        if (auto result = call_builtin(assembly_, callee, arguments)) return *std::move(result);
      }
    }
    const Operand operand = part(syntax, 0);
    const auto* function = std::get_if<Function>(&operand.value);
    if (function == nullptr) operand.mismatch("a function, such as l => X[l]");
    const std::vector<Syntax>& parts = function->syntax->parts;
    if (arguments.size() + 1 != parts.size()) {
      assembly_.fail(syntax.position,
                     fmt::format("this function takes {}, not {}",
                                 counted(std::ssize(parts) - 1, "argument"), arguments.size()));
    }
    if (parts.size() > most_names) assembly_.fail(syntax.position, "too many arguments");
    Scope inner = function->scope;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      inner = with_name(inner, parts[i].text, std::move(arguments[i].value));
    }
    return value_of(assembly_, parts.back(), inner);
  }

  Value indexed(const Syntax& syntax) {
    const Operand whole = part(syntax, 0);
    const Syntax& subscript = syntax.parts[1];
    if (list_size(whole.value)) return entry(syntax, whole);
    View view = whole.any_view();
    if (view.shape.empty()) {
      assembly_.fail(subscript.position,
                     fmt::format("'{}' has no further dimension to index", name_of(view)));
    }
    const Syntax& before = syntax.parts[0];
    if (before.kind == Syntax::Kind::index && before.parts[1].kind == Syntax::Kind::range &&
        view.shape.size() > 1) {
      assembly_.warn(subscript.position,
                     fmt::format("after a range, this index picks among the same rows of '{}', and "
                                 "no column; a column does not lie in one piece, so take its "
                                 "entries one by one in a loop",
                                 name_of(view)));
    }
    if (subscript.kind == Syntax::Kind::range) return slice(std::move(view), subscript);
    advance(view, part(syntax, 1), view.rows());
    view.shape.erase(view.shape.begin());
    view.changing_rows.reset();
    return view;
  }

  // Moves a view's start to the row `from`, which must be one of the first `choices`.
  void advance(View& view, Operand from, Expr choices) {
    from.value = build_.index(from.integer(), choices, view.name);
    const Expr row = view.registers ? Expr{from.constant()} : from.integer();
    const Expr skipped = build_.binary(Operator::multiply, row, {view.row_words()});
    view.address = build_.binary(Operator::add, view.address, skipped);
  }

  View slice(View view, const Syntax& range) {
    const Operand from = part(range, 0);
    const Expr first = from.integer();
    const Operand to = part(range, 1);
    const Expr extent = view.rows();
    const std::optional<Int> length = fixed_length(view, range, first, to);
    advance(view, from, build_.binary(Operator::subtract, extent, {length.value_or(0) - 1}));
    if (!length) {
      view.changing_rows = build_.range(first, to.integer(), extent, view.name);
      return view;
    }
    if (*length > view.shape.front()) {
      assembly_.fail(range.position, fmt::format("a range of {} does not fit in the {} of '{}'",
                                                 *length, view.shape.front(), name_of(view)));
    }
    view.shape.front() = *length;
    view.changing_rows.reset();
    return view;
  }

  const std::string& name_of(const View& view) {
    return assembly_.program.expressions.names[view.name];
  }

  // Nothing for a range of memory whose length changes as the program runs.
  std::optional<Int> fixed_length(const View& view, const Syntax& range, Expr from, Operand to) {
    Operand length = std::move(to);
    length.value = build_.binary(Operator::subtract, length.integer(), from);
    length.position = range.position;
    if (!length.integer().constant()) {
      Int steps = 0;
      const auto known =
          assembly_.ask(range.position, [&] { return build_.cancelled(length.integer(), steps); });
      assembly_.spend(range.position, steps);
      if (known) length.value = Expr{*known};
      const bool changes = !variables_of(assembly_.program.expressions, length.integer()).empty();
      if (changes && !view.registers) return std::nullopt;
    }
    const Int count = length.constant();
    if (count < 0) assembly_.fail(range.position, "this range ends before it starts");
    return count;
  }

  Value entry(const Syntax& syntax, const Operand& list) {
    const Expr position = part(syntax, 1).integer();
    if (position.constant() && position.offset >= 0 && position.offset < list.entries()) {
      return list_entry(list.value, position.offset);
    }
    const Syntax& whole = syntax.parts[0];
    const int name = build_.name(whole.kind == Syntax::Kind::name ? whole.text : "list");
    Operand index = list;
    index.value = build_.index(position, {list.entries()}, name);
    const bool decimals = std::holds_alternative<Decimals>(list.value);
    return entry_at(list, decimals && position.constant() && !assembly_.in_table
                              ? Expr{index.constant()}
                              : index.integer());
  }

  void add_entry(ListBuilder& list, const Operand& entry) {
    if (!entry.is_decimal()) return list.add(Expr{entry.constant()});
    assembly_.need_format(2, entry.position, "a list of decimal numbers");
    list.add(entry.number());
  }

  Value listed_entries(const Syntax& syntax) {
    assembly_.spend_on_entries(syntax.position, std::ssize(syntax.parts));
    ListBuilder entries;
    for (std::size_t i = 0; i < syntax.parts.size(); ++i) add_entry(entries, part(syntax, i));
    return entries.list();
  }

  Value comprehended(const Syntax& syntax) {
    const Syntax& condition = syntax.parts[3];
    const Value source = entries_of(assembly_, syntax.parts[2], scope_);
    const Int size = list_size(source).value_or(0);
    // A range has been counted, and its list goes when this one is made.
    if (syntax.parts[2].kind != Syntax::Kind::range)
      assembly_.spend_on_entries(syntax.position, size);
    assembly_.work.enter_list();
    ListBuilder entries;
    for (Int i = 0; i < size; ++i) {
      const Scope inner = with_name(scope_, syntax.parts[1].text, list_entry(source, i));
      if (condition.kind == Syntax::Kind::absent ||
          Operand(assembly_, condition, inner).constant() != 0) {
        add_entry(entries, {assembly_, syntax.parts[0], inner});
      }
    }
    assembly_.work.leave_list();
    return entries.list();
  }

  AssemblyState& assembly_;
  ExpressionBuilder& build_;
  const Scope& scope_;
};

}  // namespace

Value value_of(AssemblyState& assembly, const Syntax& syntax, const Scope& scope) {
  assembly.spend(syntax.position);
  if (++assembly.evaluation_depth > most_evaluation_depth) {
    assembly.fail(syntax.position, fmt::format("an expression may nest {} deep with the functions "
                                               "that it calls",
                                               most_evaluation_depth));
  }
  if (scope && scope->count > most_names) {
    assembly.fail(syntax.position, fmt::format("more than {} names are in sight", most_names));
  }
  Value value = Evaluator(assembly, scope).evaluate(syntax);
  --assembly.evaluation_depth;
  const auto* view = std::get_if<View>(&value);
  const Expr* expr = view != nullptr ? &view->address : std::get_if<Expr>(&value);
  const int row_terms = view != nullptr ? assembly.build.size(view->rows()) : 0;
  if (expr != nullptr && assembly.build.size(*expr) + row_terms > most_expression_terms) {
    assembly.fail(syntax.position,
                  fmt::format("an expression may have {} terms; name a part of it with 'let'",
                              most_expression_terms));
  }
  return value;
}

Value entry_at(const Operand& list, Expr position) {
  AssemblyState& assembly = *list.assembly;
  const auto* decimals = std::get_if<Decimals>(&list.value);
  if (decimals == nullptr) return assembly.build.lookup(list.list(), position);
  return decimal_term(assembly, list.position,
                      {.kind = DecimalTerm::Kind::entry, .expr = position, .list = *decimals});
}

Value entries_of(AssemblyState& assembly, const Syntax& syntax, const Scope& scope) {
  if (syntax.kind != Syntax::Kind::range) {
    const Operand list(assembly, syntax, scope);
    if (!list_size(list.value)) list.mismatch("a list");
    return list.value;
  }
  const Int from = Operand(assembly, syntax.parts[0], scope).constant();
  const Int to = std::max(from, Operand(assembly, syntax.parts[1], scope).constant());
  Int count = 0;
  if (__builtin_sub_overflow(to, from, &count) || count > most_list_entries) {
    assembly.fail(syntax.position,
                  fmt::format("a list or an 'unroll' may have {} entries", most_list_entries));
  }
  assembly.spend_on_entries(syntax.position, count);
  std::vector<Int> entries(count);
  for (Int i = 0; i < count; ++i) entries[i] = from + i;
  return list_value(std::move(entries));
}

std::vector<std::string> names_in_sight(const AssemblyState& assembly, const Scope& scope) {
  std::vector<std::string> names;
  for (const Binding* binding = scope.get(); binding != nullptr; binding = binding->outer.get()) {
    names.push_back(binding->name);
  }
  names.insert(names.end(), {"dims", "inf", "infinity", "pi"});
  for (const auto& global : assembly.globals) names.push_back(global.first);
  for (const auto& function : assembly.environment.functions) names.push_back(function.first);
  for (std::string& name : function_names(Language::kernel)) names.push_back(std::move(name));
  return names;
}

}  // namespace ringsim
