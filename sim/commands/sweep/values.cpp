#include "sim/commands/sweep/values.hpp"

#include <cmath>

#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"

namespace ringsim {
namespace {

constexpr std::string_view range_forms =
    "a range is FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR in whole numbers, as in 4:4096:x2; only a "
    "factor may have decimals";

struct Range {
  Int from = 0;
  Int to = 0;
  Int step = 1;
  bool multiplies = false;
  std::optional<double> decimal_factor{};  // in place of the step
};

// Appends the values, or more than a sweep may have. With a decimal factor each value is rounded
// from the exact product, and one that comes up twice is taken once.
void write_out(const Range& range, std::vector<std::string>& values) {
  auto exact = static_cast<double>(range.from);
  Int value = range.from;
  values.push_back(std::to_string(value));
  while (std::ssize(values) <= most_points) {
    Int next = value;
    if (range.decimal_factor) {
      exact *= *range.decimal_factor;
      if (exact >= 0x1p63) return;
      next = std::llround(exact);
    } else if (range.multiplies ? __builtin_mul_overflow(value, range.step, &next)
                                : __builtin_add_overflow(value, range.step, &next)) {
      return;
    }
    if (next > range.to) return;
    if (next > value) values.push_back(std::to_string(value = next));
  }
}

// Other programs write 4..64 or 4-64. Those count too, so that the error can show our form.
bool meant_as_range(std::string_view item) {
  const std::size_t colon = item.find(':');
  if (colon != std::string_view::npos && as_count(item.substr(0, colon))) return true;
  if (item.starts_with('-')) item.remove_prefix(1);
  if (item.find_first_of("0123456789") != 0) return false;
  const bool numeric = item.find_first_not_of("0123456789.-+*xX:") == std::string_view::npos;
  return numeric && (item.find_first_of(":-") != std::string_view::npos ||
                     item.find("..") != std::string_view::npos);
}

Range parse_range(std::string_view item, std::string_view place) {
  const std::size_t first = item.find(':');
  if (first == std::string_view::npos) throw input_error("{}: {}", place, range_forms);
  const std::size_t second = item.find(':', first + 1);
  const bool stepped = second != std::string_view::npos;
  const std::string_view last = stepped ? item.substr(second + 1) : "1";
  const bool multiplies = last.starts_with('x') || last.starts_with('*');
  const auto from = as_count(item.substr(0, first));
  const auto to = as_count(item.substr(first + 1, second - first - 1));
  const auto step = as_count(last.substr(multiplies ? 1 : 0));
  const auto factor = multiplies && !step ? as_decimal(last.substr(1)) : std::nullopt;
  if (!from || !to || (!step && !factor)) throw input_error("{}: {}", place, range_forms);

  const Range range{*from, *to, step.value_or(1), multiplies, factor};
  if (multiplies && (range.from < 1 || (factor ? *factor < 1.001 : range.step < 2))) {
    throw input_error("{}: a range that multiplies starts at 1 or more, with x1.001 or more",
                      place);
  }
  // MATLAB, Octave and seq have the step in the middle. Read our way, theirs give one value or
  // none.
  if (stepped && !multiplies && range.to > 0 && range.step > range.from && range.step > range.to) {
    throw input_error("{}: the step comes last, as in {}:{}:{}", place, *from, *step, *to);
  }
  if (range.step < 1 || range.to < range.from) {
    throw input_error("{}: a range goes upwards; list the values for any other order", place);
  }
  return range;
}

}  // namespace

std::vector<std::string> list_items(std::string_view text, std::string_view place) {
  std::vector<std::string> items(1);
  int depth = 0;
  bool quoted = false;
  bool escaped = false;
  for (const char c : text) {
    if (c == '"' && !escaped) quoted = !quoted;
    escaped = quoted && c == '\\' && !escaped;
    if (!quoted && (c == '[' || c == '{')) ++depth;
    if (!quoted && (c == ']' || c == '}')) --depth;
    if (c == ',' && depth <= 0 && !quoted) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  if (depth > 0 || quoted) throw input_error("{}: a bracket or a quote is not closed", place);
  for (std::string& item : items) {
    item = std::string(trimmed(item));
    if (item.empty()) throw input_error("{}: a value is missing from the list", place);
  }
  return items;
}

std::vector<std::string> list_values(std::string_view text, std::string_view place) {
  std::vector<std::string> values;
  for (const std::string& item : list_items(text, place)) {
    if (!meant_as_range(item)) {
      values.push_back(item);
      continue;
    }
    write_out(parse_range(item, place), values);
    if (std::ssize(values) > most_points) {
      throw input_error("{}: a sweep may have {} points; take larger steps", place, most_points);
    }
  }
  return values;
}

}  // namespace ringsim
