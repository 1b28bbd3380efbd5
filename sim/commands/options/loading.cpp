#include "sim/commands/options/loading.hpp"

#include <algorithm>
#include <cctype>

#include "isa/parser/limits.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

// A name with no file behind it was more likely meant as a built-in one.
void require_file(std::string_view what, const std::string& name,
                  const std::vector<std::string>& builtins, const FrontEnd& front) {
  const bool has_extension = name.find('.', name.rfind('/') + 2) != std::string::npos;
  if (front.exists(name) || has_extension) return;
  const std::string hint = did_you_mean(name, builtins);
  throw input_error("there is no built-in {} and no file named '{}'{}", what, name,
                    hint.empty() ? "; 'ringsim list' shows the built-in ones" : hint);
}

// A built-in kernel, or else a file.
Kernel load_kernel(const std::string& name, const FrontEnd& front) {
  if (front.kernels.contains(name)) return {name, {name, front.kernels.at(name)}};
  if (auto kernel = builtin_kernel(name)) return *std::move(kernel);
  if (!front.exists(name) && builtin_problem(name)) {
    const std::vector<std::string> own = kernels_of(name);
    throw input_error("{} is a problem; name one of its kernels, such as {}", name,
                      own[std::min<std::size_t>(1, own.size() - 1)]);
  }
  if (name.ends_with(".problem")) {
    throw input_error("{} is a problem; name a kernel, which says 'problem \"{}\"'", name, name);
  }
  require_file("kernel", name, kernel_spellings(), front);
  return {name, {name, front.read_text(name, most_source_bytes)}};
}

// Reads the inputs from `first` on. The reading of a large one pauses at its header, until the
// later ones have told their shapes too and all are known to fit.
void read_inputs(Request& request, std::size_t first, bool any_paused,
                 const std::function<void()>& check_room, FrontEnd& front) {
  constexpr Int large = Int{1} << 20;  // entries; fewer are read sooner than a plan is made
  if (first == request.inputs.size()) {
    if (any_paused) check_room();
    return;
  }
  UserArray& input = request.inputs[first];
  bool paused = false;
  const ShapeCheck pause = [&](const Matrix& outline) {
    if (paused || outline.rows * outline.columns < large) return;
    paused = true;
    input.matrix = std::make_shared<Matrix>(outline);
    read_inputs(request, first + 1, true, check_room, front);
  };
  const char* by_place = input.array.place == 0 ? "a" : "b";
  input.matrix = for_option(input.array.name.empty() ? by_place : "in",
                            [&] { return front.read_array(input.file, pause); });
  if (!paused) read_inputs(request, first + 1, any_paused, check_room, front);
}

}  // namespace

std::string machine_text(const std::string& name, const FrontEnd& front) {
  if (front.machines.contains(name)) return front.machines.at(name);
  if (const auto builtin = builtin_machine(name)) return std::string(*builtin);
  require_file("machine", name, machine_names(), front);
  return front.read_text(name, most_machine_bytes);
}

MachineOverrides overrides_of(const Arguments& arguments) {
  return {arguments.integer("nodes"), arguments.all("set")};
}

Machine load_machine(const Arguments& arguments, FrontEnd& front) {
  const std::string name = arguments.text("machine").value_or(std::string(default_machine));
  const MachineOverrides overrides = overrides_of(arguments);
  std::vector<std::string> notes;
  Machine machine = parse_machine(machine_text(name, front), name, overrides, notes);
  for (const std::string& note : notes) front.note(note);
  return machine;
}

std::vector<std::string> kernel_spellings() {
  std::vector<std::string> names;
  for (const std::string& name : kernel_names()) {
    names.push_back(name);
    if (short_name(name) != name) names.push_back(short_name(name));
  }
  return names;
}

std::vector<Kernel> load_kernels(const std::vector<std::string>& names, const FrontEnd& front) {
  std::vector<Kernel> kernels;
  for (const std::string& name : names.empty() ? default_kernels() : names) {
    for (const std::string& one : builtin_problem(name) ? kernels_of(name) : std::vector{name}) {
      kernels.push_back(load_kernel(one, front));
    }
  }
  return kernels;
}

std::pair<std::string, std::string> name_and_file(const std::string& text) {
  const auto end = std::find_if(text.begin(), text.end(),
                                [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; });
  if (end == text.begin() || end == text.end() || *end != '=') return {"", text};
  return {{text.begin(), end}, {end + 1, text.end()}};
}

Request request_of(const Arguments& arguments, const FrontEnd& front) {
  Request request;
  for (const Option& option : option_table()) {
    for (const std::string& text : arguments.all(option.name)) {
      if (option.apply == nullptr) break;
      for_option(option.name, [&] { option.apply(request, {option, text}); });
    }
  }
  if (arguments.has("seed") && (arguments.has("a") || arguments.has("in"))) {
    throw option_error("--seed is for generated operands; leave it out with --{}",
                       arguments.has("a") ? "a" : "in");
  }
  if (request.timing_only && (arguments.has("expect") || request.check == CheckMode::all)) {
    throw option_error("--{} needs a result, and a run for timing only computes none",
                       arguments.has("expect") ? "expect" : "check all");
  }
  if (request.check == CheckMode::none && arguments.has("expect")) {
    throw option_error("--check none and --expect are opposites; leave out one of them");
  }
  if (arguments.has("no-include")) return request;
  request.find_include = [&front](const std::string& path, const std::string& from) {
    const std::string name = front.beside(path, from);
    if (!front.exists(name)) return std::optional<SourceFile>();
    return std::optional(SourceFile{name, front.read_text(name, most_source_bytes)});
  };
  return request;
}

void require_any(Int count, const std::function<void(Int)>& attempt) {
  std::optional<Error> refusal;
  for (Int i = 0; i < count; ++i) {
    try {
      attempt(i);
      return;
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped) throw;
      if (!error.where.empty()) return;
      if (!refusal || refusal->topic == Error::Topic::unsuited) refusal = error;
    }
  }
  throw Error(refusal.value());
}

void load_arrays(const Arguments& arguments, FrontEnd& front, Request& request,
                 const std::function<void()>& check_room) {
  if (const auto file = arguments.text("a")) request.inputs.push_back({{"", 0}, *file, {}});
  if (const auto file = arguments.text("b")) request.inputs.push_back({{"", 1}, *file, {}});
  for (const std::string& text : arguments.all("in")) {
    const auto [name, file] = name_and_file(text);
    if (name.empty()) throw option_error("--in {}: expected NAME=FILE, such as x=x.csv", text);
    request.inputs.push_back({{name}, file, {}});
  }
  read_inputs(request, 0, false, check_room, front);
  for (const std::string& text : arguments.all("expect")) {
    const auto named = front.exists(text) ? std::pair(std::string(), text) : name_and_file(text);
    const auto matrix = for_option("expect", [&] { return front.read_array(named.second); });
    request.expected.push_back({{named.first}, named.second, matrix});
  }
}

Request load_request(const Arguments& arguments, FrontEnd& front,
                     const std::vector<Kernel>& kernels) {
  Request request = request_of(arguments, front);
  request.machine = load_machine(arguments, front);
  const auto fit = [&](Int i) {
    request.kernel = kernels[i];
    require_room(request, front.host());
  };
  load_arrays(arguments, front, request, [&] { require_any(std::ssize(kernels), fit); });
  return request;
}

Request load_request_with_kernel(const Arguments& arguments, FrontEnd& front) {
  Kernel kernel = load_kernel(arguments.operands.front(), front);
  Request request = load_request(arguments, front, {kernel});
  request.kernel = std::move(kernel);
  return request;
}

}  // namespace ringsim
