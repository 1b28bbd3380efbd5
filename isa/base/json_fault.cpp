#include "isa/base/json_fault.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "isa/base/text.hpp"

namespace ringsim {
namespace {

// Where the parser stopped, or else earlier in that line if a plain quote there lacks its partner.
std::optional<std::string_view> typographic_quote(std::string_view text, std::size_t end) {
  const std::size_t start = end < 2 ? 0 : text.rfind('\n', end - 2) + 1;
  const std::string_view line = text.substr(start, text.find('\n', start) - start);
  const bool unpaired = std::count(line.begin(), line.end(), '"') % 2 != 0;
  for (const std::string_view quote : {"\u201C", "\u201D", "\u201E", "\u2018", "\u2019"}) {
    if (end > 0 && text.substr(end - 1).starts_with(quote)) return quote;
    if (unpaired && line.find(quote) != std::string_view::npos) return quote;
  }
  return std::nullopt;
}

}  // namespace

std::string json_fault(std::string_view text, std::size_t end, std::string_view what) {
  end = std::min(end, text.size());  // the parser counts the end of the text as a byte
  if (end > 1 && (text[end - 1] == '}' || text[end - 1] == ']')) {
    const std::size_t before = text.find_last_not_of(" \t\n", end - 2);
    if (before != std::string_view::npos && text[before] == ',') {
      return fmt::format("remove the comma before '{}'", text[end - 1]);
    }
  }
  if (const auto quote = typographic_quote(text, end)) {
    return fmt::format("{} is a typographic quote; write a plain \" in its place", *quote);
  }
  // The parser's explanation, without its own idea of the place.
  const std::size_t dash = what.find(" - ");
  what.remove_prefix(dash != std::string_view::npos ? dash + 3 : what.find("] ") + 2);
  constexpr std::size_t longest_cause = 160;
  return decode_text(what.substr(0, longest_cause));
}

}  // namespace ringsim
