// Walks through a program as the controller would, and adds up the cycles. Two things spare it most
// of the way.
//
// A loop is uniform if the timing does not depend on its counter. Every iteration then issues the
// same instructions, but for addresses that make no difference. Once the state before an iteration
// comes round again, so must everything after it, and whole rounds can be added up without being
// run.
//
// And a loop without shifts that starts as it did once before is looked up; see local_loops.hpp.
#include "sim/model/timing/timing.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "sim/model/timing/dependence.hpp"
#include "sim/model/timing/local_loops.hpp"
#include "sim/model/timing/stretch.hpp"
#include "sim/model/timing/transitions.hpp"

namespace ringsim {
namespace {

// What each statement counts for while no instruction issues. An expression counts by its terms,
// so that the limit is reached in about the same time.
std::vector<Int> idle_weights(const Program& program) {
  std::vector<Int> sizes;
  const auto size = [&](Expr expr) { return expr.constant() ? 0 : sizes[expr.term]; };
  for (const Term& term : program.expressions.terms) {
    sizes.push_back(std::min(most_idle_statements, 1 + size(term.a) + size(term.b) + size(term.c)));
  }
  std::vector<Int> weights;
  weights.reserve(program.statements.size());
  for (const Statement& at : program.statements) {
    weights.push_back(std::max<Int>(1, size(at.value) + size(at.limit)));
  }
  return weights;
}

// What the caller wants of a walk, besides the counts of the phases.
struct Wanted {
  Int max_cycles = most_cycles;
  std::function<void(Int)> poll;
  bool by_statement = false;
  Listener listen{};
  Window window{};
  Detail detail = Detail::phases;
  Int enough_cycles = most_cycles;  // the walk ends once it is past these
};

class Walker {
 public:
  Walker(const Program& program, const Machine& machine, Wanted wanted)
      : program_(program),
        wanted_(std::move(wanted)),
        transitions_(program, machine, wanted_.by_statement || wanted_.listen),
        link_{machine.interconnect.overlap},
        statements_(wanted_.by_statement ? program.statements.size() : 0) {}

  Walker& run() {
    try {
      block(0, static_cast<int>(program_.statements.size()));
      if (unawaited_ >= 0) throw ControllerFault(unawaited_fault(program_, unawaited_));
    } catch (const Enough& enough) {
      elapsed_ = enough.elapsed;
    } catch (const Error& error) {
      if (error.kind != Error::Kind::fault || !error.where.empty()) throw;
      if (at_ >= 0) throw ControllerFault(fault_at(program_, at_, error));
      // A limit has been passed. If a long loop is open, that is most likely why.
      const auto [turns, loop] = longest_loop_;
      if (turns < 1000) throw;
      throw fault_at(program_, loop,
                     fmt::format("{}, in this loop of {} turns", error.what(), turns));
    }
    return *this;
  }

  [[nodiscard]] Timing timing() const { return finished(phases_, transitions_.state()); }
  [[nodiscard]] const std::vector<LineCounts>& statements() const { return statements_; }
  [[nodiscard]] Elapsed elapsed() const { return elapsed_; }

 private:
  using Kind = Statement::Kind;

  // Thrown when the caller has all that it wants.
  struct Enough {
    Elapsed elapsed;
  };

  // The counts at the start of a round of iterations.
  struct Tally {
    std::vector<Counts> phases;
    std::vector<LineCounts> body;  // by statement of the loop
    Int cycles;
    Int backlog;
    Int transfers;
    Int link_waits;
  };

  // What a local loop has added to the run, and how it has left the walk.
  struct Pass {
    Counts counts;
    Int state;
    Int idle;
  };

  // The first cycle in which the next instruction could issue.
  [[nodiscard]] Int now() const { return elapsed_.cycles - transitions_.state().horizon(); }
  // For how long from then on the link has work in the background.
  [[nodiscard]] Int backlog() const {
    return link_.free == 0 ? 0 : std::max<Int>(0, link_.free - now());
  }

  [[nodiscard]] Int value(Expr expr) const {
    return evaluate(program_.expressions, expr, variables_);
  }

  void visit(int statement) {
    at_ = statement;
    if (++visited_ % 16384 == 0) wanted_.poll(elapsed_.instructions);
    idle_ += weights_[statement];
    if (idle_ > most_idle_statements) throw idle_fault();
  }

  void block(int first, int end) {
    for (int next = first; next < end;) next = statement(next);
  }

  // Returns the statement that follows.
  int statement(int number) {
    visit(number);
    const Statement& at = program_.statements[number];
    switch (at.kind) {
      case Kind::instruction: return instructions(number);
      case Kind::loop: is_local(number) ? local_loop(number) : loop(number); return at.partner + 1;
      case Kind::branch: return (value(at.value) != 0 ? number : at.partner) + 1;
      case Kind::otherwise: return at.partner + 1;
      case Kind::exchange:
        if (exchange_ < 0) exchange_ = number;
        break;
      case Kind::end:
        if (at.partner != exchange_) break;
        exchange_ = -1;
        shift_counter_.close();
        break;
      case Kind::let: variables_[at.variable] = value(at.value); break;
      case Kind::phase: phase_ = at.text; break;
      case Kind::require:
        if (value(at.value) == 0) throw fault("{}", program_.messages[at.text]);
        break;
    }
    return number + 1;
  }

  int instructions(int first) {
    const int end = stretches_[first].end;
    const bool alone = is_shift_or_wait(program_.statements[first]);
    const Step shift = alone ? resolve(program_, first, variables_) : checked(first);
    const bool new_shift = exchange_ < 0 ? shift.stride != 0 : exchanged(first, shift);
    const Int from = now();
    const Transition& timed =
        advance(first, shift, alone && link_.is_awaited_by(shift) ? backlog() : 0);
    const Int departure =
        alone ? follow_link(shift, from + timed.last_issue, timed.counts.shifts.cycles) : 0;
    if (wanted_.listen) tell(first, timed, from, departure, new_shift);
    count(phase_, timed.counts, 1);
    if (new_shift) {
      ++phases_[phase_].shifts.count;
      ++elapsed_.shifts;
    }
    for (int number = first; wanted_.by_statement && number < end; ++number) {
      statements_[number].add(timed.issues[number - first]);
    }
    idle_ = 0;
    return end;
  }

  // Takes a shift or a `wait` that issues in `cycle`. Returns its departure, if it is a message.
  Int follow_link(const Step& step, Int cycle, Int transfer) {
    if (step.instruction->started) unawaited_ = step.statement;
    if (step.instruction->opcode == Opcode::wait) unawaited_ = -1;
    if (!uses_link(step)) return 0;
    if (link_.is_awaited_by(step)) ++link_waits_;
    const Int departure = link_.take(step, cycle, transfer);
    return transfer > 0 ? departure : 0;
  }

  // For a stretch that is no shift. Its operands may fault, but make no other difference.
  Step checked(int first) {
    const Stretch& stretch = stretches_[first];
    try {
      stretch.check(program_.expressions, variables_);
    } catch (const Error&) {
      for (; at_ < stretch.end; ++at_) resolve(program_, at_, variables_);  // to find the first
      throw;
    }
    return {};
  }

  // Whether a logical shift begins with this stretch of an exchange.
  bool exchanged(int first, Step step) {
    bool begins = false;
    for (int number = first; number < stretches_[first].end; ++number) {
      step.instruction = &program_.statements[number].instruction;
      begins = shift_counter_.take(step, dependence_.may_resend[exchange_]);
    }
    return begins;
  }

  const Transition& advance(int first, const Step& shift, Int awaited) {
    try {
      return transitions_.advance(first, stretches_[first].end, shift, awaited);
    } catch (const Error& error) {
      throw fault_at(program_, first, error);
    }
  }

  // `from` is the cycle from which the stretch's issues are counted.
  void tell(int first, const Transition& timed, Int from, Int departure, bool new_shift) {
    const Window window = wanted_.window;
    const bool on_link =
        wanted_.detail >= Detail::shifts && departure + timed.counts.shifts.cycles > window.from;
    if (!on_link && elapsed_.cycles + timed.counts.cycles <= window.from) return;
    Elapsed before = elapsed_;
    int number = first;
    for (Issue issue : timed.issues) {
      for (Int* cycle : {&issue.ready, &issue.cycle, &issue.done}) *cycle += from;
      issue.departure = departure;
      if (issue.ready >= window.to) throw Enough{before};
      const Detail needs = phase_ != told_phase_        ? Detail::phases
                           : issue.work == Cause::shift ? Detail::shifts
                                                        : Detail::instructions;
      if (wanted_.detail >= needs && (on_link || before.cycles + issue.added > window.from)) {
        Event event{resolve(program_, number, variables_), issue, new_shift};
        event.step.phase = told_phase_ = phase_;
        ++told_;
        if (!wanted_.listen(event, before)) throw Enough{before};
      }
      ++number;
      ++before.instructions;
      before.cycles += issue.added;
    }
  }

  void count(std::size_t phase, const Counts& counts, Int times) {
    at_ = -1;  // many instructions are counted at once, so a limit has no one place
    phases_[phase].add(counts, times);
    elapsed_.instructions += counts.instructions * times;
    elapsed_.cycles += counts.cycles * times;
    elapsed_.shifts += counts.shifts.count * times;
    transfers_ = apply(Operator::add, transfers_, counts.shifts.cycles * times);
    if (elapsed_.cycles > wanted_.enough_cycles) throw Enough{elapsed_};
    check_cycle_limit(std::max(elapsed_.cycles, link_.free), wanted_.max_cycles);
  }

  // Whoever wants to hear of single statements needs the loop to be walked.
  [[nodiscard]] bool is_local(int loop) const {
    return loop_inputs_[loop] && exchange_ < 0 && !wanted_.by_statement && !wanted_.listen;
  }

  void local_loop(int number) {
    constexpr std::size_t most_passes = 20'000;
    std::vector<Int> start{number, transitions_.state_number()};
    for (const int variable : *loop_inputs_[number]) start.push_back(variables_[variable]);
    const auto known = passes_.find(start);
    if (known != passes_.end() && transitions_.return_to(known->second.state)) {
      idle_ = known->second.idle;
      return count(phase_, known->second.counts, 1);
    }
    const Counts before = phases_[phase_];
    loop(number);
    Pass pass{phases_[phase_], transitions_.state_number(), idle_};
    pass.counts.add(before, -1);
    if (passes_.size() == most_passes) passes_.clear();
    // A loop without instructions must go on counting towards the limit on idle statements.
    if (pass.counts.instructions > 0) passes_.insert_or_assign(std::move(start), pass);
  }

  void loop(int number) {
    const Statement& at = program_.statements[number];
    Int& counter = variables_[at.variable];
    counter = value(at.value);
    const Int limit = value(at.limit);
    const auto longest_around = longest_loop_;
    Int turns = 0;
    if (__builtin_sub_overflow(limit, counter, &turns)) turns = limit > 0 ? most_cycles : 0;
    longest_loop_ = std::max(longest_loop_, {turns, number});
    const auto iterate = [&] {
      block(number + 1, at.partner);
      visit(number);
      ++counter;
    };
    // The very last iteration is left to run, since that is where an index most often leaves its
    // range.
    const auto skippable = [&] {
      return counter < limit ? apply(Operator::subtract, limit, counter) - 1 : 0;
    };
    const std::span<LineCounts> body =
        wanted_.by_statement ? std::span(statements_).subspan(number, at.partner - number)
                             : std::span<LineCounts>();
    // Brent's search for a cycle: compare with a mark that moves on at ever longer intervals.
    for (Int interval = 1; !dependence_.matters[at.variable] && skippable() > 1;) {
      const auto mark = std::tuple(transitions_.state_number(), phase_, shift_counter_);
      const Tally before{
          phases_, {body.begin(), body.end()}, elapsed_.cycles, backlog(), transfers_, link_waits_};
      const Int told = told_;
      Int round = 0;
      bool repeats = false;
      for (; !repeats && round < interval && counter < limit; ++round) {
        iterate();
        repeats =
            mark == std::forward_as_tuple(transitions_.state_number(), phase_, shift_counter_) &&
            link_repeats(before);
      }
      if (!repeats) interval *= 2;
      if (repeats && told == told_) counter += round * repeat(before, body, skippable() / round);
    }
    while (counter < limit) iterate();
    longest_loop_ = longest_around;
  }

  // Whether further rounds meet the link as the round since `before` did. They do if its backlog
  // is the same again. If the round never waits for the link, they also do if the round leaves the
  // link alone, or gives it more work than it can do in that time.
  [[nodiscard]] bool link_repeats(const Tally& before) const {
    if (backlog() == before.backlog) return true;
    const Int sent = transfers_ - before.transfers;
    return link_waits_ == before.link_waits &&
           (sent == 0 || sent >= elapsed_.cycles - before.cycles);
  }

  // Adds what has been counted since `before` so many more times, but stops short of a listener's
  // window. Returns how many times it did.
  Int repeat(const Tally& before, std::span<LineCounts> body, Int times) {
    const Int ahead = wanted_.window.from - elapsed_.cycles;
    const Int cycles = elapsed_.cycles - before.cycles;
    const Int sent = transfers_ - before.transfers;
    if (wanted_.listen && ahead >= 0 && cycles > 0) {
      times = std::min(times, ahead / cycles);
      if (wanted_.detail >= Detail::shifts && sent > 0) {
        times = std::min(
            times, std::max<Int>(0, wanted_.window.from - link_.free) / std::max(cycles, sent));
      }
    }
    const Int left = backlog();
    for (std::size_t phase = 0; phase < phases_.size(); ++phase) {
      Counts gained = phases_[phase];
      gained.add(before.phases[phase], -1);
      count(phase, gained, times);
    }
    for (std::size_t i = 0; i < body.size(); ++i) {
      LineCounts gained = body[i];
      gained.add(before.body[i], -1);
      body[i].add(gained, times);
    }
    const Int piled_up = left == before.backlog ? 0 : (sent - cycles) * times;
    link_.free = left + piled_up > 0 ? now() + left + piled_up : 0;
    return times;
  }

  const Program& program_;
  Wanted wanted_;
  Dependence dependence_ = dependence_of(program_);
  std::vector<Stretch> stretches_ = stretches_of(program_);
  std::vector<std::optional<std::vector<int>>> loop_inputs_ = local_loop_inputs(program_);
  std::vector<Int> weights_ = idle_weights(program_);

  Transitions transitions_;
  std::map<std::vector<Int>, Pass> passes_;  // by the loop, the state and the loop's inputs
  Link link_;
  ShiftCounter shift_counter_{program_.nodes};
  std::vector<Int> variables_ = std::vector<Int>(program_.expressions.variables.size());
  int at_ = 0;
  std::pair<Int, int> longest_loop_;  // of those that are open: its turns and its statement
  int phase_ = 0;
  int exchange_ = -1;   // the statement of the outermost open one
  int unawaited_ = -1;  // that of the last started shift, until a `wait`

  std::vector<Counts> phases_ = std::vector<Counts>(program_.phases.size());
  std::vector<LineCounts> statements_;
  Elapsed elapsed_;
  Int transfers_ = 0;   // the cycles of all messages
  Int link_waits_ = 0;  // the steps that have waited for the link, in the iterations that ran
  Int told_ = 0;        // events that the listener has had
  int told_phase_ = -1;
  Int visited_ = 0;
  Int idle_ = 0;
};

}  // namespace

Timing time_program(const Program& program, const Machine& machine, Int max_cycles,
                    const std::function<void()>& poll) {
  return Walker(program, machine, {max_cycles, [&](Int) { poll(); }}).run().timing();
}

std::optional<Int> cycles_up_to(const Program& program, const Machine& machine, Int most,
                                Int max_cycles, const std::function<void()>& poll) {
  const Wanted wanted{
      .max_cycles = max_cycles, .poll = [&](Int) { poll(); }, .enough_cycles = most};
  const Int cycles = Walker(program, machine, wanted).run().elapsed().cycles;
  return cycles > most ? std::nullopt : std::optional(cycles);
}

std::vector<LineCounts> time_statements(const Program& program, const Machine& machine,
                                        const Host& host) {
  return Walker(program, machine, {.poll = host.poll, .by_statement = true}).run().statements();
}

Elapsed watch_program(const Program& program, const Machine& machine, Window window, Detail detail,
                      const Listener& listen, const Host& host) {
  const Wanted wanted{.poll = host.poll, .listen = listen, .window = window, .detail = detail};
  return Walker(program, machine, wanted).run().elapsed();
}

}  // namespace ringsim
