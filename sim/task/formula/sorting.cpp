// The function `sort` of formulas.
#include <algorithm>
#include <numeric>

#include "sim/task/formula/evaluation.hpp"

namespace ringsim {
namespace {

// An integer that has the order of the number in binary32.
std::uint32_t binary32_rank(double number) {
  if (std::isnan(number)) return ~0U;
  const auto bits = __builtin_bit_cast(std::uint32_t, to_binary32(number) + 0.0F);
  return bits >> 31U != 0 ? ~bits : bits | 1U << 31U;
}

// Sorts the places by those ranks: by their lower 16 bits, and then by the upper.
void sort_by_rank(std::span<const double> numbers, std::vector<std::uint32_t>& places) {
  constexpr std::uint32_t half = 1U << 16U;
  std::vector<std::uint32_t> lower(half), upper(half);  // where each value's next place goes
  for (const double number : numbers) {
    ++lower[binary32_rank(number) % half];
    ++upper[binary32_rank(number) / half];
  }
  std::exclusive_scan(lower.begin(), lower.end(), lower.begin(), 0U);
  std::exclusive_scan(upper.begin(), upper.end(), upper.begin(), 0U);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ranked(numbers.size());
  for (const std::uint32_t place : places) {
    const std::uint32_t rank = binary32_rank(numbers[place]);
    ranked[lower[rank % half]++] = {rank, place};
  }
  for (const auto& [rank, place] : ranked) places[upper[rank / half]++] = place;
}

// The places of some numbers in rising order, with NaN last. Equal ones keep their order.
std::vector<std::uint32_t> rising_order(std::span<const double> numbers) {
  std::vector<std::uint32_t> order(numbers.size());
  std::iota(order.begin(), order.end(), 0);
  if (numbers.size() > 5000) sort_by_rank(numbers, order);  // which mostly is enough
  const auto before = [&](std::uint32_t a, std::uint32_t b) {
    const auto less = [](double x, double y) { return std::isnan(y) ? !std::isnan(x) : x < y; };
    return less(numbers[a], numbers[b]) || (!less(numbers[b], numbers[a]) && a < b);
  };
  if (!std::is_sorted(order.begin(), order.end(), before))
    std::sort(order.begin(), order.end(), before);
  return order;
}

}  // namespace

// The other channels of an entry move with its value, which is the first that is kept.
void Evaluation::sort_rows(int variable) {
  const Variable& array = formulas_.variables[variable];
  const std::size_t length = array.extents.back();
  for (Int first = 0; first < array.entries(); first += array.extents.back()) {
    const auto order = rising_order({kept_[variable].front().second + first, length});
    for (const auto& [root, values] : kept_[variable]) {
      const std::vector<double> before(values + first, values + first + length);
      for (std::size_t i = 0; i < length; ++i) values[first + i] = before[order[i]];
    }
  }
}

}  // namespace ringsim
