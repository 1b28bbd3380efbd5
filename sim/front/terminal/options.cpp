#include "sim/front/terminal/options.hpp"

#include <algorithm>
#include <filesystem>
#include <limits>

#include "isa/limits.hpp"
#include "sim/front/terminal/terminal.hpp"
#include "sim/front/terminal/thread_pool.hpp"
#include "sim/io/matrix_file.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/plan.hpp"

namespace ringsim {
namespace {

namespace fs = std::filesystem;

bool exists(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

// A name with no file behind it was more likely meant as a built-in one.
void require_file(std::string_view what, const std::string& name,
                  const std::vector<std::string>& builtins) {
  if (exists(name) || fs::path(name).has_extension()) return;
  const std::string hint = did_you_mean(name, builtins);
  throw input_error("there is no built-in {} and no file named '{}'{}", what, name,
                    hint.empty() ? "; 'ringsim list' shows the built-in ones" : hint);
}

std::optional<SourceFile> include_beside(const std::string& path, const std::string& from) {
  const std::string name = (fs::path(from).parent_path() / path).lexically_normal().string();
  if (!exists(name)) return std::nullopt;
  return SourceFile{name, read_file(name, most_source_bytes)};
}

std::map<std::string, std::string> parameters_of(const Arguments& arguments) {
  std::map<std::string, std::string> parameters;
  for (const std::string& setting : arguments.all("param")) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos || equals == 0) {
      throw input_error("--param {}: expected NAME=VALUE, such as K=4", setting);
    }
    if (!parameters.emplace(setting.substr(0, equals), setting.substr(equals + 1)).second) {
      throw input_error("--param {} is given twice; give it once", setting.substr(0, equals));
    }
  }
  return parameters;
}

}  // namespace

Options machine_options() {
  return {
      {"machine", "NAME|FILE", "A built-in machine or a JSON file (default: ape100-qh1)"},
      {"nodes", "P", "The number of nodes; a torus takes the most even shape"},
      {"set", "PATH=VALUE", "Change a key of the machine, as in node.madd_latency=6", true},
  };
}

Options problem_options() {
  return {
      {"size", "N|MxKxN",
       "The size of generated operands (default: one block a slot); MxK for matvec and pairs"},
      {"seed", "S", "The seed of generated operands (default: 1)"},
      {"a", "FILE",
       "Operand A: .npy, Matrix Market, CSV or other text. For pairs x, for nbody the bodies"},
      {"b", "FILE", "Operand B. For matvec the vector, for pairs z"},
      {"type", "TYPE", "real or complex (default: from the files, else real)"},
      {"block", "B", "The block edge (default: the largest of which three fit in the registers)"},
      {"mapping", "MAPPING", "block, cyclic or block-cyclic (the default)"},
      {"param", "NAME=VALUE", "A kernel's parameter, such as K=4", true},
      {"transpose", "a|b", "Multiply by the transpose of that operand"},
      {"restore", "", "Put the operands back where they were"},
  };
}

Options running_options() {
  return {
      {"timing-only", "", "Count cycles without computing or checking anything"},
      {"threads", "N", "The host's threads to use (default: all its cores)"},
      {"max-cycles", "N", "Stop a run that takes more cycles"},
  };
}

Options format_option() { return {{"format", "FORMAT", "text (the default), json or csv"}}; }

Options budget_option() {
  return {{"budget", "NAME=N", "Exit with 1 above N shifts, words, cycles or memory words", true}};
}

Options include_option() {
  return {{"no-include", "", "Let the kernel include nothing but the built-in library"}};
}

Format format_of(const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> formats{"text", "json", "csv"};
  return static_cast<Format>(arguments.choice("format", formats).value_or(0));
}

int threads_of(const Arguments& arguments) {
  return affordable_threads(
      static_cast<int>(arguments.integer("threads", 1, most_threads).value_or(host_cores())));
}

std::string machine_text(const std::string& name) {
  if (const auto builtin = builtin_machine(name)) return std::string(*builtin);
  require_file("machine", name, machine_names());
  return read_file(name, most_machine_bytes);
}

MachineOverrides overrides_of(const Arguments& arguments) {
  return {arguments.integer("nodes", 1, most_nodes), arguments.all("set")};
}

Machine load_machine(const Arguments& arguments) {
  const std::string name = arguments.text("machine").value_or(std::string(default_machine));
  const MachineOverrides overrides = overrides_of(arguments);
  std::vector<std::string> notes;
  Machine machine = parse_machine(machine_text(name), name, overrides, notes);
  for (const std::string& note : notes) print_note(note);
  return machine;
}

Kernel load_kernel(const std::string& name) {
  if (auto kernel = builtin_kernel(name)) return *std::move(kernel);
  std::vector<std::string> known = kernel_names();
  for (const std::string& full : kernel_names()) known.push_back(short_name(full));
  if (!exists(name) && builtin_kernel(name + "/systolic")) {
    throw input_error("{0} is a problem; name one of its kernels, such as {0}/hyper-systolic",
                      name);
  }
  require_file("kernel", name, known);
  return {name, {name, read_file(name, most_source_bytes)}};
}

std::vector<Kernel> load_kernels(const std::vector<std::string>& names) {
  if (names.empty()) return load_kernels({"systolic", "hyper-systolic", "cannon"});
  std::vector<Kernel> kernels;
  for (const std::string& name : names) {
    const std::size_t before = kernels.size();
    for (const std::string& builtin : kernel_names()) {
      if (builtin.starts_with(name + "/")) kernels.push_back(load_kernel(builtin));
    }
    if (kernels.size() == before) kernels.push_back(load_kernel(name));
  }
  return kernels;
}

std::vector<Kernel> suited_kernels(const std::vector<Kernel>& kernels,
                                   const std::vector<std::string>& names, const Request& request) {
  Request trial = request;
  std::vector<Kernel> suited;
  for (const Kernel& kernel : kernels) {
    const bool named = std::any_of(names.begin(), names.end(), [&](const std::string& name) {
      return name == kernel.name || name == short_name(kernel.name);
    });
    trial.kernel = kernel;
    if (const auto reason = named ? std::nullopt : why_unsuited(trial)) {
      print_note("left out: " + *reason);
    } else {
      suited.push_back(kernel);
    }
  }
  return suited;
}

UserMatrix load_operand(const Arguments& arguments, std::string_view option) {
  const auto path = arguments.text(option);
  if (!path) return {};
  std::vector<std::string> notes;
  auto matrix = std::make_shared<const Matrix>(read_matrix(*path, notes));
  for (const std::string& note : notes) print_note(note);
  return {*path, std::move(matrix)};
}

Request request_of(const Arguments& arguments) {
  Request request;
  if (const auto size = arguments.text("size")) request.size = parse_size(*size);
  if (const auto type = arguments.choice("type", type_names)) request.parts = *type + 1;
  if (const auto mapping = arguments.choice("mapping", mapping_names)) {
    request.mapping = static_cast<Mapping>(*mapping);
  }
  constexpr std::array<std::string_view, 2> transposable{"a", "b"};
  if (const auto operand = arguments.choice("transpose", transposable)) {
    request.transpose = *operand == 0 ? Transpose::a : Transpose::b;
  }
  if (const auto seed = arguments.integer("seed", 0, std::numeric_limits<Int>::max())) {
    if (arguments.has("a"))
      throw input_error("--seed is for generated operands; leave it out with --a");
    request.seed = *seed;
  }
  request.block = arguments.integer("block", 1, most_block_edge);
  request.parameters = parameters_of(arguments);
  request.restore = arguments.has("restore");
  request.timing_only = arguments.has("timing-only");
  request.max_cycles = arguments.integer("max-cycles", 0, most_cycles).value_or(most_cycles);
  request.budgets = parse_budgets(arguments.all("budget"));
  if (!arguments.has("no-include")) request.find_include = include_beside;
  return request;
}

Request load_request(const Arguments& arguments) {
  Request request = request_of(arguments);
  request.machine = load_machine(arguments);
  request.a = load_operand(arguments, "a");
  request.b = load_operand(arguments, "b");
  return request;
}

}  // namespace ringsim
