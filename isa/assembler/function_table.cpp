#include "isa/assembler/function_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include "isa/base/strings.hpp"

namespace ringsim {
namespace {

using Known = std::span<const Constant>;

constexpr std::size_t any_number = 1000;

Int integer_in(Known in, std::size_t i) { return std::get<Int>(in[i]); }

// Calls `action` with the entries of a list of either kind.
template <class Action>
Constant of_entries(const Constant& list, const Action& action) {
  const auto* decimals = std::get_if<std::vector<double>>(&list);
  return decimals != nullptr ? Constant(action(*decimals))
                             : Constant(action(std::get<std::vector<Int>>(list)));
}

Int joined_entries(Operator op, Int a, Int b) { return apply(op, a, b); }
double joined_entries(Operator op, double a, double b) {
  return apply(*find_decimal_function(op == Operator::add ? "+" : "*", 2), a, b);
}

template <Operator Op>
Constant total_of_list(Known in, const SpendOnEntries& /*spend*/) {
  return of_entries(in[0], []<class Number>(const std::vector<Number>& entries) {
    Number total = Op == Operator::add ? 0 : 1;
    for (const Number entry : entries) total = joined_entries(Op, total, entry);
    return total;
  });
}

Constant running_sums(Known in, const SpendOnEntries& /*spend*/) {
  return of_entries(in[0], []<class Number>(const std::vector<Number>& entries) {
    std::vector<Number> sums{0};
    for (const Number entry : entries) {
      sums.push_back(joined_entries(Operator::add, sums.back(), entry));
    }
    return sums;
  });
}

template <class Number>
Int place_of_extreme(const std::vector<Number>& entries, Operator op) {
  if (entries.empty()) throw input_error("the list is empty");
  return (op == Operator::minimum ? std::min_element(entries.begin(), entries.end())
                                  : std::max_element(entries.begin(), entries.end())) -
         entries.begin();
}

template <Operator Op>
Constant extreme_of_list(Known in, const SpendOnEntries& /*spend*/) {
  return of_entries(in[0],
                    [](const auto& entries) { return entries[place_of_extreme(entries, Op)]; });
}

Constant least_places(Known in, const SpendOnEntries& /*spend*/) {
  return of_entries(in[0], [&](const auto& entries) -> Constant {
    if (in.size() == 1) return place_of_extreme(entries, Operator::minimum);
    std::vector<Int> places(entries.size());
    std::iota(places.begin(), places.end(), 0);
    std::sort(places.begin(), places.end(),
              [&](Int x, Int y) { return std::pair(entries[x], x) < std::pair(entries[y], y); });
    places.resize(std::min(integer_in(in, 1), static_cast<Int>(places.size())));
    return places;
  });
}

Constant first_positions(Known in, const SpendOnEntries& spend) {
  const auto& entries = std::get<std::vector<Int>>(in[0]);
  const Int count = integer_in(in, 1);
  spend(count);
  std::vector<Int> positions(count, -1);
  for (Int i = std::ssize(entries) - 1; i >= 0; --i) {
    if (entries[i] >= 0 && entries[i] < count) positions[entries[i]] = i;
  }
  return positions;
}

Constant divisors_of(Known in, const SpendOnEntries& spend) {
  const Int number = integer_in(in, 0);
  const Int root = integer_root(number);
  spend(root);
  std::vector<Int> divisors;
  for (Int small = 1; small <= root; ++small) {
    if (number % small != 0) continue;
    divisors.push_back(small);
    if (small != number / small) divisors.push_back(number / small);
  }
  std::sort(divisors.begin(), divisors.end());
  return divisors;
}

Constant common_divisor(Known in, const SpendOnEntries& /*spend*/) {
  return std::gcd(integer_in(in, 0), integer_in(in, 1));
}

Constant common_multiple(Known in, const SpendOnEntries& /*spend*/) {
  const Int a = integer_in(in, 0);
  const Int b = integer_in(in, 1);
  return apply(Operator::multiply, a / std::gcd(a, b), b);
}

Constant root_rounded_down(Known in, const SpendOnEntries& /*spend*/) {
  return integer_root(integer_in(in, 0));
}

Constant log2_rounded_up(Known in, const SpendOnEntries& /*spend*/) {
  return Int{64 - std::countl_zero(static_cast<std::uint64_t>(integer_in(in, 0) - 1))};
}

constexpr std::optional<Language> in_both;
constexpr Language in_kernels = Language::kernel;
constexpr Language in_problems = Language::problem;

// clang-format off
constexpr auto function_rows = std::to_array<FunctionRow>({
    // Of numbers
    {{"sqrt", 1, [](double a, double) { return std::sqrt(a); }}, 1, in_both, 2},
    {{"exp", 1, [](double a, double) { return std::exp(a); }}, 1, in_both, 2},
    {{"log", 1, [](double a, double) { return std::log(a); }}, 1, in_both, 2},
    {{"log2", 1, [](double a, double) { return std::log2(a); }}, 1, in_both, 2},
    {{"sin", 1, [](double a, double) { return std::sin(a); }}, 1, in_both, 2},
    {{"cos", 1, [](double a, double) { return std::cos(a); }}, 1, in_both, 2},
    {{"tan", 1, [](double a, double) { return std::tan(a); }}, 1, in_both, 2},
    {{"atan", 1, [](double a, double) { return std::atan(a); }}, 1, in_both, 2},
    {{"atan2", 2, [](double a, double b) { return std::atan2(a, b); }}, 2, in_both, 2},
    {{"abs", 1, [](double a, double) { return std::abs(a); }}, 1, in_both, 2},
    {{"pow", 2, [](double a, double b) { return std::pow(a, b); }}},
    {{"floor", 1}, 1, in_both, 2},
    {{"ceil", 1}, 1, in_both, 2},
    {{"round", 1}, 1, in_both, 2},

    // Of integers
    {{"ceil_div", 2}},
    {{"coordinate", 2}},
    {{"ceil_log2", 1}, 1, in_both, 1, "p", log2_rounded_up},
    {{"isqrt", 1}, 1, in_both, 1, "n", root_rounded_down},
    {{"gcd", 2}, 2, in_both, 1, "nn", common_divisor},
    {{"lcm", 2}, 2, in_both, 1, "pp", common_multiple},
    {{"divisors", 1}, 1, in_both, 1, "p", divisors_of},

    // Of a list, of several numbers, or over a range
    {{"sum", 1}, any_number, in_both, 1, "L", total_of_list<Operator::add>},
    {{"product", 1}, any_number, in_both, 1, "L", total_of_list<Operator::multiply>},
    {{"min", 1, [](double a, double b) { return std::min(a, b); }},
     any_number, in_both, 1, "L", extreme_of_list<Operator::minimum>},
    {{"max", 1, [](double a, double b) { return std::max(a, b); }},
     any_number, in_both, 1, "L", extreme_of_list<Operator::maximum>},

    // Of lists and arrays
    {{"len", 1}},
    {{"shape", 1}},
    {{"argmin", 1}, 2, in_both, 1, "Ln", least_places},
    {{"sums", 1}, 2, in_both, 1, "L", running_sums},
    {{"positions", 2}, 2, in_both, 1, "ln", first_positions},

    // Of a node's memory, a kernel's parameters and the offsets of its shifts
    {{"words", 1}, 1, in_kernels},
    {{"split", 2}, 2, in_kernels},
    {{"same", 2}, 2, in_kernels, 2},
    {{"free_words", 0}, 0, in_kernels},
    {{"given", 1}, 1, in_kernels},
    {{"plus", 3}, 3, in_kernels, 2},
    {{"minus", 3}, 3, in_kernels, 2},
    {{"tour", 2}, 2, in_kernels, 2},
    {{"leaps", 2}, 2, in_kernels, 2},
    {{"half_leaps", 2}, 2, in_kernels, 2},
    {{"boxes", 1}, 1, in_kernels, 2},

    // Of a problem's data
    {{"re", 1}, 1, in_problems},
    {{"im", 1}, 1, in_problems},
    {{"conj", 1}, 1, in_problems},
    {{"sort", 1}, 1, in_problems},
    {{"random_fraction", 0}, 0, in_problems},
    {{"random_integer", 1}, 1, in_problems},
});
// clang-format on

}  // namespace

const FunctionRow* find_function(std::string_view name) {
  for (const FunctionRow& row : function_rows) {
    if (row.name == name) return &row;
  }
  return nullptr;
}

std::vector<std::string> function_names(Language language) {
  std::vector<std::string> names;
  for (const FunctionRow& row : function_rows) {
    if (row.only.value_or(language) == language) names.emplace_back(row.name);
  }
  return names;
}

std::optional<std::string> misuse_of(const FunctionRow& function, Language language,
                                     std::size_t arguments) {
  if (function.only.value_or(language) != language) {
    return fmt::format("only {} have the function '{}'",
                       function.only == Language::kernel ? "kernels" : "problem files",
                       function.name);
  }
  if (arguments >= function.arguments && arguments <= function.most) return std::nullopt;
  if (function.most == any_number) {
    return fmt::format("the forms are {0}(a, b, c), {0}(list) and {0}(j in 0..n, VALUE)",
                       function.name);
  }
  return fmt::format("'{}' takes {}{}, not {}", function.name,
                     function.arguments < function.most ? "1 or " : "",
                     counted(static_cast<Int>(function.most), "argument"), arguments);
}

std::optional<Operator> operator_of_total(std::string_view name) {
  if (name == "sum") return Operator::add;
  if (name == "product") return Operator::multiply;
  if (name == "min") return Operator::minimum;
  return name == "max" ? std::optional(Operator::maximum) : std::nullopt;
}

std::optional<double> named_number(std::string_view name) {
  if (name == "pi") return std::numbers::pi;
  return name == "inf" || name == "infinity" ? std::optional(HUGE_VAL) : std::nullopt;
}

Int integer_power(Int base, Int exponent) {
  Int result = 1;
  for (Int square = base, rest = exponent; rest > 0; rest /= 2) {
    if ((rest % 2 == 1 && __builtin_mul_overflow(result, square, &result)) ||
        (rest > 1 && __builtin_mul_overflow(square, square, &square))) {
      throw fault("integer overflow: {} to the power {} does not fit in 64 bits", base, exponent);
    }
  }
  return result;
}

}  // namespace ringsim
