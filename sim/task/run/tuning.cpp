// A search with a bound through the tree of a kernel's choices.
//
// A trial assembles the kernel with some choices made. It either reaches a further choice, which
// gives a new trial for each value, or ends with a plan, which is timed. A trial is left as soon as
// it cannot win: when its timing passes the best so far, or when the kernel says with
// takes_at_least() that it will. That spares all the trials below it too. Those with the lowest
// such floor go first.
//
// Trials run in waves on all threads. Which trials form a wave, and the bound that they see, depend
// only on the waves before. So every host makes the same trials and the same choices.
#include "sim/task/run/tuning.hpp"

#include <fmt/ranges.h>

#include <mutex>

#include "isa/parser/limits.hpp"
#include "sim/model/timing/timing.hpp"
#include "sim/task/run/own_lines.hpp"
#include "sim/task/run/setting.hpp"
#include "sim/task/run/side_by_side.hpp"

namespace ringsim {
namespace {

struct Branching;

struct Trial {
  std::shared_ptr<Branching> parent;  // none for the request as it came
  std::vector<int> path{};            // the number of each value; one past the last is the default
  Int floor = 0;                      // no plan from here takes fewer cycles
  bool has_rivals = false;            // a plan without any needs no timing
};

// A choice whose values are being tried.
struct Branching {
  Trial trial;  // that reached it
  Fork fork;
  std::size_t pending = 0;
  bool worked = false;  // some value has
};

// What a trial came to. With neither a fork nor an error, it made a plan or was left.
struct TrialEnd {
  std::optional<Fork> fork;
  std::optional<Error> error;
  Int floor = 0;
  Int steps = 0;  // of assembly
};

struct Candidate {
  Plan plan;
  Request request;
  std::vector<int> path;
  Int lacking = 0;  // words of memory
  Int cycles = most_cycles;

  // A plan that fits beats any that does not, and in a tie the earlier values win.
  [[nodiscard]] auto rank() const { return std::tie(lacking, cycles, path); }
};

// So that all trials see the same files, and the front end is asked by one thread at a time.
template <class Find>
Find asked_once(const Find& find) {
  struct Answers {
    std::mutex mutex;
    std::map<std::pair<std::string, std::string>, std::optional<SourceFile>> files;
  };
  return [&find, known = std::make_shared<Answers>()](const auto& path, const auto& from) {
    const std::lock_guard lock(known->mutex);
    if (!known->files.contains({path, from})) known->files[{path, from}] = find(path, from);
    return known->files[{path, from}];
  };
}

class Tuner {
 public:
  Tuner(const Request& request, AssemblyCache& cache, const Host& host,
        const TuningProgress& progress)
      : request_(request), cache_(cache), host_(host), progress_(progress) {
    if (request.find_include) request_.find_include = asked_once(request.find_include);
  }

  Plan plan() {
    add(Trial{});
    search(1);
    std::optional<Fork> blocks = smaller_blocks(request_, best_->request, best_->plan);
    if (!blocks) return best_plan();

    if (best_->cycles == most_cycles) time_lone_plan();
    const Int searches = std::ssize(blocks->choice.values);
    constexpr int last = std::numeric_limits<int>::max();
    branch({nullptr, {last}}, *std::move(blocks))->worked = true;
    search(searches);
    best_->plan.block_tuned = true;
    return best_plan();
  }

 private:
  struct CannotWin {};

  [[nodiscard]] Int cycles_to_beat() const { return best_ ? best_->cycles : most_cycles; }

  void add(Trial trial) {
    auto order = std::pair(trial.floor, trial.path);
    waiting_.emplace(std::move(order), std::move(trial));
  }

  // The limits are those of so many searches.
  void search(Int searches) {
    constexpr std::size_t widest_wave = 256;
    searches_ = searches;
    values_ = 0;
    steps_left_ = searches * most_steps();
    while (!waiting_.empty()) {
      run_wave(next_wave());
      // Until there is a plan there is no bound, so the search goes straight down to the first.
      if (best_) width_ = std::min(2 * width_, widest_wave);
      if (!waiting_.empty()) progress_(tried_, std::ssize(waiting_));
    }
  }

  std::vector<Trial> next_wave() {
    std::vector<Trial> wave;
    const Int floor = waiting_.begin()->second.floor;
    while (wave.size() < width_ && !waiting_.empty() && waiting_.begin()->second.floor == floor) {
      wave.push_back(std::move(waiting_.extract(waiting_.begin()).mapped()));
    }
    return wave;
  }

  void run_wave(const std::vector<Trial>& wave) {
    const Int bound = cycles_to_beat();
    std::vector<TrialEnd> ends(wave.size());
    side_by_side(static_cast<int>(wave.size()), host_, [&](int i, const Host& own) {
      if (wave[i].floor <= bound) ends[i] = run_trial(wave[i], bound, own);
    });
    for (std::size_t i = 0; i < wave.size(); ++i) {
      TrialEnd& end = ends[i];
      ++tried_;
      if (wave[i].parent) steps_left_ -= end.steps;
      if (end.fork) {
        values_ += std::ssize(end.fork->choice.values);
        Trial reached = wave[i];
        reached.floor = end.floor;
        branch(std::move(reached), *std::move(end.fork));
      } else {
        finish(wave[i], end.error);
      }
    }
  }

  std::shared_ptr<Branching> branch(Trial trial, Fork fork) {
    const std::size_t values = fork.choice.values.size();
    auto branching = std::make_shared<Branching>(Branching{std::move(trial), std::move(fork)});
    for (std::size_t value = 0; value < values; ++value) add_below(branching, value);
    return branching;
  }

  void add_below(const std::shared_ptr<Branching>& parent, std::size_t value) {
    Trial trial = parent->trial;
    trial.parent = parent;
    trial.path.push_back(static_cast<int>(value));
    trial.has_rivals = trial.has_rivals || !is_default(trial);
    ++parent->pending;
    add(std::move(trial));
  }

  static bool is_default(const Trial& trial) {
    return trial.path.back() == std::ssize(trial.parent->fork.choice.values);
  }

  // Where no value of a choice works, its default is tried. The error of that one shows why.
  void finish(const Trial& trial, const std::optional<Error>& error) {
    if (!trial.parent) {
      if (error) throw Error(*error);
      return;
    }
    Branching& parent = *trial.parent;
    parent.worked = parent.worked || !error;
    if (--parent.pending > 0) return;
    if (parent.worked) return finish(parent.trial, std::nullopt);
    if (is_default(trial)) return finish(parent.trial, error);
    add_below(trial.parent, parent.fork.choice.values.size());
  }

  [[nodiscard]] Int most_steps() const {
    return (request_.tune ? 100 : 3) * most_assembly_work(request_.machine.nodes);
  }

  [[nodiscard]] Setting setting_of(const Trial& trial) const {
    if (!trial.parent) return {request_};
    const Fork& fork = trial.parent->fork;
    return is_default(trial) ? fork.with_default()
                             : fork.with(fork.choice.values[trial.path.back()]);
  }

  // Runs on any thread. All that it changes of the tuner is the best plan.
  TrialEnd run_trial(const Trial& trial, Int bound, const Host& host) {
    TrialEnd end{.fork = {}, .error = {}, .floor = trial.floor};
    PlanAssembler assembler(request_.machine, cache_, host, [&](Int floor) {
      end.floor = std::max(end.floor, floor);
      if (floor > bound) throw CannotWin();
    });
    if (trial.parent) {
      assembler.limit_work(steps_left_,
                           fmt::format("the trials of {} take more than {} steps to assemble; try "
                                       "fewer values",
                                       request_.tune ? "--tune" : "fastest()", most_steps()));
    }
    try {
      Setting setting = setting_of(trial);
      auto next = plan_or_fork(assembler, setting, [&](const Choice& choice) {
        check_values_tried(request_, (values_ + std::ssize(choice.values)) / searches_);
      });
      if (auto* plan = std::get_if<Plan>(&next)) {
        plan->choices = std::move(setting.options);
        plan->block_tuned = setting.block_tuned;
        Candidate made{std::move(*plan), std::move(setting.request), trial.path};
        made.lacking = words_lacking(request_, made.plan);
        if (!trial.has_rivals) {
          keep(std::move(made), end);
        } else if (is_timed_within(made, bound, host)) {
          // What another setting says it takes at least is no floor for this one.
          PlanAssembler apart(request_.machine, cache_, host);
          const OwnLines lost = lines_tuned_away(apart, request_, made.request, made.plan);
          lost.empty() ? keep(std::move(made), end) : pass_over(std::move(made), lost);
        }
      } else {
        end.fork = std::get<Fork>(std::move(next));
      }
    } catch (const CannotWin&) {
      end.fork.reset();
    } catch (const Error& error) {
      if (!is_local_to_setting(error)) throw;
      end.error = error;
    }
    end.steps = assembler.work_done();
    return end;
  }

  // A plan that does not fit is not timed.
  bool is_timed_within(Candidate& made, Int bound, const Host& host) const {
    if (made.lacking > 0) return true;
    const auto cycles = cycles_up_to(made.plan.program, request_.machine, bound,
                                     request_.max_cycles, [&] { host.poll(0); });
    made.cycles = cycles.value_or(most_cycles);
    return cycles.has_value();
  }

  void time_lone_plan() {
    try {
      is_timed_within(*best_, most_cycles, host_);
    } catch (const Error& error) {
      if (!is_local_to_setting(error)) throw;
    }
  }

  void keep(Candidate made, const TrialEnd& end) {
    if (made.cycles < end.floor) {
      made.plan.program.warnings.push_back(fmt::format(
          "warning: {} takes {} cycles, but has said takes_at_least({}); faster settings may "
          "have been passed over",
          request_.kernel.name, made.cycles, end.floor));
    }
    const std::lock_guard lock(mutex_);
    if (!best_ || made.rank() < best_->rank()) best_ = std::move(made);
  }

  // For a setting that would leave out lines of the user's.
  [[noreturn]] void pass_over(Candidate made, const OwnLines& lost) {
    const std::string text =
        fmt::format("--tune passed over a faster setting, which makes no use of {}: {}",
                    to_text(lost), fmt::join(made.plan.choices, " "));
    const std::lock_guard lock(mutex_);
    if (!passed_over_ || made.rank() < passed_over_->rank()) {
      passed_over_ = std::move(made);
      why_passed_over_ = text;
    }
    throw input_error("{}", text);
  }

  Plan best_plan() {
    if (best_->cycles == most_cycles && passed_over_) time_lone_plan();
    if (passed_over_ && passed_over_->lacking == 0 && passed_over_->cycles < best_->cycles) {
      best_->plan.program.warnings.push_back("warning: " + why_passed_over_);
    }
    return std::move(best_->plan);
  }

  Request request_;
  AssemblyCache& cache_;
  const Host& host_;
  const TuningProgress& progress_;

  std::map<std::pair<Int, std::vector<int>>, Trial> waiting_;  // by floor and path
  std::size_t width_ = 1;                                      // of the next wave
  Int tried_ = 0;
  Int searches_ = 1;
  Int values_ = 0;
  Int steps_left_ = 0;

  std::mutex mutex_;  // while a wave runs
  std::optional<Candidate> best_;
  std::optional<Candidate> passed_over_;  // the best of those
  std::string why_passed_over_;
};

}  // namespace

Plan tuned_plan(const Request& request, AssemblyCache& cache, const Host& host,
                const TuningProgress& progress) {
  return Tuner(request, cache, host, progress).plan();
}

}  // namespace ringsim
