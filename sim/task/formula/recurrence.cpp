// Works out arrays that read themselves or each other, in whatever order their entries need.
//
// An entry is tried. If it reads entries that are not done, it waits on a stack while they are
// worked out, and is then tried again. One try finds all that a long sum lacks, so the time grows
// as the work does. The entries that follow it in its array are tried in the other lanes, and those
// that lack nothing are done too. An entry that needs a waiting one has come round in a circle.
#include <algorithm>
#include <cstring>
#include <set>

#include "sim/task/formula/evaluation.hpp"

namespace ringsim {

class Evaluation::Recurrence {
 public:
  explicit Recurrence(Evaluation& all) : all_(all), host_(all.host_) {}

  void work_out(int variable, Int entry) {
    for (stack_ = {{variable, entry, entry + 1}}; !stack_.empty();) {
      auto& [array, first, end] = stack_.back();
      while (first < end && all_.done_[array][first] != 0) ++first;
      if (first == end) {
        stack_.pop_back();
      } else if (!tried({array, first})) {
        wait({array, first});
      }
    }
  }

 private:
  using Entry = std::pair<int, Int>;          // a variable, and a place in it
  using Entries = std::tuple<int, Int, Int>;  // a variable, the first place, and the end

  struct Worker {
    Evaluator evaluator;
    double work = evaluator.work() + 20;
    std::vector<bool> waiting{};
    int lanes = 1;  // twice as many as were of use in the last try
  };

  Worker& worker(int variable) {
    if (const auto known = workers_.find(variable); known != workers_.end()) return known->second;
    all_.tabulate_running_totals(variable);
    Worker fresh{all_.evaluator(variable)};
    fresh.waiting.resize(all_.done_[variable].size());
    fresh.evaluator.abandoned = [this] {
      host_.poll(0);
      return false;
    };
    return workers_.emplace(variable, std::move(fresh)).first->second;
  }

  // Says whether the entry is done now.
  bool tried(Entry entry) {
    const auto [variable, first] = entry;
    Worker& own = worker(variable);
    std::vector<char>& done = all_.done_[variable];
    // Batches end at multiples of the lanes, as rows often do.
    const Int room = std::min<Int>(own.lanes, Evaluator::lanes - (first % Evaluator::lanes));
    const auto next = done.begin() + first;
    const auto end = next + std::min(room, std::ssize(done) - first);
    const auto count = static_cast<int>(std::find(next, end, 1) - next);
    since_poll_ += own.work * count;
    if (since_poll_ > 1e6) {
      since_poll_ = 0;
      host_.poll(0);
    }
    Evaluator& evaluator = own.evaluator;
    evaluator.evaluate(first, count);
    if (evaluator.error()) throw Error(*evaluator.error());
    if (evaluator.stuck[0]) return false;
    const bool all = evaluator.stuck.none();
    for (const auto& [root, values] : all_.kept_[variable]) {
      const double* found = evaluator.result(root);
      if (all) std::memmove(values + first, found, count * sizeof(double));
      for (int lane = 0; !all && lane < count; ++lane) {
        if (!evaluator.stuck[lane]) values[first + lane] = found[lane];
      }
    }
    std::fill_n(next, count, 1);
    for (int lane = 0; !all && lane < count; ++lane) next[lane] = evaluator.stuck[lane] ? 0 : 1;
    // A few long sums are quicker one at a time, with their terms in the lanes.
    if (own.work < 100 * static_cast<double>(done.size())) {
      own.lanes =
          std::min(2 * (count - static_cast<int>(evaluator.stuck.count())), Evaluator::lanes);
    }
    return true;
  }

  // Puts what the entry lacks on the stack, with the lowest entry of each array on top.
  void wait(Entry entry) {
    Worker& own = worker(entry.first);
    own.waiting[entry.second] = true;
    const auto before = std::ssize(stack_);
    for (const auto& [first, end, number] : own.evaluator.missing) {
      const IndexPlace& place = all_.formulas_.graph.places[number];
      const std::vector<bool>& waiting = worker(place.array).waiting;
      for (Int wanted = first; wanted < end; ++wanted) {
        if (waiting[wanted]) refuse_circle(entry, {place.array, wanted}, place.position);
      }
      stack_.emplace_back(place.array, first, end);
    }
    std::sort(stack_.begin() + before, stack_.end(), std::greater());
    if (stack_.size() > most_stacked_) drop_repeats();
  }

  // Many sums may wait for the same entries. The topmost place of each is enough.
  void drop_repeats() {
    std::set<Entries> seen;
    const auto repeats = [&](const Entries& some) { return !seen.insert(some).second; };
    stack_.erase(stack_.begin(), std::remove_if(stack_.rbegin(), stack_.rend(), repeats).base());
    most_stacked_ = std::max(most_stacked_, 2 * stack_.size());
  }

  [[noreturn]] void refuse_circle(Entry entry, Entry wanted, Position position) const {
    const auto name = [&](Entry one) {
      const Variable& array = all_.formulas_.variables[one.first];
      return array.on_demand ? array.name : array.entry_name(one.second);
    };
    throw located(all_.formulas_.graph.files, {position}, Error::Kind::input,
                  fmt::format("this formula reads in a circle: {} needs {}", name(entry),
                              wanted == entry ? "itself" : name(wanted) + ", which needs it"));
  }

  Evaluation& all_;
  const Host& host_;
  std::map<int, Worker> workers_;  // by variable
  std::vector<Entries> stack_;
  std::size_t most_stacked_ = 1U << 22U;
  double since_poll_ = 0;  // in operations
};

void Evaluation::compute_in_turn(int variable) {
  Recurrence recurrence(*this);
  for (Int entry = 0; entry < std::ssize(done_[variable]); ++entry) {
    if (done_[variable][entry] == 0) recurrence.work_out(variable, entry);
  }
}

}  // namespace ringsim
