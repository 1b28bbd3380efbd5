#include "sim/task/formula/formula_builder.hpp"

#include <array>

#include "isa/assembler/assemble.hpp"
#include "isa/base/strings.hpp"

namespace ringsim::formula {

Context Context::with(std::string name, Value value) const {
  return {std::make_shared<const Name>(Name{std::move(name), std::move(value), scope}), counters,
          guard};
}

const Value* Context::find(std::string_view name) const {
  for (const Name* known = scope.get(); known != nullptr; known = known->outer.get()) {
    if (known->text == name) return &known->value;
  }
  return nullptr;
}

void FormulaBuilder::fail(Position position, std::string_view message) const {
  throw located(graph_.files, {position}, Error::Kind::input, message);
}

void FormulaBuilder::mismatch(const Placed& placed, std::string_view wanted) const {
  constexpr std::array kinds{"an integer", "a decimal number", "a text",
                             "a list",     "a whole array",    "a function"};
  const auto* decimal = std::get_if<Decimal>(&placed.value);
  const bool complex = decimal != nullptr && decimal->number.complex;
  fail(placed.position, fmt::format("expected {}, found {}", wanted,
                                    complex ? "a complex number" : kinds[placed.value.index()]));
}

Integer FormulaBuilder::integer(Int number) {
  return {graph_.number(static_cast<double>(number)), number};
}

Decimal FormulaBuilder::decimal(double number) {
  return {{algebra_.constant(graph_.number(number))}};
}

Integer FormulaBuilder::as_integer(const Placed& placed) const {
  if (const auto* integer = std::get_if<Integer>(&placed.value)) return *integer;
  mismatch(placed, std::holds_alternative<Decimal>(placed.value) ? "an integer (floor makes one)"
                                                                 : "an integer");
}

Int FormulaBuilder::as_known(const Placed& placed) const {
  if (const auto known = as_integer(placed).known) return *known;
  fail(placed.position, "this must be the same for all entries and nodes");
}

Number FormulaBuilder::as_number(const Placed& placed) {
  if (const auto* decimal = std::get_if<Decimal>(&placed.value)) return decimal->number;
  const auto* integer = std::get_if<Integer>(&placed.value);
  if (integer == nullptr) mismatch(placed, "a number");
  if (integer->rounded_down) {
    fail(placed.position,
         "this divides two integers, which rounds down; write 1.0 * a / b for the fraction, or "
         "floor(a / b) if that is what you mean");
  }
  if (integer->known) return {algebra_.constant(integer->ref)};
  return {algebra_.of_test({integer->ref, integer->doubt})};
}

Real FormulaBuilder::as_real(const Placed& placed) {
  const Number number = as_number(placed);
  if (number.complex) mismatch(placed, "a real number (re, im and abs make one)");
  return number.re;
}

double FormulaBuilder::as_constant(const Placed& placed) {
  const auto* integer = std::get_if<Integer>(&placed.value);
  const Ref value = integer != nullptr ? integer->ref : as_real(placed).value;
  if (const auto known = graph_.constant(value)) return *known;
  fail(placed.position, "this must be the same for all entries and nodes");
}

std::string FormulaBuilder::as_message(std::span<const Syntax> pieces, const Context& context) {
  std::string message;
  for (const Syntax& syntax : pieces) {
    const Placed piece = of(syntax, context);
    if (const auto* text = std::get_if<std::string>(&piece.value)) {
      message += *text;
    } else if (const auto* list = std::get_if<List>(&piece.value)) {
      const Constant entries = list->integers ? Constant(*list->integers) : Constant(list->entries);
      message += "[" + ringsim::to_text(entries) + "]";
    } else if (std::holds_alternative<Integer>(piece.value)) {
      message += std::to_string(as_known(piece));
    } else {
      message += fmt::format("{}", as_constant(piece));
    }
  }
  return message;
}

Placed FormulaBuilder::of(const Syntax& syntax, const Context& context) {
  if (++steps_ > most_steps || depth_ >= most_call_depth) {
    fail(syntax.position,
         fmt::format("a problem's expressions may take {} steps and nest {} deep, with the "
                     "functions that they call",
                     most_steps, most_call_depth));
  }
  ++depth_;
  try {
    Placed placed{evaluated(syntax, context), syntax.position};
    --depth_;
    return placed;
  } catch (const Error& error) {
    --depth_;
    if (error.where.empty()) fail(syntax.position, error.what());
    throw;
  }
}

Value FormulaBuilder::evaluated(const Syntax& syntax, const Context& context) {
  using Kind = Syntax::Kind;
  switch (syntax.kind) {
    case Kind::integer: return integer(syntax.integer);
    case Kind::decimal: return decimal(syntax.decimal);
    case Kind::text: return syntax.text;
    case Kind::name: return named(syntax, context);
    case Kind::unary: return negated(syntax, context);
    case Kind::binary: {
      if (syntax.text == "and" || syntax.text == "or") return logical(syntax, context);
      const Placed left = of(syntax.parts[0], context);
      return combined(syntax.text, left, of(syntax.parts[1], context));
    }
    case Kind::conditional: return chosen(syntax, context);
    case Kind::call: return called(syntax, context);
    case Kind::index: return indexed(syntax, context);
    case Kind::list:
    case Kind::comprehension: return listed_entries(syntax, context);
    case Kind::function: return Function{&syntax, context.scope};
    default:
      fail(syntax.position,
           "a range belongs in a total, as in sum(j in 0..n, x[j]), or on the left of 'holds'");
  }
}

Value FormulaBuilder::named(const Syntax& syntax, const Context& context) {
  const std::string& name = syntax.text;
  if (const Value* value = context.find(name)) {
    const auto* array = std::get_if<WholeArray>(value);
    if (array == nullptr || !formulas_.variables[array->variable].extents.empty()) return *value;
    return entry(array->variable, {}, syntax.position, context.guard);
  }
  if (const auto number = named_number(name)) return decimal(*number);
  if (name == "I") return Decimal{{{}, algebra_.exact(Ref::one), true}};
  std::vector<std::string> known = function_names(Language::problem);
  known.insert(known.end(), {"pi", "inf", "infinity"});
  for (const Name* other = context.scope.get(); other != nullptr; other = other->outer.get()) {
    known.push_back(other->text);
  }
  std::string hint = name.size() > 1 ? did_you_mean(name, known) : "";
  if (name == "node") hint = "; only a layout knows of nodes";
  if (name == "i" || name == "j") {
    hint = "; an index comes from the left side or from a total, and the imaginary unit is I";
  }
  fail(syntax.position, fmt::format("unknown name '{}'{}", name, hint));
}

void FormulaBuilder::spend(Int steps) {
  if (steps > most_steps - steps_) {
    throw input_error("a problem's expressions may take {} steps", most_steps);
  }
  steps_ += static_cast<int>(steps);
}

Value FormulaBuilder::list_of(Arguments entries) {
  std::vector<Int> integers;
  std::vector<double> decimals;
  for (const Placed& entry : entries) {
    decimals.push_back(as_constant(entry));
    if (std::holds_alternative<Integer>(entry.value)) integers.push_back(as_known(entry));
  }
  return integers.size() == entries.size() ? List(std::move(integers)) : List(std::move(decimals));
}

std::vector<Placed> FormulaBuilder::entries_of(const Placed& list) {
  const auto* own = std::get_if<List>(&list.value);
  if (own == nullptr) mismatch(list, "a list");
  spend(std::ssize(own->entries));
  std::vector<Placed> entries;
  entries.reserve(own->entries.size());
  for (std::size_t i = 0; i < own->entries.size(); ++i) {
    entries.push_back(
        {own->integers ? Value(integer((*own->integers)[i])) : decimal(own->entries[i]),
         list.position});
  }
  return entries;
}

std::vector<Placed> FormulaBuilder::entries_of(const Syntax& syntax, const Context& context) {
  if (syntax.kind != Syntax::Kind::range) return entries_of(of(syntax, context));
  std::vector<Placed> entries;
  const Int end = as_known(of(syntax.parts[1], context));
  for (Int i = as_known(of(syntax.parts[0], context)); i < end; ++i) {
    entries.push_back({integer(i), syntax.position});
  }
  return entries;
}

Value FormulaBuilder::listed_entries(const Syntax& syntax, const Context& context) {
  std::vector<Placed> entries;
  if (syntax.kind == Syntax::Kind::list) {
    entries.reserve(syntax.parts.size());
    for (const Syntax& part : syntax.parts) entries.push_back(of(part, context));
    return list_of(entries);
  }
  for (Placed& source : entries_of(syntax.parts[2], context)) {
    const Context inner = context.with(syntax.parts[1].text, std::move(source.value));
    const Syntax& condition = syntax.parts[3];
    if (condition.kind != Syntax::Kind::absent && as_known(of(condition, inner)) == 0) continue;
    entries.push_back(of(syntax.parts[0], inner));
  }
  return list_of(entries);
}

// A built-in function is hidden only by another function, so `sum` is free for other use.
Value FormulaBuilder::called(const Syntax& syntax, const Context& context) {
  const Syntax& callee = syntax.parts[0];
  const Value* own = callee.kind == Syntax::Kind::name ? context.find(callee.text) : nullptr;
  if (own == nullptr || !std::holds_alternative<Function>(*own)) {
    if (auto result = call_builtin(syntax, context)) return *std::move(result);
  }
  const Placed called = of(callee, context);
  const auto* function = std::get_if<Function>(&called.value);
  if (function == nullptr) mismatch(called, "a function (an index goes in square brackets)");
  const std::vector<Syntax>& parts = function->syntax->parts;
  if (syntax.parts.size() != parts.size()) {
    fail(syntax.position,
         fmt::format("this function takes {}, not {}", counted(std::ssize(parts) - 1, "argument"),
                     syntax.parts.size() - 1));
  }
  Context inner{function->scope, context.counters, context.guard};
  for (std::size_t i = 1; i < parts.size(); ++i) {
    inner = inner.with(parts[i - 1].text, of(syntax.parts[i], context).value);
  }
  return of(parts.back(), inner).value;
}

}  // namespace ringsim::formula
