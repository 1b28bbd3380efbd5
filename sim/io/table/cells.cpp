#include "sim/io/table/cells.hpp"

#include <algorithm>

#include "sim/io/number.hpp"

namespace ringsim::io {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

// Web pages and some locales pad with no-break spaces.
std::string_view without_padding(std::string_view text) {
  constexpr std::string_view no_break = "\u00A0";
  text = trimmed(text);
  while (text.starts_with(no_break)) text = trimmed(text.substr(no_break.size()));
  while (text.ends_with(no_break)) text = trimmed(text.substr(0, text.size() - no_break.size()));
  return text;
}

// The length of the quoted or bracketed part that `text` starts with, or 0.
std::size_t enclosed_length(std::string_view text) {
  constexpr std::size_t longest_pair = 200;
  if (text.starts_with('"')) {
    std::size_t end = text.find('"', 1);
    while (end != nowhere && text.substr(end).starts_with("\"\"")) end = text.find('"', end + 2);
    return end == nowhere ? 0 : end + 1;
  }
  std::size_t open = 0;
  while (open < text.size() && is_digit(text[open])) ++open;
  if (open > 0 && !text.substr(open).starts_with("*(")) return 0;
  if (open == 0 && !text.starts_with('(')) return 0;
  const std::size_t end = text.substr(0, longest_pair).find(')');
  return end == nowhere ? 0 : end + 1;
}

// Removes the imaginary part that `text` may start with, if it belongs to `real`: MATLAB displays
// 1 - 2i, and NumPy 1. -2.j, but in "1 -2i" there are two entries.
void take_imaginary_part(std::string_view real, std::string_view& text) {
  std::string_view rest = text;
  while (!rest.empty() && is_blank(rest.front())) rest.remove_prefix(1);
  if (!rest.starts_with('+') && !rest.starts_with('-')) return;
  const bool negative_number = rest.starts_with('-') && !rest.starts_with("- ");
  rest.remove_prefix(1);
  std::string_view word = take_word(rest);
  if (word.ends_with("im")) word.remove_suffix(1);
  if (!word.ends_with('i') && !word.ends_with('j')) return;
  if (negative_number && !(word.ends_with('j') && contains(word, '.') && contains(real, '.')))
    return;
  const std::string_view factor = word.substr(0, word.size() - 1);
  if (parse_real(real) && (factor.empty() || parse_real(factor))) text = rest;
}

}  // namespace

CellReader::CellReader(std::string_view line, char separator) : rest_(line), separator_(separator) {
  while (!rest_.empty()) {
    if (is_blank(rest_.back()) || rest_.back() == separator) {
      rest_.remove_suffix(1);
    } else if (rest_.ends_with("\"\"") && rest_.size() > 2 &&
               rest_[rest_.size() - 3] == separator) {
      rest_.remove_suffix(2);
    } else {
      break;
    }
  }
}

std::optional<Cell> CellReader::next() {
  if (rest_.empty()) return std::nullopt;
  // The line does not end in a blank, so this stops.
  while (is_blank(rest_.front()) && (rest_.front() != '\t' || separator_ != '\t')) {
    rest_.remove_prefix(1);
  }
  std::string_view text = rest_;
  rest_.remove_prefix(enclosed_length(rest_));
  if (separator_ == ' ') {
    if (!rest_.empty() && !is_blank(rest_.front())) take_word(rest_);
    take_imaginary_part(text.substr(0, text.size() - rest_.size()), rest_);
    text.remove_suffix(rest_.size());
  } else {
    rest_.remove_prefix(std::min(rest_.find(separator_), rest_.size()));
    text.remove_suffix(rest_.size());
    if (!rest_.empty()) rest_.remove_prefix(1);
  }
  text = without_padding(text);
  const bool quoted = text.size() >= 2 && (text.front() == '"' || text.front() == '\'') &&
                      text.back() == text.front();
  return Cell{quoted ? without_padding(text.substr(1, text.size() - 2)) : text, quoted};
}

std::vector<Cell> split_cells(Line line, char separator, std::size_t skipped,
                              const Reading& reading) {
  std::vector<Cell> cells;
  CellReader reader(line.text, separator);
  for (std::size_t i = 0; const auto cell = reader.next(); ++i) {
    reading.make_room(cells, 1);
    if (i >= skipped) cells.push_back(*cell);
  }
  return cells;
}

bool fills(std::string_view line, char separator, std::size_t width) {
  const auto count = [&](std::string_view text) {
    std::size_t cells = 0;
    for (CellReader reader(text, separator); reader.next();) ++cells;
    return cells;
  };
  const std::size_t cells = count(line);
  if (cells >= width || separator == ' ') return cells == width;
  return count(std::string(line) + "0") >= width;  // the 0 keeps the empty cells at the end
}

Repeat split_repeat(std::string_view cell) {
  const std::size_t star = cell.find('*');
  const Int count = star == nowhere ? 0 : whole_number(cell.substr(0, star)).value_or(0);
  if (count == 0 || star + 1 == cell.size()) return {1, cell};
  return {count, cell.substr(star + 1)};
}

std::string_view take_fortran_field(std::string_view& cell) {
  // Every field has a point, which tells the next field from an exponent without a letter.
  const std::size_t first_point = cell.find('.');
  const std::size_t second_point =
      first_point == nowhere ? nowhere : cell.find('.', first_point + 1);
  const std::size_t sign = second_point == nowhere ? nowhere : cell.rfind('-', second_point);
  const std::string_view field = cell.substr(0, sign > first_point ? sign : nowhere);
  cell.remove_prefix(field.size());
  return field;
}

Content content_of(std::string_view cell) {
  if (cell.empty()) return Content::empty;
  if (cell.size() == 1 && is_letter(cell[0])) return Content::word;  // also i and j
  std::string_view fields = cell;
  if (is_number(split_repeat(cell).value) || parse_real(take_fortran_field(fields)) ||
      is_missing_value(cell) || is_amount(cell) || is_like_number(cell)) {
    return Content::value;
  }
  const bool starts_like_number = is_digit(cell[0]) || contains("+-.(", cell[0]);
  const auto letters = std::count_if(cell.begin(), cell.end(), is_letter);
  return starts_like_number && letters < 3 ? Content::other : Content::word;
}

}  // namespace ringsim::io
