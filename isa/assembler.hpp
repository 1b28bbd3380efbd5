// Turns kernel text into a Program. docs/language.md describes the language.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "isa/program.hpp"

namespace ringsim {

using Constants = std::map<std::string, Constant, std::less<>>;
using HostFunction = std::function<Constant(std::span<const Constant> arguments)>;

// All that a kernel can learn of the world. The callbacks refuse by throwing an Error without a
// place, and the assembler adds the place.
struct Environment {
  Int nodes = 1;
  std::vector<Int> dims;  // of the torus, the fastest first; empty stands for [nodes]
  int registers = 128;
  Int memory_words = 0;  // for free_words(); the caller compares Program::memory_words with it

  // The values of parameters, as typed. The caller finds unused ones from Program::parameters.
  std::map<std::string, std::string> parameters;
  std::map<std::string, HostFunction, std::less<>> functions;

  // The file that `include "path"` means in the file named `from`.
  std::function<SourceFile(const std::string& path, const std::string& from)> include;
  // The names that `problem NAME` defines.
  std::function<Constants(const std::string& name)> problem;
  // The names and shapes of the arrays of `layout NAME arguments`.
  std::function<std::vector<Array>(const std::string& name, std::span<const Int> arguments)> layout;
  // The value of a parameter whose default is fastest(candidates).
  std::function<Int(const std::string& parameter, std::span<const Int> candidates)> fastest;
  // Told of the steps of work as they are done. It stops the assembly by throwing.
  std::function<void(Int steps)> progress = [](Int /*steps*/) {};
};

// The source is bytes in any encoding that decode_text reads. Throws located errors.
Program assemble(const SourceFile& kernel, const Environment& environment);

// A constant as --param takes it: 4, 0.5, regular or 1,2,4.
std::string to_text(const Constant& constant);

}  // namespace ringsim
