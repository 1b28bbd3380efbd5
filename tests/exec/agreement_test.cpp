// Every way of running the executor gives Lockstep's bits and Lockstep's faults.
#include <atomic>
#include <cmath>
#include <numeric>
#include <set>
#include <thread>

#include "sim/model/exec/plain/lockstep.hpp"
#include "tests/exec/outcome.hpp"
#include "tests/support/random_program.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

constexpr std::array node_counts{1, 2, 3, 4, 6, 8, 9, 16, 18, 35, 70};

struct Trial {
  Trial(unsigned seed, const RandomShape& shape, Int written_words)
      : program(random_program(seed, shape)),
        start(random_words(seed, written_words * shape.nodes)),
        expected(by_lockstep(program, start)) {}

  Program program;
  std::vector<float> start;
  ExecOutcome expected;
};

RandomShape shape_for(unsigned seed, bool faults) {
  const Int nodes = node_counts.at(seed % node_counts.size());
  const Int edge = std::gcd(nodes, 3 * 5);
  const Int rest = nodes / edge;
  const std::vector<Int> dims{edge, std::gcd(rest, 2), rest / std::gcd(rest, 2)};
  return {.nodes = nodes,
          .steps = 150 + (1200 / nodes),
          .faults = faults,
          .torus = std::make_shared<const Torus>(dims)};
}

void check_every_target(const Trial& trial) {
  for (const std::string& target : vector_targets()) {
    for (const bool compile : {false, true}) {
      CAPTURE(target, compile);
      const ExecutorOptions options{.target = target, .compile = compile, .compile_after = 0};
      REQUIRE(difference(by_executor(trial.program, trial.start, options), trial.expected) ==
              "none");
    }
  }
}

Host host_with_threads(int threads, std::atomic<int>& calls) {
  Host host;
  host.threads = threads;
  host.parallel = [threads, &calls](int count, const std::function<void(int)>& work) {
    ++calls;
    std::vector<std::jthread> pool;
    pool.reserve(threads);
    for (int first = 0; first < std::min(threads, count); ++first) {
      pool.emplace_back([&, first] {
        for (int i = first; i < count; i += threads) work(i);
      });
    }
  };
  return host;
}

TEST_CASE("an executor that is stopped anywhere has Lockstep's registers and masks") {
  for (unsigned seed = 0; seed < 33; ++seed) {
    CAPTURE(seed);
    const RandomShape shape = shape_for(seed, false);
    const Trial trial(seed, shape, shape.memory_words);
    Executor executor(trial.program, {.target = "", .compile_after = 0});
    Lockstep<float> nodes(trial.program);
    executor.write(0, trial.start);
    nodes.write_numbers(0, trial.start);
    Controller controller(trial.program);
    for (Int done = 0; const std::optional<Step> step = controller.next(); ++done) {
      if (done % (1 + seed) == 0) {
        executor.run({}, done);
        REQUIRE(executor.instructions() == done);
        REQUIRE(executor.masks() == nodes.masks());
        std::vector<float> registers(trial.program.registers * shape.nodes);
        for (Int i = 0; i < std::ssize(registers); ++i) {
          registers[i] = canonical(nodes.in_register(i / shape.nodes, i % shape.nodes));
        }
        REQUIRE(bits_in(executor.registers()) == bits_in(registers));
      }
      nodes.execute(*step);
    }
  }
}

TEST_CASE("every target, compiled or not, gives the same bits") {
  Int words = 0;
  Int nans = 0;
  for (unsigned seed = 0; seed < 110; ++seed) {
    CAPTURE(seed);
    const RandomShape shape = shape_for(seed, false);
    const Trial trial(seed, shape, shape.memory_words);
    REQUIRE(trial.expected.fault == "no error");
    check_every_target(trial);
    const std::vector<std::uint32_t>& memory = trial.expected.memory;
    words += std::ssize(memory);
    nans += std::count(memory.begin(), memory.end(), bits_in(std::array{NAN})[0]);
  }
  // Programs that turned everything into NaN would agree too easily.
  CHECK(nans < words / 3);
}

TEST_CASE("every target finds the same first fault") {
  std::set<std::string> kinds;
  // Some kinds are rare, so the seeds go on until each has turned up.
  for (unsigned seed = 0; seed < 330 || (kinds.size() < 11 && seed < 3000); ++seed) {
    CAPTURE(seed);
    const RandomShape shape = shape_for(seed, seed % 2 == 0);
    const Trial trial(seed, shape, seed % 4 == 0 ? shape.memory_words : 70 + (seed % 25));
    check_every_target(trial);
    for (const char* kind :
         {"no error", "loads", "receives", "a burst", "index", "by zero", "overflow", "requirement",
          "still sending", "still delivering", "the run ends"}) {
      if (trial.expected.fault.find(kind) != std::string::npos) kinds.insert(kind);
    }
  }
  CHECK(kinds.size() == 11);
}

TEST_CASE("where a batch ends and when a block is compiled change nothing") {
  for (unsigned seed = 500; seed < 544; ++seed) {
    CAPTURE(seed);
    const RandomShape shape = shape_for(seed, false);
    const Trial trial(seed, shape, shape.memory_words);
    const ExecutorOptions options{.target = "", .compile_after = 20, .batch_work = seed % 4 * 100};
    REQUIRE(difference(by_executor(trial.program, trial.start, options), trial.expected) == "none");
  }
}

TEST_CASE("one to five threads give the same bits and faults", "[threads]") {
  std::atomic<int> calls = 0;
  for (unsigned seed = 0; seed < 16; ++seed) {
    const RandomShape shape{.nodes = seed % 2 == 0 ? 90 : 128, .steps = 60, .faults = seed > 11};
    const Trial trial(seed, shape, seed % 4 == 3 ? 90 : shape.memory_words);
    for (int threads = 1; threads <= 5; ++threads) {
      CAPTURE(seed, threads);
      const ExecutorOptions options{
          .target = "", .compile = seed % 3 == 0, .compile_after = 0, .least_shared_work = 0};
      const Host host = host_with_threads(threads, calls);
      REQUIRE(difference(by_executor(trial.program, trial.start, options, host), trial.expected) ==
              "none");
    }
  }
  CHECK(calls > 100);
}

TEST_CASE("different words can be written and read at once", "[threads]") {
  const Program program = ProgramBuilder(20, 2, 200).program;
  const std::vector<float> words(program.nodes, 7);
  Executor executor(program);
  std::atomic<int> calls = 0;
  std::atomic<int> right = 0;
  host_with_threads(4, calls).parallel(200, [&](int address) {
    executor.write(address, words);
    std::vector<float> back(words.size());
    executor.read(address, back);
    if (back == words) ++right;
  });
  CHECK(right == 200);
}

}  // namespace
}  // namespace ringsim
