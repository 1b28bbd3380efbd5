// Checks one output against its formula.
#pragma once

#include "sim/task/check/check.hpp"

namespace ringsim {

Check check_formula(const Problem& problem, const Placement& placement, const Inputs& inputs,
                    const Evaluation& evaluation, const Matrix& result,
                    const CheckSettings& settings, const Host& host);

// An entry with nine digits, which tell binary32 numbers apart.
template <class Number>
std::string entry_text(const Number* entry, int parts) {
  if (parts == 1) return fmt::format("{:.9g}", entry[0]);
  return fmt::format("{:.9g}{:+.9g}i", entry[0], entry[1]);
}

}  // namespace ringsim
