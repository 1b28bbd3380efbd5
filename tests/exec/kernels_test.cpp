// Kernels with tables, min and max, from their text to their results on Lockstep and Executor.
#include <algorithm>
#include <complex>
#include <numbers>

#include "tests/exec/outcome.hpp"
#include "tests/support/assembled.hpp"
#include "tests/support/random_program.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

// The first `count` values of memory after the kernel.
std::vector<std::uint32_t> memory_after(const std::string& text, Int nodes,
                                        const std::vector<float>& start, std::size_t count) {
  const Program program = assembled("format 2\n" + text, nodes);
  ExecOutcome outcome = by_lockstep(program, start);
  REQUIRE(outcome.fault == "no error");
  for (const bool compile : {false, true}) {
    const ExecutorOptions options{.target = "", .compile = compile, .compile_after = 0};
    CHECK(difference(by_executor(program, start, options), outcome) == "none");
  }
  outcome.memory.resize(count);
  return outcome.memory;
}

TEST_CASE("each node finds its own twiddles in a table") {
  constexpr int nodes = 19;
  std::vector<float> expected;
  for (int word = 0; word < 6; ++word) {
    for (int node = 0, k = word / 2; node < nodes; ++node) {
      const auto root = std::polar(1.0, -2 * std::numbers::pi * (node * k) / (3 * nodes));
      expected.push_back(static_cast<float>(word % 2 == 0 ? root.real() : root.imag()));
    }
  }
  CHECK(memory_after(R"(array X[3][2]
                        def angle(j) = -2 * pi * j / (3 * p)
                        table W[k in 0..3][part in 0..2] =
                          part == 0 ? cos(angle(node * k)) : sin(angle(node * k))
                        reg w[3][2]
                        load w, W
                        store X, w)",
                     nodes, {}, expected.size()) == bits_in(expected));
}

TEST_CASE("a masked odd-even exchange sorts") {
  const Int nodes = GENERATE(1, 2, 7, 20);
  Dice dice(1);
  std::vector<float> start(nodes);
  for (float& word : start) word = static_cast<float>(dice.between(-9, 9)) / 7;
  std::vector<float> sorted = start;
  std::sort(sorted.begin(), sorted.end());
  CHECK(memory_after(R"(array X, left, right
                        table side[turn in 0..2] = (node + turn) % 2 == 0 ? node + 1 < p : -(node > 0)
                        reg x, y, partner
                        load x, X
                        for turn in 0..p
                          shift X by 1 into right
                          shift X by -1 into left
                          load partner, side[turn % 2]
                          where partner > 0
                            load y, right
                            min x, x, y
                          else where partner < 0
                            load y, left
                            max x, x, y
                          end
                          store X, x
                        end)",
                     nodes, start, sorted.size()) == bits_in(sorted));
}

TEST_CASE("a loop sets the decimals of a list one after the other") {
  CHECK(memory_after("array X[4]\nreg x\nconst w = [0.1, -2, inf, 0]\n"
                     "for i in 0..4\nset x, -w[i]\nstore X[i], x\nend",
                     1, {}, 4) == bits_in(std::vector{-0.1F, 2.0F, -INFINITY, -0.0F}));
}

}  // namespace
}  // namespace ringsim
