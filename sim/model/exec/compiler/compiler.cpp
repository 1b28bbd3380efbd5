#include "sim/model/exec/compiler/compiler.hpp"

#include "sim/model/exec/compiler/allocation.hpp"
#include "sim/model/exec/compiler/emitter.hpp"
#include "sim/model/exec/compiler/prefetching.hpp"

namespace ringsim {
namespace {

// Longer code would not stay in the host's caches, and gains little over the interpreter.
constexpr Int most_compiled_work = 1 << 15;

}  // namespace

struct Compiler::State {
  State(const Rows& rows, int width, int host_registers)
      : rows(rows), width(width), host_registers(host_registers) {}

  [[nodiscard]] bool takes(const Block& block) const {
    return host_registers > 0 && block.work <= most_compiled_work;
  }

  Routine assemble(const Block& block, const Code& code) {
    asmjit::CodeHolder holder;
    holder.init(runtime.environment());
    const Encoding encoding{width, host_registers > 16, rows.count,
                            static_cast<int>(block.arguments.size())};
    Routine routine = nullptr;
    if (!emit_routine(holder, code, encoding)) return nullptr;
    if (runtime.add(&routine, &holder) != asmjit::kErrorOk) return nullptr;
    ++routines;
    return routine;
  }

  const Rows& rows;
  int width;
  int host_registers;
  asmjit::JitRuntime runtime;
  int routines = 0;
};

bool can_compile() { return true; }

Compiler::Compiler(const Rows& rows, int width, int host_registers)
    : state_(std::make_unique<State>(rows, width, host_registers)) {}

Compiler::~Compiler() = default;

Routine Compiler::plain(const Block& block) {
  if (!state_->takes(block)) return nullptr;
  const Rows& rows = state_->rows;
  std::vector<bool> wanted(rows.count, true);
  std::fill_n(wanted.begin() + rows.scratch, scratch_rows, false);
  return state_->assemble(block,
                          {allocate(lower(block, rows), wanted, state_->host_registers), {}, {}});
}

Routine Compiler::loop(const Block& block, Reuse reuse) {
  if (!state_->takes(block)) return nullptr;
  const Rows& rows = state_->rows;
  const std::vector<Primitive> primitives = lower(block, rows);
  Code code = forward_loads(primitives, block, rows, reuse);
  std::vector<bool> wanted = inputs_of(primitives, rows.count + code.words.size());
  std::vector<Primitive> tail = allocate(code.tail, wanted, state_->host_registers);
  for (const Primitive& copy : code.tail) wanted[copy.d] = false;  // the body need not keep those
  code.tail = std::move(tail);
  code.body = with_prefetches(allocate(code.body, wanted, state_->host_registers), block, reuse,
                              state_->width);
  return state_->assemble(block, code);
}

int Compiler::routines() const { return state_->routines; }

}  // namespace ringsim
