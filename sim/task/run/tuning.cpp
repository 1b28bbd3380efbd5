#include "sim/task/run/tuning.hpp"

#include <algorithm>

#include "isa/base/spelling.hpp"
#include "isa/limits.hpp"
#include "sim/model/timing/timing.hpp"

namespace ringsim {
namespace {

Int words_lacking(const Request& request, const Plan& plan) {
  return std::max<Int>(0, plan.program.memory_words - request.machine.node.memory_words);
}

bool block_is_open(const Request& request, const Plan& plan) {
  const bool padded = plan.layout && plan.layout->padded != plan.problem.size;
  return padded && !request.block && plan.problem.block > 1 && plan.program.format >= 2;
}

// False if this value does not work. An error that the next value would meet too is thrown.
template <class Trial>
bool works(const Trial& trial) {
  try {
    trial();
    return true;
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped || error.topic == Error::Topic::endless) throw;
    return false;
  }
}

// A request with some of its choices made.
struct Setting {
  Request request;
  std::vector<std::string> options;  // that make them
  bool block_tuned = false;
};

bool is_open(const Request& request, const std::string& name) {
  return name == "block" ? !request.block : name != "mapping" || !request.mapping_given;
}

Setting with(Setting setting, const Choice& choice, const std::string& value,
             const Problem& problem) {
  Request& request = setting.request;
  std::vector<std::string> words{"--" + choice.name, value};
  const bool preferred = choice.kind == Choice::Kind::preferred;
  if (choice.name == "block") {
    request.block = as_integer(value).value_or(0);
    if (request.block < 1 || request.block > most_block_edge) {
      throw input_error("a block is from 1 to {}, not {}", most_block_edge, value);
    }
    setting.block_tuned = !preferred;
  } else if (choice.name == "mapping") {
    const auto place =
        std::find(mapping_names.begin(), mapping_names.end(), value) - mapping_names.begin();
    if (place == std::ssize(mapping_names)) throw input_error("there is no mapping '{}'", value);
    request.mapping = static_cast<Mapping>(place);
    request.mapping_given = true;
  } else {
    request.parameters[choice.name] = value;
    request.chosen.insert(choice.name);
    words = {"--param", choice.name + "=" + value};
  }
  // The default size follows the block, so the size is held.
  if (words[0] != "--param" && request.size.empty() && !problem.size.named.empty()) {
    for (const auto& size : problem.size.named) request.size.push_back(size.second);
    const bool alike =
        std::equal(request.size.begin() + 1, request.size.end(), request.size.begin());
    if (alike) request.size.resize(1);
    if (request.inputs.empty())
      setting.options.insert(setting.options.begin(), {"--size", size_text(request.size)});
  }
  if (!preferred) setting.options.insert(setting.options.end(), words.begin(), words.end());
  return setting;
}

// Walks the tree of a kernel's choices. An assembly ends at the first choice that is still open,
// and starts again with each of its values; so a choice may depend on those before it.
class Tuner {
 public:
  // Without `timed`, the first plan that fits in memory is taken.
  Tuner(Workbench& bench, const Host& host, bool timed)
      : bench_(bench), host_(host), timed_(timed) {}

  Plan plan(const Request& request) {
    explore({request, {}}, false);
    if (!block_is_open(request, *best_) || block_settled_) return *std::move(best_);

    const Problem problem = best_->problem;
    if (!least_) works([&] { least_ = cost(request, *best_); });
    const Choice choice{Choice::Kind::tuned, "block", {}};
    for (Int block = problem.block - 1; block > 0 && !is_done(); --block) {
      trials_ = 0;
      if (timed_) bench_.limit_work(std::numeric_limits<Int>::max(), "");
      // Of all blocks, the least needs the least padding.
      if (!timed_) block = 1;
      works([&] { explore(with({request, {}}, choice, std::to_string(block), problem), true); });
    }
    best_->block_tuned = true;
    return *std::move(best_);
  }

 private:
  using Cost = std::pair<Int, Int>;
  struct Explored {};

  [[nodiscard]] bool is_done() const { return !timed_ && least_ && least_->first == 0; }

  // The less the better. A plan that fits in memory beats any that does not.
  [[nodiscard]] Cost cost(const Request& request, const Plan& plan) const {
    const Int lacking = words_lacking(request, plan);
    if (lacking > 0 || !timed_) return {lacking, 0};
    const auto poll = [&] { host_.poll(0); };
    return {0, time_program(plan.program, request.machine, request.max_cycles, poll).total.cycles};
  }

  // A plan without rivals needs no timing.
  void explore(const Setting& setting, bool has_rivals) {
    try {
      Plan plan = bench_.assembled(setting.request, [&](const Request& request,
                                                        const Choice& choice,
                                                        const Problem& problem) {
        if (!is_open(request, choice.name)) return;
        if (branch({request, setting.options, setting.block_tuned}, choice, problem, has_rivals))
          throw Explored();
      });
      if (has_rivals) {
        const Cost own = cost(setting.request, plan);
        if (least_ && own >= least_) return;
        least_ = own;
      } else if (!timed_) {
        least_ = cost(setting.request, plan);
      }
      plan.choices = setting.options;
      plan.block_tuned = setting.block_tuned;
      block_settled_ = setting.request.block.has_value();
      best_ = std::move(plan);
    } catch (const Explored&) {
      return;
    }
  }

  // Says whether any value works. If none does, the assembly goes on, and shows why.
  bool branch(const Setting& setting, const Choice& choice, const Problem& problem,
              bool has_rivals) {
    if (choice.kind == Choice::Kind::preferred) {
      explore(with(setting, choice, choice.values.front(), problem), has_rivals);
      return true;
    }
    count_trials(setting.request, std::ssize(choice.values));
    bool any = false;
    for (const std::string& value : choice.values) {
      if (is_done()) return true;
      const Setting next = with(setting, choice, value, problem);
      any = works([&] { explore(next, true); }) || any;
    }
    return any;
  }

  void count_trials(const Request& request, Int more) {
    constexpr Int most_trials = 2000;
    const char* who = request.tune ? "--tune" : "fastest()";
    if (trials_ == 0 && timed_) {
      const Int steps = (request.tune ? 100 : 3) * most_assembly_work(request.machine.nodes);
      bench_.limit_work(steps, fmt::format("the trials of {} take more than {} steps to assemble; "
                                           "try fewer values",
                                           who, steps));
    }
    trials_ += more;
    if (trials_ > most_trials) {
      throw input_error("{} may try {} values in all", who, most_trials)
          .about(Error::Topic::endless);
    }
  }

  Workbench& bench_;
  const Host& host_;
  bool timed_;
  Int trials_ = 0;
  std::optional<Plan> best_;
  std::optional<Cost> least_;   // its cost
  bool block_settled_ = false;  // the kernel's own choices gave it its block
};

}  // namespace

Plan tuned_plan(Workbench& bench, const Request& request, const Host& host) {
  return Tuner(bench, host, true).plan(request);
}

bool can_fit(Workbench& bench, const Request& request, const Host& host) {
  Int lacking = 1;
  works([&] { lacking = words_lacking(request, Tuner(bench, host, false).plan(request)); });
  return lacking == 0;
}

std::optional<Int> largest_fitting_size(Workbench& bench, const Request& request, Int size) {
  constexpr Int most_work = 15'000'000;
  bench.limit_work(most_work, "");
  Request trial = request;
  trial.inputs.clear();
  const auto fits = [&](Int edge) {
    trial.size = {edge};
    return can_fit(bench, trial, {});
  };
  try {
    if (!fits(1)) return 0;
    Int low = 1;
    for (Int high = size; high - low > 1;) {
      const Int middle = (low + high) / 2;
      (fits(middle) ? low : high) = middle;
    }
    return low;
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped) throw;
    return std::nullopt;
  }
}

}  // namespace ringsim
