#include <algorithm>
#include <cmath>

#include "sim/front/library/run.hpp"
#include "sim/io/host_memory.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim::inline v1 {
namespace {

int word_number(std::string_view what, const std::string& word,
                std::span<const std::string_view> words) {
  const auto found = std::find(words.begin(), words.end(), word);
  if (found != words.end()) return static_cast<int>(found - words.begin());
  throw input_error("{} '{}': expected {}", what, word, listed({words.begin(), words.end()}));
}

Int within(std::string_view what, Int number, Int least, Int most) {
  if (number >= least && number <= most) return number;
  throw input_error("{} {}: expected a whole number from {} to {}", what, number, least, most);
}

UserMatrix operand_of(const std::string& name, Int rows, Int columns, int parts,
                      std::span<const float> values) {
  const Int entries =
      within("rows", rows, 1, most_extent) * within("columns", columns, 1, most_extent);
  if (entries * parts != std::ssize(values)) {
    throw input_error("{} is {}x{}, so it needs {} values, not {}", name, rows, columns, entries,
                      std::ssize(values) / parts);
  }
  if (!std::all_of(values.begin(), values.end(), [](float x) { return std::isfinite(x); })) {
    throw input_error("{} holds an infinity or a NaN; its values must be finite", name);
  }
  auto matrix = std::make_shared<Matrix>(rows, columns, parts);
  std::copy(values.begin(), values.end(), matrix->values.begin());
  return {name, std::move(matrix)};
}

// The standard lays a complex number out as its two parts.
std::span<const float> parts_of(const std::vector<std::complex<float>>& values) {
  return {reinterpret_cast<const float*>(values.data()), 2 * values.size()};
}

}  // namespace

struct Simulation::Data {
  Request request;
  std::string machine_name;
  std::string machine_text;
  MachineOverrides overrides;
  std::map<std::string, std::string> includes;
};

Simulation::Simulation(const std::string& kernel) : Simulation(kernel, "") {
  const std::optional<Kernel> builtin = builtin_kernel(kernel);
  if (!builtin) {
    throw input_error("there is no built-in kernel '{}'; there are {}", kernel,
                      listed(kernel_names(), "and"));
  }
  data_->request.kernel = *builtin;
}

Simulation::Simulation(const std::string& name, const std::string& text)
    : data_(std::make_unique<Data>()) {
  data_->request.kernel = {name, {name, text}};
  machine(std::string(default_machine));
}

Simulation::Simulation(const Simulation& other) : data_(std::make_unique<Data>(*other.data_)) {}

Simulation& Simulation::operator=(const Simulation& other) {
  if (this != &other) *data_ = *other.data_;
  return *this;
}

Simulation::~Simulation() = default;

Simulation& Simulation::include(const std::string& path, const std::string& text) {
  data_->includes[path] = text;
  return *this;
}

Simulation& Simulation::machine(const std::string& builtin) {
  const auto text = builtin_machine(builtin);
  if (!text) {
    throw input_error("there is no built-in machine '{}'; there are {}", builtin,
                      listed(machine_names(), "and"));
  }
  return machine(builtin, std::string(*text));
}

Simulation& Simulation::machine(const std::string& name, const std::string& json) {
  data_->machine_name = name;
  data_->machine_text = json;
  return *this;
}

Simulation& Simulation::nodes(std::int64_t count) {
  data_->overrides.nodes = within("nodes", count, 1, most_nodes);
  return *this;
}

Simulation& Simulation::set(const std::string& path, const std::string& value) {
  std::vector<std::string>& settings = data_->overrides.settings;
  std::erase_if(settings, [&](const std::string& old) { return old.starts_with(path + "="); });
  settings.push_back(path + "=" + value);
  return *this;
}

Simulation& Simulation::param(const std::string& name, const std::string& value) {
  data_->request.parameters[name] = value;
  return *this;
}

Simulation& Simulation::size(const std::string& size) {
  data_->request.size = parse_size(size);
  return *this;
}

Simulation& Simulation::size(std::int64_t edge) { return size(std::to_string(edge)); }

Simulation& Simulation::seed(std::uint64_t seed) {
  data_->request.seed = seed;
  return *this;
}

Simulation& Simulation::a(std::int64_t rows, std::int64_t columns,
                          const std::vector<float>& values) {
  data_->request.a = operand_of("a", rows, columns, 1, values);
  return *this;
}

Simulation& Simulation::b(std::int64_t rows, std::int64_t columns,
                          const std::vector<float>& values) {
  data_->request.b = operand_of("b", rows, columns, 1, values);
  return *this;
}

Simulation& Simulation::complex_a(std::int64_t rows, std::int64_t columns,
                                  const std::vector<std::complex<float>>& values) {
  data_->request.a = operand_of("a", rows, columns, 2, parts_of(values));
  return *this;
}

Simulation& Simulation::complex_b(std::int64_t rows, std::int64_t columns,
                                  const std::vector<std::complex<float>>& values) {
  data_->request.b = operand_of("b", rows, columns, 2, parts_of(values));
  return *this;
}

Simulation& Simulation::type(const std::string& type) {
  data_->request.parts = word_number("type", type, type_names) + 1;
  return *this;
}

Simulation& Simulation::block(std::int64_t edge) {
  data_->request.block = within("block", edge, 1, most_block_edge);
  return *this;
}

Simulation& Simulation::mapping(const std::string& mapping) {
  data_->request.mapping = static_cast<Mapping>(word_number("mapping", mapping, mapping_names));
  return *this;
}

Simulation& Simulation::transpose(const std::string& operand) {
  data_->request.transpose =
      static_cast<Transpose>(word_number("transpose", operand, transpose_names));
  return *this;
}

Simulation& Simulation::restore(bool wanted) {
  data_->request.restore = wanted;
  return *this;
}

Simulation& Simulation::timing_only(bool wanted) {
  data_->request.timing_only = wanted;
  return *this;
}

Simulation& Simulation::max_cycles(std::int64_t cycles) {
  data_->request.max_cycles = within("max_cycles", cycles, 0, most_cycles);
  return *this;
}

Run Simulation::run() const {
  Request request = data_->request;
  std::vector<std::string> notes;
  request.machine =
      parse_machine(data_->machine_text, data_->machine_name, data_->overrides, notes);
  request.find_include = [this](const std::string& path, const std::string& /*from*/) {
    const auto found = data_->includes.find(path);
    return found == data_->includes.end() ? std::nullopt
                                          : std::optional(SourceFile{path, found->second});
  };
  const Plan plan = make_plan(request);
  check_parameters(request, parameter_names(plan));
  if (!request.timing_only) require_host_memory(host_bytes(plan), "a full run");
  Outcome outcome = run_plan(request, plan);
  return Run(std::make_shared<const Run::Data>(
      Run::Data{std::move(outcome.report), std::move(outcome.result).value_or(Matrix())}));
}

}  // namespace ringsim::inline v1
