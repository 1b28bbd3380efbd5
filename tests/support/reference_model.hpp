// A plain model of the machine, written from the rules in docs/timing.md. It shares no code with
// sim/. It ticks one cycle and one node at a time, and each element really reads its registers and
// delivers its result in the cycle that the rules give, so a missing hazard rule would change bits.
// Likewise a message's words move only when it arrives.
// It is for programs that do not fault.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <list>
#include <map>
#include <string>
#include <vector>

#include "isa/program/controller.hpp"

namespace ringsim::reference {

// The three rates are in thousandths of a cycle.
struct Parameters {
  Int latency = 4;
  bool overlap = true;
  Int burst_startup = 3;
  Int word_cycles = 2000;
  Int link_startup = 3;
  Int link_word_cycles = 8000;
  std::function<Int(Int stride, Int period)> cost_in_millionths;
  bool gray_code = false;  // a hypercube's
  Int element_cycles = 1000;
  bool link_overlap = false;
  std::vector<Int> weights{};  // of a torus, in millionths
  bool one_startup = false;
  // A table's C(a) and S(a) in millionths, by stride. It takes the place of cost_in_millionths.
  std::map<Int, std::pair<Int, Int>> table{};
  bool switched = false;
};

struct Tally {
  Int instructions = 0;
  Int cycles = 0;
  Int shifts = 0;
  Int messages = 0;
  Int words = 0;
  Int shift_cycles = 0;
  Int startup_cycles = 0;
  Int word_costs = 0;
};

class Model {
 public:
  // start[word * nodes + node] is all of memory.
  Model(const Program& program, Parameters parameters, const std::vector<float>& start)
      : phases(program.phases.size()), p_(std::move(parameters)), nodes_(program.nodes) {
    for (NodeState& node : nodes_) {
      node.registers.resize(program.registers);
      node.registers[1] = 1;
    }
    for (std::size_t i = 0; i < start.size(); ++i) {
      nodes_[i % nodes_.size()].memory.push_back(start[i]);
    }
    Controller controller(program);
    for (std::optional<Step> step = controller.next(); step || cycles < done_; ++cycles) {
      deliver_results();
      const bool unfinished = cycles < done_;
      if (step && can_issue(*step)) {
        issue(*step);
        step = controller.next();
      }
      read_operands();
      ++causes[cause(unfinished)];
      work_on_link();
    }
    deliver_results();
  }

  [[nodiscard]] std::vector<float> memory() const {
    std::vector<float> words;
    for (std::size_t address = 0; address < nodes_[0].memory.size(); ++address) {
      for (const NodeState& node : nodes_) {
        words.push_back(std::isnan(node.memory[address]) ? NAN : node.memory[address]);
      }
    }
    return words;
  }

  Int cycles = 0;  // during the run, the present one
  std::map<std::string, Int> causes;
  Int hidden = 0;  // cycles in which the link works and the cause is not `shift`
  std::vector<Tally> phases;
  std::map<std::string, Int> verdicts;  // of place_of_last_message(), and how often

 private:
  using enum Opcode;

  struct NodeState {
    std::vector<float> registers;
    std::vector<float> memory;
    std::vector<bool> conditions;  // of the open `where`s

    [[nodiscard]] bool active() const {
      return std::find(conditions.begin(), conditions.end(), false) == conditions.end();
    }
  };

  // One element of an instruction that is under way.
  struct Element {
    Step step;
    Int number = 0;
    Int read_in = 0;
    Int ready_in = 0;
    std::vector<int> reads;
    int writes = -1;
    std::vector<bool> active;   // by node, when it issued
    std::vector<float> result;  // by node
  };

  // A shift's words on their way.
  struct Message {
    Step step;
    Int cycles_left = 0;
    std::vector<bool> active;  // by node, when it issued
  };

  static Int rounded_up(Int thousandths) { return (thousandths + 999) / 1000; }
  static bool is_wait(const Step& step) { return step.instruction->opcode == wait; }
  static bool is_burst(const Step& step) {
    return step.instruction->opcode == load || step.instruction->opcode == store;
  }
  static bool is_message(const Step& step) {
    return step.instruction->opcode == shift && step.stride != 0;
  }
  static bool is_copy(const Step& step) {
    return step.instruction->opcode == shift && step.stride == 0 && step.address != step.source;
  }
  static bool needs_port(const Step& step) {
    return is_burst(step) || is_message(step) || is_copy(step) || is_wait(step);
  }
  static bool needs_pipeline(const Step& step) {
    const Opcode opcode = step.instruction->opcode;
    return !needs_port(step) && opcode != shift && opcode != elsewhere && opcode != endwhere;
  }

  // Along the dimensions, each digit of the stride goes the shorter way round.
  [[nodiscard]] Int cost_along(const Step& step) const {
    Int rest = p_.gray_code ? step.stride ^ (step.stride >> 1) : step.stride;
    Int cost = 0;
    std::size_t dimension = 0;
    for (const Int extent : step.instruction->torus->extents()) {
      const Int weight = p_.weights.empty() ? 1'000'000 : p_.weights[dimension++];
      cost += weight * std::min(rest % extent, extent - (rest % extent));
      rest /= extent;
    }
    return cost;
  }

  [[nodiscard]] static Int source_of(const Step& step, Int node) {
    const Instruction& in = *step.instruction;
    Int weight = 1;
    for (const Int extent : in.torus ? in.torus->extents() : std::vector{in.period}) {
      const Int digit = node / weight % extent;
      node += (((digit + step.stride / weight) % extent) - digit) * weight;
      weight *= extent;
    }
    return node;
  }

  using Price = std::pair<Int, Int>;  // C(a) and S(a), in millionths

  // As listed, or else the cheapest sum, and of those the one with the fewest start-ups.
  [[nodiscard]] Price table_price(Int stride) const {
    if (p_.table.contains(stride)) return p_.table.at(stride);
    std::map<Int, Price> sums{{0, {}}};
    for (std::size_t round = 0; round < nodes_.size(); ++round) {
      for (const auto& [from, so_far] : std::map(sums)) {
        for (const auto& [by, price] : p_.table) {
          const Price sum{so_far.first + price.first, so_far.second + price.second};
          Price& least = sums.try_emplace((from + by) % std::ssize(nodes_), sum).first->second;
          least = std::min(least, sum);
        }
      }
    }
    return sums.at(stride);
  }

  [[nodiscard]] Int billionths_of(Price price, Int words) const {
    const Int startups = p_.one_startup ? 1'000'000 : price.second;
    return (startups * 1000 * p_.link_startup) + (price.first * words * p_.link_word_cycles);
  }

  [[nodiscard]] Price price_of(const Step& step) const {
    const Instruction& in = *step.instruction;
    if (p_.table.empty()) {
      const Int cost = in.torus ? cost_along(step) : p_.cost_in_millionths(step.stride, in.period);
      return {cost, cost};
    }
    const Price ahead = table_price(step.stride);
    if (in.period == std::ssize(nodes_)) return ahead;
    const Price behind = table_price(std::ssize(nodes_) + step.stride - in.period);
    if (!p_.switched) return {ahead.first + behind.first, ahead.second + behind.second};
    const Int longer = billionths_of(ahead, step.words) - billionths_of(behind, step.words);
    return longer > 0 || (longer == 0 && ahead > behind) ? ahead : behind;
  }

  [[nodiscard]] Int cycles_of(Price price, Int words) const {
    return (billionths_of(price, words) + 999'999'999) / 1'000'000'000;
  }
  [[nodiscard]] Int transfer_cycles(const Step& step) const {
    return cycles_of(price_of(step), step.words);
  }

  [[nodiscard]] Int holds_unit_for(const Step& step) const {
    const Int n = step.length();
    const Int burst = (1000 * p_.burst_startup) + (n * p_.word_cycles);
    Int queued = 0;
    for (const Message& message : link_) queued += message.cycles_left;
    if (is_wait(step)) return queued;
    if (is_message(step)) {
      return step.instruction->started && p_.link_overlap ? 1 : queued + transfer_cycles(step);
    }
    if (is_copy(step)) return rounded_up(2 * burst);
    if (is_burst(step)) return rounded_up(burst);
    return needs_pipeline(step) ? rounded_up(n * p_.element_cycles) : 0;
  }

  // As they would be if the step issued in this cycle.
  [[nodiscard]] std::vector<Element> elements_of(const Step& step) const {
    std::vector<Element> elements;
    if (!is_burst(step) && !needs_pipeline(step)) return elements;
    const Instruction& instruction = *step.instruction;
    for (Int e = 0; e < instruction.length; ++e) {
      Element& element = elements.emplace_back();
      element.step = step;
      element.number = e;
      element.read_in = cycles + (e * p_.element_cycles / 1000);
      element.ready_in = element.read_in + p_.latency;
      if (is_burst(step)) {
        element.read_in = cycles + p_.burst_startup + (e * p_.word_cycles / 1000);
        element.ready_in = cycles + p_.burst_startup + rounded_up((e + 1) * p_.word_cycles);
      }
      for (const RegisterRun run : {instruction.a, instruction.b, instruction.c}) {
        if (run.used()) element.reads.push_back(run.at(e));
      }
      if (instruction.d.used()) element.writes = instruction.d.at(e);
    }
    return elements;
  }

  static bool clash(const Element& earlier, const Element& later) {
    const auto reads = [](const Element& element, int number) {
      return std::find(element.reads.begin(), element.reads.end(), number) != element.reads.end();
    };
    if (reads(later, earlier.writes) && later.read_in < earlier.ready_in) return true;
    if (reads(earlier, later.writes) && later.ready_in <= earlier.read_in) return true;
    return later.writes >= 0 && later.writes == earlier.writes &&
           later.ready_in <= earlier.ready_in;
  }

  [[nodiscard]] bool can_issue(const Step& step) const {
    const bool needs_both = !p_.overlap && (needs_port(step) || needs_pipeline(step));
    if ((needs_both || needs_port(step)) && cycles < port_free_) return false;
    if ((needs_both || needs_pipeline(step)) && cycles < pipeline_free_) return false;
    for (const Element& later : elements_of(step)) {
      for (const Element& earlier : under_way_) {
        if (clash(earlier, later)) return false;
      }
    }
    return true;
  }

  void issue(const Step& step) {
    const Int free = cycles + holds_unit_for(step);
    if (needs_pipeline(step)) pipeline_free_ = free;
    if (needs_port(step)) {
      port_free_ = free;
      port_has_message_ = is_message(step) || is_wait(step);
    }
    Int done = std::max(cycles + 1, free);
    for (Element& element : elements_of(step)) {
      element.active = active_nodes();
      if (element.writes >= 0) done = std::max(done, element.ready_in);
      under_way_.push_back(std::move(element));
    }
    const Opcode opcode = step.instruction->opcode;
    if (is_message(step)) link_.push_back({step, transfer_cycles(step), active_nodes()});
    if (is_copy(step)) move_words(step, active_nodes());
    for (NodeState& node : nodes_) {
      if (opcode == elsewhere) node.conditions.back().flip();
      if (opcode == endwhere) node.conditions.pop_back();
    }
    count(step, done);
  }

  void count(const Step& step, Int done) {
    Tally& tally = phases[step.phase];
    ++tally.instructions;
    tally.cycles += std::max<Int>(done - done_, 0);
    done_ = std::max(done_, done);
    if (step.exchange == 0 || (!exchange_.empty() && exchange_[0].exchange != step.exchange)) {
      exchange_.clear();
    }
    exchange_.push_back(step);
    if (!is_message(step)) return;
    const std::string verdict = place_of_last_message();
    ++verdicts[verdict];
    if (verdict != "joins" && verdict != "rung") {
      ++tally.shifts;
      shift_start_ = std::ssize(exchange_) - 1;
    }
    ++tally.messages;
    tally.words += step.length();
    tally.shift_cycles += transfer_cycles(step);
    tally.startup_cycles += cycles_of(price_of(step), 0);
    tally.word_costs += step.words * price_of(step).first;
  }

  // Why the message joins the logical shift before it, or why not. This looks back over the
  // exchange, word by word.
  [[nodiscard]] std::string place_of_last_message() const {
    const Int last = std::ssize(exchange_) - 1;
    const Step& message = exchange_[last];
    Int previous = last - 1;
    while (previous >= 0 && !is_message(exchange_[previous])) --previous;
    if (previous < 0) return "first";
    const auto between = [&](const auto& test) {
      return std::any_of(exchange_.begin() + previous + 1, exchange_.end() - 1, test);
    };
    const Step& before = exchange_[previous];
    if (is_rung(previous) && is_rung(last) && !between(needs_port) &&
        before.source == message.source && before.length() == message.length() &&
        before.instruction->period == message.instruction->period) {
      return "rung";
    }
    if (between(needs_pipeline) || between(is_burst) || between(is_wait)) return "work between";
    for (Int i = shift_start_; i < last; ++i) {
      const Step& earlier = exchange_[i];
      if (!is_message(earlier) && !is_copy(earlier)) continue;
      for (Int word = message.source; word < message.source + message.length(); ++word) {
        for (const Int first : {earlier.source, earlier.address}) {
          if (word >= first && word < first + earlier.length()) return "sent again";
        }
      }
    }
    return "joins";
  }

  [[nodiscard]] bool is_rung(Int at) const {
    const Step& step = exchange_[at];
    if (step.source != step.address || step.instruction->period == std::ssize(nodes_)) return false;
    for (Int i = at - 1; i >= 0 && !is_message(exchange_[i]); --i) {
      const Opcode opcode = exchange_[i].instruction->opcode;
      if (opcode == where || opcode == elsewhere || opcode == endwhere) return opcode == where;
    }
    return false;
  }

  [[nodiscard]] std::vector<bool> active_nodes() const {
    std::vector<bool> active;
    active.reserve(nodes_.size());
    for (const NodeState& node : nodes_) active.push_back(node.active());
    return active;
  }

  void work_on_link() {
    if (link_.empty()) return;
    if (cycles >= port_free_ || !port_has_message_) ++hidden;
    if (--link_.front().cycles_left > 0) return;
    move_words(link_.front().step, link_.front().active);
    link_.pop_front();
  }

  void move_words(const Step& step, const std::vector<bool>& active) {
    const std::vector<NodeState> before = nodes_;
    for (Int i = 0; i < std::ssize(nodes_); ++i) {
      if (!active[i]) continue;
      const NodeState& from = before[source_of(step, i)];
      std::copy_n(from.memory.begin() + step.source, step.length(),
                  nodes_[i].memory.begin() + step.address);
    }
  }

  void read_operands() {
    for (Element& element : under_way_) {
      if (element.read_in != cycles) continue;
      for (Int i = 0; i < std::ssize(nodes_); ++i) element.result.push_back(work(element, i));
    }
  }

  float work(const Element& element, Int i) {
    NodeState& state = nodes_[i];
    const Instruction& instruction = *element.step.instruction;
    const auto operand = [&](int k) { return state.registers[element.reads[k]]; };
    const Int address = element.step.address + element.number;
    switch (instruction.opcode) {
      case madd: return (operand(0) * operand(1)) + operand(2);
      case msub: return (operand(0) * operand(1)) - operand(2);
      case nmadd: return operand(2) - (operand(0) * operand(1));
      case nmsub: return -(operand(0) * operand(1)) - operand(2);
      case recip: return 1 / operand(0);
      case rsqrt: return 1 / std::sqrt(operand(0));
      case min: return in_order(operand(0), operand(1)).first;
      case max: return in_order(operand(0), operand(1)).second;
      case set: return element.step.value;
      case node: return static_cast<float>(Int{i / instruction.divisor % instruction.modulus});
      case load: return state.memory[address];
      case store:
        if (element.active[i]) state.memory[address] = operand(0);
        return 0;
      case where:
        state.conditions.push_back(holds(instruction.comparison, operand(0), operand(1)));
        return 0;
      case shift:
      case wait:
      case elsewhere:
      case endwhere: break;  // these have no elements
    }
    return 0;
  }

  static std::pair<float, float> in_order(float a, float b) {
    if (std::isnan(a) || std::isnan(b)) return {NAN, NAN};
    const bool ordered = a == b ? std::signbit(a) : a < b;
    return ordered ? std::pair(a, b) : std::pair(b, a);
  }

  static bool holds(Comparison comparison, float a, float b) {
    if (comparison == Comparison::less) return a < b;
    if (comparison == Comparison::less_equal) return a <= b;
    return (a == b) == (comparison == Comparison::equal);
  }

  void deliver_results() {
    for (const Element& element : under_way_) {
      if (element.ready_in != cycles || element.writes < 0) continue;
      for (std::size_t i = 0; i < nodes_.size(); ++i) {
        if (element.active[i]) nodes_[i].registers[element.writes] = element.result[i];
      }
    }
    under_way_.remove_if([&](const Element& element) { return element.ready_in == cycles; });
  }

  [[nodiscard]] const char* cause(bool unfinished) const {
    if (cycles < port_free_ && port_has_message_) return "shift";
    if (cycles < pipeline_free_) return "arithmetic";
    if (cycles < port_free_) return "memory";
    return unfinished ? "latency" : "control";
  }

  Parameters p_;
  std::vector<NodeState> nodes_;
  std::list<Element> under_way_;
  std::list<Message> link_;
  Int pipeline_free_ = 0;
  Int port_free_ = 0;
  bool port_has_message_ = false;
  Int done_ = 0;                // the latest cycle in which an issued instruction is done
  std::vector<Step> exchange_;  // the instructions so far of the present one
  Int shift_start_ = 0;         // where among them the last logical shift began
};

}  // namespace ringsim::reference
