// Reads the values of options by what their rows in the table say.
#include <algorithm>

#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"
#include "sim/commands/options/options.hpp"

namespace ringsim {

Int OptionValue::integer() const {
  return for_option(option.name, [&] {
    const std::optional<Int> number = as_integer(text);
    if (number && *number >= option.least && *number <= option.most) return *number;
    throw input_error("--{} {}: expected a whole number from {} to {}", option.name, text,
                      option.least, option.most);
  });
}

int OptionValue::place() const {
  return for_option(option.name, [&] {
    const auto found = std::find(option.words.begin(), option.words.end(), text);
    if (found != option.words.end()) return static_cast<int>(found - option.words.begin());
    throw input_error("--{} {}: expected {}", option.name, text, listed(option.words));
  });
}

std::string Option::full_help() const {
  const bool spelt_out = contains(value, '|');
  return help + (type == Type::choice && !spelt_out ? ": " + listed(words) : "") +
         (preset.empty() ? "" : " (default: " + preset + ")") +
         (repeats ? "; may be repeated" : "");
}

void Option::check(const std::string& text) const {
  const OptionValue typed{*this, text};
  if (type == Type::integer) static_cast<void>(typed.integer());
  if (type == Type::choice) static_cast<void>(typed.choice());
  Request scratch;
  if (apply != nullptr) for_option(name, [&] { apply(scratch, typed); });
}

const Option& option_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Option& option : option_table()) {
    if (option.name == name) return option;
    names.push_back(option.name);
  }
  throw input_error("there is no option '{}'{}", name, did_you_mean(name, names));
}

Options options_in(std::initializer_list<Option::Group> groups) {
  Options options;
  for (const Option& option : option_table()) {
    if (contains(groups, option.group)) options.push_back(option);
  }
  return options;
}

std::vector<std::string> Arguments::all(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  return has(name) ? std::optional(all(name).front()) : std::nullopt;
}

std::optional<Int> Arguments::integer(std::string_view name) const {
  const auto typed = text(name);
  return typed ? std::optional(OptionValue{option_named(name), *typed}.integer()) : std::nullopt;
}

std::optional<int> Arguments::choice(std::string_view name) const {
  const auto typed = text(name);
  return typed ? std::optional(OptionValue{option_named(name), *typed}.choice()) : std::nullopt;
}

Format format_of(const Arguments& arguments) {
  return static_cast<Format>(arguments.choice("format").value_or(0));
}

}  // namespace ringsim
