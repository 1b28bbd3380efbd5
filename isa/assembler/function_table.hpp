// The one table of the functions that kernels and problem files can call.
//
// A row says what a function takes and which language has it. If its arguments must be known when
// the file is read, the row also works it out, so both languages give the same answer. Arguments
// that change are each evaluator's own matter: isa/assembler/functions.cpp makes the controller's
// expressions of them, and sim/task/formula/functions.cpp makes formulas with rounding bounds.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "isa/program/decimal.hpp"
#include "isa/program/program.hpp"

namespace ringsim {

enum class Language : std::uint8_t { kernel, problem };

// Told of the work before it is done, in entries of lists. It throws if that is too much.
using SpendOnEntries = std::function<void(Int entries)>;

// Its name, the fewest arguments that it takes, and its value for decimal numbers if it has one.
struct FunctionRow : DecimalFunction {
  std::size_t most = arguments;
  std::optional<Language> only{};
  int format = 1;  // the first format of kernels that has it

  // A letter for each argument of `of_known`: n is an integer from 0 up, p one from 1 up, l a list
  // of integers, and L any list. It throws errors without a place.
  std::string_view takes{};
  Constant (*of_known)(std::span<const Constant> in, const SpendOnEntries& spend) = nullptr;
};

const FunctionRow* find_function(std::string_view name);
std::vector<std::string> function_names(Language language);

// Why a call with this many arguments cannot stand in the language, if it cannot.
std::optional<std::string> misuse_of(const FunctionRow& function, Language language,
                                     std::size_t arguments);

// The operator that joins the terms of sum, product, min or max.
std::optional<Operator> operator_of_total(std::string_view name);

// pi, inf and infinity.
std::optional<double> named_number(std::string_view name);

// For an exponent from 0 up. Overflow is a fault.
Int integer_power(Int base, Int exponent);

}  // namespace ringsim
