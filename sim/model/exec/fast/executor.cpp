// How a run is executed. No choice of threads, vector instructions or compiled code changes a bit.
//
// Up to 16 neighbouring nodes form a gang (gangs, rows). Each node is one lane of the host's
// vectors, and a gang's registers and memory lie together. Each straight run of statements without
// a shift is decoded once, as a block.
//
// One thread walks the program (dispatcher). Where a block is a loop's whole body, it works out the
// addresses of 64 passes at once. It also checks ranges and unwritten words before any work is
// queued (guard, written), so the fault that is reported is the first in the program's order.
//
// Passes are queued up to the next shift (engine). Each gang then runs the whole batch on one
// thread, with its data in cache. Highway interprets a block on any processor (vectors). On x86-64,
// a block that a gang has run 256 times is compiled through asmjit, in these steps:
//   lowering             turns each element into steps of one host instruction
//   steady, forwarding   drop the loads of words that no pass of the loop overwrites
//   allocation           uses the host's registers as a cache of the node's
//   prefetching          asks for the words of later passes
//   emitter              writes the instructions
//
// It follows that a run is slower with more threads than gangs, with small blocks, with a condition
// or a shift in the innermost loop, and with a `where` round words that some node has not written.
#include "sim/model/exec/fast/executor.hpp"

#include <mutex>

#include "isa/assembler/tables.hpp"
#include "sim/model/exec/fast/dispatcher.hpp"

namespace ringsim {

struct Executor::State {
  State(const Program& program, const ExecutorOptions& options)
      : program(program),
        options(options),
        vectors(choose_vectors(options.target, program.nodes, options.compile && can_compile())),
        rows(rows_of(program)),
        gangs(program, rows, vectors.width),
        written(program.nodes, program.memory_words) {}

  [[nodiscard]] Words words_of(Int address, std::size_t values) const {
    const Words words{address, address + (static_cast<Int>(values) / program.nodes)};
    if (words.first < 0 || words.end > program.memory_words) {
      throw input_error("the words from {} up to {} are not all in the kernel's memory of {} words",
                        words.first, words.end, program.memory_words);
    }
    return words;
  }

  const Program& program;
  ExecutorOptions options;
  Vectors vectors;
  Rows rows;
  Gangs gangs;
  Written written;
  std::mutex written_mutex;  // for write and read
  int compiled_routines = 0;
};

double executor_bytes(const Program& program) {
  constexpr Int shift_buffers = 32;  // rows, on a large machine
  const Int width = choose_vectors("", program.nodes, can_compile()).width;
  const Int lanes = (program.nodes + width - 1) / width * width;
  const Int words = program.memory_words + rows_of(program).count + shift_buffers;
  // Under a mask, each word also has a bit for each node that says whether it is written.
  const Int flag_bytes = (program.nodes + NodeSet::group_size - 1) / NodeSet::group_size * 8;
  return static_cast<double>(words) *
         static_cast<double>((lanes * Int{sizeof(float)}) + flag_bytes);
}

Executor::Executor(const Program& program, const ExecutorOptions& options)
    : state_(std::make_unique<State>(program, options)) {}

Executor::~Executor() = default;

void Executor::write(Int address, std::span<const float> values) {
  const Words words = state_->words_of(address, values.size());
  state_->gangs.put(address, values);
  const std::scoped_lock lock(state_->written_mutex);
  state_->written.add(words);
}

void Executor::read(Int address, std::span<float> values) const {
  const Words words = state_->words_of(address, values.size());
  state_->gangs.get(address, values);
  const std::scoped_lock lock(state_->written_mutex);
  if (state_->written.everywhere(words)) return;
  const Int nodes = state_->program.nodes;
  for (Int i = 0; i < (words.end - words.first) * nodes; ++i) {
    if (!state_->written.on(address + (i / nodes), i % nodes)) {
      values[i] = std::numeric_limits<float>::quiet_NaN();
    }
  }
}

void Executor::run(const Host& host) {
  State& state = *state_;
  fill_tables(state.program, [&](Int address, std::span<const float> words) {
    write(address, words);
    host.poll(0);
  });
  Engine engine(state.gangs, state.rows, state.vectors, state.options, host);
  Guard guard(state.program, state.rows, state.written, engine);
  Dispatcher(state.program, state.rows, state.vectors, guard, engine).run();
  state.compiled_routines = engine.compiled_routines();
}

int Executor::compiled_routines() const { return state_->compiled_routines; }

}  // namespace ringsim
