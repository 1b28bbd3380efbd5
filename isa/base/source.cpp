#include "isa/base/source.hpp"

#include <algorithm>

namespace ringsim {
namespace {

// The line, cut to a width that a terminal shows, and a caret under the column.
std::string excerpt(std::string_view line, Position position) {
  constexpr int reach = 100;
  const int first = std::max(1, position.column - reach);
  std::string shown;
  int column = 0;
  for (const char byte : line) {
    const auto code = static_cast<unsigned char>(byte);
    if ((code & 0xC0U) != 0x80U) ++column;
    if (column < first || column > position.column + reach) continue;
    shown += code < ' ' || code == 0x7F ? ' ' : byte;
  }
  return fmt::format("{:>5} | {}\n      | {:>{}}", position.line, shown, "^",
                     position.column - first + 1);
}

Error placed(const Sources& sources, Origin origin, Error::Kind kind, std::string_view label,
             std::string_view message) {
  std::vector<Location> where;
  for (const Position& at : call_chain(sources, origin)) {
    where.push_back({sources.files[at.file].name, at.line, at.column});
  }
  const auto place = [&](std::size_t i) {
    return fmt::format("{}:{}:{}", where[i].file, where[i].line, where[i].column);
  };
  const Position at = origin.position;
  std::string text = fmt::format("{}: {}: {}\n{}", place(0), label, message,
                                 excerpt(source_line(sources.files[at.file], at.line), at));
  constexpr std::size_t most_calls = 8;
  int call = origin.call;
  for (std::size_t i = 1; i < where.size(); ++i, call = sources.calls[call].from.call) {
    if (i < most_calls || i + 1 == where.size()) {
      text += fmt::format("\n  in {} from {}", sources.calls[call].what, place(i));
    } else if (i == most_calls) {
      text += fmt::format("\n  ... and {} more", where.size() - 1 - most_calls);
    }
  }
  return {kind, text, std::move(where)};
}

}  // namespace

std::string_view source_line(const SourceFile& file, int line) {
  std::string_view rest = file.text;
  for (int skipped = 1; skipped < line; ++skipped) {
    const std::size_t end = rest.find('\n');
    if (end == std::string_view::npos) return {};
    rest.remove_prefix(end + 1);
  }
  return rest.substr(0, rest.find('\n'));
}

std::vector<Position> call_chain(const Sources& sources, Origin origin) {
  std::vector<Position> chain{origin.position};
  for (int call = origin.call; call >= 0; call = sources.calls[call].from.call) {
    chain.push_back(sources.calls[call].from.position);
  }
  return chain;
}

Error located(const Sources& sources, Origin origin, Error::Kind kind, std::string_view message) {
  return placed(sources, origin, kind, "error", message);
}

std::string located_warning(const Sources& sources, Origin origin, std::string_view message) {
  return placed(sources, origin, Error::Kind::input, "warning", message).what();
}

}  // namespace ringsim
