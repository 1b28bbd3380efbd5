#include "sim/model/exec/compiler/lowering.hpp"

#include <stdexcept>

namespace ringsim {
namespace {

using Kind = Primitive::Kind;

class Lowering {
 public:
  explicit Lowering(const Rows& rows) : rows_(rows) {}

  void add(const Operation& operation, int element) {
    operation_ = &operation;
    element_ = element;
    steps_ = 0;
    const std::size_t first = primitives.size();
    int value = compute();
    const bool stores = operation.opcode == Opcode::store;
    const int d = stores ? -1 : operation.d.at(element);
    if (operation.mask >= 0) {
      value = step(Kind::select, stores ? step(Kind::load) : d, value, operation.mask);
    }
    if (stores || primitives.size() == first) step(stores ? Kind::store : Kind::copy, value);
    primitives.back().d = d;
  }

  std::vector<Primitive> primitives;

 private:
  // Returns the row of its result.
  int step(Kind kind, int a = -1, int b = -1, int c = -1) {
    if (steps_ == scratch_rows) throw std::logic_error("an instruction has too many steps");
    primitives.push_back({kind,
                          rows_.scratch + steps_++,
                          {a, b, c},
                          operation_->comparison,
                          operation_->argument,
                          operation_->offset + element_});
    return primitives.back().d;
  }

  // The steps of instructions.def.
  static constexpr int one = one_register;
  int plus(int x, int y) { return step(Kind::add, x, y); }
  int minus(int x, int y) { return step(Kind::subtract, x, y); }
  int over(int x, int y) { return step(Kind::divide, x, y); }
  int root(int x) { return step(Kind::root, x); }
  int opposite(int x) { return minus(rows_.minus_zero, x); }
  // Multiplying by one changes nothing. Adding zero does, to -0, so that stays.
  int times(int x, int y) { return x == one ? y : y == one ? x : step(Kind::multiply, x, y); }
  // The host's minimum gives its second operand for a NaN, and for two zeros. Taking it both ways
  // round and joining the bits gives a NaN, or -0 if either zero is negative.
  int least(int x, int y) {
    const int pick = step(Kind::lesser, x, y);
    return step(Kind::either, pick, step(Kind::lesser, y, x));
  }

  // The row that holds the element's result: that of the last step, if it takes any.
  int compute() {
    const int a = operation_->a.at(element_);
    const int b = operation_->b.at(element_);
    const int c = operation_->c.at(element_);
    switch (operation_->opcode) {
#define ARITHMETIC(name, format, form, meaning, value) \
  case Opcode::name: return value;
#include "isa/instructions.def"
      case Opcode::set: return step(Kind::broadcast);
      case Opcode::node:
      case Opcode::store: return a;
      case Opcode::load: return step(Kind::load);
      case Opcode::where: return step(Kind::both, step(Kind::compare, a, b), c);
      case Opcode::elsewhere: return step(Kind::without, operation_->d.at(element_), c);
      case Opcode::shift:
      case Opcode::wait:
      case Opcode::endwhere: break;
    }
    throw std::logic_error("a block has no operation for this instruction");
  }

  const Rows& rows_;
  const Operation* operation_ = nullptr;
  int element_ = 0;
  int steps_ = 0;  // of this element
};

}  // namespace

std::vector<Primitive> lower(const Block& block, const Rows& rows) {
  Lowering lowering(rows);
  for (const Operation& operation : block.operations) {
    for (int element = 0; element < operation.length; ++element) lowering.add(operation, element);
  }
  return std::move(lowering.primitives);
}

}  // namespace ringsim
