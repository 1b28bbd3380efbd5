#include "sim/io/reading.hpp"

#include <algorithm>

#include "sim/io/host_memory.hpp"

namespace ringsim::io {

void Reading::note_vanishing(Int line, const std::function<std::string()>& what) const {
  constexpr std::string_view problem =
      "is too small for binary32, whose least value is 1.4e-45; it and all like it are read as 0, "
      "so scale the numbers up";
  for (const std::string& note : *notes_) {
    if (note.starts_with(name_) && note.ends_with(problem)) return;
  }
  notes_->push_back(
      fmt::format("{}{}: {} {}", name_, line > 0 ? fmt::format(":{}", line) : "", what(), problem));
}

void Reading::require_memory(Int bytes) const {
  require_host_memory(bytes, fmt::format("reading '{}'", name_));
}

void Reading::check_shape(Int rows, Int columns) const {
  if (rows < 1 || columns < 1) throw error("the matrix is empty ({}x{})", rows, columns);
  if (rows > most_matrix_entries / columns) {
    throw error("a {}x{} matrix is past the limit of {} entries", rows, columns,
                most_matrix_entries);
  }
}

Matrix Reading::outline(const std::vector<Int>& axes, int parts) const {
  Matrix matrix;
  matrix.parts = parts;
  std::vector<Int> long_axes = axes;
  if (axes.size() > 2) {
    matrix.axes = axes;
    std::erase(long_axes, 1);  // these do not keep an array from being a matrix
  }
  if (long_axes.size() < 2) long_axes.resize(2, 1);
  matrix.rows = long_axes[0];
  matrix.columns = long_axes[1];
  for (std::size_t i = 2; i < long_axes.size(); ++i) {
    check_shape(matrix.columns, long_axes[i]);
    matrix.columns *= long_axes[i];
  }
  check_shape(matrix.rows, matrix.columns);
  return matrix;
}

Matrix Reading::allocate(Matrix outline) const {
  if (check_) check_(outline);
  const Int values = outline.rows * outline.columns * outline.parts;
  require_host_memory(
      values * Int{sizeof(float)},
      fmt::format("the {}x{} matrix in '{}'", outline.rows, outline.columns, name_));
  reserve_large(outline.values, values);
  outline.values.resize(values);
  return outline;
}

std::optional<Line> LineReader::next() {
  while (!rest_.empty()) {
    const std::string_view text = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(text.size() + 1, rest_.size()));
    ++number_;
    if (!trimmed(text).empty()) return Line{text, number_};
  }
  return std::nullopt;
}

std::string_view take_word(std::string_view& text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  std::size_t length = 0;
  while (length < text.size() && !is_blank(text[length])) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

std::optional<Int> whole_number(std::string_view text) {
  if (text.empty() || !is_digit(text[0])) return std::nullopt;
  return as_integer(text);
}

std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] == '/' ? "" : lower_case(path.substr(dot));
}

std::string shown(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string part;
  for (const unsigned char byte : trimmed(text)) {
    const bool starts_character = (byte & 0xC0U) != 0x80U;
    if (part.size() >= longest && starts_character) return fmt::format("'{}...'", part);
    part += byte < ' ' || byte == 0x7F ? ' ' : static_cast<char>(byte);
  }
  return fmt::format("'{}'", part);
}

}  // namespace ringsim::io
