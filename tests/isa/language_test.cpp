#include <rapidcheck.h>

#include "isa/program/listing.hpp"
#include "tests/support/assembled.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

// The value of a constant expression.
std::string worked_out(const std::string& expression) {
  return to_text(assembled("param x = " + expression).parameters.front().second);
}

TEST_CASE("an instruction is shown as it was written") {
  CHECK(executed("reg a[2], b[2], c\nadd a, b, c\nsub a, a, b\nmul a, b, b\nmove c, a[1]\n"
                 "neg c, c\nmadd c, c, 1, 0\nwhere c >= a[0]\nend") ==
        "add a, b, c; sub a, a, b; mul a, b, b; move c, a[1]; neg c, c; madd c, c, 1, 0; "
        "where c >= a[0]; endwhere; ");
}

TEST_CASE("every row of the instruction table starts with its opcode's own") {
  for (int opcode = 0; opcode <= static_cast<int>(Opcode::endwhere); ++opcode) {
    CHECK(info(static_cast<Opcode>(opcode)).opcode == static_cast<Opcode>(opcode));
  }
}

TEST_CASE("operators bind and round as documented") {
  CHECK(worked_out("2 + 3 * 4 - 1") == "13");
  CHECK(worked_out("10 - 3 - 2") == "5");
  CHECK(worked_out("-7 / 2") == "-4");
  CHECK(worked_out("-1 % p") == "3");
  CHECK(worked_out("7 % -2") == "-1");
  CHECK(worked_out("not 1 == 2 and 3 >= 3 or 0") == "1");
  CHECK(worked_out("0 ? 1 / 0 : 1 ? 5 : 6") == "5");
  CHECK(worked_out("0 and 1 / 0") == "0");
  CHECK(worked_out("\"a\" != \"b\"") == "1");
}

TEST_CASE("built-in functions") {
  CHECK(worked_out("sum([i * i for i in 0..5 if i != 3] + [100])") == "121");
  CHECK(worked_out("sums([3, -1, 4])[3] * 10 + len(sums([]))") == "61");
  CHECK(worked_out("argmin([5, 2, 2]) + min([7, 9]) + max(1, 20)") == "28");
  CHECK(worked_out("positions([2, 0, 2], 4)[2] * 10 + positions([2, 0, 2], 4)[1]") == "-1");
  CHECK(worked_out("ceil_div(7, 2) + ceil_log2(5) * 10 + ceil_log2(1)") == "34");
  CHECK(worked_out("isqrt(9223372036854775807)") == "3037000499");
  CHECK(worked_out("pow(3, 4) + gcd(12, 18) + lcm(4, 6) + sum(divisors(36))") == "190");
  CHECK(worked_out("free_words()") == "1000");
  CHECK(worked_out("((a, b) => a - b)(5, 3)") == "2");
}

TEST_CASE("an expression has the same value at assembly and as the program runs") {
  const std::vector<std::string> operators{"+",  "-",  "*",  "/", "%",   "<",
                                           "<=", "==", "!=", ">", "and", "or"};
  const std::function<std::string(int)> random = [&](int depth) -> std::string {
    if (depth == 0) return *rc::gen::element<std::string>("i", "i", "1", "0", "3", "-2");
    const std::string op = *rc::gen::elementOf(operators);
    const std::string left = random(depth - 1);
    const std::string right = op == "/" || op == "%"
                                  ? *rc::gen::element<std::string>("1", "-1", "3", "-4")
                                  : random(depth - 1);
    return "(" + left + " " + op + " " + right + ")";
  };
  CHECK(rc::check([&] {
    const std::string loop = " i in -3..4\nset x, " + random(3) + "\nend";
    RC_ASSERT(executed("reg x\nfor" + loop) == executed("reg x\nunroll" + loop));
  }));
}

TEST_CASE("arrays are indexed, sliced and chosen as the program runs") {
  CHECK(executed("array a[2][4], b[4]\nreg x[2]\nfor i in 0..3\n"
                 "load x, (i == 2 ? b : a[i])[i..i + 2]\nend") ==
        "load x, a[0][0..2]; load x, a[1][1..3]; load x, b[2..4]; ");
}

TEST_CASE("a range has a constant length whenever its changing parts cancel") {
  const auto [from, to] = GENERATE(table<std::string, std::string>({
      {"[3, 0][j]", "[3, 0][j] + 2"},
      {"starts[j]", "[0, 5][j] + 2"},
      {"sums([1, 1])[i + j]", "2 + sums([1, 1])[i + j]"},
      {"i + j", "j + i + 2"},
      {"i * j", "j * i + 2"},
      {"(i + j) * 2", "i + i + 2 * (j + 1)"},
      {"twice", "2 * j + 2"},
  }));
  const auto kernel = [range = from + ".." + to](const std::string& loop) {
    return "array m[16]\nreg x[2]\nconst starts = [0, 5]\n" + loop + " i in 0..2\n" + loop +
           " j in 0..2\nlet twice = j + j\nload x, m[" + range + "]\nend\nend";
  };
  CHECK(executed(kernel("for")) == executed(kernel("unroll")));
}

TEST_CASE("the listing has the kernel's own names") {
  const std::string text = listing(assembled(
      "array pad[3], m[4][3][2]\nreg x[2], y[4]\nfor i in 0..2\nload x, m[i + 1][2]\n"
      "load y, m[3][i..i + 2]\nstore m[i][1 - i][1], y[3]\nshift split(m, 8)[i] by 1\nend"));
  CHECK_CONTAINS(text, "load x, m[i + 1][2]\n");
  CHECK_CONTAINS(text, "load y, m[3][i..i + 2]\n");
  CHECK_CONTAINS(text, "store m[i][0 - i + 1][1], y[3]\n");
  CHECK_CONTAINS(text, "shift [8 words at i * 8 + 3] by 1\n");
}

TEST_CASE("branches, masks and shifts") {
  CHECK(executed("reg x\nfor i in 0..3\nif i == 0\nset x, 0.5\nelse if i == 1\nset x, -2\nelse\n"
                 "node x\nend\nend") == "set x, 0.5; set x, -2; node x, 1, 4; ");
  CHECK(executed("reg x\narray a, b\nwhere x > 1\nshift a by 7\nelse\nshift a by 1 within 2 into "
                 "b\nend") ==
        "where x > 1; shift a by -1; elsewhere; shift a by 1 within 2 into b; endwhere; ");
}

TEST_CASE("a block returns its registers and arrays") {
  const Program program =
      assembled("macro m\nreg t[100]\narray w[50]\nstore w, 0\nend\nm\nm\nreg u[120]");
  CHECK(program.registers == 122);
  CHECK(program.memory_words == 50);
}

TEST_CASE("a macro sees the names of its definition, not of its use") {
  CHECK(executed("reg x\nconst n = 1\nmacro m\nset x, n\nend\nfor n in 5..6\nm\nend") ==
        "set x, 1; ");
}

TEST_CASE("a file's own names hide a library's, before or after the include") {
  const std::map<std::string, std::string> files{
      {"lib", "const a = 1\nconst b = 2\nconst c = a + b"}};
  const std::string text =
      "const a = 10\ninclude \"lib\"\ninclude \"lib\"\nconst b = 20\nreg x\nset x, a + b + c";
  CHECK(executed(assembled(text, 4, {}, files)) == "set x, 33; ");
}

TEST_CASE("parameters take typed values in place of their defaults") {
  const std::string text =
      "param n in 1..5 = 1 / 0\nparam s[] = []\nparam w in [\"a\", \"b\"] = \"a\"\nparam e = -0.5";
  const auto parameters = assembled(text, 4, {{"n", "4"}, {"s", "[1, -2]"}, {"w", "b"}}).parameters;
  CHECK(parameters[0].second == Constant(Int{4}));
  CHECK(parameters[1].second == Constant(std::vector<Int>{1, -2}));
  CHECK(parameters[2].second == Constant(std::string("b")));
  CHECK(parameters[3].second == Constant(-0.5));
  CHECK(error_of([&] { assembled(text, 4, {{"n", "5"}}); }) ==
        "--param n=5: n must be an integer from 1 to 4");
  CHECK_CONTAINS(error_of([&] { assembled(text, 4, {{"n", "1"}, {"s", "1;2"}}); }),
                 "a list of integers");
  CHECK_CONTAINS(error_of([&] { assembled(text, 4, {{"n", "1"}, {"w", "c"}}); }), "must be a or b");
  CHECK_CONTAINS(error_of([&] { assembled(text, 4, {{"n", "1"}, {"e", "nan"}}); }),
                 "fits in binary32");
}

TEST_CASE("line ends, tabs, a byte-order mark and letter case make no difference") {
  const std::string plain = executed("reg x\nfor i in 0..2\nmadd x, x, x, 1\nend\n");
  CHECK(executed("\xEF\xBB\xBFREG x # \xDC\r\nFor i IN 0..2\r\n\tMADD\tx, x,\r\n x, 1\r\nEnd") ==
        plain);
  CHECK(executed("reg x\rfor i in 0..2\rmadd x, x, x, 1\rend") == plain);
}

}  // namespace
}  // namespace ringsim
