
#include "sim/front/terminal/command.hpp"

#include "isa/base/spelling.hpp"

namespace ringsim {

std::vector<std::string> Arguments::all(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  return has(name) ? std::optional(all(name).front()) : std::nullopt;
}

std::optional<Int> Arguments::integer(std::string_view name, Int least, Int most) const {
  const auto typed = text(name);
  if (!typed) return std::nullopt;
  return option_integer(name, *typed, least, most);
}

std::optional<int> Arguments::choice(std::string_view name,
                                     std::span<const std::string_view> words) const {
  const auto typed = text(name);
  if (!typed) return std::nullopt;
  return option_choice(name, *typed, words);
}

}  // namespace ringsim
