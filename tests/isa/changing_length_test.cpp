// Ranges whose length changes as the program runs, which only a shift may move.
#include "isa/program/listing.hpp"
#include "tests/support/assembled.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

// The body stands on line 5 and after.
std::string for_each_k(const std::string& body) {
  return "format 2\narray a[3], b[3], m[3][2]\nreg x\nfor k in 1..4\n" + body + "\nend";
}

TEST_CASE("a shift moves the words that its range has at the time") {
  CHECK(executed(for_each_k("shift a[k..3] by 1 into b[0..3 - k]")) ==
        "shift a[1..3] by 1 into b[0..2]; shift a[2] by 1 into b[0]; shift of no words; ");
  CHECK(executed(for_each_k("shift m[0..k] by -1")) ==
        "shift m[0] by -1; shift m[0..2] by -1; shift m by -1; ");
  CHECK(executed(for_each_k("shift (k == 2 ? a[0..k] : b[k - 1..3]) by 1")) ==
        "shift b by 1; shift a[0..2] by 1; shift b[2] by 1; ");
}

TEST_CASE("a macro can measure, cut, split and compare such a range") {
  const std::string macro = "macro use X\n";
  CHECK(executed(for_each_k(macro + "set x, 10 * len(X) + words(X)\nend\nuse m[k..3]")) ==
        "set x, 24; set x, 12; set x, 0; ");
  CHECK(executed(for_each_k(macro + "shift split(X, 1)[1..words(X)] by 1\nend\nuse m[0..k]")) ==
        "shift m[0][1] by 1; shift m{1..4} by 1; shift m{1..6} by 1; ");
  CHECK(executed(for_each_k(macro + "load x, X[len(X) - 1]\nend\nuse a[0..k]")) ==
        "load x, a[0]; load x, a[1]; load x, a[2]; ");
  CHECK(executed(for_each_k("set x, 2 * same(a[0..k], a[0..k]) + same(a[0..k], a)")) ==
        "set x, 2; set x, 2; set x, 2; ");
}

TEST_CASE("the listing gives a changing length as a formula") {
  CHECK_CONTAINS(listing(assembled(for_each_k("shift a[k..3] by 1"))),
                 "shift [len(k..3) words at a[k]] by 1");
}

TEST_CASE("each misuse of a changing length is told at its place") {
  const auto [body, message] = GENERATE(table<std::string, std::string>({
      {"shift a[k..2] by 1", "5:1: error: the range 3..2 of 'a' ends before it starts"},
      {"shift a[0..k + 1] by 1", "5:1: error: the range 0..4 does not fit in the 3 of 'a'"},
      {"shift a[1 - k..1] by 1", "5:1: error: index -1 is out of range for 'a'"},
      {"shift a[0..k] by 1 into b[1..k + 1]", "the range 1..4 does not fit in the 3 of 'b'"},
      {"shift a[0..k] by 1 into b", "5:1: error: this shift sends 1 word into a place of 3"},
      {"shift a by 1 into b[k..3]", "this shift sends 3 words into a place of 2"},
      {"load x, a[0..k][1]", "index 1 is out of range for 'a': it must be from 0 to 0"},
      {"shift a[0..k][0..2] by 1", "index 0 is out of range: 'a' has no room for it"},
      {"store a[0..k], 0", "5:7: error: the length of this range changes as the program runs"},
      {"array c[shape(a[0..k])]", "only a shift may have such a length"},
      {"array c[len(a[0..k])]", "'k' changes as the program runs"},
      {"const c = a[0..k]", "'k' changes as the program runs"},
      {"reg r[3]\nset r[0..k], 2", "'k' changes as the program runs"},
      {"shift split(m[0..k], 3) by 1", "rows of 2 words do not split into pieces of 3"},
      {"table t[i in 0..3] = i\nshift t[0..k] by 1", "cannot be written"},
  }));
  CHECK_CONTAINS(error_of([&text = body] { executed(for_each_k(text)); }), message);
}

}  // namespace
}  // namespace ringsim
