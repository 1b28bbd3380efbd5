#include "isa/program/constant.hpp"

#include <fmt/ranges.h>

namespace ringsim {

std::string to_text(const Constant& constant) {
  if (const auto* integer = std::get_if<Int>(&constant)) return std::to_string(*integer);
  if (const auto* decimal = std::get_if<double>(&constant)) return fmt::format("{}", *decimal);
  if (const auto* text = std::get_if<std::string>(&constant)) return *text;
  const auto* decimals = std::get_if<std::vector<double>>(&constant);
  if (decimals != nullptr) return fmt::format("{}", fmt::join(*decimals, ","));
  return fmt::format("{}", fmt::join(std::get<std::vector<Int>>(constant), ","));
}

const Constant* find_constant(const NamedConstants& list, std::string_view name) {
  for (const auto& named : list) {
    if (named.first == name) return &named.second;
  }
  return nullptr;
}

NamedConstants merged(NamedConstants first, const NamedConstants& second) {
  for (const auto& named : second) {
    if (find_constant(first, named.first) == nullptr) first.push_back(named);
  }
  return first;
}

}  // namespace ringsim
