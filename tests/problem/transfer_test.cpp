#include "tests/problem/posed.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

Posed with_line(const std::string& line) {
  return {"input x[4, 70]\noutput y\nlayout main\nY holds y if node == 0\n" + line + "\nend\n",
          "main"};
}

// Where the entries lie, or why the layout is refused.
std::string places_in(const std::string& line, bool has_streaks) {
  std::string places;
  const std::string error = error_of([&] {
    const Posed posed = with_line(line);
    const Problem& problem = posed.plan.problem;
    const Placement& placement = posed.plan.layout->of(0);
    CHECK((Streaks(problem.formulas->graph, placement).length > 1) == has_streaks);
    const Host host;
    for (const Spot spot : Transfer(problem, placement, host).spots()) {
      places += fmt::format("{}:{} ", spot.node, spot.address);
    }
  });
  return places + error.substr(0, error.find('\n'));
}

// A square hides the form of a condition, so that each place is worked out by itself.
TEST_CASE("a layout in streaks places and refuses what it does place by place") {
  const auto [held, condition, outcome] = GENERATE(table<std::string, std::string, std::string>({
      {"X[v in -3..80] holds x[node, v]", "v >= 0", "no error"},
      {"X[v in -3..80] holds x[node, v]", "-1 < v and not 70 - v < 1", "no error"},
      {"X[u in 0..3][v in -2..40] holds x[node, 30 * u + v]", "v >= 0 and v < 30", "no error"},
      {"X[u in 0..3][v in -2..40] holds x[node, u + 2 * v]", "u < 2 and v > -1", "no error"},
      {"X[v in 0..99] holds x[node, v - 5 * node]", "5 * node - v < 1", "no error"},
      {"X[v in -3..80] holds x[node, v]", "v >= -node", "X[2] of node 1, an index"},
      {"X[v in -3..80] holds x[node, v]", "v >= 0 and v <= 69 - node", "x[1,69] is not placed"},
      {"X[v in 0..80] holds x[node, v]", "v < 0", "x[0,0] is not placed"},
      {"X[v in 0..80] holds x[node, v]", "v < 70 + node % node", "x[0,0] is not placed"},
      {"X[u in 0..2][v in 0..80] holds x[node, v]", "v > 65 - 99 * u", "x[0,66] is placed twice"},
  }));
  CAPTURE(held, condition);
  const std::string in_streaks = places_in(held + " if " + condition, true);
  CHECK(in_streaks == places_in(held + " if (" + condition + ") and v * v >= 0", false));
  CHECK_CONTAINS(in_streaks, outcome);
}

TEST_CASE("a refusal names no size if the problem has none") {
  CHECK_CONTAINS(error_of([] { with_line("X holds x[node, 0]"); }), "any of the 4 nodes\n");
  CHECK_CONTAINS(error_of([] { return Posed("flops 1e30\n", "main"); }), "this cannot be 1e+30");
}

TEST_CASE("generated inputs do not depend on the threads") {
  const Posed posed(
      "input a[1001], b[530001], c[77]\noutput y\ngenerate b = random_fraction() - 0.5\n"
      "layout main\nY holds y if node == 0\n"
      "for v in a, b, c\nv[e in 0..len(v)] holds v[node * len(v) + e]\nend\nend\n",
      "main");
  Host several;
  several.threads = 3;
  const Inputs shared = make_inputs(posed.plan.problem, {}, 1, several);
  for (int input = 0; input < 3; ++input) CHECK((*shared[input] == posed.input(input)));
}

}  // namespace
}  // namespace ringsim
