// All that a user says about one run.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "sim/model/machine/machine.hpp"
#include "sim/model/timing/counts.hpp"
#include "sim/task/problem/problem.hpp"
#include "sim/task/run/budget.hpp"

namespace ringsim {

struct Kernel {
  std::string name;  // "matmul/cannon", or a file's path
  SourceFile source;
};

struct UserMatrix {
  std::string file;
  std::shared_ptr<const Matrix> matrix;  // null if the operand is to be generated
};

struct Request {
  Kernel kernel;
  Machine machine;
  std::map<std::string, std::string> parameters;

  // What is not given follows from the operands, the machine and the defaults.
  UserMatrix a, b;
  std::optional<Size> size;
  std::uint64_t seed = 1;
  std::optional<int> parts;
  std::optional<Int> block;
  Mapping mapping = Mapping::block_cyclic;
  bool restore = false;
  Transpose transpose = Transpose::none;

  bool timing_only = false;
  Int max_cycles = most_cycles;
  std::vector<Budget> budgets;

  // The user's file that `include "path"` means in the file `from`, if there is one. Without this
  // function a kernel sees only the built-in library.
  std::function<std::optional<SourceFile>(const std::string& path, const std::string& from)>
      find_include;
};

}  // namespace ringsim
