#include "sim/task/run/kernel_setup.hpp"

#include <algorithm>

#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"

namespace ringsim {
namespace {

// After `with`, these stand for the options of the same names. Any other name is a parameter.
constexpr std::array call_options{"size", "type", "block", "mapping", "transpose", "restore"};

bool moves_arrays(const std::string& choice) { return choice == "block" || choice == "mapping"; }

// The place of a setting's value among the words that it may have.
template <class Words>
std::optional<int> word_set(const KernelCall& call, const std::string& name, const Words& words) {
  const auto typed = call.settings.find(name);
  if (typed == call.settings.end()) return std::nullopt;
  if (!contains(words, typed->second)) {
    throw option_error("{} must be {}, not {}", name, listed({words.begin(), words.end()}),
                       typed->second);
  }
  return static_cast<int>(std::find(words.begin(), words.end(), typed->second) - words.begin());
}

// Whether the caller's arrays lie in one of the called kernel's own layouts.
bool shares_layout(const KernelSetup& callee) {
  return callee.call.on_layout && callee.reader && callee.caller->layout &&
         contains(callee.caller->problem_files, callee.problem_files.front()) &&
         contains(callee.reader->layout_names(), callee.caller->layout->called);
}

// Each size is the caller's of the same name, or else the caller's first.
std::vector<Int> callers_size(const Sizes& caller, const Sizes& callee) {
  std::vector<Int> size;
  if (caller.named.empty()) return size;
  for (const auto& wanted : callee.named) {
    size.push_back(caller.named.front().second);
    for (const auto& [name, extent] : caller.named) {
      if (name == wanted.first) size.back() = extent;
    }
  }
  return size;
}

}  // namespace

KernelCall without_parameters(KernelCall call) {
  std::erase_if(call.settings, [](const auto& one) { return !contains(call_options, one.first); });
  return call;
}

std::shared_ptr<KernelSetup> setup_for_call(KernelSetup& caller, const KernelCall& call) {
  auto callee = std::make_shared<KernelSetup>(caller.request);
  callee->caller = &caller;
  callee->call = call;
  Request& request = callee->request;
  static_cast<Settings&>(request) = {};
  request.kernel = {call.name, call.source};
  request.parameters = caller.request.parameters;
  const std::string prefix = call.name + ".";
  for (const auto& [name, value] : caller.request.parameters) {
    if (!name.starts_with(prefix)) continue;
    request.parameters[name.substr(prefix.size())] = value;
    if (request.chosen.contains(name)) request.chosen.insert(name.substr(prefix.size()));
  }
  for (const auto& [name, value] : call.settings) {
    if (!contains(call_options, name)) request.parameters[name] = value;
    request.chosen.erase(name);
  }
  return callee;
}

void inherit_settings(KernelSetup& callee, const std::function<const Problem&()>& read) {
  const KernelCall& call = callee.call;
  const Problem& caller = callee.caller->problem;
  Request& request = callee.request;
  request.transpose =
      static_cast<Transpose>(word_set(call, "transpose", transpose_names).value_or(0));
  request.restore =
      word_set(call, "restore", std::array{"0", "1"}).value_or(caller.restore ? 1 : 0) == 1;
  if (const auto size = call.settings.find("size"); size != call.settings.end()) {
    std::string text = size->second;
    std::replace(text.begin(), text.end(), ',', 'x');
    try {
      request.size = parse_size(text);
    } catch (const Error&) {
      throw option_error("size must be a number or a list of them, each from 1 up, not {}",
                         size->second);
    }
  }

  // The problem may take only one type, and have no blocks.
  const std::optional<int> type = word_set(call, "type", type_names);
  request.parts = type ? *type + 1 : caller.parts;
  Problem own;
  try {
    own = read();
  } catch (const Error& error) {
    if (type || error.topic != Error::Topic::option) throw;
    request.parts.reset();
    own = read();
  }
  if (request.size.empty()) request.size = callers_size(caller.size, own.size);
  if (own.has_blocks) {
    request.block = caller.block;
    request.mapping = caller.mapping;
  }
  if (const auto mapping = word_set(call, "mapping", mapping_names)) {
    request.mapping = static_cast<Mapping>(*mapping);
  }
  if (const auto block = call.settings.find("block"); block != call.settings.end()) {
    request.block = block_named(block->second, Error::Topic::option);
  }
}

void require_callers_layout(const KernelSetup& callee) {
  if (callee.caller == nullptr || !shares_layout(callee)) return;
  const std::string own = callee.layout.value().statement();
  const std::string callers = callee.caller->layout.value().statement();
  if (own == callers) return;
  throw option_error("{} takes its arrays in '{}', but these lie in '{}'", callee.call.name, own,
                     callers);
}

void return_to_caller(KernelSetup& callee, Settable declared) {
  const KernelCall& call = callee.call;
  if (callee.reader && !callee.layout) {
    throw option_error("{} declares a problem but no layout", call.name);
  }
  declared.parameters = merged(declared.parameters, callee.problem.parameters);
  add_called_parameters(callee, declared);

  std::vector<std::string> known = declared.options;
  for (const auto& [name, value] : declared.parameters) {
    if (!contains(known, name)) known.push_back(name);
    if (call.settings.contains(name)) continue;
    callee.caller->called_parameters.push_back({name, call.name + "." + name, value});
  }
  for (const std::string& name : declared.options) {
    if (call.settings.contains(name)) continue;
    callee.caller->called_options.emplace(name, declared.option_words.at(name));
  }
  if (callee.reader) known.insert(known.end(), call_options.begin(), call_options.end());
  for (const auto& setting : call.settings) {
    if (contains(known, setting.first)) continue;
    throw option_error("{} has no parameter '{}'; here it takes {}", call.name, setting.first,
                       known.empty() ? "none" : listed(known, "and"));
  }
}

// A called kernel's K is shown as NAME.K if the user has typed it so, or another K differs from it.
void add_called_parameters(const KernelSetup& caller, Settable& declared) {
  const auto value_of = [&](const std::string& name) {
    const Constant* own = find_constant(declared.parameters, name);
    return own != nullptr ? own : find_constant(caller.problem.parameters, name);
  };
  const Request& request = caller.request;
  for (const auto& [name, full_name, value] : caller.called_parameters) {
    const bool typed =
        request.parameters.contains(full_name) && !request.chosen.contains(full_name);
    const Constant* taken = value_of(name);
    const std::string& shown = typed || (taken != nullptr && *taken != value) ? full_name : name;
    if (value_of(shown) == nullptr) declared.parameters.emplace_back(shown, value);
  }
  for (const auto& [name, words] : caller.called_options) {
    if (declared.option_words.emplace(name, words).second) declared.options.push_back(name);
  }
}

std::string choice_name(const KernelSetup& setup, std::string name) {
  for (const KernelSetup* in = &setup; in->caller != nullptr && !moves_arrays(name);
       in = in->caller) {
    name.insert(0, in->call.name + ".");
  }
  return name;
}

// The block, the mapping and all before a kernel's `layout` may change where its arrays must lie.
// Only a caller that has the same layout follows such a change, or refuses it.
void pass_on_choice(const KernelSetup& setup, Choice choice) {
  const KernelSetup* in = &setup;
  for (; in->caller != nullptr; in = in->caller) {
    const bool before_layout = !in->layout && choice.kind != Choice::Kind::fastest;
    if ((moves_arrays(choice.name) || before_layout) && !shares_layout(*in)) return;
    if (in->call.settings.contains(choice.name)) return;
  }
  choice.name = choice_name(setup, choice.name);
  in->choose(choice, in->problem);
}

std::string settings_text(const KernelSetup& callee) {
  const Problem& problem = callee.problem;
  const KernelSetup& caller = *callee.caller;
  std::string text =
      fmt::format("size {}, {}{}. ", problem.size.text(), type_names[problem.parts - 1],
                  problem.has_blocks ? fmt::format(", block {}", problem.block) : "");
  if (!problem.has_blocks && caller.problem.block > 1) {
    text += "It takes single numbers and not blocks, so write 'prefer block = 1' below 'problem'. ";
  }
  if (caller.layout && caller.layout->padded != caller.problem.size) {
    text += fmt::format("The caller's size is padded to {}. ", caller.layout->padded.text());
  }
  return text + "'with size = ...' after the arrays gives the call another size";
}

}  // namespace ringsim
