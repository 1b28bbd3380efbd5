#include "sim/io/number.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>

#include "sim/io/reading.hpp"

namespace ringsim::io {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && is_digit(text[length])) ++length;
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

// "-", "+" or nothing. Some locales write U+2212 for minus, and word processors a dash.
std::string_view take_sign(std::string_view& text) {
  if (take(text, "-") || take(text, "\u2212") || take(text, "\u2013")) return "-";
  return take(text, "+") ? "+" : "";
}

// Appends the groups of 1,234,567 or of the Indian 12,34,567 that follow the first.
void take_groups(std::string_view& text, char decimal, std::string& digits) {
  const std::array<std::string_view, 7> marks{
      decimal == '.' ? "," : ".", "'", "\u2019", " ", "\u00A0", "\u202F", "\u2009"};
  for (const std::string_view mark : marks) {
    std::string_view rest = text;
    std::string groups;
    std::size_t last = 0;
    bool indian = false;
    while (take(rest, mark)) {
      const std::string_view group = take_digits(rest);
      if (group.size() != 3 && (group.size() != 2 || mark != "," || last == 3)) return;
      if (indian && last == 3) return;
      last = group.size();
      indian = indian || last == 2;
      groups += group;
    }
    if (last != 3) continue;
    digits += groups;
    text = rest;
    return;
  }
}

// The number in C's spelling, or nothing if `text` is not one.
std::optional<std::string> respelled(std::string_view text, char decimal) {
  std::string plain = take_sign(text) == "-" ? "-" : "";
  const std::string_view whole = take_digits(text);
  plain += whole;
  if (!whole.empty() && whole.size() <= 3 && whole[0] != '0') take_groups(text, decimal, plain);
  const bool grouped = plain.size() > whole.size() + 1;
  const bool has_mark = take(text, {&decimal, 1}) || take(text, "\u066B");  // the Arabic one
  const std::string_view fraction = take_digits(text);
  if (whole.empty() && fraction.empty()) return std::nullopt;
  if (decimal == ',' && has_mark && fraction.empty()) return std::nullopt;
  (plain += '.') += fraction;
  if (text.empty()) return plain;
  if (grouped) return std::nullopt;  // 1.200e3 has a decimal point

  const bool has_letter = contains("eEdDqQ", text[0]);
  if (has_letter) text.remove_prefix(1);
  const std::string_view sign = take_sign(text);
  const std::string_view exponent = take_digits(text);
  if (exponent.empty() || !text.empty()) return std::nullopt;
  // Fortran drops the letter to make room for a third digit: 0.15-101.
  if (!has_letter && (fraction.empty() || whole.size() > 1 || exponent.size() != 3)) {
    return std::nullopt;
  }
  return fmt::format("{}e{}{}", plain, sign, exponent);
}

// Nearly every number in a file is spelled as in C, so this comes first.
std::optional<float> parse_plain(std::string_view text) {
  float value = 0;
  const auto [end, error] = fast_float::from_chars(text.begin(), text.end(), value);
  // Out of range, the value is 0 or infinite. Only some versions of fast_float call that an error.
  if (error == std::errc::invalid_argument || end != text.end()) return std::nullopt;
  const bool spelled_out = std::isnan(value) || is_letter(text.back());  // nan or inf
  return spelled_out ? std::nullopt : std::optional(value);
}

// The same for a decimal comma: the two marks change places.
std::optional<float> parse_plain_with_comma(std::string_view text) {
  std::array<char, 40> copy{};
  if (text.size() > copy.size() || text.ends_with(',')) return std::nullopt;
  std::transform(text.begin(), text.end(), copy.begin(), [](char c) {
    if (c == '.') return ',';
    return c == ',' ? '.' : c;
  });
  return parse_plain({copy.data(), text.size()});
}

// The factor before an i: signed, with blanks after the sign, or left out as in Excel's 1+i.
std::optional<float> parse_imaginary(std::string_view text, char decimal) {
  const float sign = take_sign(text) == "-" ? -1.0F : 1.0F;
  text = trimmed(text);
  const auto size = text.empty() ? 1.0F : parse_real(text, decimal);  // NumPy once wrote 1+-2j
  return size ? std::optional(sign * *size) : std::nullopt;
}

// a+bi, bi, a + bj, and Julia's a + bim.
std::optional<Number> parse_sum(std::string_view text, char decimal) {
  if (text.ends_with("im") && text != "im") text.remove_suffix(1);
  if (text.empty() || !contains("ijIJ", text.back())) return std::nullopt;
  text.remove_suffix(1);
  std::size_t split = 1;
  for (; split < text.size(); ++split) {
    const char c = text[split];
    const bool sign = c == '+' || c == '-' || (c == '\xE2' && text.substr(split, 3) == "\u2212");
    if (sign && !is_letter(text[split - 1])) break;
  }
  if (split >= text.size()) split = 0;
  const auto real = split == 0 ? 0.0F : parse_real(trimmed(text.substr(0, split)), decimal);
  const auto imaginary = parse_imaginary(text.substr(split), decimal);
  if (!real || !imaginary) return std::nullopt;
  return Number{*real, *imaginary, true};
}

// Python's (a+bj), and the (a,b) of Fortran, Octave and C++, which is (a;b) with decimal commas.
// A lone (5) is an accountant's -5, so it is not taken.
std::optional<Number> parse_bracketed(std::string_view inside, char decimal) {
  if (const auto sum = parse_sum(trimmed(inside), decimal)) return sum;
  const std::size_t split = inside.find(decimal == '.' ? ',' : ';');
  if (split == std::string_view::npos) return std::nullopt;
  const auto real = parse_real(trimmed(inside.substr(0, split)), decimal);
  const auto imaginary = parse_real(trimmed(inside.substr(split + 1)), decimal);
  if (!real || !imaginary) return std::nullopt;
  return Number{*real, *imaginary, true};
}

// #N/A, #DIV/0!, #NAME? and their translations: a # and then capitals.
bool is_spreadsheet_error(std::string_view text) {
  if (text.size() < 3 || text[0] != '#' || is_digit(text[1])) return false;
  if (std::any_of(text.begin(), text.end(),
                  [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); })) {
    return false;
  }
  return text.ends_with('!') || text.ends_with('?') || contains(text, '/') || text == "#NV";
}

// Whether it starts and ends with a full-width, Arabic or Persian digit.
bool has_other_digits(std::string_view text) {
  constexpr std::array<std::array<std::string_view, 2>, 3> scripts{
      {{"\uFF10", "\uFF19"}, {"\u0660", "\u0669"}, {"\u06F0", "\u06F9"}}};
  return std::any_of(scripts.begin(), scripts.end(), [&](const auto& digits) {
    const std::size_t size = digits[0].size();
    const auto digit = [&](std::string_view one) { return one >= digits[0] && one <= digits[1]; };
    return text.size() >= size && digit(text.substr(0, size)) &&
           digit(text.substr(text.size() - size));
  });
}

}  // namespace

std::optional<float> parse_real(std::string_view text, char decimal) {
  if (const auto value = decimal == '.' ? parse_plain(text) : parse_plain_with_comma(text)) {
    return value;
  }
  const auto plain = respelled(text, decimal);
  return plain ? parse_plain(*plain) : std::nullopt;
}

std::optional<Number> parse_number(std::string_view text, char decimal) {
  if (text.empty()) return std::nullopt;
  if (text.front() == '(' && text.back() == ')') {
    return parse_bracketed(text.substr(1, text.size() - 2), decimal);
  }
  if (!is_letter(text.back())) {
    const auto real = parse_real(text, decimal);
    return real ? std::optional(Number{*real}) : std::nullopt;
  }
  if (const auto sum = parse_sum(text, decimal)) return sum;
  const std::string word = lower_case(text.substr(0, 6));
  if (word == "true" || word == "false") return Number{word == "true" ? 1.0F : 0.0F};
  return std::nullopt;
}

bool vanishes(Number number, std::string_view text) {
  if (number.real != 0 || number.imaginary != 0) return false;
  const std::size_t first = text.find_first_of("0123456789");
  if (first == std::string_view::npos) return false;
  const std::size_t other = text.find_first_not_of("0.,", first);
  return other != std::string_view::npos && is_digit(text[other]);
}

bool is_number(std::string_view text) { return parse_number(text, '.') || parse_number(text, ','); }

bool is_missing_value(std::string_view text) {
  if (is_spreadsheet_error(text)) return true;
  if (text.size() > 1 && text.find_first_not_of('*') == std::string_view::npos) return true;
  take(text, "(");
  take_sign(text);
  if (text.starts_with("1.#") || text.starts_with("1,#")) return true;  // Microsoft's 1.#INF
  const std::string word = lower_case(text.substr(0, text.find_first_of("+-,()")));
  constexpr std::array words{"nan",   "nanj",  "nanq",  "nans",     "qnan",  "snan", "nan16",
                             "nan32", "na",    "n/a",   "<na>",     "null",  "none", "inf",
                             "infj",  "inf16", "inf32", "infinity", "\u221E"};
  return contains(words, word);
}

bool is_like_number(std::string_view text) {
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  take(text, "(");
  take_sign(text);
  std::string_view rest = text;
  const bool whole = !take_digits(rest).empty();
  for (const std::string_view fraction : {"\u00BC", "\u00BD", "\u00BE", "\u2153", "\u2154"}) {
    if (rest == fraction) return true;
  }
  if (text.starts_with("0x") || text.starts_with("0X") || has_other_digits(text)) return true;
  // Dates, times and whole rows have more marks, and titles more letters.
  if (text.find_first_of(":,;| \t") != std::string_view::npos ||
      std::count_if(text.begin(), text.end(), is_letter) > 2)
    return false;
  if (take(rest, ".")) return !take_digits(rest).empty() && !contains(rest, '.');
  if (whole && (take(rest, "//") || take(rest, "/"))) return !contains(rest, '/');
  return whole && (has("^") || has("*"));
}

bool is_amount(std::string_view text) {
  constexpr std::array signs{"%", "$", "\u20AC", "\u00A3", "\u00A5"};
  const auto has = [&](std::string_view sign) { return text.find(sign) != std::string_view::npos; };
  return std::any_of(text.begin(), text.end(), is_digit) &&
         std::none_of(text.begin(), text.end(), is_letter) &&
         std::any_of(signs.begin(), signs.end(), has);
}

std::string number_problem(std::string_view text, char decimal) {
  const auto problem = [&](std::string_view what) {
    return fmt::format("{} {}", shown(text), what);
  };
  if (text.empty()) return "the cell is empty; write 0 if it means zero";
  if (parse_number(text, decimal)) return problem(overflow_problem);
  if (is_number(text)) {
    return problem(decimal == '.' ? "has a decimal comma, but this file is read with decimal points"
                                  : "has a decimal point, but this file has decimal commas");
  }
  if (text.find("**") != std::string_view::npos) {
    return problem("is a number that did not fit its Fortran format; write it with a wider one");
  }
  if (is_missing_value(text)) return problem("is not a finite number, which every entry must be");
  if (is_amount(text)) {
    return problem("is a percentage or an amount of money; format the cells as plain numbers");
  }
  if (is_like_number(text) && contains(text, '/')) {
    return problem("is a fraction; write it as a decimal number");
  }
  if (has_other_digits(text)) return problem("is not written with the digits 0 to 9");
  return problem("is not a number");
}

}  // namespace ringsim::io
