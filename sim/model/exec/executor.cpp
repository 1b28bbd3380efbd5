#include "sim/model/exec/executor.hpp"

#include <mutex>

#include "isa/tables.hpp"
#include "sim/model/exec/dispatcher.hpp"

namespace ringsim {

struct Executor::State {
  State(const Program& program, const ExecutorOptions& options)
      : program(program),
        options(options),
        vectors(choose_vectors(options.target, program.nodes, options.compile && can_compile())),
        rows(rows_of(program)),
        tiles(program, rows, vectors.width),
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
  Tiles tiles;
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
  state_->tiles.put(address, values);
  const std::scoped_lock lock(state_->written_mutex);
  state_->written.add(words);
}

void Executor::read(Int address, std::span<float> values) const {
  const Words words = state_->words_of(address, values.size());
  state_->tiles.get(address, values);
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
  Engine engine(state.tiles, state.rows, state.vectors, state.options, host);
  Guard guard(state.program, state.rows, state.written, engine);
  Dispatcher(state.program, state.rows, state.vectors, guard, engine).run();
  state.compiled_routines = engine.compiled_routines();
}

int Executor::compiled_routines() const { return state_->compiled_routines; }

}  // namespace ringsim
