#include "isa/assembler/unset_registers.hpp"

#include <algorithm>
#include <limits>

namespace ringsim {
namespace {

// The registers that are surely written at some point, as the statements are read in order.
class WrittenRegisters {
 public:
  [[nodiscard]] bool has(int number) const { return number < std::ssize(now_) && now_[number]; }

  void add(int number) {
    if (number >= std::ssize(now_)) now_.resize(number + 1);
    now_[number] = true;
  }

  // What a block writes counts after it only if the block is sure to run, or its other branch
  // writes it too.
  void open(bool sure) { others_.push_back(sure ? std::nullopt : std::optional(now_)); }
  void turn() { now_.swap(others_.back().value()); }
  void close() {
    if (const auto& other = others_.back()) {
      now_.resize(std::min(now_.size(), other->size()));
      for (std::size_t i = 0; i < now_.size(); ++i) now_[i] = now_[i] && (*other)[i];
    }
    others_.pop_back();
  }

 private:
  std::vector<bool> now_;
  std::vector<std::optional<std::vector<bool>>> others_;
};

}  // namespace

std::optional<Instruction> clear_unset_registers(std::span<const Statement> statements, int first) {
  using Kind = Statement::Kind;
  WrittenRegisters written;
  int lowest = std::numeric_limits<int>::max();
  int highest = -1;
  for (const Statement& at : statements) {
    if (at.kind == Kind::loop) written.open(at.value.constant() && at.limit.constant());
    if (at.kind == Kind::branch || at.kind == Kind::exchange) written.open(at.kind != Kind::branch);
    if (at.kind == Kind::otherwise) written.turn();
    if (at.kind == Kind::end) written.close();
    if (at.kind != Kind::instruction) continue;

    const Instruction& instruction = at.instruction;
    for (const RegisterRun& run : {instruction.a, instruction.b, instruction.c}) {
      for (Int e = 0; run.used() && e < (run.step == 0 ? 1 : instruction.length); ++e) {
        if (run.at(e) < first || written.has(run.at(e))) continue;
        lowest = std::min(lowest, run.at(e));
        highest = std::max(highest, run.at(e));
      }
    }
    for (Int e = 0; instruction.d.used() && e < instruction.length; ++e) {
      written.add(instruction.d.at(e));
    }
    if (instruction.opcode == Opcode::where) written.open(false);
    if (instruction.opcode == Opcode::elsewhere) written.turn();
    if (instruction.opcode == Opcode::endwhere) written.close();
  }
  if (highest < 0) return std::nullopt;
  Instruction clearing;
  clearing.opcode = Opcode::set;
  clearing.d = {lowest, 1};
  clearing.length = highest - lowest + 1;
  return clearing;
}

}  // namespace ringsim
