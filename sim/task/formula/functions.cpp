// The functions of isa/assembler/function_table.hpp, as a problem file calls them: on indices and
// on the entries of arrays, with their rounding bounds.
#include <algorithm>
#include <array>
#include <numeric>

#include "sim/task/formula/formula_builder.hpp"

namespace ringsim::formula {
namespace {

Op op_of_total(Operator op) {
  if (op == Operator::add) return Op::add;
  if (op == Operator::multiply) return Op::multiply;
  return op == Operator::minimum ? Op::minimum : Op::maximum;
}

}  // namespace

struct FormulaBuilder::Builtin {
  std::string_view name;
  Value (*call)(FormulaBuilder& self, Arguments in);
};

// `kind` is a letter of FunctionRow::takes.
Constant FormulaBuilder::known_argument(const Placed& argument, char kind) {
  if (kind == 'n' || kind == 'p') {
    const Int number = as_known(argument);
    const Int least = kind == 'p' ? 1 : 0;
    if (number >= least) return number;
    fail(argument.position, fmt::format("this must be {} or more, not {}", least, number));
  }
  const auto* list = std::get_if<List>(&argument.value);
  if (list == nullptr && std::holds_alternative<WholeArray>(argument.value)) {
    fail(argument.position,
         "expected a list, found a whole array; a total over an array names its index, as in "
         "sum(j in 0..n, x[j])");
  }
  if (list == nullptr) mismatch(argument, "a list");
  if (kind == 'l' && !list->integers) mismatch(argument, "a list of integers");
  spend(std::ssize(list->entries));
  return list->integers ? Constant(*list->integers) : Constant(list->entries);
}

Value FormulaBuilder::call_with_known(const FunctionRow& function, Arguments in) {
  if (in.size() > function.takes.size()) {
    fail(in.back().position, fmt::format("only in a kernel does '{}' take this", function.name));
  }
  std::vector<Constant> known;
  for (const Placed& argument : in) {
    known.push_back(known_argument(argument, function.takes[known.size()]));
  }
  const Constant result = function.of_known(known, [&](Int entries) { spend(entries); });
  if (const auto* number = std::get_if<Int>(&result)) return integer(*number);
  if (const auto* number = std::get_if<double>(&result)) return decimal(*number);
  if (const auto* integers = std::get_if<std::vector<Int>>(&result)) return List(*integers);
  return List(std::get<std::vector<double>>(result));
}

Value FormulaBuilder::total_of(Op op, Arguments in) {
  const bool extreme = op == Op::minimum || op == Op::maximum;
  if (extreme && in.empty()) throw input_error("this range is empty");
  Placed result = extreme ? in.front() : Placed{integer(op == Op::add ? 0 : 1), {}};
  for (const Placed& next : in) {
    if (!extreme) {
      result = {combined(op == Op::add ? "+" : "*", result, next), next.position};
    } else if (std::holds_alternative<Integer>(result.value) &&
               std::holds_alternative<Integer>(next.value)) {
      result.value = of_integers(op, as_integer(result), as_integer(next));
    } else if (const Real first = as_real(result); &next != in.data()) {
      result.value = Decimal{{algebra_.extreme(op, first, as_real(next))}};
    }
  }
  return result.value;
}

// Halves go away from zero.
Integer FormulaBuilder::nearest(const Placed& placed) {
  if (std::holds_alternative<Integer>(placed.value)) return floored(placed);
  const Real x = as_real(placed);
  if (const auto known = graph_.constant(x.value))
    return of_test({graph_.number(std::round(*known))});
  const Test size = algebra_.floor(algebra_.add(algebra_.abs(x), decimal(0.5).number.re));
  const Ref negative = graph_(Op::less, x.value, Ref::zero);
  return of_test(
      {graph_(Op::select, negative, graph_(Op::negate, size.value), size.value), size.doubt});
}

// A kernel forms log2 and tan as quotients, so their bound is a quotient's. But a quotient can miss
// a whole number by a hair, which floor and ceil would magnify, so the value comes from `op`.
Value FormulaBuilder::with_value(Real bound, Op op, const Placed& argument) {
  bound.value = graph_(op, as_real(argument).value);
  return Decimal{{graph_[bound.value].reads ? bound : algebra_.constant(bound.value)}};
}

Integer FormulaBuilder::floored(const Placed& placed) {
  const auto* whole = std::get_if<Integer>(&placed.value);
  if (whole == nullptr) return of_test(algebra_.floor(as_real(placed)));
  return {whole->ref, whole->known, whole->doubt};
}

// A torus has no extent in the dimensions that it lacks, so there the coordinate is 0.
Integer FormulaBuilder::coordinate(const Placed& node, const Placed& dimension) {
  const Int wanted = as_known(dimension);
  if (wanted < 0) fail(dimension.position, "dimensions count from 0");
  const std::vector<Int>& extents = torus.extents();
  if (wanted >= std::ssize(extents)) return integer(0);
  const Int weight =
      std::accumulate(extents.begin(), extents.begin() + wanted, Int{1}, std::multiplies());
  const auto divided = [&](Int divisor) {
    return of_integers(Op::quotient, as_integer(node), integer(divisor));
  };
  const Integer place = torus.is_gray() ? of_integers(Op::add, divided(weight), divided(2 * weight))
                                        : divided(weight);
  return of_integers(Op::remainder, place, integer(extents[wanted]));
}

std::span<const FormulaBuilder::Builtin> FormulaBuilder::builtins() {
  using M = FormulaBuilder;
  using In = Arguments;
  static constexpr auto real = [](Real value) -> Value { return Decimal{{value}}; };
  static constexpr auto function = [](M& m, Op op, const Placed& x) {
    return m.algebra_.function(op, m.as_real(x));
  };
  static constexpr auto minus = [](M& m, const Placed& x) {
    return Placed{m.combined("-", {m.integer(0), x.position}, x), x.position};
  };
  static const std::vector<Builtin> table{
      {"abs",
       [](M& m, In in) {
         if (std::holds_alternative<Integer>(in[0].value)) {
           return m.total_of(Op::maximum, std::array{in[0], minus(m, in[0])});
         }
         return real(m.algebra_.abs(m.as_number(in[0])));
       }},
      {"re", [](M& m, In in) { return real(m.as_number(in[0]).re); }},
      {"im", [](M& m, In in) { return real(m.as_number(in[0]).im); }},
      {"conj",
       [](M& m, In in) -> Value {
         const Number z = m.as_number(in[0]);
         return Decimal{{z.re, m.algebra_.negate(z.im), z.complex}};
       }},
      {"sqrt", [](M& m, In in) { return real(m.algebra_.sqrt(m.as_real(in[0]))); }},
      {"pow", [](M& m, In in) { return m.raised(in[0], in[1]); }},
      {"exp", [](M& m, In in) -> Value { return Decimal{m.algebra_.exp(m.as_number(in[0]))}; }},
      {"log", [](M& m, In in) { return real(function(m, Op::log, in[0])); }},
      {"log2",
       [](M& m, In in) {
         const Real two = m.algebra_.function(Op::log, m.decimal(2).number.re);
         return m.with_value(m.algebra_.divide(function(m, Op::log, in[0]), two), Op::log2, in[0]);
       }},
      {"sin", [](M& m, In in) { return real(function(m, Op::sin, in[0])); }},
      {"cos", [](M& m, In in) { return real(function(m, Op::cos, in[0])); }},
      {"tan",
       [](M& m, In in) {
         const Real sine = function(m, Op::sin, in[0]);
         return m.with_value(m.algebra_.divide(sine, function(m, Op::cos, in[0])), Op::tan, in[0]);
       }},
      {"atan",
       [](M& m, In in) {
         return real(m.algebra_.atan2(m.as_real(in[0]), m.decimal(1).number.re));
       }},
      {"atan2",
       [](M& m, In in) { return real(m.algebra_.atan2(m.as_real(in[0]), m.as_real(in[1]))); }},
      {"floor", [](M& m, In in) -> Value { return m.floored(in[0]); }},
      {"ceil",
       [](M& m, In in) { return minus(m, {m.floored(minus(m, in[0])), in[0].position}).value; }},
      {"ceil_div",
       [](M& m, In in) {
         const Integer down =
             m.of_integers(Op::quotient, m.as_integer(minus(m, in[0])), m.as_integer(in[1]));
         return minus(m, {m.floored({down, in[0].position}), in[0].position}).value;
       }},
      {"round", [](M& m, In in) -> Value { return m.nearest(in[0]); }},
      {"coordinate", [](M& m, In in) -> Value { return m.coordinate(in[0], in[1]); }},
      {"len",
       [](M& m, In in) -> Value {
         if (const auto* list = std::get_if<List>(&in[0].value)) {
           return m.integer(std::ssize(list->entries));
         }
         const auto* array = std::get_if<WholeArray>(&in[0].value);
         if (array == nullptr) m.mismatch(in[0], "a list or an array");
         return m.integer(m.formulas_.variables[array->variable].rows());
       }},
      {"shape",
       [](M& m, In in) -> Value {
         const auto* array = std::get_if<WholeArray>(&in[0].value);
         if (array == nullptr) m.mismatch(in[0], "an array");
         const std::vector<Int>& extents = m.formulas_.variables[array->variable].extents;
         return List(extents);
       }},
      {"sort", [](M& m, In in) { return m.sorted(in[0]); }},
      {"random_integer",
       [](M& m, In in) {
         return m.drawn({true, std::get<Int>(m.known_argument(in[0], 'p'))}, in[0].position);
       }},
  };
  return table;
}

std::optional<Value> FormulaBuilder::call_builtin(const Syntax& call, const Context& context) {
  const Syntax& name = call.parts[0];
  const FunctionRow* function =
      name.kind == Syntax::Kind::name ? find_function(name.text) : nullptr;
  if (function == nullptr) return std::nullopt;
  const std::span<const Syntax> parts = std::span(call.parts).subspan(1);
  if (const auto misuse = misuse_of(*function, Language::problem, parts.size())) {
    fail(call.position, *misuse);
  }
  if (name.text == "random_fraction") return drawn({false}, call.position);
  const std::optional<Operator> total = operator_of_total(name.text);
  if (total && parts.size() > 1 && parts[0].kind == Syntax::Kind::counter) {
    return shared_total(op_of_total(*total), parts, context);
  }

  std::vector<Placed> arguments;
  for (const Syntax& part : parts) arguments.push_back(of(part, context));
  if (total && parts.size() > 1) return total_of(op_of_total(*total), arguments);
  if (function->of_known != nullptr) return call_with_known(*function, arguments);
  const auto named = [&](const Builtin& builtin) { return builtin.name == name.text; };
  return std::find_if(builtins().begin(), builtins().end(), named)->call(*this, arguments);
}

}  // namespace ringsim::formula
