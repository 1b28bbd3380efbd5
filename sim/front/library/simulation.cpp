#include "sim/front/library/inside.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim::inline v1 {

struct Simulation::Data {
  Arguments arguments;
  std::optional<std::string> kernel_text, machine_text;
  std::map<std::string, std::string> includes;
  std::map<std::string, std::shared_ptr<const Matrix>> arrays;
  std::uint64_t seed = Request().seed;  // which has a bit more than the option

  // A value of the form KEY=VALUE replaces the one with its key; any other replaces all.
  void put(const std::string& name, const std::string& value) {
    const Option& option = *publicly([&] { return &option_named(name); });
    publicly([&] { option.check(value); });
    std::vector<std::string>& values = arguments.options[name];
    const std::string key = option.repeats ? value.substr(0, value.find('=') + 1) : "";
    std::erase_if(values, [&](const std::string& old) { return old.starts_with(key); });
    values.push_back(value);
  }

  void put_flag(const std::string& name, bool wanted) {
    arguments.options.erase(name);
    if (wanted) put(name, "");
  }

  void put_operand(const std::string& name, Int rows, Int columns, int parts, const void* values,
                   std::size_t entries) {
    // The standard lays a complex number out as its two parts.
    arrays[name] =
        matrix_of(name, rows, columns, parts, {static_cast<const float*>(values), entries * parts});
    put(name, name);
  }
};

Simulation::Simulation(const std::string& kernel) : data_(std::make_unique<Data>()) {
  if (!builtin_kernel(kernel)) {
    throw failure_of(input_error("there is no built-in kernel '{}'; there are {}", kernel,
                                 listed(kernel_names(), "and")));
  }
  data_->arguments.operands = {kernel};
}

Simulation::Simulation(const std::string& name, const std::string& text)
    : data_(std::make_unique<Data>()) {
  data_->arguments.operands = {name};
  data_->kernel_text = text;
}

Simulation::Simulation(const Simulation& other) : data_(std::make_unique<Data>(*other.data_)) {}

Simulation& Simulation::operator=(const Simulation& other) {
  if (this != &other) *data_ = *other.data_;
  return *this;
}

Simulation::~Simulation() = default;

Simulation& Simulation::option(const std::string& name, const std::string& value) {
  if (name == "machine") return machine(value);
  data_->put(name, value);
  return *this;
}

Simulation& Simulation::include(const std::string& path, const std::string& text) {
  data_->includes[path] = text;
  return *this;
}

Simulation& Simulation::machine(const std::string& builtin) {
  if (!builtin_machine(builtin)) {
    throw failure_of(input_error("there is no built-in machine '{}'; there are {}", builtin,
                                 listed(machine_names(), "and")));
  }
  data_->machine_text.reset();
  data_->put("machine", builtin);
  return *this;
}

Simulation& Simulation::machine(const std::string& name, const std::string& json) {
  data_->machine_text = json;
  data_->put("machine", name);
  return *this;
}

Simulation& Simulation::nodes(std::int64_t count) { return option("nodes", std::to_string(count)); }

Simulation& Simulation::set(const std::string& path, const std::string& value) {
  return option("set", path + "=" + value);
}

Simulation& Simulation::param(const std::string& name, const std::string& value) {
  return option("param", name + "=" + value);
}

Simulation& Simulation::size(const std::string& size) { return option("size", size); }

Simulation& Simulation::size(std::int64_t edge) { return size(std::to_string(edge)); }

Simulation& Simulation::seed(std::uint64_t seed) {
  data_->arguments.options.erase("seed");
  data_->seed = seed;
  return *this;
}

Simulation& Simulation::a(std::int64_t rows, std::int64_t columns,
                          const std::vector<float>& values) {
  data_->put_operand("a", rows, columns, 1, values.data(), values.size());
  return *this;
}

Simulation& Simulation::b(std::int64_t rows, std::int64_t columns,
                          const std::vector<float>& values) {
  data_->put_operand("b", rows, columns, 1, values.data(), values.size());
  return *this;
}

Simulation& Simulation::complex_a(std::int64_t rows, std::int64_t columns,
                                  const std::vector<std::complex<float>>& values) {
  data_->put_operand("a", rows, columns, 2, values.data(), values.size());
  return *this;
}

Simulation& Simulation::complex_b(std::int64_t rows, std::int64_t columns,
                                  const std::vector<std::complex<float>>& values) {
  data_->put_operand("b", rows, columns, 2, values.data(), values.size());
  return *this;
}

Simulation& Simulation::input(const std::string& name, const Values& values) {
  const std::string file = "input " + name;
  data_->arrays[file] = matrix_of(name, values);
  return option("in", name + "=" + file);
}

Simulation& Simulation::expect(const std::string& name, const Values& values) {
  const std::string file = "the expected " + name;
  data_->arrays[file] = matrix_of(name, values);
  return option("expect", name + "=" + file);
}

Simulation& Simulation::type(const std::string& type) { return option("type", type); }

Simulation& Simulation::block(std::int64_t edge) { return option("block", std::to_string(edge)); }

Simulation& Simulation::mapping(const std::string& mapping) { return option("mapping", mapping); }

Simulation& Simulation::transpose(const std::string& operand) {
  if (operand != to_text(Transpose::none)) return option("transpose", operand);
  data_->arguments.options.erase("transpose");
  return *this;
}

Simulation& Simulation::restore(bool wanted) {
  data_->put_flag("restore", wanted);
  return *this;
}

Simulation& Simulation::timing_only(bool wanted) {
  data_->put_flag("timing-only", wanted);
  return *this;
}

Simulation& Simulation::max_cycles(std::int64_t cycles) {
  return option("max-cycles", std::to_string(cycles));
}

Run Simulation::run() const {
  Arguments arguments = data_->arguments;
  arguments.options["format"] = {"json"};  // so that the run keeps its steps
  LibraryFront front;
  if (data_->kernel_text) front.kernels[arguments.operands[0]] = *data_->kernel_text;
  if (data_->machine_text) front.machines[*arguments.text("machine")] = *data_->machine_text;
  front.texts = data_->includes;
  front.arrays = data_->arrays;
  return publicly([&] {
    check_arguments(run_command(), arguments);
    Request request = load_request_with_kernel(arguments, front);
    if (!arguments.has("seed")) request.seed = data_->seed;
    return Run(
        std::make_shared<const Run::Data>(Run::Data{perform_run(request, arguments, front)}));
  });
}

}  // namespace ringsim::inline v1
