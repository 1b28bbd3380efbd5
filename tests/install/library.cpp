// Uses every function of the public header, and prints what test_install.py then checks.
#include <functional>
#include <iostream>
#include <ringsim.hpp>
#include <stdexcept>

namespace {

void print_entries(const ringsim::Run& run) {
  std::cout << run.passed() << ' ' << run.rows() << 'x' << run.columns();
  for (int row = 0; row < run.rows(); ++row) {
    for (int column = 0; column < run.columns(); ++column) std::cout << ' ' << run.at(row, column);
  }
  std::cout << '\n';
}

void print_refusal(const std::function<void()>& action) {
  try {
    action();
    std::cout << "accepted\n";
  } catch (const std::runtime_error& error) {
    const std::string message = error.what();
    std::cout << message.substr(0, message.find_first_of(";\n")) << '\n';
  }
}

}  // namespace

int main() {
  using ringsim::Simulation;
  std::cout << "ringsim " << ringsim::version() << '\n';

  const Simulation small = Simulation("systolic").machine("ring-4").block(1);
  print_entries(Simulation(small).a(2, 2, {1, 2, 3, 4}).b(2, 1, {5, 6}).transpose("a").run());
  print_entries(Simulation(small).complex_a(1, 1, {{1, 2}}).complex_b(1, 1, {{3, 4}}).run());
  Simulation copy("cannon");
  copy = small;
  print_entries(copy.timing_only().run());

  Simulation own("own.ring", "include \"x.ring\"\nshift X by 1\n");
  own.include("x.ring", "array X[2]\nstore X, 0\n");
  own.machine("three", R"({"nodes": 3, "interconnect": {"topology": "ring"}})");
  std::cout << own.run().shifts() << ' ' << own.run().number("shifts.words") << '\n';

  print_refusal([] { Simulation("canon"); });
  print_refusal([&] { Simulation(small).machine("ring-5"); });
  print_refusal([&] { Simulation(small).a(2, 2, {1}); });
  print_refusal([&] { Simulation(small).type("int"); });
  print_refusal([&] { Simulation(small).nodes(0); });
  print_refusal([&] { (void)Simulation(small).param("K", "2").run(); });
  print_refusal([&] { (void)small.run().at(4, 0); });
  print_refusal([&] { (void)small.run().number("kernel"); });
  print_refusal([&] { (void)own.max_cycles(1).run(); });

  Simulation reversal("back.ring", "problem back\nlayout one\nshift X by 1\n");
  reversal.machine("ring-4")
      .nodes(2)
      .option("prove")
      .input("x", {2, 1, {5, 7}})
      .expect("y", {2, 1, {7, 5}});
  reversal.include("back.problem",
                   "input x[2]\noutput y[2]\ny[i] = x[1 - i]\n"
                   "layout one\nX holds x[node]\nX holds y[node]\nend\n");
  const ringsim::Run back = reversal.run();
  std::cout << back.passed() << ' ' << back.output("y").entries[0] << ' '
            << back.number("proof.wrong_entries") << '\n';

  ringsim::Call compare("compare");
  compare.operand("cannon").operand("bad.ring").text("bad.ring", "shoft\n");
  const ringsim::Answer answer = compare.option("machine", "ring-4").option("format", "json").run();
  std::cout << answer.status << ' ' << answer.number("runs.0.shifts.count") << '\n';
  ringsim::Call square("run");
  square.operand("systolic").option("machine", "ring-4").array("m", {1, 1, {3}});
  std::cout
      << square.option("a", "m").option("b", "m").option("out", "c").run().arrays.at("c").entries[0]
      << '\n';
  try {
    (void)Simulation("k.ring", "\nshoft\n").run();
  } catch (const ringsim::Failure& failure) {
    std::cout << failure.status << ' ' << failure.where.at(0).line << '\n';
  }

  Simulation full("hyper-systolic");
  full.machine("ape100-q1").nodes(6).set("node.madd_latency", "9").set("node.madd_latency", "6");
  full.param("K", "2").size(5).size("7x8x9").seed(3).type("complex").mapping("block").restore();
  std::cout << "--\n" << full.run().json() << "--\n" << full.run().text();
}
