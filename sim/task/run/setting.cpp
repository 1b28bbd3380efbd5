#include "sim/task/run/setting.hpp"

#include <algorithm>

namespace ringsim {
namespace {

Mapping mapping_named(const std::string& value) {
  const auto place =
      std::find(mapping_names.begin(), mapping_names.end(), value) - mapping_names.begin();
  if (place == std::ssize(mapping_names)) throw input_error("there is no mapping '{}'", value);
  return static_cast<Mapping>(place);
}

bool is_open(const Setting& setting, const Choice& choice) {
  if (choice.values.empty() || setting.defaults.contains(choice.name)) return false;
  if (choice.name == "block") return !setting.request.block;
  return choice.name != "mapping" || !setting.request.mapping_given;
}

}  // namespace

std::vector<Int> size_of(const Problem& problem) {
  std::vector<Int> size;
  size.reserve(problem.size.named.size());
  for (const auto& named : problem.size.named) size.push_back(named.second);
  if (!size.empty() && std::equal(size.begin() + 1, size.end(), size.begin())) size.resize(1);
  return size;
}

Setting Fork::with(const std::string& value) const {
  Setting next = setting;
  Request& request = next.request;
  std::vector<std::string> words{"--" + choice.name, value};
  const bool preferred = choice.kind == Choice::Kind::preferred;
  if (choice.name == "block") {
    request.block = block_named(value);
    next.block_tuned = !preferred;
  } else if (choice.name == "mapping") {
    request.mapping = mapping_named(value);
    request.mapping_given = true;
  } else {
    request.parameters[choice.name] = value;
    request.chosen.insert(choice.name);
    words = {"--param", choice.name + "=" + value};
  }
  // The default size follows the block, so the size is held.
  if (words[0] != "--param" && request.size.empty() && !size.empty()) {
    request.size = size;
    if (request.inputs.empty()) {
      next.options.insert(next.options.begin(), {"--size", size_text(size)});
    }
  }
  if (!preferred) next.options.insert(next.options.end(), words.begin(), words.end());
  return next;
}

Setting Fork::with_default() const {
  Setting next = setting;
  next.defaults.insert(choice.name);
  return next;
}

std::variant<Plan, Fork> plan_or_fork(PlanAssembler& assembler, Setting& setting,
                                      const std::function<void(const Choice&)>& accept) {
  const auto end_if_open = [&](const Request& request, const Choice& choice,
                               const Problem& problem) {
    if (!is_open(setting, choice)) return;
    if (choice.kind != Choice::Kind::preferred) accept(choice);
    for (const std::string& value : choice.values) {
      if (choice.name == "block") block_named(value);
      if (choice.name == "mapping") mapping_named(value);
    }
    throw Fork{{request, setting.options, setting.block_tuned, setting.defaults},
               choice,
               size_of(problem)};
  };
  while (true) {
    try {
      return assembler.assembled(setting.request, end_if_open);
    } catch (Fork& fork) {
      if (fork.choice.kind != Choice::Kind::preferred) return std::move(fork);
      setting = fork.with(fork.choice.values.front());
    }
  }
}

std::optional<Fork> smaller_blocks(const Request& request, const Request& made, const Plan& plan) {
  const bool padded = plan.layout && plan.layout->padded != plan.problem.size;
  if (!padded || made.block || plan.problem.block == 1 || plan.program.format < 2) {
    return std::nullopt;
  }
  Fork fork{{request}, {Choice::Kind::tuned, "block", {}}, size_of(plan.problem)};
  for (Int block = plan.problem.block - 1; block > 0; --block) {
    fork.choice.values.push_back(std::to_string(block));
  }
  return fork;
}

void check_values_tried(const Request& request, Int values) {
  const Int most = request.tune ? 20'000 : 2000;
  if (values <= most) return;
  throw input_error("{} may try {} values in all", request.tune ? "--tune" : "fastest()", most)
      .about(Error::Topic::endless);
}

Int words_lacking(const Request& request, const Plan& plan) {
  return std::max<Int>(0, plan.program.memory_words - request.machine.node.memory_words);
}

bool is_local_to_setting(const Error& error) {
  return error.kind != Error::Kind::stopped && error.topic != Error::Topic::endless;
}

}  // namespace ringsim
