// The state of one assembly, and the steps that work on it. Private to isa/.
#pragma once

#include <array>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "isa/assembler/assemble.hpp"
#include "isa/assembler/expression_builder.hpp"
#include "isa/assembler/value.hpp"
#include "isa/assembler/work.hpp"

namespace ringsim {

// Passing this many names in a search takes as long as a step of evaluation.
constexpr int names_a_step = 32;

struct AssemblyState {
  explicit AssemblyState(const Environment& environment) : environment(environment) {}

  [[noreturn]] void fail(Position position, std::string_view message) const;
  // Once for each place.
  void warn(Position position, std::string_view message);
  void warn_of_division(const Syntax& division);
  // Each file has its own format, which holds wherever its macros and functions are used.
  [[nodiscard]] int format_at(Position position) const { return formats[position.file]; }
  // Refuses `what` in a file of an earlier format.
  void need_format(int format, Position position, std::string_view what) const;
  // Counts towards the limit on an assembly's work.
  void spend(Position position, Int steps = 1);
  void spend_on_entries(Position position, Int entries);
  // find_name, with the search counted.
  const Binding* look_up(Position position, const Scope& scope, std::string_view name);
  // Appends a statement and returns its number.
  int emit(Position position, Statement statement);

  // Calls the environment, and gives its refusal a place.
  template <class Action>
  auto ask(Position position, const Action& action) const {
    try {
      return action();
    } catch (const Error& error) {
      const bool users =
          error.topic == Error::Topic::option || error.topic == Error::Topic::unsuited;
      if (!error.where.empty() || error.kind == Error::Kind::stopped || users) throw;
      throw located(program.sources, {position, call}, Error::Kind::input, error.what())
          .about(error.topic);
    }
  }

  const Environment& environment;
  Program program;
  ExpressionBuilder build{program.expressions};
  std::shared_ptr<const Torus> torus = std::make_shared<const Torus>(
      environment.dims.empty() ? std::vector{environment.nodes} : environment.dims,
      environment.gray);
  std::map<std::string, Value, std::less<>> globals;  // in sight everywhere, unless hidden
  std::map<Decimals, List> bit_lists;                 // what `set` takes in their place
  std::set<const Syntax*> rounded;      // the divisions of integers that may have left a remainder
  std::set<std::array<int, 3>> warned;  // places
  bool in_table = false;                // the host will work the expression out, not the controller
  std::vector<int> formats;             // of the files
  int call = -1;                        // the macro call or include being assembled
  int evaluation_depth = 0;
  Work work{environment.nodes, environment.progress};
  // Registers and memory are handed out like a stack: a block returns what it declared.
  Int next_register = constant_registers;
  Int next_address = 0;
  Int tables_end = 0;  // but no memory below this is returned
};

// evaluate.cpp
Value value_of(AssemblyState& assembly, const Syntax& syntax, const Scope& scope);
// The list of either kind that a range or a list stands for.
Value entries_of(AssemblyState& assembly, const Syntax& syntax, const Scope& scope);
std::vector<std::string> names_in_sight(const AssemblyState& assembly, const Scope& scope);

// A value of the kind that its place needs, or an error that says why it is not.
struct Operand {
  Operand(AssemblyState& assembly, const Syntax& syntax, const Scope& scope)
      : assembly(&assembly),
        syntax(&syntax),
        position(syntax.position),
        value(value_of(assembly, syntax, scope)) {}

  [[nodiscard]] Expr integer() const;
  [[nodiscard]] Int constant() const;
  [[nodiscard]] Int positive() const;
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] const List& list() const;
  [[nodiscard]] Torus group() const;  // for `dims` or [p]
  [[nodiscard]] Int entries() const;  // of a list of either kind
  [[nodiscard]] const View& view() const;
  [[nodiscard]] const View& memory() const;
  // Only these three take a range whose length changes as the program runs.
  [[nodiscard]] const View& any_view() const;
  [[nodiscard]] const View& any_memory() const;
  [[nodiscard]] Expr words() const;
  [[nodiscard]] View registers() const;  // the integers 0 and 1 stand for the constant registers
  [[noreturn]] void mismatch(std::string_view wanted) const;

  // numbers.cpp
  [[nodiscard]] bool is_decimal() const;
  [[nodiscard]] double number() const;        // of either kind, known at assembly
  [[nodiscard]] DecimalExpr decimal() const;  // of a number of either kind
  [[nodiscard]] Expr bits() const;            // of a decimal number as a binary32
  // Warns if an integer that is about to become a decimal number has lost a fraction. Unless it
  // stands among decimal numbers, that is only taken for a slip in the likes of 1 / n.
  void warn_of_fraction(bool among_decimals) const;

  AssemblyState* assembly;
  const Syntax* syntax;
  Position position;
  Value value;
};

// evaluate.cpp. `position` is known to be in range.
Value entry_at(const Operand& list, Expr position);

// numbers.cpp
DecimalExpr decimal_term(AssemblyState& assembly, Position position, DecimalTerm term);
Value decimal_call(const DecimalFunction& function, Position position, const Operand& a,
                   const Operand* b = nullptr);

// tables.cpp
View declare_table(AssemblyState& assembly, const Line& line, const Scope& scope);

// functions.cpp. Nothing if no built-in function has the name.
std::optional<Value> call_builtin(AssemblyState& assembly, const Syntax& name,
                                  std::span<const Operand> arguments);
// For sum, product, min and max.
void add_to_total(Operator op, Operand& total, const Operand& term);

// declarations.cpp
Value declare_parameter(AssemblyState& assembly, const Line& line, const Scope& scope);
// The texts of a list of them, which only declarations take. None for anything else.
std::vector<std::string> words_in(AssemblyState& assembly, const Syntax& list, const Scope& scope);
View allocate(AssemblyState& assembly, Position position, const std::string& name,
              std::vector<Int> shape, bool registers);
// Reads `name[extent]...`, and returns the name.
Syntax read_declaration(AssemblyState& assembly, const Syntax& syntax, const Scope& scope,
                        std::vector<Int>& shape);

// encode.cpp
Instruction encode(AssemblyState& assembly, const InstructionInfo& info, const Line& line,
                   const Scope& scope);

}  // namespace ringsim
