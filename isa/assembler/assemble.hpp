// This folder turns a kernel into a Program. The Assembler goes through the parsed lines once. It
// expands macros, includes and calls, hands out registers and memory, and works out every
// expression that is constant. One that depends on a loop's counter is left for the controller.
//
// The assembler knows no machine and no problem. It asks its Environment for them.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "isa/parser/parse_cache.hpp"
#include "isa/program/program.hpp"

namespace ringsim {

using Constants = std::map<std::string, Constant, std::less<>>;
using HostFunction = std::function<Constant(std::span<const Constant> arguments)>;

// A setting that a kernel leaves to whoever runs it: a parameter, `block` or `mapping`.
struct Choice {
  enum class Kind : std::uint8_t {
    fastest,    // `param NAME = fastest(values)`
    tuned,      // `tune NAME in values`
    preferred,  // `prefer NAME = value`
  };

  Kind kind = Kind::fastest;
  std::string name;
  std::vector<std::string> values;  // as they would be typed; of two as fast, the earlier is better
};

// A statement `call`: the kernel that it runs, and what it says about it.
struct KernelCall {
  std::string name;  // in phases and parameters
  SourceFile source;
  std::map<std::string, std::string> settings{};  // after `with`, as they would be typed
  bool on_layout = false;                         // an operand lies in the caller's layout
  int held_registers = 0;                         // by the callers
};

struct Line;
struct ParsedFile;

// All that a kernel can learn of the world. The callbacks refuse by throwing an Error without a
// place, and the assembler adds the place.
struct Environment {
  Int nodes = 1;
  std::vector<Int> dims;  // of the torus, the fastest first; empty stands for [nodes]
  bool gray = false;      // as in Torus
  int registers = 128;
  Int memory_words = 0;  // for free_words(); the caller compares Program::memory_words with it

  // The values of parameters, as typed. The caller finds unused ones from Program::parameters.
  std::map<std::string, std::string> parameters;
  std::set<std::string> chosen;  // those of them that a Choice has set, and not the user
  bool tuning = false;           // whether `tune` statements count
  std::map<std::string, HostFunction, std::less<>> functions;

  // The file that `include "path"` means in the file named `from`.
  std::function<SourceFile(const std::string& path, const std::string& from)> include;
  // The names that `problem NAME` defines.
  std::function<Constants(const std::string& name)> problem;
  // The names and shapes of the arrays of `layout NAME arguments`.
  std::function<std::vector<Array>(const std::string& name, std::span<const Int> arguments)> layout;
  // The kernel that `call "name"` means in the file named `from`.
  std::function<KernelCall(const std::string& name, const std::string& from)> kernel;
  // The world in which that kernel is assembled.
  std::function<Environment(const KernelCall& call)> world_of;
  // For messages about a called kernel: "size 8x8x8, real, block 2".
  std::function<std::string()> problem_text;
  // Told when a called kernel has ended, with what it has declared.
  std::function<void(const Settable& declared)> returned;
  // If it is set, it is told of each statement as its assembly begins.
  std::function<void(const Line& line, const std::string& file)> reached;
  // May end the assembly by throwing, so as to assemble again with each value. If it returns, the
  // kernel goes on as it is.
  std::function<void(const Choice& choice)> offer = [](const Choice& /*choice*/) {};
  // Told of the steps of work as they are done. It stops the assembly by throwing.
  std::function<void(Int steps)> progress = [](Int /*steps*/) {};
  // Assemblies that share this parse each file once.
  std::shared_ptr<ParseCache<ParsedFile>> parsed = std::make_shared<ParseCache<ParsedFile>>();
};

// The source is bytes in any encoding that decode_text reads. Throws located errors.
Program assemble(const SourceFile& kernel, const Environment& environment);

}  // namespace ringsim
