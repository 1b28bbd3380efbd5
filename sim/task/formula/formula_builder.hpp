// Gives the expressions of a problem file their meanings. docs/problems.md has the language.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <variant>

#include "isa/assembler/function_table.hpp"
#include "isa/parser/syntax.hpp"
#include "isa/program/torus.hpp"
#include "sim/task/formula/variable.hpp"

namespace ringsim::formula {

constexpr int most_steps = 500'000;  // of reading all formulas of a problem
constexpr int most_call_depth = 300;
constexpr int most_rank = 8;

struct Integer {
  Ref ref = Ref::zero;
  std::optional<Int> known{};  // which is exact where binary64 is not
  Ref doubt = Ref::zero;       // as in a Test
  bool rounded_down = false;   // by a division that may have been meant as a fraction
};

// An entry of an array that is a factor of a Decimal.
struct Factor {
  int variable = 0;
  std::vector<Ref> indices;
};

struct Decimal {
  Number number;
  // If it is nothing but a product of entries, perhaps summed over one counter from 0 on.
  std::vector<Factor> factors{};
  std::optional<Ref> summed{};
};

struct List {
  explicit List(std::vector<Int> whole)
      : entries(whole.begin(), whole.end()), integers(std::move(whole)) {}
  explicit List(std::vector<double> decimals) : entries(std::move(decimals)) {}

  std::vector<double> entries;
  std::optional<std::vector<Int>> integers;  // the same, exactly, if all are integers
};

struct WholeArray {
  int variable = 0;
};

struct Name;
using Scope = std::shared_ptr<const Name>;

struct Function {
  const Syntax* syntax = nullptr;
  Scope scope;
};

using Value = std::variant<Integer, Decimal, std::string, List, WholeArray, Function>;

// A scope never changes, so a function cannot call itself.
struct Name {
  std::string text;
  Value value;
  Scope outer;
};

// What an expression is evaluated in.
struct Context {
  Scope scope;
  int counters = 0;      // how many are in sight
  Ref guard = Ref::one;  // whether the value is used, by the conditions and loops around it

  [[nodiscard]] Context with(std::string name, Value value) const;
  [[nodiscard]] const Value* find(std::string_view name) const;
};

// A value with its place, for the message if it is of the wrong kind.
struct Placed {
  Value value;
  Position position;
};

// All its errors name their place.
class FormulaBuilder {
 public:
  explicit FormulaBuilder(ProblemFormulas& formulas)
      : formulas_(formulas), graph_(formulas.graph), algebra_(formulas.graph) {}

  // formula_builder.cpp
  Placed of(const Syntax& syntax, const Context& context);
  [[noreturn]] void fail(Position position, std::string_view message) const;
  Integer integer(Int number);
  Decimal decimal(double number);
  Integer as_integer(const Placed& placed) const;
  Int as_known(const Placed& placed) const;
  Number as_number(const Placed& placed);
  Real as_real(const Placed& placed);
  double as_constant(const Placed& placed);
  std::string as_message(std::span<const Syntax> pieces, const Context& context);

  // arithmetic.cpp
  Value combined(std::string_view op, const Placed& left, const Placed& right);

  // arrays.cpp
  // The counter of `name in from..to`, its count, and the context in which the name is in sight.
  struct Counter {
    Integer count;
    Context inside;
  };
  Counter counter(const Syntax& syntax, const Context& context);
  // The first counters, for the entries of an array.
  std::vector<Ref> indices_of(const Variable& variable);
  Decimal entry(int variable, const std::vector<Ref>& indices, Position position, Ref guard);
  void define(int variable, const Placed& value);

  // The variable whose formula is being read, or -1.
  int defining = -1;
  Torus torus{{1}};  // the machine's

 private:
  using Arguments = std::span<const Placed>;
  struct Builtin;

  // formula_builder.cpp
  Value evaluated(const Syntax& syntax, const Context& context);
  Value named(const Syntax& syntax, const Context& context);
  Value listed_entries(const Syntax& syntax, const Context& context);
  Value list_of(Arguments entries);
  // The entries of a list, or of a range whose ends are known.
  std::vector<Placed> entries_of(const Syntax& syntax, const Context& context);
  std::vector<Placed> entries_of(const Placed& list);
  void spend(Int steps);
  Value called(const Syntax& syntax, const Context& context);
  [[noreturn]] void mismatch(const Placed& placed, std::string_view wanted) const;

  // arithmetic.cpp
  Test as_test(const Placed& placed);
  Value negated(const Syntax& syntax, const Context& context);
  Value logical(const Syntax& syntax, const Context& context);
  Value chosen(const Syntax& syntax, const Context& context);
  Integer of_integers(Op op, const Integer& a, const Integer& b);
  Integer of_test(const Test& test);
  Integer compared(std::string_view op, const Placed& left, const Placed& right);
  Value remainder_of(const Placed& left, const Placed& right);
  Value raised(const Placed& base, const Placed& exponent);

  // arrays.cpp
  Value indexed(const Syntax& syntax, const Context& context);
  Value list_entry(const List& list, const Syntax& syntax, const Context& context);
  Real stored_part(int variable, int part, Ref word);
  Number stored(int variable, Ref word);
  Ref word_at(const Variable& array, const std::vector<Ref>& indices, Position position, Ref guard);
  Value totalled(Op op, std::span<const Syntax> parts, const Context& context);
  Value term_by_term(Op op, std::span<const Syntax> parts, const Context& context);
  [[nodiscard]] bool passes_53_bits(Ref total, Ref value) const;
  Value shared_total(Op op, std::span<const Syntax> parts, const Context& context);
  // Whether it has no formula yet, or reads an array that has none.
  [[nodiscard]] bool is_unsettled(int variable) const;
  void settle_recurrence();
  Ref worked_out(Ref ref);
  Value sorted(const Placed& array);
  Value drawn(Draw draw, Position position);

  // functions.cpp
  static std::span<const Builtin> builtins();
  // Nothing if no built-in function has the name.
  std::optional<Value> call_builtin(const Syntax& call, const Context& context);
  Constant known_argument(const Placed& argument, char kind);
  Value call_with_known(const FunctionRow& function, Arguments in);
  Value total_of(Op op, Arguments in);
  Integer floored(const Placed& placed);
  Integer nearest(const Placed& placed);
  Value with_value(Real bound, Op op, const Placed& argument);
  Integer coordinate(const Placed& node, const Placed& dimension);

  ProblemFormulas& formulas_;
  Graph& graph_;
  Algebra algebra_;
  std::vector<int> unsettled_;  // the variables with a formula that are not yet in the order
  int steps_ = 0;
  int depth_ = 0;
};

}  // namespace ringsim::formula
