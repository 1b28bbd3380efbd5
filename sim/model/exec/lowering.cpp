#include "sim/model/exec/lowering.hpp"

namespace ringsim {
namespace {

using Kind = Primitive::Kind;

class Lowering {
 public:
  explicit Lowering(const Rows& rows) : rows_(rows) {}

  void add(const Operation& operation, int element) {
    operation_ = &operation;
    element_ = element;
    const bool masked = operation.mask >= 0;
    if (operation.opcode == Opcode::store) {
      int value = operation.a.at(element);
      if (masked) value = emit(Kind::select, rows_.scratch, load_old(), value, operation.mask);
      emit(Kind::store, -1, value);
      return;
    }
    const int d = operation.d.at(element);
    compute(masked ? rows_.scratch : d);
    if (masked) emit(Kind::select, d, d, rows_.scratch, operation.mask);
  }

  std::vector<Primitive> primitives;

 private:
  int emit(Kind kind, int d, int a = -1, int b = -1, int c = -1) {
    primitives.push_back({kind,
                          d,
                          {a, b, c},
                          operation_->comparison,
                          operation_->argument,
                          operation_->offset + element_});
    return d;
  }

  int load_old() { return emit(Kind::load, rows_.scratch); }

  // Multiplying by one changes nothing. Adding zero does, to -0, so that stays.
  int product(int a, int b) {
    if (a == one_register) return b;
    if (b == one_register) return a;
    return emit(Kind::multiply, rows_.scratch, a, b);
  }

  void compute(int d) {
    const int a = operation_->a.at(element_);
    const int b = operation_->b.at(element_);
    const int c = operation_->c.at(element_);
    const int scratch = rows_.scratch;
    switch (operation_->opcode) {
      case Opcode::madd: emit(Kind::add, d, product(a, b), c); break;
      case Opcode::msub: emit(Kind::subtract, d, product(a, b), c); break;
      case Opcode::nmadd: emit(Kind::subtract, d, c, product(a, b)); break;
      case Opcode::nmsub:
        emit(Kind::subtract, d, emit(Kind::subtract, scratch, rows_.minus_zero, product(a, b)), c);
        break;
      case Opcode::recip: emit(Kind::divide, d, one_register, a); break;
      case Opcode::rsqrt: emit(Kind::divide, d, one_register, emit(Kind::root, scratch, a)); break;
      case Opcode::set: emit(Kind::broadcast, d); break;
      case Opcode::node: emit(Kind::copy, d, a); break;
      case Opcode::load: emit(Kind::load, d); break;
      case Opcode::where: emit(Kind::both, d, emit(Kind::compare, scratch, a, b), c); break;
      case Opcode::elsewhere: emit(Kind::without, d, d, c); break;
      case Opcode::store:
      case Opcode::shift:
      case Opcode::endwhere: break;  // these have no result
    }
  }

  const Rows& rows_;
  const Operation* operation_ = nullptr;
  int element_ = 0;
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
