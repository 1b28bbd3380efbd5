// Entries of arrays, totals over ranges, and the formulas that define arrays.
#include <algorithm>
#include <utility>

#include "isa/base/strings.hpp"
#include "sim/task/formula/evaluator.hpp"
#include "sim/task/formula/formula_builder.hpp"

namespace ringsim {

std::string Variable::entry_name(Int entry) const {
  std::string indices;
  for (std::size_t i = extents.size(); i-- > 0; entry /= extents[i]) {
    indices.insert(0, fmt::format("{}{}", i > 0 ? "," : "", entry % extents[i]));
  }
  return extents.empty() ? name : fmt::format("{}[{}]", name, indices);
}

namespace formula {
namespace {

// The matrix product that `value` is, if it is one. `own` are the indices of the result's entry.
std::optional<ProductForm> product_form(const ProblemFormulas& formulas, const Variable& result,
                                        const std::vector<Ref>& own, const Decimal& value) {
  if (!value.summed || own.size() > 2) return std::nullopt;
  ProductForm form{.depth = static_cast<Int>(formulas.graph[*value.summed].number)};
  std::vector<Ref> outer;
  const auto fits = [&](const Factor& factor, Int& extent, bool& inner_first) {
    const Variable& input = formulas.variables[factor.variable];
    const std::vector<Ref>& indices = factor.indices;
    if (input.parts != result.parts) return false;
    if (indices.size() > 2 || std::count(indices.begin(), indices.end(), *value.summed) != 1) {
      return false;
    }
    inner_first = indices.front() == *value.summed;
    if (input.extents[inner_first ? 0 : 1] != form.depth) return false;
    if (indices.size() == 1) return true;
    extent = input.extents[inner_first ? 1 : 0];
    outer.push_back(indices[inner_first ? 1 : 0]);
    return outer.size() <= own.size() && extent == result.extents[outer.size() - 1];
  };
  for (const std::size_t first : {0, 1}) {
    const Factor& left = value.factors[first];
    const Factor& right = value.factors[1 - first];
    outer.clear();
    form.rows = form.columns = 1;
    bool left_inner_first = false;
    bool right_inner_first = false;
    if (!fits(left, form.rows, left_inner_first) || !fits(right, form.columns, right_inner_first) ||
        outer != own) {
      continue;
    }
    form.left = left.variable;
    form.right = right.variable;
    form.left_transposed = left_inner_first && left.indices.size() == 2;
    form.right_transposed = !right_inner_first;
    return form;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Ref> FormulaBuilder::indices_of(const Variable& variable) {
  std::vector<Ref> indices;
  indices.reserve(variable.extents.size());
  for (const Int extent : variable.extents) {
    indices.push_back(
        graph_.counter(static_cast<int>(indices.size()), static_cast<double>(extent)));
  }
  return indices;
}

// Reads an entry with its bound. Of a computed array, only the fields that differ from entry to
// entry are kept in memory.
Real FormulaBuilder::stored_part(int variable, int part, Ref word) {
  const Variable& array = formulas_.variables[variable];
  const auto loaded = [&](int channel) { return graph_.load({variable, part, channel}, word); };
  if (array.role == Variable::Role::input) {
    return algebra_.exact(loaded(0), Whole::with_integer_inputs);
  }
  if (!array.formula || array.recurrent) {
    // Rounding may leave a scale just below its value, and repeated squaring would widen that gap.
    return {.value = loaded(0),
            .scale = graph_(Op::maximum, loaded(1), graph_(Op::abs, loaded(0))),
            .roundings = loaded(2),
            .terms = loaded(3),
            .whole = array.formula ? std::min(array.formula->re.whole, array.formula->im.whole)
                                   : Whole::always,
            .divides = array.formula && array.formula->re.divides};
  }
  const Real& own = part == 0 ? array.formula->re : array.formula->im;
  Real result = own;
  result.value = loaded(0);
  result.scale =
      own.scale == graph_(Op::abs, own.value) ? graph_(Op::abs, result.value) : loaded(1);
  if (!graph_.constant(own.roundings)) result.roundings = loaded(2);
  if (!graph_.constant(own.terms)) result.terms = loaded(3);
  return result;
}

Number FormulaBuilder::stored(int variable, Ref word) {
  const bool complex = formulas_.variables[variable].parts == 2;
  return {stored_part(variable, 0, word), complex ? stored_part(variable, 1, word) : Real(),
          complex};
}

Ref FormulaBuilder::word_at(const Variable& array, const std::vector<Ref>& indices,
                            Position position, Ref guard) {
  Ref word = Ref::zero;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const Ref index = graph_.inside(indices[i], array.extents[i], guard, {position, array.name});
    const Ref extent = graph_.number(static_cast<double>(array.extents[i]));
    word = graph_(Op::add, graph_(Op::multiply, word, extent), index);
  }
  return word;
}

bool FormulaBuilder::is_unsettled(int variable) const {
  const Variable& array = formulas_.variables[variable];
  if (array.role == Variable::Role::input) return false;
  return !array.formula || std::count(unsettled_.begin(), unsettled_.end(), variable) > 0;
}

Decimal FormulaBuilder::entry(int variable, const std::vector<Ref>& indices, Position position,
                              Ref guard) {
  Variable& array = formulas_.variables[variable];
  if (defining < 0 || formulas_.variables[defining].role == Variable::Role::input) {
    fail(position,
         fmt::format("only the formula of an output or a helper can read '{}'", array.name));
  }
  Ref word = word_at(array, indices, position, guard);
  if (array.role != Variable::Role::input) {
    const std::vector<Ref> own = indices_of(formulas_.variables[defining]);
    const bool same_row = !own.empty() && !indices.empty() && indices[0] == own[0];
    formulas_.reads_other_rows |= !same_row || is_unsettled(variable);
  }
  if (is_unsettled(variable)) {
    array.recurrent = formulas_.variables[defining].recurrent = true;
    word = graph_.ready(word, array.entries(), guard, {position, array.name, variable});
  }
  return {stored(variable, word), {{variable, indices}}};
}

Value FormulaBuilder::list_entry(const List& list, const Syntax& syntax, const Context& context) {
  if (syntax.parts.size() != 2) fail(syntax.position, "a list takes one index");
  if (list.entries.empty()) fail(syntax.position, "this list is empty");
  const Syntax& whole = syntax.parts[0];
  const Ref index =
      graph_.inside(as_integer(of(syntax.parts[1], context)).ref, std::ssize(list.entries),
                    context.guard, {syntax.position, whole.text.empty() ? "list" : whole.text});
  const std::optional<double> known = graph_.constant(index);
  if (known && list.integers) return integer((*list.integers)[static_cast<std::size_t>(*known)]);
  const Ref value = known ? graph_.number(list.entries[static_cast<std::size_t>(*known)])
                          : worked_out(graph_.load({.list = list.entries}, index));
  if (list.integers) return of_test({value});
  return Decimal{{algebra_.constant(value)}};
}

Value FormulaBuilder::indexed(const Syntax& syntax, const Context& context) {
  const Placed whole = of(syntax.parts[0], context);
  if (const auto* list = std::get_if<List>(&whole.value)) return list_entry(*list, syntax, context);
  const auto* array = std::get_if<WholeArray>(&whole.value);
  if (array == nullptr) mismatch(whole, "an array or a list");
  std::vector<Ref> indices;
  for (const Syntax& index : std::span(syntax.parts).subspan(1)) {
    indices.push_back(as_integer(of(index, context)).ref);
  }
  const Variable& variable = formulas_.variables[array->variable];
  if (indices.size() != variable.extents.size()) {
    fail(syntax.position,
         fmt::format("'{}' has {}, and this gives {}", variable.name,
                     counted(std::ssize(variable.extents), "dimension"), indices.size()));
  }
  return entry(array->variable, indices, syntax.position, context.guard);
}

FormulaBuilder::Counter FormulaBuilder::counter(const Syntax& syntax, const Context& context) {
  if (syntax.kind != Syntax::Kind::counter || syntax.parts[0].kind != Syntax::Kind::range) {
    fail(syntax.position, "expected a counter and its range, such as j in 0..n");
  }
  const Syntax& range = syntax.parts[0];
  Integer from = as_integer(of(range.parts[0], context));
  from.rounded_down = false;
  const Integer span = of_integers(Op::subtract, as_integer(of(range.parts[1], context)), from);
  const Integer count = of_integers(Op::maximum, span, integer(0));
  const double most = graph_[count.ref].range.high;
  if (!(most < 1e15)) {
    fail(range.position, "this range has no bound that follows from the sizes; limit it with min");
  }
  const Ref pass = graph_.counter(context.counters, most);
  Context inside = context.with(syntax.text, of_integers(Op::add, from, {pass}));
  ++inside.counters;
  if (!count.known) {
    inside.guard = graph_(Op::multiply, context.guard, graph_(Op::less, pass, count.ref));
  }
  return {count, inside};
}

// Replaces an operation by its value, if it reads no input or index and is quickly done.
Ref FormulaBuilder::worked_out(Ref ref) {
  if (graph_.constant(ref) || graph_[ref].reads || graph_[ref].counters != 0) return ref;
  Evaluator evaluator(graph_, {ref}, {});
  const double steps = evaluator.work() + 20;
  if (steps > most_steps - steps_) return ref;
  steps_ += static_cast<int>(steps);
  evaluator.evaluate(0, 1);
  if (evaluator.error()) throw Error(*evaluator.error());
  return graph_.number(*evaluator.result(0));
}

// Whether binary64 may have rounded an integer on the way to the total's value.
bool FormulaBuilder::passes_53_bits(Ref total, Ref value) const {
  const std::vector<Ref> steps = needed_by(graph_, {total, value});
  return std::any_of(steps.begin(), steps.end(), [&](Ref ref) {
    const double size = std::max(-graph_[ref].range.low, graph_[ref].range.high);
    return graph_[ref].op == Op::power || (size >= 0x1p53 && size < HUGE_VAL);
  });
}

// For a total over a list, or one that needs exact integers.
Value FormulaBuilder::term_by_term(Op op, std::span<const Syntax> parts, const Context& context) {
  std::vector<Placed> terms;
  for (Placed& entry : entries_of(parts.front().parts[0], context)) {
    const Context inner = context.with(parts.front().text, std::move(entry.value));
    terms.push_back(parts.size() > 2
                        ? Placed{totalled(op, parts.subspan(1), inner), parts[1].position}
                        : of(parts[1], inner));
  }
  return total_of(op, terms);
}

// `parts` are counters, and then the term.
Value FormulaBuilder::totalled(Op op, std::span<const Syntax> parts, const Context& context) {
  const Syntax& first = parts.front();
  if (first.kind == Syntax::Kind::counter && first.parts[0].kind != Syntax::Kind::range) {
    return term_by_term(op, parts, context);
  }
  const auto [count, inside] = counter(parts.front(), context);
  if (count.known == 0 && (op == Op::add || op == Op::multiply)) {
    return integer(op == Op::add ? 0 : 1);
  }
  const Placed term = parts.size() > 2
                          ? Placed{totalled(op, parts.subspan(1), inside), parts[1].position}
                          : of(parts[1], inside);
  const Ref loop = graph_.loop(context.counters, count.ref);
  const auto* whole = std::get_if<Integer>(&term.value);
  if (whole != nullptr && !graph_[whole->ref].reads) {
    constexpr Int most_exact_terms = 4096;
    const Ref total = graph_.total(op, loop, whole->ref);
    const Ref value = worked_out(total);
    const bool known = graph_.constant(value) && count.known <= most_exact_terms && count.known &&
                       as_integer(of(first.parts[0].parts[0], context)).known;
    if (known && passes_53_bits(total, value)) return term_by_term(op, parts, context);
    return of_test({value});
  }
  const Number body = op == Op::add ? as_number(term) : Number{as_real(term)};
  Decimal result{{algebra_.total(op, loop, body.re),
                  body.complex ? algebra_.total(op, loop, body.im) : Real(), body.complex}};
  if (!body.complex && !graph_[result.number.re.value].reads) {
    result.number.re = algebra_.constant(worked_out(result.number.re.value));
  }
  const auto* product = std::get_if<Decimal>(&term.value);
  if (op == Op::add && count.known && product != nullptr && product->factors.size() == 2 &&
      !product->summed) {
    result.factors = product->factors;
    result.summed = graph_.counter(context.counters, static_cast<double>(*count.known));
  }
  return result;
}

// In a recurrence, a total that many entries share or that only some entries use becomes an array
// of its own. It has the indices that the total depends on, and only the entries that are read are
// worked out.
Value FormulaBuilder::shared_total(Op op, std::span<const Syntax> parts, const Context& context) {
  Value value = totalled(op, parts, context);
  const auto* total = std::get_if<Decimal>(&value);
  if (total == nullptr || defining < 0) return value;
  const std::vector<Int> extents = formulas_.variables[defining].extents;
  const bool waits = graph_[total->number.re.value].waits || graph_[total->number.im.value].waits;
  if (!waits || context.counters != std::ssize(extents)) return value;

  const Position position = parts.front().position;
  const Placed unguarded{
      context.guard == Ref::one ? value : totalled(op, parts, {context.scope, context.counters}),
      position};
  const Number number = as_number(unguarded);
  std::uint32_t counters = 0;
  for (const Real& part : {algebra_.closed(number.re), algebra_.closed(number.im)}) {
    for (const auto field : stored_fields) counters |= graph_[part.*field].counters;
  }
  Variable shared{.name = fmt::format("the total in line {}", position.line),
                  .position = position,
                  .role = Variable::Role::helper,
                  .extents = extents,
                  .parts = number.complex ? 2 : 1,
                  .recurrent = true,
                  .on_demand = true};
  std::vector<Ref> indices = indices_of(shared);
  for (std::size_t i = 0; i < indices.size(); ++i) {
    if ((counters >> i & 1U) != 0) continue;
    shared.extents[i] = 1;
    indices[i] = Ref::zero;
  }
  if (shared.extents == extents && context.guard == Ref::one) return value;
  const int variable = static_cast<int>(formulas_.variables.size());
  formulas_.variables.push_back(std::move(shared));
  define(variable, unguarded);
  return entry(variable, indices, position, context.guard);
}

// Once all arrays of a recurrence have their formulas, they take their place in the order. Each was
// read before it was known whether the others round or divide, so what holds for one holds for all.
void FormulaBuilder::settle_recurrence() {
  for (const Variable& array : formulas_.variables) {
    if (array.recurrent && !array.formula) return;
  }
  Whole whole = Whole::always;
  bool divides = false;
  for (const int variable : unsettled_) {
    const Number& formula = *formulas_.variables[variable].formula;
    whole = std::min({whole, formula.re.whole, formula.im.whole});
    divides = divides || formula.re.divides || formula.im.divides;
  }
  for (const int variable : std::exchange(unsettled_, {})) {
    Variable& array = formulas_.variables[variable];
    array.formula->re.whole = whole;
    array.formula->re.divides = divides;
    if (!array.on_demand) formulas_.order.push_back(variable);
  }
}

void FormulaBuilder::define(int variable, const Placed& value) {
  Variable& array = formulas_.variables[variable];
  Number number = as_number(value);
  if (number.complex && array.parts == 1) {
    fail(value.position, fmt::format("this is complex, and '{0}' is real; declare it as 'complex "
                                     "{0}', or take re, im or abs",
                                     array.name));
  }
  array.formula = {algebra_.closed(number.re), algebra_.closed(number.im), array.parts == 2};
  if (array.role == Variable::Role::input) return;
  (array.recurrent ? unsettled_ : formulas_.order).push_back(variable);
  settle_recurrence();
  const auto* decimal = std::get_if<Decimal>(&value.value);
  if (decimal == nullptr) return;
  const auto form = product_form(formulas_, array, indices_of(array), *decimal);
  if (!form || formulas_.variables[form->right].role != Variable::Role::input) return;
  const Variable& left = formulas_.variables[form->left];
  if (left.role == Variable::Role::input) array.product = form;
  if ((left.product || left.chained) && !form->left_transposed &&
      (left.product ? left.product : left.chained)->columns == form->depth) {
    array.chained = form;
  }
}

// The sorted array is a helper without a name.
Value FormulaBuilder::sorted(const Placed& array) {
  const auto* whole = std::get_if<WholeArray>(&array.value);
  if (whole == nullptr) mismatch(array, "a whole array, as in sort(x)");
  const Variable source = formulas_.variables[whole->variable];
  if (source.parts == 2) fail(array.position, "complex numbers have no order");
  if (whole->variable == defining) fail(array.position, "this reads its own result in a circle");
  if (is_unsettled(whole->variable)) {
    fail(array.position, fmt::format("to be sorted, '{}' and all that it reads must have their "
                                     "formulas above this line",
                                     source.name));
  }
  const Decimal value = entry(whole->variable, indices_of(source), array.position, Ref::one);
  const int number = static_cast<int>(formulas_.variables.size());
  formulas_.variables.push_back({.name = fmt::format("sort({})", source.name),
                                 .position = array.position,
                                 .role = Variable::Role::helper,
                                 .extents = source.extents,
                                 .sorted = true});
  define(number, {value, array.position});
  formulas_.reads_other_rows = true;
  return WholeArray{number};
}

// The random numbers are first put into the input itself, so `generate` reads them from there.
Value FormulaBuilder::drawn(Draw draw, Position position) {
  if (defining < 0 || formulas_.variables[defining].role != Variable::Role::input) {
    fail(position, "random numbers are for 'generate'");
  }
  Variable& input = formulas_.variables[defining];
  input.draw = draw;
  return Decimal{stored(defining, word_at(input, indices_of(input), position, Ref::one))};
}

}  // namespace formula
}  // namespace ringsim
