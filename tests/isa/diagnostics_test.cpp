#include "isa/program/controller.hpp"
#include "tests/support/assembled.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

std::string refusal(const std::string& text, const std::map<std::string, std::string>& files = {}) {
  return error_of([&] { assembled(text, 4, {}, files); });
}

std::string fault_of(const std::string& text) {
  const Program program = assembled(text);
  return error_of([&] {
    for (Controller controller(program); controller.next();) {
    }
  });
}

TEST_CASE("an error shows the place, the line, a caret, a suggestion and the chain of macros") {
  CHECK(refusal("reg total\nmacro inner\n\tmove totl, 1\nend\nmacro outer\n  inner\nend\nouter") ==
        "test.ring:3:7: error: unknown name 'totl'; did you mean 'total'?\n"
        "    3 |  move totl, 1\n"
        "      |       ^\n"
        "  in macro 'inner' from test.ring:6:3\n"
        "  in macro 'outer' from test.ring:8:1");
}

TEST_CASE("node data cannot steer the controller") {
  const std::string use =
      GENERATE("load x, a[x]", "shift a by x", "for i in 0..x\nend", "if x > 0\nend",
               "load x, a[a[0]]", "load x, a[1 + x]", "load x, a[x..x + 1]");
  const std::string message = refusal("reg x\narray a[4]\n" + use);
  CHECK_CONTAINS(message, "test.ring:3:");
  CHECK_CONTAINS(message, "this machine has no indexed addressing");
}

TEST_CASE("each mistake gets its own message") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"mad x, x, x, x", "3:1: error: unknown instruction or macro 'mad'; did you mean 'madd'?"},
      {"madd x, x", "the form is 'madd d, a, b, c'"},
      {"move 1, x[0]", "cannot be written"},
      {"move x, 2", "'set' puts any other number"},
      {"move x, a", "'load' brings memory into registers"},
      {"move r7, 1", "as in 'reg r7'"},
      {"move x[1..3], x[0..2]", "an earlier element of the same instruction overwrites"},
      {"mul x, x, x[0]", "an earlier element"},
      {"add x, x[0..2], 1", "a run of 2 registers, and the instruction needs 4"},
      {"load x, a", "this is 8 words, and the other operand is 4"},
      {"load x[0], a[node]", "this machine has no indexed addressing"},
      {"store C, 0", "the operands come from 'problem' and 'layout'"},
      {"reg y[block]", "it comes from a 'problem' statement"},
      {"if p = 4\nend", "a comparison is written '=='"},
      {"for i in 0..2\nendfor", "4:1: error: every block closes with a plain 'end'"},
      {"move x[4], 1", "index 4 is out of range for 'x': it must be from 0 to 3"},
      {"load x, a[0..9]", "a range of 9 does not fit"},
      {"load x, a[1][2]", "'a' has no further dimension"},
      {"load x, a[1, 2]", "no further dimension"},
      {"for i in 0..2\nmove x[i], 1\nend", "'unroll' is the loop with a constant counter"},
      {"for i in 0..2\nload x, a[i..2 * i + 4]\nend", "only a shift may have such a length"},
      {"for i in 0..2\nload x, a[[0, 1][i]..[0, 2][i] + 4]\nend", "length of this range changes"},
      {"for i in 0..2\nwhile i < 2\nend\nend", "4:1: error: there is no 'while'"},
      {"repeat 3", "write 'for i in 0..n'"},
      {"macro while n\nend\nwhile 1\nend", "this 'end' belongs to no block"},
      {"set x, p - x[0]", "3:12: error: 'x' is node data, and only instructions compute with that"},
      {"set x, p - x[0]", "write 'sub d, a, b'"},
      {"move x, 1 + 2 * x", "write 'mul d, a, b'"},
      {"where -a[0] < 1\nend", "'load' it"},
      {"macro m a, b\nend\nm(x, a[0])", "stand without brackets; write 'm a, ...'"},
      {"macro m\nend\nm()", "write 'm'"},
      {"macro m(a, b)\nend", "write 'macro m a, ...'"},
      {"for i in 0..2", "3:1: error: this 'for' has no 'end'"},
      {"end", "this 'end' belongs to no block"},
      {"shift a, 1", "expected 'by', found ','"},
      {"shift a by 1 within 3", "sub-rings of 3 nodes do not divide the ring of 4"},
      {"where x[0]\nend", "'where' takes one comparison"},
      {"reg y[123]", "'y' needs 123 registers, and 122 of the node's 128 are free"},
      {"array b[-1]", "an extent of -1"},
      {"const x = 1", "'x' is defined already"},
      {"x = 1", "'x' is a register, which only an instruction changes"},
      {"y = 1", "from 'let' or 'const'"},
      {"again:", "no labels or jumps"},
      {"// note", "a comment starts with '#'"},
      {"const c = (1", "3:11: error: this bracket is never closed"},
      {"const c = 1 < 2 < 3", "comparisons do not chain"},
      {"const c = 5 / (p - 4)", "3:13: error: division by zero"},
      {"const c = pow(2, 62) * 2", "integer overflow"},
      {"const c = (-9223372036854775807 - 1) / -1", "-9223372036854775808 / -1 does not fit"},
      {"const c = 9223372036854775808", "integer overflow"},
      {"const c = lenn(a)", "did you mean 'len'?"},
      {"assert p > 4, \"p is \", p, \", not in \", [5, 6]", "error: p is 4, not in [5,6]"},
      {"macro m\nm\nend\nm", "unknown instruction or macro 'm'"},
      {"macro m k\nend\nm", "the form is 'm k'"},
      {"for i in 0..2\nparam n = 1\nend", "top level"},
      {"format 2\n$", "unexpected character"},
      {"format 2\nconst a = 2 \u2212 1", "type only the plain signs"},
      {"{\\rtf1\\ansi format 2}", "save it as plain text"},
      {"format 3\nsomething new here", "reads kernels of format 1 to 2"},
      {"format 2", "a file has one format, which its first statement gives"},
      {"min x, x, 1", "the instruction 'min' needs 'format 2'"},
  }));
  CHECK_CONTAINS(refusal("reg x[4]\narray a[8]\n" + text), message);
}

TEST_CASE("a kernel without statements is refused") {
  CHECK_CONTAINS(refusal("# only this\n\n"), "test.ring: the kernel has no statements");
}

TEST_CASE("an error in an included file names the include") {
  const std::string message = refusal("\ninclude \"lib\"", {{"lib", "oops"}});
  CHECK_CONTAINS(message, "lib:1:1: error");
  CHECK_CONTAINS(message, "in a file included from test.ring:2:1");
  CHECK_CONTAINS(refusal("include \"a\"", {{"a", "include \"a\""}}), "'a' includes itself");
}

TEST_CASE("a fault of the running program names its line") {
  CHECK_CONTAINS(fault_of("array a[3]\nfor i in 0..4\nstore a[i], 0\nend"),
                 "test.ring:3:1: error: index 3 is out of range for 'a': it must be from 0 to 2");
  CHECK_CONTAINS(fault_of("array a[3], b\nstore a[3], 0"), "test.ring:2:1: error: index 3");
  CHECK_CONTAINS(fault_of("array a[3]\nfor i in 0..4\nstore a[i..i + 2], 0\nend"), "index 2");
  CHECK_CONTAINS(fault_of("reg x\nfor i in 0..4\nset x, [1, 2][i]\nend"), "index 2");
  CHECK_CONTAINS(fault_of("reg x\nfor i in 0..4\nset x, 1 / (2 - i)\nend"),
                 "3:1: error: division by zero");
  CHECK_CONTAINS(fault_of("for i in 0..4\nassert i < 3, \"too far\"\nend"), "2:1: error: too far");
}

TEST_CASE("a failed assertion in a loop is told, and not the error that it was to prevent") {
  CHECK_CONTAINS(refusal("for i in 0..2\nassert p > 4, \"too few\"\narray a[p - 5]\nend"),
                 "2:1: error: too few");
}

TEST_CASE("a mistake in code that never runs is no fault") {
  CHECK(fault_of("array a[1]\nfor i in 0..2\nif i > 5\nstore a[1 / 0], 0\nassert 0\nend\nend") ==
        "no error");
}

}  // namespace
}  // namespace ringsim
