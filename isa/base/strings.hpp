// Small things that many messages and readers do with texts and lists.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

constexpr bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

template <class List, class Item>
  requires(!std::is_same_v<Item, char>)
bool contains(const List& list, const Item& item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

inline void add_once(std::vector<std::string>& list, const std::string& item) {
  if (!contains(list, item)) list.push_back(item);
}

// Adds an item to a list such as "a, b". The first needs no separator.
inline void append(std::string& list, std::string_view separator, std::string_view item) {
  if (!list.empty()) list += separator;
  list += item;
}

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// A separator at the very end starts no further piece, so "a\nb\n" has two lines.
inline std::vector<std::string> split_at(char separator, std::string_view text) {
  std::vector<std::string> pieces;
  while (!text.empty()) {
    pieces.emplace_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(text.size(), pieces.back().size() + 1));
  }
  return pieces;
}

// "1,234,567".
inline std::string grouped(Int number) {
  std::string digits = std::to_string(number);
  for (Int at = std::ssize(digits) - 3; at > (number < 0 ? 1 : 0); at -= 3) digits.insert(at, ",");
  return digits;
}

// "1 node", "1,024 nodes".
inline std::string counted(Int number, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

}  // namespace ringsim
