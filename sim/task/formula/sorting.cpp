// The function `sort` of formulas.
#include <algorithm>
#include <numeric>

#include "sim/task/formula/evaluation.hpp"

namespace ringsim {
namespace {

// The places of some numbers in rising order, with NaN last. Equal ones keep their order.
std::vector<std::uint32_t> rising_order(std::span<const double> numbers) {
  const auto key = [&](std::uint32_t place) {
    const double number = numbers[place];
    return std::isnan(number) ? std::pair(1, 0.0) : std::pair(0, number);
  };
  // Many are first sorted as binary32 numbers, a byte at a time. That mostly is enough.
  std::vector<std::uint64_t> items(numbers.size());  // those 32 bits, and then the place
  for (std::uint32_t i = 0; i < items.size(); ++i) {
    const auto bits = __builtin_bit_cast(std::uint32_t, to_binary32(numbers[i]) + 0.0F);
    const std::uint64_t rank = std::isnan(numbers[i]) ? ~0U
                               : bits >> 31U != 0     ? ~bits
                                                      : bits | 1U << 31U;
    items[i] = rank << 32U | i;
  }
  std::vector<std::uint64_t> moved(items.size());
  for (unsigned shift = 32; shift < 64 && items.size() > 100; shift += 8, items.swap(moved)) {
    std::array<std::size_t, 256> starts{};
    for (const std::uint64_t item : items) ++starts[item >> shift & 255U];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
    for (const std::uint64_t item : items) moved[starts[item >> shift & 255U]++] = item;
  }
  std::vector<std::uint32_t> order(items.begin(), items.end());
  const auto before = [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); };
  if (!std::is_sorted(order.begin(), order.end(), before)) {
    std::stable_sort(order.begin(), order.end(), before);
  }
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
