// Assembles a kernel that has no problem, for tests of the language and of the timing.
#pragma once

#include <map>
#include <string>

#include "isa/assembler/assemble.hpp"
#include "isa/program/names.hpp"

namespace ringsim {

inline Program assembled(const std::string& text, Int nodes = 4,
                         const std::map<std::string, std::string>& parameters = {},
                         const std::map<std::string, std::string>& files = {}) {
  Environment environment;
  environment.nodes = nodes;
  environment.memory_words = 1000;
  environment.parameters = parameters;
  environment.include = [&](const std::string& path, const std::string& /*from*/) {
    if (!files.contains(path)) throw input_error("no file '{}'", path);
    return SourceFile{path, files.at(path)};
  };
  return assemble({"test.ring", text}, environment);
}

// The executed instructions, each followed by "; ".
inline std::string executed(const Program& program) {
  std::string text;
  Controller controller(program);
  while (const auto step = controller.next()) text += named_text(program, *step) + "; ";
  return text;
}

inline std::string executed(const std::string& text) { return executed(assembled(text)); }

}  // namespace ringsim
