#include "sim/io/binary_number.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ringsim::io {
namespace {

constexpr double not_finite = std::numeric_limits<double>::quiet_NaN();
constexpr std::uint64_t top_bit = std::uint64_t{1} << 63U;
constexpr int long_double_bias = 16383;

double from_half(std::uint64_t bits) {
  const auto exponent = static_cast<int>((bits >> 10U) & 0x1FU);
  const auto fraction = static_cast<double>(bits & 0x3FFU);
  if (exponent == 0x1F) return not_finite;
  const double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  return (bits & 0x8000U) != 0 ? -size : size;
}

struct Unpacked {
  bool negative = false;
  int exponent = 0;               // biased
  std::uint64_t significand = 0;  // with the leading bit; the last is set if any were lost
};

Unpacked unpack_long_double(std::string_view bytes, bool big_endian, LongDouble form) {
  // `count` bytes, from the `first` least significant on.
  const auto field = [&](std::size_t first, std::size_t count) {
    return unsigned_from(bytes.substr(big_endian ? bytes.size() - first - count : first, count),
                         big_endian);
  };
  const std::uint64_t top = field(form == LongDouble::x87 ? 8 : 14, 2);
  Unpacked number{(top & 0x8000U) != 0, static_cast<int>(top & 0x7FFFU), field(0, 8)};
  if (form == LongDouble::binary128) {
    const bool lost = (field(6, 1) & 1U) != 0 || field(0, 6) != 0;
    number.significand =
        (number.exponent != 0 ? top_bit : 0) | (field(6, 8) >> 1U) | (lost ? 1 : 0);
  }
  return number;
}

// Keeps 52 bits and whether any were lost, so that the later rounding to binary32 is the only one.
double from_long_double(Unpacked number) {
  if (number.exponent == 0x7FFF) return not_finite;
  const std::uint64_t kept =
      (number.significand >> 12U) | ((number.significand & 0xFFFU) != 0 ? 1 : 0);
  const int exponent = std::min(number.exponent - long_double_bias, 200);
  const double size = std::ldexp(static_cast<double>(kept), exponent - 51);
  return number.negative ? -size : size;
}

}  // namespace

std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bits = (bits << 8U) | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return bits;
}

// The x87 form stores the leading bit, which is set exactly when the exponent is not zero; its
// padding holds anything. So round binary128 numbers look like x87 zeros, and a form is chosen only
// if it gives some number of an ordinary size. POWER's pairs of doubles give none in either.
std::optional<LongDouble> long_double_form(std::string_view data, const BinaryType& type) {
  if (type.bytes == 12) return LongDouble::x87;
  const auto ordinary = [](Unpacked number) {
    return std::abs(number.exponent - long_double_bias) < 200 || number.exponent == 0x7FFF;
  };
  bool valid_x87 = true;
  bool ordinary_x87 = false;
  bool ordinary_binary128 = false;
  for (; !data.empty(); data.remove_prefix(type.bytes)) {
    const std::string_view bytes = data.substr(0, type.bytes);
    const Unpacked x87 = unpack_long_double(bytes, type.big_endian, LongDouble::x87);
    valid_x87 =
        valid_x87 && (x87.exponent == 0 ? x87.significand == 0 : x87.significand >= top_bit);
    ordinary_x87 = ordinary_x87 || ordinary(x87);
    ordinary_binary128 = ordinary_binary128 || ordinary(unpack_long_double(bytes, type.big_endian,
                                                                           LongDouble::binary128));
  }
  if (valid_x87 && (ordinary_x87 || !ordinary_binary128)) return LongDouble::x87;
  return ordinary_binary128 ? std::optional(LongDouble::binary128) : std::nullopt;
}

double binary_number(std::string_view bytes, const BinaryType& type) {
  if (type.bytes > 8) {
    return from_long_double(unpack_long_double(bytes, type.big_endian, type.long_double));
  }
  const std::uint64_t bits = unsigned_from(bytes, type.big_endian);
  if (type.kind == 'b') return bits != 0 ? 1 : 0;
  if (type.kind == 'u') return static_cast<float>(bits);
  if (type.kind == 'i') {
    const std::size_t spare = 64 - (8 * type.bytes);
    return static_cast<float>(static_cast<std::int64_t>(bits << spare) >> spare);
  }
  if (type.bytes == 2) return from_half(bits);
  if (type.bytes == 4) return __builtin_bit_cast(float, static_cast<std::uint32_t>(bits));
  return __builtin_bit_cast(double, bits);
}

}  // namespace ringsim::io
