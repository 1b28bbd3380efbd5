#include <hwy/targets.h>

#include <cmath>
#include <set>

#include "sim/task/check/product.hpp"
#include "tests/problem/posed.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

Posed product_of(const Matrix& a, const Matrix& b, const std::string& text) {
  Settings settings;
  settings.inputs = {{{"A"}, "a", std::make_shared<Matrix>(a)},
                     {{"B"}, "b", std::make_shared<Matrix>(b)}};
  return {text, "skew", settings};
}

Posed product_of(const Matrix& a, const Matrix& b) {
  return product_of(a, b, builtin_problem("matmul").value().text);
}

// A is nearly diagonal, so that the product of large matrices is quick to write down.
struct Doubling {
  Matrix a, b, c;

  Doubling(Int size, int parts, float factor = 2) : a(size, size, parts) {
    Random random(7);
    c = b = random_integers(size, size, parts, size, random);
    for (Int i = 0; i < size; ++i) {
      a.at(i, i, parts - 1) = factor;  // or factor times i
      for (Int j = 0; j < size; ++j) {
        c.at(i, j) = parts == 1 ? factor * b.at(i, j) : -factor * b.at(i, j, 1);
        if (parts == 2) c.at(i, j, 1) = factor * b.at(i, j);
      }
    }
  }
};

TEST_CASE("the exact check finds any one wrong entry, directly or by its fingerprint") {
  const Int size = GENERATE(5, 260);
  const int parts = GENERATE(1, 2);
  Doubling product(size, parts);
  const Posed posed = product_of(product.a, product.b);
  CHECK(posed.checked(product.c).passed);
  CHECK(posed.checked(product.c).exact);
  const float right = product.c.at(size - 1, 3, parts - 1);
  for (const float wrong : {right + 1, std::nextafter(right, 0.0F), NAN, INFINITY}) {
    product.c.at(size - 1, 3, parts - 1) = wrong;
    const Check check = posed.checked(product.c);
    CHECK_FALSE(check.passed);
    CHECK_CONTAINS(check.message, fmt::format("C[{},3] is ", size - 1));
  }
}

TEST_CASE("Freivalds' vector follows every word of the result") {
  Matrix result(300, 300, 1);
  std::set<std::uint64_t> digests{digest_of(result, {})};
  for (const std::size_t word : {0, 1, 7, 65535, 65536, 89999}) {
    result.values[word] += 1;
    CHECK(digests.insert(digest_of(result, {})).second);
  }
}

TEST_CASE("the rounding bound is (1 + u)^(k + 1) - 1 of the terms' magnitudes") {
  Doubling product(5, 1, 0.5);
  const Posed posed = product_of(product.a, product.b);
  const float right = product.c.at(0, 0);
  CHECK(std::abs(posed.checked(product.c).bound - std::ldexp(6.0, -24)) < 1e-12);
  product.c.at(0, 0) = right * (1 + std::ldexp(1.0F, -22));
  CHECK(posed.checked(product.c).passed);
  CHECK(std::abs(posed.checked(product.c).share - (4.0 / 6)) < 0.2);
  product.c.at(0, 0) = right * (1 + std::ldexp(1.0F, -20));
  CHECK_FALSE(posed.checked(product.c).passed);
}

// Adding 0 hides the form of a product, so that each entry is worked out by its formula.
TEST_CASE("the fast check of a product says what the plain one says") {
  std::string plain = builtin_problem("matmul").value().text;
  plain.replace(plain.rfind("A[i, l] * B[l, j])"), 18, "A[i, l] * B[l, j]) + 0");
  const int parts = GENERATE(1, 2);
  const int kind = GENERATE(0, 1, 2, 3);
  Random random(kind);
  const auto filled = [&](Int rows, Int columns) {
    Matrix matrix(rows, columns, parts);
    for (float& value : matrix.values) {
      value = random.fraction() - 0.5F;
      if (kind == 1) value = std::ldexp(value, static_cast<int>(random.next() % 40) - 20);
      if (kind == 2) value = random.next() % 8 == 0 ? value : 0;
      if (kind == 3)
        value = std::round((value + 0.5F) * 1500);  // some sums pass 2^24, and some do not
    }
    return matrix;
  };
  const Matrix a = filled(13, 30 / parts);
  const Matrix b = filled(30 / parts, 600 / parts);
  Matrix c(a.rows, b.columns, parts);
  for (Int word = 0; word < std::ssize(c.values); ++word) {
    const Int i = word / parts / c.columns;
    const Int j = word / parts % c.columns;
    const auto part = static_cast<int>(word % parts);
    for (Int k = 0; k < a.columns; ++k) {
      c.values[word] += a.at(i, k) * b.at(k, j, part);
      if (parts == 2) c.values[word] += a.at(i, k, 1) * b.at(k, j, 1 - part) * (part == 0 ? -1 : 1);
    }
  }
  const Posed by_form = product_of(a, b);
  const Posed by_formula = product_of(a, b, plain);
  REQUIRE(by_form.plan.problem.variable(by_form.output()).product);
  REQUIRE_FALSE(by_formula.plan.problem.variable(by_formula.output()).product);
  Host several;
  several.threads = 3;
  const Check fast = by_form.checked(c, CheckMode::all, several);
  const Check slow = by_formula.checked(c, CheckMode::all);
  CHECK((fast.passed && slow.passed && !fast.exact && fast.share > 0));
  CHECK(std::abs(fast.max_error / slow.max_error - 1) < 1e-6);
  CHECK(fast.share == slow.share);
  CHECK(fast.bound == slow.bound);
  c.values[4321] += 1 + std::abs(c.values[4321]);
  CHECK(by_form.checked(c).message == by_formula.checked(c).message);
  CHECK_FALSE(by_form.checked(c).passed);
}

TEST_CASE("a product of long sums gets the plain check's verdict, with any number of threads") {
  std::string plain = builtin_problem("matmul").value().text;
  plain.replace(plain.rfind("A[i, l] * B[l, j])"), 18, "A[i, l] * B[l, j]) + 0");
  const float offset = GENERATE(-0.5F, 0.5F);
  Random random(3);
  Matrix a(2, 6000, 1);
  Matrix b(6000, 150, 1);
  for (Matrix* factor : {&a, &b}) {
    for (float& value : factor->values) value = random.fraction() + offset;
  }
  Matrix c(a.rows, b.columns, 1);
  for (Int word = 0; word < std::ssize(c.values); ++word) {
    for (Int k = 0; k < a.columns; ++k) {
      c.values[word] += a.at(word / c.columns, k) * b.at(k, word % c.columns);
    }
  }
  const Posed by_form = product_of(a, b);
  const Posed by_formula = product_of(a, b, plain);
  Host several;
  several.threads = 3;
  const Check right = by_form.checked(c);
  CHECK((right.passed && right.likely && right.blind.empty()));
  CHECK(by_formula.checked(c).passed);
  c.at(1, 140) += offset * offset * (offset > 0 ? 4.0F : 0.25F);  // an average term
  const Check wrong = by_form.checked(c, CheckMode::all, several);
  CHECK(wrong.verdict() == "doubtful");
  CHECK_CONTAINS(wrong.message, "C[1,140] is ");
  CHECK(wrong.message == by_formula.checked(c).message);
  CHECK(wrong.message == by_formula.checked(c, CheckMode::all, several).message);
}

Matrix centred_fractions(Int rows, Int columns, int parts, Random& random) {
  Matrix matrix(rows, columns, parts);
  for (float& value : matrix.values) value = random.fraction() - 0.5F;
  return matrix;
}

// The product as nodes form it, and each word's error.
std::pair<Matrix, std::vector<double>> rounded_product(const Matrix& a, const Matrix& b) {
  Matrix c(a.rows, b.columns, 1);
  std::vector<double> errors(c.values.size());
  for (Int i = 0; i < a.rows; ++i) {
    float* row = &c.at(i, 0);
    double* exact = &errors[i * b.columns];
    for (Int k = 0; k < a.columns; ++k) {
      const float factor = a.at(i, k);
      const float* terms = &b.values[k * b.columns];
      for (Int j = 0; j < b.columns; ++j) {
        row[j] += factor * terms[j];
        exact[j] += double{factor} * terms[j];
      }
    }
    for (Int j = 0; j < b.columns; ++j) exact[j] = std::abs(exact[j] - row[j]);
  }
  return {c, errors};
}

// A left factor whose rows repeat keeps a test's own product short.
Matrix repeated(Matrix matrix, Int rows) {
  const std::vector<float> values = matrix.values;
  for (const Int each = matrix.rows; matrix.rows < rows; matrix.rows += each) {
    matrix.values.insert(matrix.values.end(), values.begin(), values.end());
  }
  return matrix;
}

TEST_CASE("the screen of a large product hides neither a wrong word nor the largest error") {
  Random random(5);
  const Int terms = GENERATE(1500, 4500);
  const Int size = terms == 1500 ? 850 : 500;  // so that there are 2^30 products
  const Matrix a = centred_fractions(25, terms, 1, random);
  const Matrix b = centred_fractions(terms, size, 1, random);
  const auto [rows, errors] = rounded_product(a, b);
  Matrix c = repeated(rows, size);
  const Posed posed = product_of(repeated(a, size), b);
  Host several;
  several.threads = 3;
  const Check right = posed.checked(c);
  const double largest = *std::max_element(errors.begin(), errors.end());
  CHECK((right.passed && std::abs(right.max_error / largest - 1) < 1e-6));
  const Check again = posed.checked(c, CheckMode::all, several);
  CHECK((again.max_error == right.max_error && again.share == right.share));

  float& word = c.at(size - 70, size - 3);
  word += static_cast<float>(2.5 * largest);
  CHECK(posed.checked(c).max_error > 1.4 * largest);
  word += 0.06F;  // an average term
  CHECK_CONTAINS(posed.checked(c).message, fmt::format("C[{},{}] is ", size - 70, size - 3));
  c.at(101, 2) = NAN;
  CHECK_CONTAINS(posed.checked(c, CheckMode::automatic, several).message, "C[101,2] is nan");
}

TEST_CASE("the screen has the same bits with every set of vector instructions") {
  constexpr Int depth = 200;
  Random random(2);
  Matrix a = centred_fractions(8, patch_depth, 1, random);
  Matrix b = centred_fractions(depth, 4, 1, random);
  // This sum comes out wrong if it is rounded to binary64 first.
  std::fill_n(&a.at(0, 0), depth, 0);
  a.at(0, 0) = b.at(1, 0) = 1 + 0x1p-23F;
  a.at(0, 1) = 0x1p-24F - 0x1p-47F;
  b.at(0, 0) = 1;
  std::set<std::vector<float>> results;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const PatchLoop<float> patch = host_loops().rough;
    std::vector<float> right(depth * patch.columns);
    for (Int i = 0; i < depth * 4; ++i) right[(i / 4 * patch.columns) + (i % 4)] = b.values[i];
    Matrix sums(patch.rows, patch.columns, 1);
    patch.add(sums.values.data(), patch.columns, a.values.data(), right.data(), depth);
    CHECK(sums.at(0, 0) == 1 + 0x1p-23F);
    results.insert({sums.at(0, 1), sums.at(1, 0), sums.at(2, 3), sums.at(3, 2)});
  }
  hwy::SetSupportedTargetsForTest(0);
  CHECK(results.size() == 1);
}

TEST_CASE("the sample of a chain of products has the row of any one wrong entry") {
  constexpr Int size = 520;
  Random random(4);
  Settings settings;
  const Matrix a = centred_fractions(20, size, 1, random);
  const Matrix b = centred_fractions(size, size, 1, random);
  Matrix e = b;
  for (std::size_t i = 0; i < e.values.size(); i += 2) e.values[i] *= 1e6F;  // the even columns
  settings.inputs = {{{"A"}, "a", std::make_shared<Matrix>(repeated(a, size))},
                     {{"B"}, "b", std::make_shared<Matrix>(b)},
                     {{"E"}, "e", std::make_shared<Matrix>(e)}};
  const Posed posed(R"(size n = 4
input A[n, n], B[n, n], E[n, n]
helper T[n, n]
output D[n, n]
T[i, j] = sum(l in 0..n, A[i, l] * B[l, j])
D[i, j] = sum(l in 0..n, T[i, l] * E[l, j])
layout columns
  for X in A, B, E, D
    X[i in 0..n][j in 0..n / p] holds X[i, j * p + node]
  end
end
)",
                    "columns", settings);
  Matrix d = repeated(rounded_product(rounded_product(a, b).first, e).first, size);
  const Check right = posed.checked(d);
  CHECK((right.passed && right.compared < right.entries / 4));
  for (const Int row : {77, 300, 451}) {
    d.at(row, 123) += 0.02F;  // about an average term
    CHECK_CONTAINS(posed.checked(d).message, fmt::format("D[{},123] is ", row));
    d.at(row, 123) -= 0.02F;
  }
  d.at(size - 2, 5) += 1;
  CHECK_CONTAINS(posed.checked(d, CheckMode::all).message, "D[518,5] is ");
}

TEST_CASE("the words that a scorecard skips would not have changed it") {
  const auto summary = [](const Scorecard& card) {
    return std::tuple(card.exact, card.bound, card.max_error, card.share, card.blind_terms,
                      card.underflows, card.largest_value, card.largest_allowed, card.first_wrong,
                      card.likely, card.suspects.size());
  };
  int skipped = 0;
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    // The first choice is by far the most likely.
    const auto mostly = [&](const std::vector<double>& choices) {
      return choices[random.next() % 40 == 0 ? random.next() % choices.size() : 0];
    };
    Scorecard card;
    card.whole = seed % 3 == 1;
    card.divides = seed % 4 == 0;
    if (seed % 3 == 2) card.tolerance = seed % 2 * 1e-6;
    if (seed % 3 != 2 && seed % 7 < 2) card.typical = 2;
    card.recurrent = card.typical && seed % 7 == 0;
    const double usual_roundings = seed % 5;
    for (int batch = 0; batch < 100; ++batch) {
      constexpr int count = 8;
      std::array<double, count> found{}, value{}, scale{}, roundings{}, terms{};
      for (int i = 0; i < count; ++i) {
        value[i] = mostly({1, 0, -3, 1e-50, NAN});
        scale[i] = std::abs(value[i]) * mostly({2, 1, 1e3, 1e9, HUGE_VAL});
        roundings[i] = mostly({usual_roundings + (seed % 11 == 0 ? i : 0), 0, 9, 1e7});
        terms[i] = mostly({1, 5, 1e7, 1e8});
        found[i] = value[i] + mostly({0, 1e-9, 1e-8, 1e-6, 1, NAN});
      }
      const Dues dues{value.data(), scale.data(), roundings.data(), terms.data()};
      card.first_wrong.reset();
      const auto before = summary(card);
      const int known = card.known(found.data(), dues, count);
      for (int i = 0; i < known; ++i) card.add(i, found[i], dues[i]);
      REQUIRE((summary(card) == before));
      for (int i = known; i < count; ++i) card.add(i, found[i], dues[i]);
      skipped += known;
    }
  }
  CHECK(skipped > 50'000);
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
