// The value of a parameter, or of anything else that is known before a program runs.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

using Constant = std::variant<Int, double, std::string, std::vector<Int>, std::vector<double>>;

// As --param takes it: 4, 0.5, regular or 1,2,4.
std::string to_text(const Constant& constant);

// In the order in which they were declared.
using NamedConstants = std::vector<std::pair<std::string, Constant>>;

const Constant* find_constant(const NamedConstants& list, std::string_view name);
// All of the first, and then those of the second that have other names.
NamedConstants merged(NamedConstants first, const NamedConstants& second);

}  // namespace ringsim
