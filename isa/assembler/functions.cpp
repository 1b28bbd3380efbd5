// The functions of function_table.hpp, as a kernel calls them: on its views of memory, and on
// integers that change as the program runs.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "isa/assembler/function_table.hpp"
#include "isa/assembler/state.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

using Arguments = std::span<const Operand>;

// `kind` is a letter of FunctionRow::takes.
Constant known_argument(const Operand& operand, char kind) {
  if (kind == 'p') return operand.positive();
  if (kind == 'n') {
    const Int number = operand.constant();
    if (number >= 0) return number;
    throw input_error("this function takes no negative number, such as {}", number);
  }
  operand.assembly->spend_on_entries(operand.position, operand.entries());
  return kind == 'l' ? *operand.list() : *to_constant(operand.value);
}

Value call_with_known(AssemblyState& assembly, const FunctionRow& function, Arguments in) {
  std::vector<Constant> known;
  for (const Operand& argument : in) {
    known.push_back(known_argument(argument, function.takes[known.size()]));
  }
  const auto spend = [&](Int entries) { assembly.spend_on_entries(in.back().position, entries); };
  return to_value(function.of_known(known, spend));
}

Value length_of(AssemblyState& /*assembly*/, Arguments in) {
  if (const auto size = list_size(in[0].value)) return Expr{*size};
  return in[0].any_view().rows();
}

Value split_view(AssemblyState& assembly, Arguments in) {
  View view = in[0].any_view();
  const Int piece = in[1].positive();
  const Int whole = view.changing_rows ? view.row_words() : view.words();
  if (whole % piece != 0) {
    throw input_error("{}{} words do not split into pieces of {}",
                      view.changing_rows ? "rows of " : "", whole, piece);
  }
  if (view.changing_rows) {
    view.changing_rows = assembly.build.binary(Operator::multiply, view.rows(), {whole / piece});
  }
  view.shape = {view.words() / piece, piece};
  return view;
}

Value sums_in_group(AssemblyState& assembly, Arguments in) {
  const Torus group = in[1].group();
  assembly.spend_on_entries(in[0].position, in[0].entries());
  std::vector<Int> sums{0};
  for (const Int stride : *in[0].list())
    sums.push_back(group.plus(sums.back(), group.offset_of(stride)));
  return list_value(std::move(sums));
}

// Two offsets, digit by digit.
template <Operator Op>
Value in_group(AssemblyState& assembly, Arguments in) {
  using enum Operator;
  ExpressionBuilder& build = assembly.build;
  const Torus group = in[2].group();
  const auto offset = [&](const Operand& stride) {
    const Expr value = stride.integer();
    if (group.is_ring()) return value;
    return value.constant() ? Expr{group.offset_of(value.offset)}
                            : build.index(value, {group.nodes()}, build.name("the nodes"));
  };
  const Expr x = offset(in[0]);
  const Expr y = offset(in[1]);
  Expr result;
  Int weight = 1;
  for (const Int extent : group.extents()) {
    const Expr whole =
        build.binary(Op, build.binary(divide, x, {weight}), build.binary(divide, y, {weight}));
    const Expr digit = build.binary(remainder, whole, {extent});
    result = build.binary(add, result, build.binary(multiply, digit, {weight}));
    weight *= extent;
  }
  return result;
}

enum class Half : std::uint8_t { tour, leaps, half_leaps };

template <Half Which>
Value regular_strides(AssemblyState& assembly, Arguments in) {
  const Torus group = in[1].group();
  const Int k = in[0].positive();
  if (k > group.nodes())
    throw input_error("a base has at most {} offsets, not {}", group.nodes(), k);
  auto strides = Which == Half::tour ? group.tour(k) : group.leaps(k, Which == Half::half_leaps);
  assembly.spend_on_entries(in[0].position, std::ssize(strides));
  return list_value(std::move(strides));
}

// A torus has no extent in the dimensions that it lacks, so there the coordinate is 0.
Value coordinate_of(AssemblyState& assembly, Arguments in) {
  using enum Operator;
  ExpressionBuilder& build = assembly.build;
  const Expr node = in[0].integer();
  const Int wanted = in[1].constant();
  if (wanted < 0) assembly.fail(in[1].position, "dimensions count from 0");
  const std::vector<Int>& extents = assembly.torus->extents();
  if (wanted >= std::ssize(extents)) return Expr{};
  Int weight = 1;
  for (Int i = 0; i < wanted; ++i) weight *= extents[i];
  Expr place = build.binary(divide, node, {weight});
  if (assembly.torus->is_gray()) {
    place = build.binary(add, place, build.binary(divide, node, {2 * weight}));
  }
  return build.binary(remainder, place, {extents[wanted]});
}

// An integer stays as it is.
Value rounded(const Operand& operand, double (*to_whole)(double)) {
  if (!operand.is_decimal()) return operand.integer();
  const double whole = to_whole(operand.number());
  if (std::abs(whole) >= 0x1p63) throw input_error("{} does not fit in 64 bits", whole);
  return Expr{static_cast<Int>(whole)};
}

// For an exponent that changes: the controller looks the power up among all that fit.
Value changing_power(AssemblyState& assembly, Int base, Expr exponent) {
  std::vector<Int> powers{1};
  while (powers.back() <= std::numeric_limits<Int>::max() / base)
    powers.push_back(powers.back() * base);
  assembly.work.spend_on_entries(std::ssize(powers));
  ExpressionBuilder& build = assembly.build;
  const Expr index =
      build.index(exponent, {std::ssize(powers)}, build.name(fmt::format("pow({}, n)", base)));
  return build.lookup(std::get<List>(list_value(std::move(powers))), index);
}

Value power_of(AssemblyState& assembly, Arguments in) {
  using enum Operator;
  constexpr Int most_factors = 64;
  ExpressionBuilder& build = assembly.build;
  const Expr base = in[0].integer();
  if (const Expr exponent = in[1].integer();
      base.constant() && !exponent.constant() && assembly.format_at(in[1].position) > 1) {
    if (base.offset > 1) return changing_power(assembly, base.offset, exponent);
    if (base.offset == -1) return build.select(build.binary(remainder, exponent, {2}), {-1}, {1});
  }
  const Int exponent = in[1].constant();
  if (exponent < 0) return decimal_call(*find_function("pow"), in[1].position, in[0], &in[1]);
  if (base.constant() || exponent > most_factors) {
    return Expr{integer_power(in[0].constant(), exponent)};
  }
  Expr power{1};
  for (Int i = 0; i < exponent; ++i) power = build.binary(multiply, power, base);
  return power;
}

Value quotient_rounded_up(AssemblyState& assembly, Arguments in) {
  const auto negated = [&](Expr expr) {
    return assembly.build.binary(Operator::subtract, {}, expr);
  };
  const Expr dividend = negated(in[0].integer());
  return negated(assembly.build.binary(Operator::divide, dividend, in[1].integer()));
}

struct KernelFunction {
  std::string_view name;
  Value (*call)(AssemblyState& assembly, Arguments in);
};

constexpr auto kernel_functions = std::to_array<KernelFunction>({
    {"len", length_of},
    {"words", [](AssemblyState&, Arguments in) -> Value { return in[0].words(); }},
    {"shape", [](AssemblyState&, Arguments in) { return list_value(in[0].view().shape); }},
    {"split", split_view},
    {"sums", sums_in_group},
    {"pow", power_of},
    {"coordinate", coordinate_of},
    {"ceil_div", quotient_rounded_up},
    {"given",
     [](AssemblyState& assembly, Arguments in) -> Value {
       const Environment& world = assembly.environment;
       const std::string& name = in[0].text();
       return Expr{world.parameters.contains(name) && !world.chosen.contains(name) ? 1 : 0};
     }},
    {"free_words",
     [](AssemblyState& assembly, Arguments) -> Value {
       return Expr{assembly.environment.memory_words - assembly.next_address};
     }},
    {"plus", in_group<Operator::add>},
    {"minus", in_group<Operator::subtract>},
    {"tour", regular_strides<Half::tour>},
    {"leaps", regular_strides<Half::leaps>},
    {"half_leaps", regular_strides<Half::half_leaps>},
    {"boxes",
     [](AssemblyState& assembly, Arguments in) {
       assembly.spend(in[0].position, assembly.program.nodes / 16);
       return list_value(in[0].group().boxes());
     }},
    {"same",
     [](AssemblyState&, Arguments in) -> Value {
       const bool same_start = in[0].any_memory().address == in[1].any_memory().address;
       return Expr{same_start && in[0].words() == in[1].words() ? 1 : 0};
     }},
    {"abs",
     [](AssemblyState& assembly, Arguments in) -> Value {
       const Expr negated = assembly.build.binary(Operator::subtract, {}, in[0].integer());
       return assembly.build.binary(Operator::maximum, in[0].integer(), negated);
     }},
    {"floor", [](AssemblyState&,
                 Arguments in) { return rounded(in[0], [](double x) { return std::floor(x); }); }},
    {"ceil",
     [](AssemblyState&, Arguments in) {
       in[0].warn_of_fraction(true);
       return rounded(in[0], [](double x) { return std::ceil(x); });
     }},
    {"round",
     [](AssemblyState&, Arguments in) {
       in[0].warn_of_fraction(true);
       return rounded(in[0], [](double x) { return std::round(x); });
     }},
});

Value call_host(Work& work, const HostFunction& function, Arguments in) {
  constexpr Int steps_a_call = 8;
  work.spend(steps_a_call);
  std::vector<Constant> constants;
  for (const Operand& argument : in) {
    if (const auto size = list_size(argument.value)) work.spend_on_entries(*size);
    auto constant = to_constant(argument.value);
    constants.push_back(constant ? *std::move(constant) : argument.constant());
  }
  Value result = to_value(function(constants));
  if (const auto* list = std::get_if<List>(&result)) work.spend_on_entries(std::ssize(**list));
  return result;
}

Value call_function(AssemblyState& assembly, const FunctionRow& function, Position position,
                    Arguments in) {
  if (function.of_known != nullptr && in.size() <= function.takes.size()) {
    return call_with_known(assembly, function, in);
  }
  if (const auto op = operator_of_total(function.name)) {
    Operand total = in.front();
    for (const Operand& term : in.subspan(1)) add_to_total(*op, total, term);
    return total.value;
  }
  const auto* const own =
      std::find_if(kernel_functions.begin(), kernel_functions.end(),
                   [&](const KernelFunction& one) { return one.name == function.name; });
  const bool decimals = std::any_of(in.begin(), in.end(), std::mem_fn(&Operand::is_decimal));
  if (own == kernel_functions.end() || (decimals && function.value != nullptr)) {
    return decimal_call(function, position, in[0], in.size() > 1 ? &in[1] : nullptr);
  }
  return own->call(assembly, in);
}

}  // namespace

void add_to_total(Operator op, Operand& total, const Operand& term) {
  AssemblyState& assembly = *total.assembly;
  if (total.is_decimal() || term.is_decimal()) {
    const DecimalFunction* join = op == Operator::minimum   ? find_function("min")
                                  : op == Operator::maximum ? find_function("max")
                                  : op == Operator::add     ? find_decimal_function("+", 2)
                                                            : find_decimal_function("*", 2);
    total.value = decimal_call(*join, term.position, total, &term);
    return;
  }
  const Expr so_far = total.integer();
  total.value = assembly.build.binary(op, so_far, term.integer());
  if (assembly.build.size(total.integer()) > most_expression_terms) {
    assembly.fail(term.position,
                  fmt::format("an expression may have {} terms", most_expression_terms));
  }
}

std::optional<Value> call_builtin(AssemblyState& assembly, const Syntax& name,
                                  Arguments arguments) {
  if (const FunctionRow* function = find_function(name.text)) {
    if (function->format > 1) {
      assembly.need_format(function->format, name.position, "'" + name.text + "'");
    }
    if (const auto misuse = misuse_of(*function, Language::kernel, arguments.size())) {
      assembly.fail(name.position, *misuse);
    }
    return assembly.ask(name.position, [&] {
      return call_function(assembly, *function, name.position, arguments);
    });
  }
  const auto host = assembly.environment.functions.find(name.text);
  if (host == assembly.environment.functions.end()) return std::nullopt;
  return assembly.ask(name.position,
                      [&] { return call_host(assembly.work, host->second, arguments); });
}

}  // namespace ringsim
