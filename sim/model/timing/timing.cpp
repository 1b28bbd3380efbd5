// A loop is uniform if no count, condition or stride inside it depends on its counter. Every
// iteration then issues the same instructions but for their addresses, which take no time. Once
// the state before an iteration comes round again, so must everything after it, and whole rounds
// can be added up without being run.
#include "sim/model/timing/timing.hpp"

#include <set>
#include <tuple>

#include "sim/model/timing/transitions.hpp"

namespace ringsim {
namespace {

using Kind = Statement::Kind;

// For each variable, whether the timing depends on it. A `let` precedes its uses.
std::vector<bool> timing_variables(const Program& program) {
  std::vector<bool> matters(program.expressions.variables.size());
  const auto mark = [&](Expr expr) {
    for (const int variable : variables_of(program.expressions, expr)) matters[variable] = true;
  };
  for (auto at = program.statements.rbegin(); at != program.statements.rend(); ++at) {
    if (at->kind == Kind::let && !matters[at->variable]) continue;
    for (const Expr expr : {at->value, at->limit, at->instruction.stride}) mark(expr);
  }
  return matters;
}

bool is_shift(const Statement& statement) {
  return statement.kind == Kind::instruction && statement.instruction.opcode == Opcode::shift;
}

// Instructions that follow each other and are no shifts, or one shift.
struct Stretch {
  int end = 0;
  std::vector<int> checked;  // the statements whose operands may fault
};

std::vector<Stretch> stretches_of(const Program& program) {
  const std::vector<Statement>& statements = program.statements;
  const auto plain = [&](int at) {
    return at < std::ssize(statements) && statements[at].kind == Kind::instruction &&
           !is_shift(statements[at]);
  };
  std::vector<Stretch> stretches(statements.size());
  for (int first = 0; first < std::ssize(statements); first = stretches[first].end) {
    Stretch& stretch = stretches[first];
    std::set<int> terms{-1};
    for (stretch.end = first; plain(stretch.end); ++stretch.end) {
      const Instruction& in = statements[stretch.end].instruction;
      const int term = in.opcode == Opcode::set ? in.integer.term : in.address.term;
      if (terms.insert(term).second) stretch.checked.push_back(stretch.end);
    }
    stretch.end = std::max(stretch.end, first + 1);
  }
  return stretches;
}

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

class Walker {
 public:
  Walker(const Program& program, const Machine& machine, Int max_cycles,
         const std::function<void()>& poll)
      : program_(program), max_cycles_(max_cycles), poll_(poll), transitions_(program, machine) {}

  Timing run() {
    try {
      block(0, static_cast<int>(program_.statements.size()));
    } catch (const Error& error) {
      if (error.kind != Error::Kind::fault || !error.where.empty() || at_ < 0) throw;
      throw ControllerFault(fault_at(program_, at_, error));
    }
    return finished(phases_, transitions_.state());
  }

 private:
  [[nodiscard]] Int value(Expr expr) const {
    return evaluate(program_.expressions, expr, variables_);
  }

  void visit(int statement) {
    at_ = statement;
    if (++visited_ % 16384 == 0) poll_();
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
      case Kind::loop: loop(number); return at.partner + 1;
      case Kind::branch: return (value(at.value) != 0 ? number : at.partner) + 1;
      case Kind::otherwise: return at.partner + 1;
      case Kind::exchange: ++exchange_depth_; break;
      case Kind::end:
        if (program_.statements[at.partner].kind == Kind::exchange && --exchange_depth_ == 0) {
          exchange_counted_ = false;
        }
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
    const Stretch& stretch = stretches_[first];
    for (const int checked : stretch.checked) resolve(program_, at_ = checked, variables_);
    at_ = first;
    const bool shift = is_shift(program_.statements[first]);
    const Int stride = shift ? resolve(program_, first, variables_).stride : 0;
    count(phase_, timed(first, stride), 1);
    if (stride != 0 && !exchange_counted_) {
      ++phases_[phase_].shifts.count;
      exchange_counted_ = exchange_depth_ > 0;
    }
    idle_ = 0;
    return stretch.end;
  }

  const Counts& timed(int first, Int stride) {
    try {
      return transitions_.advance(first, stretches_[first].end, stride);
    } catch (const Error& error) {
      throw fault_at(program_, first, error);
    }
  }

  void count(std::size_t phase, const Counts& counts, Int times) {
    at_ = -1;  // many instructions are counted at once, so a limit has no one place
    phases_[phase].add(counts, times);
    cycles_ += counts.cycles * times;
    check_cycle_limit(cycles_, max_cycles_);
  }

  void loop(int number) {
    const Statement& at = program_.statements[number];
    Int& counter = variables_[at.variable];
    counter = value(at.value);
    const Int limit = value(at.limit);
    const auto iterate = [&] {
      block(number + 1, at.partner);
      visit(number);
      ++counter;
    };
    const auto state = [&] {
      return std::tuple(transitions_.state_number(), phase_, exchange_counted_);
    };
    // Brent's search for a cycle: compare with a mark that moves on at ever longer intervals.
    bool searching = !matters_[at.variable];
    for (Int interval = 1; searching && counter < limit; interval *= 2) {
      const auto mark = state();
      const std::vector<Counts> before = phases_;
      for (Int round = 1; searching && round <= interval && counter < limit; ++round) {
        iterate();
        searching = state() != mark;
        if (!searching && counter < limit) skip(before, round, counter, limit);
      }
    }
    while (counter < limit) iterate();
  }

  // Repeats the last `round` iterations as often as they fit. The very last iteration is left to
  // run, since that is where an index most often leaves its range.
  void skip(const std::vector<Counts>& before, Int round, Int& counter, Int limit) {
    const Int times = (apply(Operator::subtract, limit, counter) - 1) / round;
    for (std::size_t phase = 0; phase < phases_.size(); ++phase) {
      Counts gained = phases_[phase];
      gained.add(before[phase], -1);
      count(phase, gained, times);
    }
    counter += times * round;
  }

  const Program& program_;
  Int max_cycles_;
  const std::function<void()>& poll_;
  Transitions transitions_;
  std::vector<bool> matters_ = timing_variables(program_);
  std::vector<Stretch> stretches_ = stretches_of(program_);
  std::vector<Int> weights_ = idle_weights(program_);
  std::vector<Int> variables_ = std::vector<Int>(matters_.size());
  std::vector<Counts> phases_ = std::vector<Counts>(program_.phases.size());
  Int cycles_ = 0;
  int at_ = 0;
  int phase_ = 0;
  int exchange_depth_ = 0;
  bool exchange_counted_ = false;
  Int visited_ = 0;
  Int idle_ = 0;
};

}  // namespace

Timing time_program(const Program& program, const Machine& machine, Int max_cycles,
                    const std::function<void()>& poll) {
  return Walker(program, machine, max_cycles, poll).run();
}

}  // namespace ringsim
