#include "sim/model/exec/compiler/emitter.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "sim/model/exec/compiler/asmjit.hpp"

namespace ringsim {
namespace {

namespace x86 = asmjit::x86;

// A Routine's parameters arrive in these (System V).
constexpr x86::Gp rows_pointer = x86::rdi;
constexpr x86::Gp memory_pointer = x86::rsi;
constexpr x86::Gp arguments_pointer = x86::rdx;
constexpr x86::Gp passes_left = x86::rcx;
constexpr std::array<x86::Gp, 6> saved_registers{x86::rbx, x86::rbp, x86::r12,
                                                 x86::r13, x86::r14, x86::r15};
constexpr std::array<x86::Gp, 11> base_pointers{x86::rax, x86::r8,  x86::r9,  x86::r10,
                                                x86::r11, x86::rbx, x86::rbp, x86::r12,
                                                x86::r13, x86::r14, x86::r15};

class Emitter {
 public:
  Emitter(asmjit::CodeHolder& holder, const Code& code, const Encoding& encoding)
      : out_(&holder), code_(code), encoding_(encoding) {}

  void routine() {
    for (const x86::Gp& reg : saved_registers) out_.push(reg);
    const asmjit::Label pass = new_label(out_);
    out_.align(asmjit::AlignMode::kCode, 32);
    out_.bind(pass);
    emit(code_.body);
    out_.add(arguments_pointer, encoding_.arguments * sizeof(Int));
    out_.dec(passes_left);
    out_.jnz(pass);
    emit(code_.tail);
    for (auto reg = saved_registers.rbegin(); reg != saved_registers.rend(); ++reg) out_.pop(*reg);
    out_.vzeroupper();
    out_.ret();
  }

 private:
  void emit(const std::vector<Primitive>& primitives) {
    bases_.fill(std::nullopt);
    for (const Primitive& primitive : primitives) emit(primitive);
  }

  void emit(const Primitive& primitive) {
    using enum Primitive::Kind;
    namespace Id = x86::Inst;
    const x86::Vec d = vector(primitive.d);
    const x86::Vec a = vector(primitive.sources[0]);
    const asmjit::Operand b = second(primitive);
    const bool scalar = encoding_.width == 1;
    const Address address{primitive.argument, primitive.offset};
    const asmjit::InstId move = scalar ? Id::kIdVmovss : Id::kIdVmovaps;
    switch (primitive.kind) {
      case load: out_.emit(move, d, word(address)); break;
      case store: out_.emit(move, word(address), a); break;
      case prefetch: out_.prefetcht0(word(address)); break;
      case fill: out_.emit(move, d, row(primitive.row)); break;
      case spill: out_.emit(move, row(primitive.row), a); break;
      case broadcast: out_.vbroadcastss(d, argument(primitive.argument)); break;
      case copy: out_.vmovaps(d, a); break;
      case root: out_.vsqrtps(d, a); break;
      case add: out_.emit(scalar ? Id::kIdVaddss : Id::kIdVaddps, d, a, b); break;
      case subtract: out_.emit(scalar ? Id::kIdVsubss : Id::kIdVsubps, d, a, b); break;
      case multiply: out_.emit(scalar ? Id::kIdVmulss : Id::kIdVmulps, d, a, b); break;
      case divide: out_.emit(scalar ? Id::kIdVdivss : Id::kIdVdivps, d, a, b); break;
      case lesser: out_.emit(scalar ? Id::kIdVminss : Id::kIdVminps, d, a, b); break;
      // These have no scalar form. In a gang of one node they read past its row, which does no
      // harm.
      case either: out_.emit(Id::kIdVorps, d, a, b); break;
      case both: out_.emit(Id::kIdVandps, d, a, b); break;
      case without: out_.emit(Id::kIdVandnps, d, a, b); break;
      case compare: emit_compare(d, a, b, primitive.comparison); break;
      case select: emit_select(d, a, b, vector(primitive.sources[2])); break;
    }
  }

  void emit_compare(const x86::Vec& d, const x86::Vec& a, const asmjit::Operand& b,
                    Comparison comparison) {
    using enum x86::VCmpImm;
    constexpr std::array predicates{kLT_OQ, kLE_OQ, kEQ_OQ, kNEQ_UQ};
    const asmjit::Imm predicate(predicates.at(static_cast<std::size_t>(comparison)));
    if (encoding_.avx512) {
      out_.emit(x86::Inst::kIdVcmpps, x86::k1, a, b, predicate);
      out_.vpmovm2d(d, x86::k1);
    } else {
      out_.emit(x86::Inst::kIdVcmpps, d, a, b, predicate);
    }
  }

  void emit_select(const x86::Vec& d, const x86::Vec& a, const asmjit::Operand& b,
                   const x86::Vec& mask) {
    if (encoding_.avx512) {
      out_.vpmovd2m(x86::k1, mask);
      out_.k(x86::k1).emit(x86::Inst::kIdVblendmps, d, a, b);
    } else {
      out_.emit(x86::Inst::kIdVblendvps, d, a, b, mask);
    }
  }

  [[nodiscard]] x86::Vec vector(int number) const {
    const auto id = static_cast<std::uint32_t>(std::max(number, 0));
    if (encoding_.width == 16) return x86::zmm(id);
    if (encoding_.width == 8) return x86::ymm(id);
    return x86::xmm(id);
  }

  asmjit::Operand second(const Primitive& primitive) {
    if (primitive.row >= 0) return row(primitive.row);
    return vector(primitive.sources[1]);
  }

  [[nodiscard]] int row_bytes() const { return encoding_.width * static_cast<int>(sizeof(float)); }

  x86::Mem row(int number) {
    if (number >= encoding_.rows) return word(code_.words[number - encoding_.rows]);
    return x86::ptr(rows_pointer, number * row_bytes());
  }

  static x86::Mem argument(int number) {
    return x86::ptr(arguments_pointer, number * static_cast<int>(sizeof(Int)));
  }

  // An argument becomes an address in a host register. When none is free, the oldest is reused.
  x86::Mem word(Address address) {
    auto slot = static_cast<std::size_t>(std::find(bases_.begin(), bases_.end(), address.argument) -
                                         bases_.begin());
    if (slot == bases_.size()) {
      slot = turn_++ % bases_.size();
      bases_.at(slot) = address.argument;
      out_.imul(base_pointers.at(slot), argument(address.argument), row_bytes());
      out_.add(base_pointers.at(slot), memory_pointer);
    }
    return x86::ptr(base_pointers.at(slot), address.offset * row_bytes());
  }

  x86::Assembler out_;
  const Code& code_;
  Encoding encoding_;
  std::array<std::optional<int>, base_pointers.size()> bases_{};  // the arguments that they hold
  std::size_t turn_ = 0;
};

}  // namespace

bool emit_routine(asmjit::CodeHolder& holder, const Code& code, const Encoding& encoding) {
  EncodingFailure failure(holder);
  Emitter(holder, code, encoding).routine();
  return !failure.happened;
}

}  // namespace ringsim
