#include "sim/task/run/plan_assembler.hpp"

#include "isa/parser/syntax.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/kernel_setup.hpp"

namespace ringsim {
namespace {

constexpr std::string_view problem_extension = ".problem";

std::optional<SourceFile> file_beside(const Request& request, const std::string& path,
                                      const std::string& from) {
  if (!request.find_include || from.starts_with(builtin_prefix)) return std::nullopt;
  return request.find_include(path, from);
}

// "my-scan" for "work/my-scan.problem". A user's file never passes for a built-in problem.
std::string problem_name(const SourceFile& file) {
  const std::string stem = file.name.substr(0, file.name.size() - problem_extension.size());
  const std::string name = stem.substr(stem.rfind('/') + 1);
  return builtin_problem(name) && !file.name.starts_with(builtin_prefix) ? file.name : name;
}

// A kernel may declare one of its problem's parameters itself, with a default of its own.
std::optional<Request> with_shared_parameters(Request request, const Plan& plan) {
  bool changed = false;
  for (const auto& [name, value] : plan.problem.parameters) {
    const Constant* own = find_constant(plan.program.parameters, name);
    if (own == nullptr || *own == value) continue;
    changed = request.parameters.emplace(name, to_text(*own)).second || changed;
  }
  return changed ? std::optional(std::move(request)) : std::nullopt;
}

}  // namespace

SourceFile included_file(const Request& request, const std::string& path, const std::string& from) {
  if (auto file = file_beside(request, path, from)) return *std::move(file);
  if (auto file = builtin_include(path)) return *std::move(file);
  throw input_error("there is no '{}' {}in the built-in library{}", path,
                    request.find_include ? "beside this file or " : "",
                    did_you_mean(path, library_names()));
}

SourceFile problem_file(const Request& request, const std::string& name, const std::string& from) {
  const std::string path =
      name + std::string(name.ends_with(problem_extension) ? "" : problem_extension);
  if (auto file = file_beside(request, path, from)) return *std::move(file);
  if (auto file = builtin_problem(name)) return *std::move(file);
  throw input_error("unknown problem '{}'; a kernel solves {}{}", name, listed(problem_names()),
                    request.find_include ? fmt::format(", or what a file {} beside it says", path)
                                         : ", since --no-include hides problem files");
}

KernelCall called_kernel(const Request& request, std::string name, const std::string& from) {
  constexpr std::string_view extension = ".ring";
  if (name.ends_with(extension)) name.resize(name.size() - extension.size());
  const std::string path = name + std::string(extension);
  if (auto file = file_beside(request, path, from)) return {name, *std::move(file)};
  if (auto kernel = builtin_kernel(name)) return {short_name(kernel->name), kernel->source};
  std::vector<std::string> known = kernel_names();
  for (const std::string& kernel : kernel_names()) known.push_back(short_name(kernel));
  throw input_error(
      "there is no {}built-in kernel '{}'{}",
      request.find_include ? fmt::format("file '{}' beside this one, and no ", path) : "", name,
      did_you_mean(name, known));
}

void PlanAssembler::limit_work(Int steps, std::string message) {
  work_left_ = steps;
  work_message_ = std::move(message);
}

void PlanAssembler::spend(Int steps) {
  host_.poll(0);
  work_done_ += steps;
  work_left_ -= steps;
  if (work_left_ < 0) throw input_error("{}", work_message_).about(Error::Topic::endless);
}

SourceFile PlanAssembler::read(SourceFile file) {
  // The built-in files are few and short, so each is parsed once however often it is read.
  const Int bytes = std::ssize(file.text);
  spend(file.name.starts_with(builtin_prefix) ? bytes / 8 : 4 * bytes);
  return file;
}

Constants PlanAssembler::declare_problem(KernelSetup& setup, const std::string& name) {
  if (setup.reader) throw input_error("a kernel declares one problem");
  const Request& request = setup.request;
  const auto find = [this, &setup](const std::string& wanted, const std::string& from) {
    SourceFile found = problem_file(setup.request, wanted, from);
    spend(std::ssize(found.text));
    setup.problem_files.push_back(found.name);
    return found;
  };
  const SourceFile file = find(name, request.kernel.source.name);
  const auto read_problem = [&]() -> const Problem& {
    return setup.reader
        .emplace(problem_name(file), file, request.machine, request, find, cache_.problems)
        .problem();
  };
  if (setup.caller != nullptr) inherit_settings(setup, read_problem);
  setup.problem = read_problem();
  return facts_of(setup.problem);
}

void PlanAssembler::note_statement(const KernelSetup& setup, const Line& line,
                                   const std::string& file) {
  const bool own = !file.starts_with(builtin_prefix);
  reached_.any = reached_.any || own;
  if (line.kind == Line::Kind::tune) {
    (own ? reached_.choices : reached_.library_choices).insert(choice_name(setup, line.name));
  }
  const bool acts =
      line.kind == Line::Kind::shift || (line.kind == Line::Kind::use && line.name != "note");
  if (own && acts) reached_.lines.emplace(file, line.position.line);
  if (!own || line.kind != Line::Kind::loop) return;
  for (const Line& inner : line.body) {
    if (inner.kind == Line::Kind::shift)
      reached_.shifts_in_loops.emplace(file, inner.position.line);
  }
}

Environment PlanAssembler::world_of(const std::shared_ptr<KernelSetup>& setup) {
  const Request& request = setup->request;
  const Machine& machine = request.machine;
  Environment world;
  world.nodes = machine.nodes;
  world.registers = static_cast<int>(machine.node.registers);
  world.memory_words = machine.node.memory_words;
  world.dims = dimensions_of(machine);
  world.gray = machine.interconnect.topology == Topology::hypercube;
  world.parameters = request.parameters;
  world.chosen = request.chosen;
  world.tuning = request.tune;
  world.parsed = cache_.kernels;
  functions_.add_to(world);
  world.progress = [this](Int steps) { spend(steps); };
  world.include = [this, setup](const std::string& path, const std::string& from) {
    return read(included_file(setup->request, path, from));
  };
  world.problem = [this, setup](const std::string& name) { return declare_problem(*setup, name); };
  world.layout = [setup](const std::string& name, std::span<const Int> arguments) {
    if (!setup->reader) throw input_error("'layout' must come after 'problem'");
    if (setup->layout) throw input_error("a kernel declares one layout");
    setup->layout = setup->reader->layout(name, arguments, [&](const std::string& own) {
      return file_beside(setup->request, own + ".layout", setup->request.kernel.source.name);
    });
    require_callers_layout(*setup);
    return setup->layout->arrays;
  };
  world.offer = [setup](const Choice& choice) { pass_on_choice(*setup, choice); };
  world.reached = [this, setup](const Line& line, const std::string& file) {
    note_statement(*setup, line, file);
  };

  world.kernel = [this, setup](const std::string& name, const std::string& from) {
    KernelCall call = called_kernel(setup->request, name, from);
    call.source = read(std::move(call.source));
    return call;
  };
  world.world_of = [this, setup](KernelCall call) {
    for (const auto& setting : call.settings) reached_.set_by_calls.insert(setting.first);
    if (!call.source.name.starts_with(builtin_prefix)) {
      KernelCall plain = without_parameters(call);
      reached_.sets_parameters = reached_.sets_parameters || plain.settings != call.settings;
      if (setup->request.without_call_parameters) call = std::move(plain);
    }
    return world_of(setup_for_call(*setup, call));
  };
  world.problem_text = [setup] { return settings_text(*setup); };
  world.returned = [setup](const Settable& declared) { return_to_caller(*setup, declared); };
  return world;
}

Plan PlanAssembler::assembled(const Request& request, const Chooser& choose) {
  reached_ = {};
  const auto setup = std::make_shared<KernelSetup>(request);
  setup->choose = [&](const Choice& choice, const Problem& problem) {
    choose(request, choice, problem);
  };
  Plan plan;
  plan.program = assemble(read(request.kernel.source), world_of(setup));
  if (setup->reader && !setup->layout) {
    const std::vector<std::string> names = setup->reader->layout_names();
    throw input_error("{}: the kernel declares a problem but no layout; add 'layout {}'",
                      request.kernel.name, names.empty() ? "NAME" : names.front());
  }
  plan.problem = setup->problem;
  plan.layout = std::move(setup->layout);
  plan.own = reached_;
  if (const auto again = with_shared_parameters(request, plan)) return assembled(*again, choose);
  add_called_parameters(*setup, plan.program);
  return plan;
}

}  // namespace ringsim
