// Small programs whose results are worked out by hand, on both Lockstep and Executor.
#include <cmath>
#include <numeric>

#include "sim/model/exec/compiler/compiler.hpp"
#include "sim/model/exec/plain/lockstep.hpp"
#include "sim/model/exec/written.hpp"
#include "tests/exec/outcome.hpp"
#include "tests/support/program_builder.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

using Floats = std::vector<float>;

class Handmade : public ProgramBuilder {
 public:
  Handmade(Int nodes, Int memory_words) : ProgramBuilder(nodes, 8, memory_words) {}

  void load(int d, Expr address, Int length = 1) {
    Instruction& instruction = add(Opcode::load, length);
    instruction.d = {d, 1};
    instruction.address = address;
  }

  void store(Expr address, int a) {
    Instruction& instruction = add(Opcode::store);
    instruction.a = {a, 1};
    instruction.address = address;
  }

  void compute(Opcode opcode, int d, int a, int b = -1, int c = -1) {
    Instruction& instruction = add(opcode);
    instruction.d = {d, 1};
    instruction.a = {a, 1};
    instruction.b = {b, 1};
    instruction.c = {c, 1};
  }

  void where(int a, Comparison comparison, int b) {
    compute(Opcode::where, -1, a, b);
    program.statements.back().instruction.comparison = comparison;
  }

  // Uses register 7.
  void where_odd() {
    Instruction& instruction = add(Opcode::node);
    instruction.d = {7, 1};
    instruction.modulus = 2;
    where(7, Comparison::equal, one_register);
  }

  void shift(Int address, Int source, Int length, Int stride, Int period) {
    Instruction& instruction = add(Opcode::shift, length);
    instruction.address = {address};
    instruction.source = {source};
    instruction.stride = {stride};
    instruction.period = period;
  }

  [[nodiscard]] ExecOutcome run(const Floats& start) const {
    ExecOutcome outcome = by_lockstep(program, start);
    for (const bool compile : {false, true}) {
      const ExecutorOptions options{.target = "", .compile = compile, .compile_after = 0};
      CHECK(difference(by_executor(program, start, options), outcome) == "none");
    }
    return outcome;
  }
};

TEST_CASE("the product is rounded before the sum") {
  Handmade kernel(1, 2);
  kernel.load(2, {0}, 2);
  kernel.compute(Opcode::msub, 4, 2, 2, 3);
  kernel.store({0}, 4);
  // Fused, this would leave 2^-24.
  CHECK(kernel.run({1 + 0x1p-12F, 1 + 0x1p-11F}).memory[0] == 0);
}

TEST_CASE("each arithmetic instruction has its signs, those of zero too") {
  const auto result = [](Opcode opcode, const Floats& operands) {
    Handmade kernel(1, 3);
    kernel.load(2, {0}, 3);
    kernel.compute(opcode, 5, 2, 3, 4);
    kernel.store({0}, 5);
    return kernel.run(operands).memory[0];
  };
  using enum Opcode;
  const Floats some{4, 3, 5};
  const Floats cancel{1, 1, -1};
  CHECK(std::vector{result(madd, some), result(msub, some), result(nmadd, some),
                    result(nmsub, some), result(recip, some), result(rsqrt, some),
                    result(nmsub, cancel), result(nmsub, {0, 0, 0}), result(rsqrt, {-1, 0, 0})} ==
        bits_in(Floats{17, 7, -7, -17, 0.25, 0.5, 0, -0.0F, NAN}));
}

TEST_CASE("min and max put -0 below 0 and pass a NaN on, in either order, on every target") {
  const auto [a, b, least, greatest] = GENERATE(table<float, float, float, float>({
      {-3, 2, -3, 2},
      {-0.0F, 0, -0.0F, 0},
      {-0.0F, -0.0F, -0.0F, -0.0F},
      {0, 0, 0, 0},
      {1e-41F, INFINITY, 1e-41F, INFINITY},
      {NAN, -INFINITY, NAN, NAN},
      {-NAN, 1, NAN, NAN},
  }));
  Handmade kernel(1, 4);
  kernel.load(2, {0}, 2);
  for (int i = 0; i < 4; ++i) {
    kernel.compute(i < 2 ? Opcode::min : Opcode::max, 4, 2 + (i % 2), 3 - (i % 2));
    kernel.store({i}, 4);
  }
  const Floats start{a, b};
  const auto expected = bits_in(Floats{least, least, greatest, greatest});
  CHECK(kernel.run(start).memory == expected);
  for (const std::string& target : vector_targets()) {
    CHECK(by_executor(kernel.program, start, {.target = target}).memory == expected);
  }
}

TEST_CASE("NaN is unequal to everything and otherwise compares false") {
  Handmade kernel(1, 5);
  kernel.load(2, {0});
  for (int comparison = 0; comparison < 4; ++comparison) {
    kernel.where(2, static_cast<Comparison>(comparison), 2);
    kernel.store({1 + comparison}, one_register);
    kernel.add(Opcode::endwhere);
  }
  CHECK(kernel.run({-NAN, 0, 0, 0, 0}).memory == bits_in(Floats{NAN, 0, 0, 0, 1}));
}

TEST_CASE("a shift reads all its words before it writes any") {
  Handmade kernel(4, 3);
  kernel.shift(1, 0, 2, -1, 2);
  CHECK(kernel.run({1, 2, 3, 4, 5, 6, 7, 8}).memory ==
        bits_in(Floats{1, 2, 3, 4, 2, 1, 4, 3, 6, 5, 8, 7}));
}

TEST_CASE("a masked node sends but does not receive") {
  Handmade kernel(4, 2);
  kernel.where_odd();
  kernel.shift(1, 0, 1, 1, 4);
  kernel.shift(0, 0, 1, 1, 4);
  kernel.add(Opcode::endwhere);
  CHECK(kernel.run({1, 2, 3, 4}).memory == bits_in(Floats{1, 3, 3, 1, NAN, 3, NAN, 1}));
}

TEST_CASE("a word that only some nodes wrote is a fault only on the others") {
  Handmade kernel(70, 4);
  kernel.where_odd();
  kernel.store({3}, one_register);
  const Expr pass = kernel.loop({0}, {3});
  kernel.load(2, {3});
  kernel.store(pass, 2);
  kernel.end();
  kernel.shift(0, 3, 1, 2, 70);
  SECTION("under the same mask") {
    kernel.add(Opcode::endwhere);
    CHECK(kernel.run({}).fault == "no error");
  }
  SECTION("after the others wrote it too") {
    kernel.add(Opcode::elsewhere);
    kernel.store({3}, zero_register);
    kernel.add(Opcode::endwhere);
    kernel.load(2, {3});
    CHECK(kernel.run({}).fault == "no error");
  }
  SECTION("loaded by all") {
    kernel.add(Opcode::endwhere);
    kernel.load(2, {3});
    CHECK_CONTAINS(kernel.run({}).fault,
                   "test.ring:10:1: error: node 0 loads word 3 of 'm', which was never written");
  }
  SECTION("received from the others") {
    kernel.shift(0, 3, 1, 1, 70);
    kernel.add(Opcode::endwhere);
    CHECK_CONTAINS(kernel.run({}).fault, "node 1 receives word 3 of 'm' from node 2, where it was");
  }
}

TEST_CASE("a register keeps what was loaded, also when a later pass overwrites that word") {
  Handmade kernel(1, 20);
  const Int target = GENERATE(0, 10);
  const Expr i = kernel.loop({0}, {10});
  kernel.compute(Opcode::madd, 3, 2, one_register, 3);
  kernel.load(2, i);
  kernel.store({target, i.term}, 3);
  kernel.end();
  const ExecOutcome outcome = kernel.run({1, 2, 3, 4, 5, 6, 7, 8, 9, 10});
  CHECK(std::vector(outcome.memory.begin() + target, outcome.memory.begin() + target + 10) ==
        bits_in(Floats{0, 1, 3, 6, 10, 15, 21, 28, 36, 45}));
}

TEST_CASE("a compiled loop reads words in place only if no store comes between load and use") {
  const int use = GENERATE(0, 1, 2);  // in the next pass, before the store, or after it
  for (Int gap = -6; gap <= 6; ++gap) {
    CAPTURE(use, gap);
    Handmade kernel(1, 60);
    const Expr i = kernel.loop({0}, {12});
    const auto add_up = [&](int now) {
      if (use != now) return;
      for (const int loaded : {2, 3}) kernel.compute(Opcode::madd, 5, loaded, one_register, 5);
      for (const int loaded : {2, 3}) kernel.compute(Opcode::madd, loaded, 5, one_register, 0);
    };
    add_up(0);
    kernel.store({20 + gap, i.term}, 5);
    kernel.load(2, {20, i.term}, 2);
    add_up(1);
    kernel.store({20 - gap, i.term}, one_register);
    add_up(2);
    kernel.end();
    kernel.store({59}, 5);
    Floats start(60);
    std::iota(start.begin(), start.end(), 1.0F);
    CHECK(kernel.run(start).fault == "no error");  // which holds the executor to Lockstep
  }
}

TEST_CASE("a shift sees what the shifts before it moved") {
  Handmade kernel(3, 3);
  kernel.shift(0, 0, 1, 1, 3);
  kernel.shift(1, 1, 1, 2, 3);
  kernel.shift(2, 0, 1, 1, 3);
  CHECK(kernel.run({1, 2, 3, 4, 5, 6}).memory == bits_in(Floats{2, 3, 1, 6, 4, 5, 3, 1, 2}));
}

TEST_CASE("the first fault in program order wins, deep in a loop too") {
  Handmade kernel(3, 200);
  const Expr i = kernel.loop({0}, {300});
  kernel.load(2, i);
  kernel.let(kernel.term(Operator::divide, {1}, {-150, i.term}));
  kernel.end();
  CHECK_CONTAINS(kernel.run(Floats(3 * 150)).fault, ":2:1: error: node 0 loads word 150 of 'm'");
  CHECK_CONTAINS(kernel.run(Floats(3 * 151)).fault, ":3:1: error: division by zero");
}

TEST_CASE("an address outside memory is a fault") {
  Handmade kernel(2, 4);
  kernel.load(2, {3}, 2);
  CHECK_CONTAINS(kernel.run(Floats(8)).fault, "a burst of length 2 at address 3 is out of range");
}

TEST_CASE("counters too large for a double stay exact") {
  constexpr Int large = std::numeric_limits<Int>::max() - 4;
  Handmade kernel(1, 4);
  const Expr i = kernel.loop({large}, {large + 3});
  kernel.store({-large, i.term}, one_register);
  kernel.end();
  CHECK(kernel.run({}).memory == bits_in(Floats{1, 1, 1, NAN}));
}

TEST_CASE("the host is polled with a rising count, and can stop a run of any length") {
  Handmade kernel(16, 1);
  kernel.loop({0}, {std::numeric_limits<Int>::max()});
  SECTION("of arithmetic") { kernel.compute(Opcode::madd, 2, 1, 1, 2); }
  SECTION("of shifts") { kernel.shift(0, 0, 1, 1, 16); }
  kernel.end();
  Int last = 0;
  Host host;
  host.poll = [&](Int instructions) {
    if (instructions < last) throw fault("the count fell");
    last = instructions;
    if (instructions > 5000) throw Error(Error::Kind::stopped, "stopped");
  };
  CHECK(by_executor(kernel.program, Floats(16), {.target = "", .batch_work = 1000}, host).fault ==
        "stopped");
}

TEST_CASE("a hot loop is compiled where the build and the target allow it") {
  Handmade kernel(16, 1);
  kernel.loop({0}, {1000});
  kernel.compute(Opcode::madd, 2, 1, 1, 2);
  kernel.end();
  for (const std::string& target : vector_targets()) {
    for (const bool compile : {false, true}) {
      Executor executor(kernel.program, {.target = target, .compile = compile});
      executor.run({});
      const bool expected = compile && can_compile() && target.starts_with("AVX");
      CHECK(executor.compiled_routines() == (expected ? 2 : 0));
    }
  }
  CHECK_CONTAINS(error_of([&] { Executor(kernel.program, {.target = "abacus"}); }),
                 "no vector target 'abacus'; it has " + vector_targets()[0]);
}

TEST_CASE("written ranges join") {
  Written written(3, 20);
  for (const Words words : {Words{2, 4}, {8, 9}, {12, 15}, {4, 6}, {7, 13}}) written.add(words);
  CHECK(written.everywhere({2, 6}));
  CHECK(written.everywhere({7, 15}));
  CHECK_FALSE(written.everywhere({2, 15}));
  written.add({6, 7});
  CHECK(written.everywhere({2, 15}));
  CHECK_FALSE(written.everywhere({1, 3}));
  CHECK_FALSE(written.everywhere({14, 16}));
}

// Words that say how they came about.
struct Spelling {
  static std::string number(float value, const Site& /*site*/) { return fmt::format("{}", value); }
  static std::string multiply_add(Opcode /*opcode*/, const std::string& a, const std::string& b,
                                  const std::string& c, const Site& site) {
    return fmt::format("{}*{}+{} at {} on {}", a, b, c, site.step->statement, site.node);
  }
  static std::string reciprocal(Opcode /*opcode*/, const std::string& a, const Site& /*site*/) {
    return "1/" + a;
  }
  static std::string choose(Opcode /*opcode*/, const std::string& a, const std::string& b,
                            const Site& /*site*/) {
    return a + " or " + b;
  }
  static bool holds(Comparison /*comparison*/, const std::string& a, const std::string& b,
                    const Site& /*site*/) {
    return a == b;
  }
};

TEST_CASE("Lockstep runs on labels, and a copy keeps its state") {
  Handmade kernel(2, 1);
  kernel.load(2, {0});
  kernel.where_odd();
  kernel.compute(Opcode::madd, 3, 2, 2, 0);
  Lockstep<std::string, Spelling> machine(kernel.program);
  machine.write(0, 0, "x");
  machine.write(0, 1, "y");
  const auto before = machine;
  Controller controller(kernel.program);
  while (const std::optional<Step> step = controller.next()) machine.execute(*step);
  CHECK(machine.in_register(3, 1) == "y*y+0 at 3 on 1");
  CHECK(machine.in_register(3, 0) == "0");
  CHECK_FALSE(machine.active(0));
  CHECK(before.active(0));
  CHECK(before.in_register(3, 1) == "0");
}

}  // namespace
}  // namespace ringsim
