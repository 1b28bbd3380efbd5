// Expressions with a decimal value, in binary64. Their integers are the controller's expressions.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "isa/program/expression.hpp"

namespace ringsim {

struct DecimalFunction {
  std::string_view name;  // or an operator's symbol
  std::size_t arguments = 0;
  double (*value)(double a, double b) = nullptr;
};

// An operator. The functions are in function_table.hpp.
const DecimalFunction* find_decimal_function(std::string_view name, std::size_t arguments);

// Throws a fault without a place if the result is no number, or infinite from finite arguments.
double apply(const DecimalFunction& function, double a, double b);

// The nearest binary32. Throws a fault without a place if a finite number is too large.
float to_word(double number);

using Decimals = std::shared_ptr<const std::vector<double>>;

struct DecimalTerm;
using DecimalExpr = std::shared_ptr<const DecimalTerm>;

struct DecimalTerm {
  enum class Kind : std::uint8_t {
    number,   // `number`
    integer,  // `expr`
    entry,    // list[expr]; expr is known to be in range
    select,   // expr ? a : b
    call,     // function(a) or function(a, b)
  };

  Kind kind = Kind::number;
  double number = 0;
  Expr expr{};
  Decimals list{};
  const DecimalFunction* function = nullptr;
  DecimalExpr a{}, b{};
  int size = 1;  // the terms of both kinds that one evaluation may visit
};

// Throws a fault without a place.
double evaluate(const Expressions& expressions, const DecimalTerm& term,
                std::span<const Int> variables);

}  // namespace ringsim
