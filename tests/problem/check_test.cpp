#include "sim/task/problem/check.hpp"

#include <cmath>

#include "sim/task/problem/operands.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

// A is nearly diagonal, so that the product of large matrices is quick to write down.
struct Product {
  Matrix a, b, c;

  Product(Int size, int parts) : a(size, size, parts) {
    Random random(7);
    c = b = random_integers(size, size, parts, size, random);
    for (Int i = 0; i < size; ++i) {
      a.at(i, i, parts - 1) = 2;  // 2, or 2i
      for (Int j = 0; j < size; ++j) {
        c.at(i, j) = parts == 1 ? 2 * b.at(i, j) : -2 * b.at(i, j, 1);
        if (parts == 2) c.at(i, j, 1) = 2 * b.at(i, j);
      }
    }
  }

  [[nodiscard]] Check checked(bool exact) const { return check_product(a, b, c, exact, {}); }
};

TEST_CASE("the exact check finds any one wrong entry, directly or by its fingerprint") {
  const Int size = GENERATE(5, 260);
  const int parts = GENERATE(1, 2);
  Product product(size, parts);
  CHECK(product.checked(true).passed);
  const float right = product.c.at(size - 1, 3, parts - 1);
  for (const float wrong : {right + 1, std::nextafter(right, 0.0F), NAN, INFINITY}) {
    product.c.at(size - 1, 3, parts - 1) = wrong;
    const Check check = product.checked(true);
    CHECK_FALSE(check.passed);
    CHECK_CONTAINS(check.message, fmt::format("C[{},3] is ", size - 1));
  }
}

TEST_CASE("the rounding bound is (1 + u)^(k + 1) - 1 of the terms' magnitudes") {
  Product product(5, 1);
  const float right = product.c.at(0, 0);
  CHECK(std::abs(product.checked(false).bound - std::ldexp(6.0, -24)) < 1e-12);
  product.c.at(0, 0) = std::nextafter(right, 0.0F);
  CHECK(product.checked(false).passed);
  product.c.at(0, 0) = right * (1 + std::ldexp(1.0F, -20));
  CHECK_FALSE(product.checked(false).passed);
}

TEST_CASE("generated operands have no zeros, and shrink so that long sums stay exact") {
  Random random(1);
  for (const auto& [terms, largest] : {std::pair<Int, float>{100, 8}, {Int{1} << 22, 2}}) {
    float seen = 0;
    for (const float value : random_integers(20, 20, 1, terms, random).values) {
      CHECK(value != 0);
      seen = std::max(seen, std::abs(value));
    }
    CHECK(seen == largest);
  }
}

}  // namespace
}  // namespace ringsim
