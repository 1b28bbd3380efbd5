// The plain executor. It holds the registers, memory and masks of all nodes, and takes them through
// one instruction at a time, in the most direct way. A word may be a number, or a number with a
// label. A Lockstep is a value, so a copy is a checkpoint. For whole runs, Executor gives the same
// bits much faster.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "isa/assembler/tables.hpp"
#include "isa/base/pages.hpp"
#include "isa/program/controller.hpp"
#include "sim/model/exec/faults.hpp"
#include "sim/model/exec/in_flight.hpp"
#include "sim/model/exec/plain/arithmetic.hpp"

namespace ringsim {

// A copy of a large memory costs little more than its page faults, so it asks for huge pages.
template <class Item>
struct HugePageAllocator : std::allocator<Item> {
  Item* allocate(std::size_t count) {
    Item* items = std::allocator<Item>::allocate(count);
    ask_for_huge_pages(items, count * sizeof(Item));
    return items;
  }
};

template <class Word, class Policy = Arithmetic<Word>>
class Lockstep {
 public:
  // Registers start at zero (but for register 1), and memory starts unwritten, but for the
  // tables. Throws the faults of those.
  explicit Lockstep(const Program& program, Policy policy = {})
      : program_(&program),
        policy_(std::move(policy)),
        memory_(program.memory_words * program.nodes),
        written_(memory_.size()),
        masks_(1, std::vector<bool>(program.nodes, true)) {
    for (int number = 0; number < program.registers; ++number) {
      for (Int node = 0; node < nodes(); ++node) {
        registers_.push_back(policy_.number(number == one_register ? 1 : 0, {nullptr, node, 0}));
      }
    }
    fill_tables(program, [&](Int address, auto numbers) { write_numbers(address, numbers); });
    list_active();
  }

  // A step that throws a fault changes nothing.
  void execute(const Step& step) {
    if (step.length() == 0) return in_flight_.follow(step);
    check_range(*program_, step);
    in_flight_.check(*program_, step);
    check_written(step);
    in_flight_.follow(step);
    const Opcode opcode = step.instruction->opcode;
    switch (info(opcode).form) {
      case Form::multiply_add:
        return compute(step, [&](Inputs in, const Site& site) {
          return policy_.multiply_add(opcode, in.a[site.node], in.b[site.node], in.c[site.node],
                                      site);
        });
      case Form::function:
        return compute(step, [&](Inputs in, const Site& site) {
          return policy_.reciprocal(opcode, in.a[site.node], site);
        });
      case Form::choice:
        return compute(step, [&](Inputs in, const Site& site) {
          return policy_.choose(opcode, in.a[site.node], in.b[site.node], site);
        });
      case Form::set:
        return compute(step,
                       [&](Inputs, const Site& site) { return policy_.number(step.value, site); });
      case Form::node:
        return compute(step, [&](Inputs, const Site& site) {
          const Int number = site.node / step.instruction->divisor % step.instruction->modulus;
          return policy_.number(static_cast<float>(number), site);
        });
      case Form::load:
        return compute(step, [&](Inputs, const Site& site) {
          return in_memory(step.address + site.element, site.node);
        });
      case Form::store: return store(step);
      case Form::shift: return shift(step);
      case Form::wait: return;
      case Form::where: where(step); break;
      case Form::elsewhere: elsewhere(); break;
      case Form::endwhere: masks_.pop_back(); break;
    }
    list_active();
  }

  void write(Int address, Int node, Word word) {
    memory_[at(address, node)] = std::move(word);
    written_[at(address, node)] = 1;
  }

  // The same words of every node, as numbers[word * nodes + node], from `address` on.
  void write_numbers(Int address, std::span<const float> numbers) {
    convert(numbers, memory_.data() + at(address, 0));
    std::fill_n(written_.begin() + at(address, 0), numbers.size(), 1);
  }

  // Takes over all but the memory from another executor of the same program.
  void resume(std::span<const float> registers, std::vector<std::vector<bool>> masks,
              const InFlight& in_flight) {
    convert(registers, registers_.data());
    masks_ = std::move(masks);
    in_flight_ = in_flight;
    list_active();
  }

  [[nodiscard]] Int nodes() const { return program_->nodes; }
  [[nodiscard]] const Word& in_register(int number, Int node) const {
    return registers_[at(number, node)];
  }
  // Word{} if it was never written.
  [[nodiscard]] const Word& in_memory(Int address, Int node) const {
    return memory_[at(address, node)];
  }
  [[nodiscard]] bool written(Int address, Int node) const {
    return written_[at(address, node)] != 0;
  }
  [[nodiscard]] bool active(Int node) const { return masks_.back()[node]; }
  // masks()[depth][node]: all nodes at depth 0, then one mask for each open `where`.
  [[nodiscard]] const std::vector<std::vector<bool>>& masks() const { return masks_; }
  [[nodiscard]] const InFlight& in_flight() const { return in_flight_; }
  [[nodiscard]] const Policy& policy() const { return policy_; }
  [[nodiscard]] Policy& policy() { return policy_; }

 private:
  [[nodiscard]] std::size_t at(Int row, Int node) const { return (row * nodes()) + node; }

  [[nodiscard]] const Word& operand(RegisterRun run, const Site& site) const {
    return in_register(run.at(site.element), site.node);
  }

  void convert(std::span<const float> numbers, Word* words) {
    for (std::size_t row = 0; row < numbers.size(); row += nodes()) {
      for (Int node = 0, count = nodes(); node < count; ++node) {
        words[row + node] = policy_.number(numbers[row + node], {nullptr, node, 0});
      }
    }
  }

  void list_active() {
    active_.clear();
    for (Int node = 0; node < nodes(); ++node) {
      if (active(node)) active_.push_back(node);
    }
  }

  template <class Action>
  void for_active(const Step& step, const Action& action) const {
    for (Int element = 0, length = step.length(); element < length; ++element) {
      for (const Int node : active_) action(Site{&step, node, element});
    }
  }

  // The word of memory that a load or a shift takes.
  [[nodiscard]] std::size_t origin(const Site& site) const {
    const Step& step = *site.step;
    if (step.instruction->opcode == Opcode::load) return at(step.address + site.element, site.node);
    return at(step.source + site.element, sender(*step.instruction, site.node, step.stride));
  }

  void check_written(const Step& step) const {
    const Opcode opcode = step.instruction->opcode;
    if (opcode != Opcode::load && opcode != Opcode::shift) return;
    const auto first =
        written_.begin() + at(opcode == Opcode::load ? step.address : step.source, 0);
    const auto end = first + at(step.length(), 0);
    if (std::find(first, end, 0) == end) return;
    for_active(step, [&](const Site& site) {
      if (written_[origin(site)] == 0) {
        throw unwritten_fault(*program_, step, site.element, site.node);
      }
    });
  }

  // The rows of one element's operands. A row has a word for each node.
  struct Inputs {
    const Word* a;
    const Word* b;
    const Word* c;
  };

  // Gives each element of d its result, on all active nodes.
  template <class Result>
  void compute(const Step& step, const Result& result) {
    const Instruction& in = *step.instruction;
    for (Int element = 0; element < in.length; ++element) {
      const auto row = [&](RegisterRun run) {
        return run.used() ? &registers_[at(run.at(element), 0)] : nullptr;
      };
      const Inputs inputs{row(in.a), row(in.b), row(in.c)};
      Word* const d = &registers_[at(in.d.at(element), 0)];
      for (const Int node : active_) d[node] = result(inputs, Site{&step, node, element});
    }
  }

  void store(const Step& step) {
    for (Int element = 0, length = step.length(); element < length; ++element) {
      const Word* const a = &registers_[at(step.instruction->a.at(element), 0)];
      Word* const words = &memory_[at(step.address + element, 0)];
      std::uint8_t* const written = &written_[at(step.address + element, 0)];
      for (const Int node : active_) {
        words[node] = a[node];
        written[node] = 1;
      }
    }
  }

  void shift(const Step& step) {
    std::vector<Word> moving;
    moving.reserve(step.length() * active_.size());
    for_active(step, [&](const Site& site) { moving.push_back(memory_[origin(site)]); });
    std::size_t next = 0;
    for_active(step, [&](const Site& site) {
      write(step.address + site.element, site.node, std::move(moving[next++]));
    });
  }

  void where(const Step& step) {
    const Instruction& instruction = *step.instruction;
    std::vector<bool> mask(nodes());
    for (Int node = 0; node < nodes(); ++node) {
      const Site site{&step, node, 0};
      mask[node] =
          active(node) && policy_.holds(instruction.comparison, operand(instruction.a, site),
                                        operand(instruction.b, site), site);
    }
    masks_.push_back(std::move(mask));
  }

  void elsewhere() {
    const std::vector<bool>& outer = masks_[masks_.size() - 2];
    for (Int node = 0; node < nodes(); ++node) masks_.back()[node] = outer[node] && !active(node);
  }

  const Program* program_;
  Policy policy_;
  std::vector<Word> registers_;                        // [number * nodes + node]
  std::vector<Word, HugePageAllocator<Word>> memory_;  // [address * nodes + node]
  std::vector<std::uint8_t, HugePageAllocator<std::uint8_t>> written_;
  InFlight in_flight_;
  std::vector<std::vector<bool>> masks_;
  std::vector<Int> active_;  // the nodes of the innermost mask
};

}  // namespace ringsim
