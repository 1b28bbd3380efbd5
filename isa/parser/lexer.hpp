// Cuts kernel text into tokens.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "isa/base/source.hpp"

namespace ringsim {

struct Token {
  enum class Kind : std::uint8_t { name, integer, decimal, text, symbol, line_end, file_end };

  Kind kind = Kind::file_end;
  std::string text;  // a text's contents, or else the token as it is written
  Position position;
};

// A line goes on inside brackets and after a comma or an operator. The last two tokens are a
// line_end and the file_end. `call` is the include that led to the file.
std::vector<Token> tokenize(const Sources& sources, int file, int call);

}  // namespace ringsim
