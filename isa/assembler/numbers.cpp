// Decimal numbers while a kernel is assembled: their arithmetic, and their way into `set`.
#include <algorithm>

#include "isa/assembler/state.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

using TermKind = DecimalTerm::Kind;

Int word_bits(double number) { return bits_of(to_word(number)); }

bool changes(const Value& value) {
  const auto* expr = std::get_if<Expr>(&value);
  return expr != nullptr ? !expr->constant() : std::holds_alternative<DecimalExpr>(value);
}

// Outside a table, a decimal changes only by a choice, an index or a sign.
Expr bits_expr(AssemblyState& assembly, const DecimalTerm& term) {
  ExpressionBuilder& build = assembly.build;
  if (term.kind == TermKind::number) return {word_bits(term.number)};
  if (term.kind == TermKind::entry) {
    List& bits = assembly.bit_lists[term.list];
    if (!bits) {
      std::vector<Int> words(term.list->size());
      std::transform(term.list->begin(), term.list->end(), words.begin(), word_bits);
      bits = std::get<List>(list_value(std::move(words)));
    }
    return build.lookup(bits, term.expr);
  }
  const Expr a = bits_expr(assembly, *term.a);
  if (term.kind == TermKind::select)
    return build.select(term.expr, a, bits_expr(assembly, *term.b));
  constexpr Int sign = Int{1} << 31;
  return build.binary(Operator::remainder, build.binary(Operator::add, a, {sign}), {2 * sign});
}

}  // namespace

bool Operand::is_decimal() const {
  return std::holds_alternative<double>(value) || std::holds_alternative<DecimalExpr>(value);
}

double Operand::number() const {
  if (const auto* decimal = std::get_if<double>(&value)) return *decimal;
  if (is_decimal()) {
    assembly->fail(position,
                   assembly->in_table
                       ? "this decimal number differs from word to word of the table, so it cannot "
                         "be compared, rounded or listed; compare the integers that it comes from"
                       : "this decimal number changes as the program runs, and the controller has "
                         "no decimal arithmetic; work it out inside the list, or use 'unroll'");
  }
  if (!std::holds_alternative<Expr>(value) && !std::holds_alternative<View>(value)) {
    mismatch("a number");
  }
  return static_cast<double>(constant());
}

DecimalExpr Operand::decimal() const {
  if (const auto* changing = std::get_if<DecimalExpr>(&value)) return *changing;
  if (changes(value) && assembly->in_table) {
    return decimal_term(*assembly, position, {.kind = TermKind::integer, .expr = integer()});
  }
  return decimal_term(*assembly, position, {.number = number()});
}

DecimalExpr decimal_term(AssemblyState& assembly, Position position, DecimalTerm term) {
  term.size +=
      assembly.build.size(term.expr) + (term.a ? term.a->size : 0) + (term.b ? term.b->size : 0);
  if (term.size > most_expression_terms) {
    assembly.fail(position, fmt::format("an expression may have {} terms", most_expression_terms));
  }
  return std::make_shared<const DecimalTerm>(std::move(term));
}

Value decimal_call(const DecimalFunction& function, Position position, const Operand& a,
                   const Operand* b) {
  AssemblyState& assembly = *a.assembly;
  const bool sign = function.name == "-" && b == nullptr;
  if (!sign) assembly.need_format(2, position, "arithmetic on decimal numbers");
  a.warn_of_fraction(true);
  if (b != nullptr) b->warn_of_fraction(true);
  const bool changing = changes(a.value) || (b != nullptr && changes(b->value));
  if (changing && (assembly.in_table || sign)) {
    return decimal_term(assembly, position,
                        {.kind = TermKind::call,
                         .function = &function,
                         .a = a.decimal(),
                         .b = b != nullptr ? b->decimal() : nullptr});
  }
  const double first = a.number();
  const double second = b != nullptr ? b->number() : 0;
  return assembly.ask(position, [&] { return apply(function, first, second); });
}

Expr Operand::bits() const {
  // Format 1 has one zero.
  const auto* known = std::get_if<double>(&value);
  if (known != nullptr && assembly->format_at(position) == 1 && static_cast<float>(*known) == 0)
    return {};
  const DecimalExpr term = decimal();
  assembly->spend(position, term->size - 1);
  return assembly->ask(position, [&] { return bits_expr(*assembly, *term); });
}

void Operand::warn_of_fraction(bool among_decimals) const {
  if (!std::holds_alternative<Expr>(value)) return;
  std::vector<const Syntax*> pending{syntax};
  while (!pending.empty()) {
    const Syntax& next = *pending.back();
    pending.pop_back();
    if (!is_arithmetic(next)) continue;
    if (assembly->rounded.contains(&next) &&
        (among_decimals || is_written_integer(next.parts[0]))) {
      assembly->warn_of_division(next);
    }
    // What stands in a remainder is meant to be whole.
    if (next.text == "%") continue;
    for (const Syntax& part : next.parts) pending.push_back(&part);
  }
}

void AssemblyState::warn_of_division(const Syntax& division) {
  const Syntax& top = division.parts[0];
  const Syntax& bottom = division.parts[1];
  const bool plain = is_written_integer(top) && bottom.parts.empty();
  const std::string digits = top.parts.empty() ? top.text : top.text + top.parts[0].text;
  const bool early = format_at(division.position) == 1;
  warn(division.position,
       fmt::format(
           "this '/' rounds down, since both sides are integers; for the fraction write {}{}{}",
           plain ? fmt::format("{}.0 / {}", digits, bottom.text) : "1.0 * x / y",
           early ? " in a file of 'format 2'" : "",
           early || (plain && is_written_integer(bottom)) ? "" : ", or else floor(x / y)"));
}

}  // namespace ringsim
