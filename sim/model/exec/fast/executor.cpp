// The fast executor. It treats each node as one lane of the host's vectors. No choice of threads,
// vector instructions or compiled code changes a bit of the result.
//
// Up to 16 neighbouring nodes form a gang, whose registers (rows.hpp) and memory lie together
// (gangs.hpp). Each straight run of statements without a shift is decoded once, as a block.
//
// One thread, the Dispatcher, walks the program. Where a block is a loop's whole body, it works out
// the addresses of 64 passes at once (column_terms.hpp). The Guard checks them before any work is
// queued, so the fault that is reported is the first in the program's order.
//
// The Engine queues passes up to the next shift. Each gang then runs that whole batch on one
// thread, with its data in cache. A block is interpreted at first (vectors.hpp). On x86-64 it is
// compiled once the gangs have made 256 passes through it (../compiler).
//
// So a run is slower with more threads than gangs, with small blocks, with a condition or a shift
// in the innermost loop, and with a `where` round words that some node has not written.
#include "sim/model/exec/fast/executor.hpp"

#include <mutex>

#include "isa/assembler/tables.hpp"
#include "sim/model/exec/fast/dispatcher.hpp"
#include "sim/model/exec/plain/arithmetic.hpp"

namespace ringsim {

struct Executor::State {
  State(const Program& program, const ExecutorOptions& options)
      : program(program),
        options(options),
        vectors(choose_vectors(options.target, program.nodes, options.compile && can_compile())),
        rows(rows_of(program)),
        gangs(program, rows, vectors.width),
        written(program.nodes, program.memory_words),
        engine(gangs, rows, vectors, this->options, host),
        guard(program, rows, written, engine),
        dispatcher(program, rows, vectors, guard, engine) {}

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
  Host host;                 // of the latest run()
  Engine engine;
  Guard guard;
  Dispatcher dispatcher;
  bool has_tables = false;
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

void Executor::run(const Host& host, Int instructions) {
  state_->host = host;
  if (!std::exchange(state_->has_tables, true)) {
    fill_tables(state_->program, [&](Int address, std::span<const float> words) {
      write(address, words);
      host.poll(0);
    });
  }
  state_->dispatcher.run(instructions);
}

Int Executor::instructions() const { return state_->engine.instructions(); }

std::vector<float> Executor::registers() const {
  std::vector<float> values;
  for (int number = 0; number < state_->program.registers; ++number) {
    for (Int node = 0; node < state_->program.nodes; ++node) {
      values.push_back(canonical(state_->gangs.in_row(number, node)));
    }
  }
  return values;
}

std::vector<std::vector<bool>> Executor::masks() const {
  const Rows& rows = state_->rows;
  std::vector<std::vector<bool>> masks;
  for (int row = rows.masks; row <= rows.mask_at.at(state_->dispatcher.statement()); ++row) {
    const NodeSet active = state_->gangs.active(row);
    std::vector<bool>& mask = masks.emplace_back();
    for (Int node = 0; node < state_->program.nodes; ++node) mask.push_back(active.has(node));
  }
  return masks;
}

const InFlight& Executor::in_flight() const { return state_->guard.in_flight(); }

const Written& Executor::written() const { return state_->written; }

int Executor::compiled_routines() const { return state_->engine.compiled_routines(); }

}  // namespace ringsim
