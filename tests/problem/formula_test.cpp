#include <cmath>

#include "tests/problem/posed.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

constexpr int length = 150;  // which fills one batch of lanes, and a part of the next

Posed with_formula(const std::string& formula) {
  return {fmt::format("size n = {}\ninput x[n]\noutput y[n]\n"
                      "generate x = 4 * random_fraction() - 2\ny[i] = {}\n"
                      "layout main\nfor v in x, y\nv[e in 0..n] holds v[node * n + e]\nend\nend\n",
                      length, formula),
          "main"};
}

// A formula, and the same in binary32 as a kernel would work it out.
struct Sample {
  std::string text;
  std::function<float(const Matrix& x, int i, int j)> value;
};

Sample random_formula(Random& random, int depth, bool in_sum) {
  const auto choice = static_cast<int>(depth == 0 ? random.next() % 3 : 3 + (random.next() % 9));
  const int offset = static_cast<int>(random.next() % 5);
  if (choice == 0) return {"0.3", [](const Matrix&, int, int) { return 0.3F; }};
  if (choice < 3) {
    const bool inner = in_sum && choice == 2;
    return {fmt::format("x[({} + {}) % n]", inner ? 'j' : 'i', offset),
            [=](const Matrix& x, int i, int j) {
              return x.values[((inner ? j : i) + offset) % length];
            }};
  }
  const bool sums = choice == 11 && !in_sum;
  const Sample a = random_formula(random, depth - 1, in_sum || sums);
  const Sample b = random_formula(random, depth - 1, in_sum);
  const auto joined = [&](const char* form, float (*join)(float, float)) {
    return Sample{
        fmt::format(fmt::runtime(form), a.text, b.text),
        [=](const Matrix& x, int i, int j) { return join(a.value(x, i, j), b.value(x, i, j)); }};
  };
  if (sums) {
    return {fmt::format("sum(j in 0..i % 7, {})", a.text), [=](const Matrix& x, int i, int) {
              float sum = 0;
              for (int j = (i % 7) - 1; j >= 0; --j) sum += a.value(x, i, j);
              return sum;
            }};
  }
  switch (choice) {
    case 3: return joined("({} + {})", [](float u, float v) { return u + v; });
    case 4: return joined("({} - {})", [](float u, float v) { return u - v; });
    case 5: return joined("min({}, {})", [](float u, float v) { return std::min(u, v); });
    case 6:
      return joined("({} / (1 + {}^2))", [](float u, float v) { return u * (1 / (1 + v * v)); });
    case 7:
      return joined("sqrt(abs({} - {}))",
                    [](float u, float v) { return std::sqrt(std::abs(u - v)); });
    case 8:
      return joined("({0} < {1} ? {0} : 2 * {1})",
                    [](float u, float v) { return u < v ? u : 2 * v; });
    default: return joined("({} * {})", [](float u, float v) { return u * v; });
  }
}

TEST_CASE("indices that are kept as lines come out as they do for each entry alone") {
  constexpr std::array ops{Op::add,  Op::subtract, Op::multiply, Op::quotient, Op::remainder,
                           Op::less, Op::equal,    Op::select,   Op::minimum,  Op::divide};
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Int columns = seed % 2 == 0 ? 300 : 50;
    Graph graph;
    std::vector<Ref> refs{graph.counter(0, 9), graph.counter(1, static_cast<double>(columns))};
    for (const double number : {3.0, -7.0, 200.0, 0.1, 0x1p48})
      refs.push_back(graph.number(number));
    const auto any = [&] { return refs[random.next() % refs.size()]; };
    while (refs.size() < 30) {
      const std::array operands{any(), any(), any()};
      const Op op = ops[random.next() % ops.size()];
      refs.push_back(graph(op, operands[0], operands[1], op == Op::select ? operands[2] : Ref{}));
    }
    Evaluator together(graph, refs, {9, columns});
    Evaluator alone = together;
    const auto first = static_cast<Int>(random.next() % (6 * columns));
    together.evaluate(first, Evaluator::lanes);
    int differing = 0;
    for (int lane = 0; lane < Evaluator::lanes; ++lane) {
      alone.evaluate(first + lane, 1);
      for (std::size_t root = 0; root < refs.size(); ++root) {
        const double wanted = *alone.result(root);
        const double found = together.result(root)[lane];
        differing += found != wanted && !(std::isnan(found) && std::isnan(wanted)) ? 1 : 0;
      }
    }
    CAPTURE(seed);
    REQUIRE(differing == 0);
  }
}

TEST_CASE("any formula worked out in binary32 passes, and a result that is a tenth off does not") {
  int caught = 0;
  constexpr int formulas = 150;
  for (int seed = 0; seed < formulas; ++seed) {
    Random random(seed);
    const Sample sample = random_formula(random, 1 + (seed % 4), false);
    if (sample.text.find('x') == std::string::npos) continue;
    INFO(sample.text);
    const Posed posed = with_formula(sample.text);
    Matrix result(length, 1, 1);
    for (int i = 0; i < length; ++i) result.values[i] = sample.value(posed.input(0), i, 0);
    const Check check = posed.checked(result);
    CAPTURE(check.message);
    CHECK(check.message.empty());
    CHECK(check.share <= 1);
    result.values[length - 2] += 0.1F * (1 + std::abs(result.values[length - 2]));
    caught += posed.checked(result).passed ? 0 : 1;
  }
  CHECK(caught > formulas * 8 / 10);
}

TEST_CASE("the roundings of a term follow from its formula") {
  const auto roundings = [](const std::string& formula) {
    const Posed posed = with_formula(formula);
    return posed.plan.problem.formulas->graph.constant(
        posed.plan.problem.variable(posed.output()).formula->re.roundings);
  };
  CHECK(roundings("x[i]") == 0);
  CHECK(roundings("max(x[i], -x[0])") == 0);
  CHECK(roundings("x[i] + x[0] + x[1]") == 2);
  CHECK(roundings("x[i] / 4") == 1);
  CHECK(roundings("x[i] / 3") == 2);
  CHECK(roundings("1 / (1 + (x[i] - x[0])^2)") == 5);
  CHECK(roundings("sum(j in 0..n, x[i] * x[j])") == length + 1);
}

}  // namespace
}  // namespace ringsim
