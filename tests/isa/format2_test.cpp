#include "isa/assembler/tables.hpp"
#include "isa/base/spelling.hpp"
#include "tests/support/assembled.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

Program second(const std::string& text, const std::map<std::string, std::string>& parameters = {}) {
  return assembled("format 2\n" + text, 4, parameters);
}

Constant constant_of(const std::string& expression) {
  return second("param x = " + expression).parameters.front().second;
}

// The words of the tables, address after address.
std::vector<float> table_words(const Program& program) {
  std::vector<float> all;
  fill_tables(program, [&](Int /*address*/, std::span<const float> words) {
    all.insert(all.end(), words.begin(), words.end());
  });
  return all;
}

TEST_CASE("a decimal operand makes arithmetic decimal, and integers stay integers") {
  const auto [expression, value] = GENERATE(table<std::string, Constant>({
      {"1.0 / 8 + 2 * 0.25 - 1", -0.375},
      {"p / 3 * 3", Int{3}},
      {"-1.5 % 4", 2.5},
      {"sqrt(16) + pow(2, 3) + pow(0.5, 2)", 12.25},
      {"cos(pi) + sin(0) + exp(0) + log(1) + log2(8) + tan(0) + atan(0)", 3.0},
      {"floor(-2.5) * 100 + ceil(2.1) * 10 + round(2.5)", Int{-267}},
      {"abs(-3) + floor(4)", Int{7}},
      {"abs(-0.5) + min(1, 0.25) + max(-inf, 2)", 2.75},
      {"(0.5 < 1) + (0.5 <= 0.5) + (2.0 == 2) + (0.5 != 0.5) + (0.1 > 0.2) + (inf >= inf)", Int{4}},
      {"sum([2 * x for x in [1, 0.5] + [4] if x < 3])", 3.0},
      {"max([1, 2.5]) + sums([0.5, 1])[2]", 4.0},
      {"argmin([0.5, 0.25, 1]) + len([0.5])", Int{2}},
      {"len(dims) * 10 + dims[0]", Int{14}},
  }));
  CAPTURE(expression);
  CHECK(constant_of(expression) == value);
}

TEST_CASE("set takes a decimal that the running program chooses") {
  CHECK(executed(second("reg x\nconst w = [0.5, 2]\nfor i in 0..2\nset x, -w[i]\n"
                        "set x, i == 0 ? inf : -0.0\nset x, pow(3, i + 2)\nend")) ==
        "set x, -0.5; set x, inf; set x, 9; set x, -2; set x, -0; set x, 27; ");
  CHECK(executed(second("reg x\nunroll w in [0.5, 2]\nset x, w / 4\nend")) ==
        "set x, 0.125; set x, 0.5; ");
  CHECK(executed(assembled("reg x\nset x, -0.0")) == "set x, 0; ");
}

TEST_CASE("a parameter keeps the kind of its default") {
  const std::string text = "param h = 1.0 / p\nparam w[] = [1, 0.5]";
  CHECK(second(text).parameters[1].second == Constant(std::vector{1.0, 0.5}));
  const Program typed = second(text, {{"h", "2"}, {"w", "3,-.25"}});
  CHECK(typed.parameters[0].second == Constant(2.0));
  CHECK(typed.parameters[1].second == Constant(std::vector{3.0, -0.25}));
  CHECK_CONTAINS(error_of([&] { second(text, {{"w", "1e39"}}); }), "fit in binary32");
}

TEST_CASE("decimal numbers are read whole, and are finite") {
  CHECK(as_decimal("+1e-3") == 0.001);
  CHECK(as_decimal("-.5") == -0.5);
  CHECK(as_decimal("1e-999") == 0);
  for (const char* text : {"", "+", "+-1", "1,5", "1e", "0x", "inf", "nan", "1e999", " 1"}) {
    CHECK_FALSE(as_decimal(text));
    CHECK_FALSE(as_decimal_or_hex(text));
  }
}

TEST_CASE("hexadecimal numbers are read only where they are asked for") {
  CHECK_FALSE(as_decimal("0x10"));
  CHECK(as_decimal_or_hex("+0x10") == 16);
  CHECK(as_decimal_or_hex("-0X1.8P-3") == -0.1875);
  CHECK_FALSE(as_decimal_or_hex("0x1p+-3"));
}

TEST_CASE("a table has a word for each node and each of its indices") {
  CHECK(table_words(second("table t[i in 1..3][h in [0.5, 8]] = 100 * i + node * h")) ==
        std::vector<float>{100, 100.5, 101, 101.5, 100, 108, 116, 124,  //
                           200, 200.5, 201, 201.5, 200, 208, 216, 224});
  CHECK(table_words(second("def f(x) = sqrt(x * x)\ntable a = node % 2 ? f(-node) : 0.5\n"
                           "table b[s in 0..2] = node / pow(2, s) % 2")) ==
        std::vector<float>{0.5, 1, 0.5, 3, 0, 1, 0, 1, 0, 0, 1, 1});
}

TEST_CASE("no array ever shares a table's words") {
  const Program program = second(
      "macro early\narray a[5]\nend\nmacro own\ntable t[i in 0..2] = i\nend\nearly\nown\narray b");
  CHECK(program.arrays[1].address == 5);
  CHECK(program.arrays[2].address == 7);
}

TEST_CASE("a table is not worked out at assembly") {
  const Program program = assembled("format 2\ntable t[k in 0..100000] = sin(node * k)", 65536);
  CHECK(program.memory_words == 100000);
  CHECK_CONTAINS(error_of([&] { table_words(program); }),
                 "2:1: error: filling the tables may take 2147483648 steps");
}

TEST_CASE("each mistake in format 2 gets its own message") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"const c = 1.0 / 0", "1 / 0 has no finite value"},
      {"const c = sqrt(-1)", "sqrt(-1) has no finite value"},
      {"const c = inf - inf", "has no finite value"},
      {"const c = floor(1e30)", "does not fit in 64 bits"},
      {"const c = sin(1, 2)", "'sin' takes 1 argument, not 2"},
      {"const c = [0.5][1]", "index 1 is out of range"},
      {"const c = positions([0.5], 2)", "expected a list of integers"},
      {"set x, 1e30 * 1e30", "too large for binary32"},
      {"load x, a[0.5]", "'floor' and 'round' make one"},
      {"for i in 0..2\nset x, i * 0.5\nend", "'i' changes as the program runs"},
      {"for i in 0..2\nset x, 2 * [0.5, 1][i]\nend", "the controller has no decimal arithmetic"},
      {"table t[4] = 1", "as in [k in 0..n]"},
      {"table t[i in 0..2][i in 0..2] = 1", "'i' has a meaning in this table already"},
      {"table t = x", "'x' is node data"},
      {"table t = [1, 2]", "expected a number, found a list"},
      {"table t = gcd(node, 2)", "make a list of the values, and index it with 'node'"},
      {"table t = node * 0.5 < 1", "compare the integers that it comes from"},
      {"for i in 0..2\ntable t = i\nend", "a table is filled before the run, but 'i' changes"},
      {"table t = 1\nstore t, x", "cannot be written"},
      {"table t = 1\nshift t by 1", "cannot be written"},
      {"table t = 1\nfor i in 0..2\nshift a[0] by 1 into i ? a[1] : t\nend", "cannot be written"},
      {"unroll i in 0..1001\ntable t = i\nend", "there may be 1000 tables"},
      {"table t[k in 0..2] = 1.0 / (node + k - 4)", "4:1: error: t[1] on node 3: 1 / 0 has no"},
  }));
  const std::string kernel = "reg x\narray a[2]\n" + text;
  CHECK_CONTAINS(error_of([&] { table_words(second(kernel)); }), message);
}

TEST_CASE("a file of format 1 is told what needs format 2") {
  const std::string text =
      GENERATE("max x, x, 1", "set x, 1.0 / 6", "set x, pi", "set x, dims[0]", "set x, sqrt(2)",
               "set x, floor(2)", "const c = [0.5]", "table t[k in 0..2] = k", "table t = node");
  CHECK_CONTAINS(error_of([&] { assembled("reg x\n" + text); }), "needs 'format 2'");
}

TEST_CASE("format 1 may use the new words as names, also around a library of format 2") {
  const std::map<std::string, std::string> files{
      {"lib",
       "format 2\nmacro clamp x\ntable t = pi\nreg y\nload y, t\nmin x, x, y\nset y, "
       "dims[0]\nend"}};
  const Program program = assembled(
      "format 1\nconst dims = 3\nreg min, pi\narray inf\nmacro table max\nset min, max\nend\n"
      "macro max x\nload x, inf\nend\ndef floor(sqrt) = sqrt + 1\ninclude \"lib\"\n"
      "phase table\ntable floor(dims)\nmax pi\nclamp min",
      4, {}, files);
  CHECK(program.format == 1);
  CHECK(executed(program) == "set min, 4; load pi, inf; load y, t; min min, min, y; set y, 4; ");
  CHECK(second("reg x").format == 2);
}

TEST_CASE("a division that loses a fraction by mistake gets one warning") {
  const std::string slip =
      GENERATE("set x, 1/6", "set x, -1 / p", "const c = 2 / 3", "set x, p / 3 * pi",
               "table t = cos(node / p)", "set x, ceil(p / 3)");
  const Program program = second("reg x\nunroll i in 0..3\n" + slip + "\nend");
  REQUIRE(program.warnings.size() == 1);
  CHECK_CONTAINS(program.warnings[0], "test.ring:4:");
  CHECK_CONTAINS(program.warnings[0], "warning: this '/' rounds down");

  const Program first = assembled("reg a\nset a, 1/6");
  CHECK(executed(first) == "set a, 0; ");
  CHECK_CONTAINS(first.warnings.at(0), "write 1.0 / 6 in a file of 'format 2'");
  CHECK_CONTAINS(second("reg a\nset a, -1/6").warnings.at(0), "write -1.0 / 6");
}

TEST_CASE("a division that is meant to round gets none") {
  CHECK(second("reg x\nset x, p / 3\nset x, 8 / 2\nset x, floor(p / 3) * 0.5\nset x, p / 2 * 0.5\n"
               "table t = node / 2 % 2 * 0.5")
            .warnings.empty());
}

}  // namespace
}  // namespace ringsim
