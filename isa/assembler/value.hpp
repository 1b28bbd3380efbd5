// What names stand for while a kernel is assembled.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "isa/assembler/expression_builder.hpp"
#include "isa/parser/syntax.hpp"
#include "isa/program/program.hpp"

namespace ringsim {

// The names in sight, innermost first. A scope never changes, so a macro or function sees only
// what stood before it and cannot call itself by name.
struct Binding;
using Scope = std::shared_ptr<const Binding>;

// Consecutive words of memory or consecutive registers, as an array of some shape.
struct View {
  bool registers = false;
  Expr address;  // a constant, for registers
  std::vector<Int> shape;
  int name = 0;        // in Expressions::names
  bool table = false;  // so it cannot be written
  // The first extent, if it changes as the program runs. shape[0] is then the most that it can be.
  std::optional<Expr> changing_rows{};

  [[nodiscard]] Int words() const;  // the most, if the rows change
  [[nodiscard]] Int row_words() const;
  [[nodiscard]] Expr rows() const;
};

struct Function {
  const Syntax* syntax = nullptr;
  Scope scope;
};

struct Macro {
  const Line* line = nullptr;
  Scope scope;
};

// A decimal number is a double if it is known at assembly.
using Value =
    std::variant<Expr, double, DecimalExpr, std::string, List, Decimals, View, Function, Macro>;

struct Binding {
  std::string name;
  Value value;
  Scope outer;
  int count = 1;             // of the bindings from here outwards
  std::string_view library;  // the file that defines it, if that is another
};

Scope with_name(const Scope& outer, std::string name, Value value, std::string_view library = {});
const Binding* find_name(const Scope& scope, std::string_view name);

inline Value list_value(std::vector<Int> entries) {
  return std::make_shared<const std::vector<Int>>(std::move(entries));
}
inline Value list_value(std::vector<double> entries) {
  return std::make_shared<const std::vector<double>>(std::move(entries));
}

// Of a list of either kind. Any other value has no size.
std::optional<Int> list_size(const Value& value);
Value list_entry(const Value& list, Int position);

// Makes a list of integers, or of decimal numbers if any entry is one.
class ListBuilder {
 public:
  void add(const Value& number);
  Value list();

 private:
  std::vector<Int> integers_;
  std::vector<double> decimals_;  // one of the two is empty
};

Value to_value(const Constant& constant);
std::optional<Constant> to_constant(const Value& value);

// For messages: "a list", "registers".
std::string describe(const Value& value);

}  // namespace ringsim
