// Kernel text, places in it, and errors that show those places.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

struct SourceFile {
  std::string name;
  std::string text;  // UTF-8, with lines that end in "\n"
};

struct Position {
  int file = 0;  // an index into Sources::files
  int line = 1;
  int column = 1;
};

// A position, with the macro call or include that led to it.
struct Origin {
  Position position;
  int call = -1;  // an index into Sources::calls, or -1 at the top level of the kernel
};

struct Call {
  std::string what;  // as in "macro 'multiply'"
  Origin from;
  std::string kernel{};  // its name, if the statement `call` runs one
};

struct Sources {
  std::vector<SourceFile> files;  // the kernel is the first
  std::vector<Call> calls;
};

std::string_view source_line(const SourceFile& file, int line);

// The position itself, then those of the calls that led to it; the last is in the kernel's file.
std::vector<Position> call_chain(const Sources& sources, Origin origin);

// An error with file:line:column, the line with a caret, and the chain of macros.
Error located(const Sources& sources, Origin origin, Error::Kind kind, std::string_view message);

// As located(), for what does not stop the assembly.
std::string located_warning(const Sources& sources, Origin origin, std::string_view message);

}  // namespace ringsim
