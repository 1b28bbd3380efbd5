#include <algorithm>
#include <array>
#include <cstring>

#include "isa/base/random.hpp"
#include "sim/task/check/product.hpp"
#include "sim/task/matrix/sharing.hpp"

namespace ringsim {
namespace {

using Residues = std::vector<std::uint64_t>;

// Returns whether all the values are small integers. Those that are not come out as some other.
bool to_integers(const float* values, std::vector<std::int32_t>& integers) {
  constexpr float largest = 1 << 25;
  int wrong = 0;
  for (std::size_t i = 0; i < integers.size(); ++i) {
    integers[i] = static_cast<std::int32_t>(std::abs(values[i]) <= largest ? values[i] : 0);
    wrong |= static_cast<float>(integers[i]) != values[i] ? 1 : 0;
  }
  return wrong == 0;
}

// matrix * vector in integers modulo 2^64. `broken` marks the rows that hold no such integers.
Residues times_vector(MatrixRows matrix, const Residues& vector, std::vector<char>& broken,
                      const Host& host) {
  const int parts = matrix.parts;
  Residues result(matrix.count * parts);
  broken.assign(matrix.count, 0);
  std::vector<std::vector<std::int32_t>> buffers(host.threads,
                                                 std::vector<std::int32_t>(matrix.length * parts));
  share_out(matrix.count, host, [&](int thread, Int first, Int end) {
    std::vector<std::int32_t>& integers = buffers[thread];
    for (Int row = first; row < end; ++row) {
      const bool whole = to_integers(matrix[row], integers);
      // The next row comes in from memory while this one is multiplied.
      const float* next = matrix[std::min(row + 1, end - 1)];
      const auto integer = [&](Int i) {
        __builtin_prefetch(next + i);
        return static_cast<std::uint64_t>(Int{integers[i]});
      };
      std::uint64_t real = 0;
      std::uint64_t imaginary = 0;
      if (parts == 1) {
        for (Int i = 0; i < matrix.length; ++i) real += integer(i) * vector[i];
      } else {
        for (Int i = 0; i < 2 * matrix.length; i += 2) {
          real += (integer(i) * vector[i]) - (integer(i + 1) * vector[i + 1]);
          imaginary += (integer(i) * vector[i + 1]) + (integer(i + 1) * vector[i]);
        }
        result[(2 * row) + 1] = imaginary;
      }
      result[row * parts] = real;
      broken[row] = whole ? 0 : 1;
    }
  });
  return result;
}

}  // namespace

// The pieces do not depend on the threads, and so neither does the digest.
std::uint64_t digest_of(const Matrix& matrix, const Host& host) {
  constexpr std::size_t piece = 1U << 16U;
  const std::vector<float>& values = matrix.values;
  Residues digests((values.size() + piece - 1) / piece);
  host.parallel(static_cast<int>(digests.size()), [&](int number) {
    std::array<std::uint64_t, 4> chains{};  // which the processor works on side by side
    const std::size_t end = std::min(values.size(), (number + 1) * piece);
    for (std::size_t at = number * piece; at < end; at += 2 * chains.size()) {
      std::array<std::uint64_t, 4> words{};
      std::memcpy(words.data(), &values[at], std::min(sizeof words, (end - at) * sizeof(float)));
      for (std::size_t i = 0; i < chains.size(); ++i)
        chains[i] = Random(chains[i] ^ words[i]).next();
    }
    for (const std::uint64_t chain : chains)
      digests[number] = Random(digests[number] ^ chain).next();
  });
  std::uint64_t digest = values.size();
  for (const std::uint64_t one : digests) digest = Random(digest ^ one).next();
  return digest;
}

// Compares C x with A (B x) for random 64-bit x. Entries differ by less than 2^26.
std::optional<Int> wrong_row(const ProductForm& form, const Inputs& inputs, const Matrix& result,
                             const Host& host) {
  Factors factors(form, inputs, host);
  Random random(digest_of(result, host));
  Residues x(form.columns * result.parts);
  for (std::uint64_t& entry : x) entry = random.next();
  std::vector<char> broken;
  const Residues half_way = times_vector(factors.right_rows(), x, broken, host);
  const Residues wanted = times_vector(factors.left_rows(), half_way, broken, host);
  const MatrixRows rows{result.values.data(), form.rows, form.columns, result.parts};
  const Residues found = times_vector(rows, x, broken, host);
  for (Int word = 0; word < std::ssize(found); ++word) {
    if (broken[word / result.parts] != 0 || wanted[word] != found[word]) return word / result.parts;
  }
  return std::nullopt;
}

// These numbers round, so the test only tells where to look.
std::vector<Int> worst_rows(const ProblemFormulas& formulas, const Variable& array,
                            const Inputs& inputs, const Matrix& result, const Host& host) {
  const int parts = result.parts;
  const auto dot = host_loops().dot;
  Random random(digest_of(result, host));
  std::vector<float> x(array.row_length() * parts);
  // Each column of the result weighs about the same, or large ones would drown the others.
  Factors last(*array.chained, inputs, host);
  const MatrixRows columns = last.right_columns();
  for (Int word = 0; word < std::ssize(x); ++word) {
    const float* column = columns[word / parts];
    const double size = std::sqrt(dot(column, column, columns.length * columns.parts).value);
    const double weight = std::copysign(1 + random.fraction(), random.fraction() - 0.5F);
    x[word] = to_binary32(weight / std::max(size, 1e-30));
  }
  std::vector<double> magnitudes;  // of the terms of the last product
  const auto times = [&](Factors& factors, MatrixRows matrix, const std::vector<float>& vector) {
    const MatrixRows column = factors.as_real({vector.data(), 1, matrix.length, parts});
    std::vector<float> product(matrix.count * parts);
    magnitudes.resize(product.size());
    for (Int i = 0; i < std::ssize(product); ++i) {
      const DotProduct sum = dot(matrix[i / parts], column[i % parts], column.length);
      product[i] = to_binary32(sum.value);
      magnitudes[i] = sum.magnitude;
    }
    return product;
  };
  std::vector<float> wanted = x;
  const Variable* link = &array;
  for (; link->chained; link = &formulas.variables[link->chained->left]) {
    Factors factors(*link->chained, inputs, host);
    wanted = times(factors, factors.right_rows(), wanted);
  }
  Factors first(*link->product, inputs, host);
  wanted = times(first, first.left_rows(), times(first, first.right_rows(), wanted));
  const std::vector<float> found =
      times(first, {result.values.data(), array.rows(), array.row_length(), parts}, x);

  std::vector<std::pair<double, Int>> misses;
  for (Int i = 0; i < std::ssize(found); ++i) {
    const double miss = std::abs(double{found[i]} - wanted[i]) / magnitudes[i];
    if (miss > 0) misses.emplace_back(-miss, i / parts);
  }
  std::sort(misses.begin(), misses.end());
  std::vector<Int> rows(std::min<std::size_t>(misses.size(), 8));
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = misses[i].second;
  return rows;
}

}  // namespace ringsim
