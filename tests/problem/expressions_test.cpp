// Kernels and problem files have one language of expressions: each is probed against the other.
#include <cmath>

#include "isa/assembler/function_table.hpp"
#include "isa/assembler/tables.hpp"
#include "sim/task/problem/transfer.hpp"
#include "tests/problem/posed.hpp"
#include "tests/support/assembled.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

const std::string refused = "refused";

// Both languages print a value in the message of an assertion.
template <class Read>
std::string printed_by(const Read& read, const std::string& expression) {
  const std::string message =
      error_of([&] { read("const v = " + expression + "\nassert 0, \"it is \", v\n"); });
  const std::string first_line = message.substr(0, message.find('\n'));
  const std::size_t start = first_line.find("error: it is ");
  if (start == std::string::npos) return refused;
  const std::string value = first_line.substr(start + 13);
  return value == "-0" ? "0" : value;
}

std::string in_kernel(const std::string& expression) {
  return printed_by([](const std::string& line) { assembled("format 2\n" + line); }, expression);
}

std::string in_problem(const std::string& expression) {
  return printed_by([](const std::string& line) { return Posed(line, "main"); }, expression);
}

// clang-format off
const std::vector<std::pair<std::string, std::string>> probes{
    {"inf", "inf"}, {"-infinity", "-inf"}, {"pi", "3.141592653589793"}, {"p + len(dims)", "5"},
    {"2^10", "1024"}, {"pow(2, 10)", "1024"}, {"-2^2", "-4"}, {"2^3^2", "512"}, {"0^0", "1"},
    {"2^-2", "0.25"}, {"10^-30", "1e-30"}, {"3^39", "4052555153018976267"}, {"2^63", refused},
    {"1^1000 / 2", "0"}, {"4^0.5", "2"}, {"1.1^10", "2.5937424601000023"},
    {"7 / 2", "3"}, {"-7 / 2", "-4"}, {"-7 % 4", "1"}, {"7 % -4", "-1"}, {"1 / 0", refused},
    {"7.5 % 2", "1.5"}, {"-0.5 % 2", "1.5"}, {"not 2 or 3 and 4", "1"}, {"1 < 1.5", "1"},
    {"\"a\" != \"b\"", "1"}, {"0.5 ? 1 : 2", refused}, {"(x => x + 1)(2)", "3"},
    {"sqrt(16) / 8", "0.5"}, {"exp(0) + log(1) + sin(0) + cos(0)", "2"},
    {"ceil(log2(536870912))", "29"}, {"tan(1)", "1.5574077246549023"}, {"4 * atan(1) == pi", "1"},
    {"atan2(0, -1) == pi", "1"}, {"abs(-3) / 2", "1"}, {"abs(-2.5)", "2.5"},
    {"floor(-2.5)", "-3"}, {"ceil(-2.5)", "-2"}, {"round(2.5)", "3"}, {"round(-2.5)", "-3"},
    {"round(0.49999999999999994)", "0"}, {"round(7)", "7"}, {"floor(9.1e18)", "9100000000000000000"},
    {"floor(1e19)", refused}, {"ceil_div(-7, 2)", "-3"}, {"ceil_log2(9)", "4"},
    {"ceil_log2(0)", refused}, {"isqrt(0)", "0"}, {"isqrt(2^62 - 1)", "2147483647"},
    {"gcd(0, 6)", "6"}, {"gcd(-2, 6)", refused}, {"lcm(4, 6)", "12"},
    {"divisors(12)", "[1,2,3,4,6,12]"}, {"coordinate(3, 0) + coordinate(3, 1)", "3"},
    {"min(3, 1, 2)", "1"}, {"max(1, 2.5, 2)", "2.5"}, {"min([3, 1, 2])", "1"}, {"max([])", refused},
    {"min(1)", refused}, {"sum()", refused}, {"sum([1, 2, 3])", "6"}, {"sum([])", "0"},
    {"sum(1, 2, 0.5)", "3.5"}, {"product([2, 3.5])", "7"}, {"product(2, 3, 4)", "24"},
    {"sum(j in 0..4, j^2)", "14"}, {"sum(j in 3..3, j)", "0"}, {"product(j in 3..3, j)", "1"},
    {"sum(i in 0..3, j in i..3, 10 * i + j)", "48"}, {"max(j in 0..4, j * (3 - j))", "2"},
    {"min(j in 2..2, j)", refused}, {"sum(x in [1, 2.5], x * x)", "7.25"},
    {"sum(i in [0, 1], x in [i, 5], x)", "11"}, {"sum(j in 0..2, \"a\")", refused},
    {"product(j in 1..22, j)", refused}, {"product(j in 0..39, 3 + 0 * j)", "4052555153018976267"},
    {"sum(j in 0..3, (2^62 + j) % 7)", "15"}, {"sum(j in 38..40, 3^j)", "5403406870691968356"},
    {"[9007199254740993][0]", "9007199254740993"}, {"[1, 2] + [0.5]", "[1,2,0.5]"},
    {"[2 * x for x in [3, 1, 2] if x > 1]", "[6,4]"}, {"[i for i in 0..3]", "[0,1,2]"},
    {"len([1, 2])", "2"}, {"[1, 2][2]", refused}, {"sums([1, 2, 3])", "[0,1,3,6]"},
    {"argmin([3, 1, 1])", "1"}, {"argmin([3, 1, 2], 2)", "[1,2]"}, {"positions([2, 0], 3)", "[1,-1,0]"},
    {"abs(j in 0..2)", refused}, {"sqrt(1, 2)", refused},
};
// clang-format on

TEST_CASE("both languages give an expression its one value") {
  for (const auto& [expression, value] : probes) {
    INFO(expression);
    CHECK(in_kernel(expression) == value);
    CHECK(in_problem(expression) == value);
  }
}

TEST_CASE("each function of the table is probed, or is refused where it does not belong") {
  for (const Language language : {Language::kernel, Language::problem}) {
    for (const std::string& name : function_names(language)) {
      INFO(name);
      const std::string line = "const x = " + name + "(1)\n";
      if (!find_function(name)->only) {
        const auto calls = [&](const auto& probe) {
          return probe.first.find(name + "(") != std::string::npos;
        };
        CHECK((name == "shape" || std::any_of(probes.begin(), probes.end(), calls)));
      } else if (language == Language::kernel) {
        CHECK_CONTAINS(error_of([&] { return Posed(line, "main"); }), "only kernels have");
      } else {
        CHECK_CONTAINS(error_of([&] { assembled(line); }), "only problem files have");
      }
    }
  }
}

TEST_CASE("a logarithm or a power that is a whole number is not off by a hair") {
  const std::string wrong =
      "len([k for k in 0..63 if ceil(log2(2^k)) != k or floor(log2(2^k)) != k or "
      "floor(log2(2^-k)) != -k or ceil(sqrt(1.0 * k * k)) != k])";
  CHECK(in_kernel(wrong) == "0");
  CHECK(in_problem(wrong) == "0");
}

std::string random_expression(Random& random, int depth, const std::vector<const char*>& leaves,
                              const std::vector<const char*>& forms) {
  if (depth == 0) return leaves[random.next() % leaves.size()];
  const auto part = [&] {
    return random_expression(random, static_cast<int>(random.next() % depth), leaves, forms);
  };
  const std::array parts{part(), part(), part()};
  return fmt::format(fmt::runtime(forms[random.next() % forms.size()]), parts[0], parts[1],
                     parts[2]);
}

// Nothing here can lack a finite value, which only a kernel refuses.
const std::vector<const char*> changing_forms{"({} + {})",
                                              "({} - {})",
                                              "({} * {})",
                                              "(-{})",
                                              "({})^2",
                                              "abs({})",
                                              "min({}, {}, {})",
                                              "max({}, {})",
                                              "floor(1.0 * 7 / 2) * {}",
                                              "({} % 3)",
                                              "sum(k in 1..4, k * {})",
                                              "product(k in [1, 3], k + {})",
                                              "sin({})",
                                              "atan2({} + 0.01, {} + 0.01)",
                                              "atan({})",
                                              "sqrt(abs({}))",
                                              "log2(1 + abs({}))",
                                              "tan({})"};

TEST_CASE("random expressions have the same value in both languages") {
  std::vector<const char*> forms = changing_forms;
  forms.insert(forms.end(), {"floor({})", "ceil({})", "round({})", "floor({} / 2)", "({} < {})",
                             "({} >= {} ? 2 : {})", "[{}, {}][1]", "max([{}, {}])", "gcd({}, 12)",
                             "(1 + abs({}))^-1", "sum([{}, {}] + [{}])", "ceil_div({}, 3)"});
  Random random(1);
  int valued = 0;
  for (int i = 0; i < 600; ++i) {
    const std::string expression =
        random_expression(random, 4, {"0", "2", "7", "0.5", "2.3"}, forms);
    INFO(expression);
    const std::string value = in_kernel(expression);
    REQUIRE(in_problem(expression) == value);
    valued += value != refused ? 1 : 0;
  }
  CHECK(valued > 500);
}

TEST_CASE("a kernel's table and a layout's constants agree on every node") {
  Random random(2);
  for (int i = 0; i < 300; ++i) {
    const std::string expression = random_expression(
        random, 3, {"node", "(-1)^node", "2^node", "coordinate(node, 0)", "3", "0.75"},
        changing_forms);
    INFO(expression);
    std::vector<float> table;
    std::vector<float> constants;
    fill_tables(
        assembled("format 2\ntable W = " + expression),
        [&](Int, std::span<const float> words) { table.assign(words.begin(), words.end()); });
    const Posed posed(
        "output y\nlayout main\nW holds " + expression + "\nY holds y if node == 0\nend", "main");
    place_constants(
        posed.plan.problem, posed.plan.layout->placements[0],
        [&](Int, std::span<const float> words) { constants.assign(words.begin(), words.end()); },
        {});
    REQUIRE(table.size() == 4);
    for (int node = 0; node < 4; ++node) {
      REQUIRE(std::abs(table[node] - constants[node]) <= 1e-6 * (1 + std::abs(table[node])));
    }
  }
}

TEST_CASE("indices may share a bracket or have one each") {
  CHECK(executed("array X[2, 3]\nreg r[2]\nload r, X[1, 1..3]") == "load r, X[1][1..3]; ");
  CHECK_CONTAINS(error_of([] { assembled("array X[2][3]\nconst Y = X[0..2, 1]"); }),
                 "only the last index can be a range");
  const Posed posed(
      "input A[1][2]\noutput y[1][2]\ny[i][j] = round(2.5 * A[i][1 - j]) + A[i, j] % 1.5\nlayout "
      "main\n"
      "for v in A, y\nv[e in 0..2] holds v[node][e]\nend\nend",
      "main");
  Matrix result(1, 2, 1);
  for (int j = 0; j < 2; ++j) {
    const float own = posed.input(0).values[j];
    result.values[j] =
        std::round(2.5F * posed.input(0).values[1 - j]) + own - 1.5F * std::floor(own / 1.5F);
  }
  CHECK(posed.checked(result).max_error == 0);
  CHECK(!posed.checked(result).failed());
}

}  // namespace
}  // namespace ringsim
