// Fills a matrix from binary numbers, as .npy and MATLAB files hold them.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "sim/io/formats.hpp"
#include "sim/io/number.hpp"

namespace ringsim::io {
namespace {

// The place in a file of Fortran's order, in which the first index changes fastest.
Int place_by_column(Int entry, const std::vector<Int>& axes) {
  Int place = 0;
  for (std::size_t i = axes.size(); i-- > 0; entry /= axes[i]) {
    place = (place * axes[i]) + (entry % axes[i]);
  }
  return place;
}

// Returns a number that is 0 only if binary32 holds them all. The pitches are in bytes and floats.
template <class Number>
int convert_numbers(float* __restrict to, Int to_pitch, const char* __restrict from, Int from_pitch,
                    Int count) {
  int bad = 0;
  for (Int i = 0; i < count; ++i) {
    Number number = 0;
    std::memcpy(&number, from + (i * from_pitch), sizeof number);
    const auto rounded = static_cast<float>(number);
    to[i * to_pitch] = rounded;
    const std::uint32_t size = __builtin_bit_cast(std::uint32_t, rounded)
                               << 1U;  // without the sign
    bad |= static_cast<int>(size >= 0xff000000U);
    if constexpr (sizeof number > sizeof rounded) {
      bad |= static_cast<int>(size == 0) & static_cast<int>(number != 0);
    }
  }
  return bad;
}

template <class Number>
bool copy_run(std::span<float> to, const char* from) {
  constexpr Int piece = 64;  // a fixed length lets the compiler use vectors
  constexpr Int bytes = sizeof(Number);
  int bad = 0;
  Int at = 0;
  for (; at + piece <= std::ssize(to); at += piece) {
    bad |= convert_numbers<Number>(&to[at], 1, from + (at * bytes), bytes, piece);
  }
  bad |=
      convert_numbers<Number>(to.data() + at, 1, from + (at * bytes), bytes, std::ssize(to) - at);
  return bad == 0;
}

// The quick way, for numbers that the host need not decode. An array in Fortran's order is taken in
// strips of a few columns, which stay in the cache. It fails if binary32 cannot hold some number.
template <class Number>
bool copy_if_held(Matrix& matrix, const BinaryArray& array) {
  const auto pitch = static_cast<Int>(array.pitch);
  const Int down = array.by_column ? pitch : pitch * matrix.columns;
  const Int across = array.by_column ? pitch * matrix.rows : pitch;
  const Int width = array.by_column ? 32 : matrix.columns;
  int bad = 0;
  for (Int left = 0; left < matrix.columns; left += width) {
    for (Int row = 0; row < matrix.rows; ++row) {
      for (int part = 0; part < matrix.parts; ++part) {
        bad |= convert_numbers<Number>(&matrix.at(row, left, part), matrix.parts,
                                       array.first[part] + (row * down) + (left * across), across,
                                       std::min(width, matrix.columns - left));
      }
    }
  }
  return bad == 0;
}

}  // namespace

bool is_native(const BinaryType& type) {
  return type.kind == 'f' && type.big_endian == (std::endian::native == std::endian::big) &&
         (type.bytes == sizeof(float) || type.bytes == sizeof(double));
}

bool copy_numbers(std::span<float> to, const char* from, const BinaryType& type) {
  return type.bytes == sizeof(float) ? copy_run<float>(to, from) : copy_run<double>(to, from);
}

void set_entry(Matrix& matrix, Int row, Int column, const BinaryArray& array, Int place,
               const Reading& reading) {
  for (int part = 0; part < matrix.parts; ++part) {
    const char* bytes = array.first[part] + (place * array.pitch);
    const double value = binary_number({bytes, array.type.bytes}, array.type);
    const auto rounded = static_cast<float>(value);
    if (!std::isfinite(rounded)) {
      throw reading.error("the entry at index [{}, {}] {}", row, column,
                          std::isfinite(value) ? overflow_problem : "is NaN or infinite");
    }
    if (rounded == 0 && value != 0) {
      reading.note_vanishing(
          0, [&] { return fmt::format("the entry at index [{}, {}]", row, column); });
    }
    matrix.at(row, column, part) = rounded;
  }
}

void set_entries(Matrix& matrix, const BinaryArray& array, const Reading& reading) {
  const BinaryType& type = array.type;
  if (is_native(type) && (matrix.axes.empty() || !array.by_column)) {
    if (type.bytes == sizeof(float) && copy_if_held<float>(matrix, array)) return;
    if (type.bytes == sizeof(double) && copy_if_held<double>(matrix, array)) return;
  }
  const auto axes = matrix.axes.empty() ? std::vector{matrix.rows, matrix.columns} : matrix.axes;
  for (Int row = 0; row < matrix.rows; ++row) {
    for (Int column = 0; column < matrix.columns; ++column) {
      const Int entry = (row * matrix.columns) + column;
      set_entry(matrix, row, column, array, array.by_column ? place_by_column(entry, axes) : entry,
                reading);
    }
  }
}

}  // namespace ringsim::io
