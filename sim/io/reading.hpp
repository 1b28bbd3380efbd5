// What the matrix readers share: messages that name the place, checked allocation, lines and words.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim::io {

// The file that is being read.
class Reading {
 public:
  Reading(std::string_view name, std::vector<std::string>& notes, ShapeCheck check = {})
      : name_(name), notes_(&notes), check_(std::move(check)) {}

  template <class... Args>
  [[nodiscard]] Error error(fmt::format_string<Args...> format, Args&&... args) const {
    return input_error("{}: {}", name_, fmt::format(format, std::forward<Args>(args)...))
        .in_file(name_);
  }
  template <class... Args>
  [[nodiscard]] Error error_at(Int line, fmt::format_string<Args...> format, Args&&... args) const {
    return input_error("{}:{}: {}", name_, line, fmt::format(format, std::forward<Args>(args)...))
        .in_file(name_, line);
  }
  template <class... Args>
  void note_at(Int line, fmt::format_string<Args...> format, Args&&... args) const {
    notes_->push_back(
        fmt::format("{}:{}: {}", name_, line, fmt::format(format, std::forward<Args>(args)...)));
  }

  // Tells of the file's first number that is not 0, and too small for binary32. `what` names it.
  // A binary file has no lines, and gives 0.
  void note_vanishing(Int line, const std::function<std::string()>& what) const;

  void require_memory(Int bytes) const;
  // Lets `items` grow by `more`, if the host has room for them.
  template <class Item>
  void make_room(std::vector<Item>& items, std::size_t more) const {
    if (items.size() + more <= items.capacity()) return;
    const std::size_t room = items.size() + std::max(items.size(), more);
    require_memory(static_cast<Int>(room * sizeof(Item)));
    items.reserve(room);
  }
  // Refuses an empty shape and one past the limit. After this, rows * columns cannot overflow.
  void check_shape(Int rows, Int columns) const;
  // A matrix without its values, if the shape is allowed. A vector is one column.
  [[nodiscard]] Matrix outline(const std::vector<Int>& axes, int parts) const;
  // A matrix of zeros, if the caller's check takes the shape and the host has room for it.
  [[nodiscard]] Matrix allocate(Matrix outline) const;
  [[nodiscard]] Matrix allocate(Int rows, Int columns, int parts) const {
    return allocate(outline({rows, columns}, parts));
  }

 private:
  std::string_view name_;
  std::vector<std::string>* notes_;
  ShapeCheck check_;
};

struct Line {
  std::string_view text;
  Int number = 0;
};

// Hands out the lines of a text that are not blank.
class LineReader {
 public:
  explicit LineReader(std::string_view text) : rest_(text) {}
  std::optional<Line> next();
  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] Int line_number() const { return number_; }

 private:
  std::string_view rest_;
  Int number_ = 0;
};

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// Removes the first blank-separated word from `text` and returns it; it is empty at the end.
std::string_view take_word(std::string_view& text);

// The value of a text of digits only.
std::optional<Int> whole_number(std::string_view text);

// In lower case, with its dot.
std::string extension_of(std::string_view path);

// A piece of the file for a message: in quotes, cut short, and without control characters.
std::string shown(std::string_view text);

}  // namespace ringsim::io
