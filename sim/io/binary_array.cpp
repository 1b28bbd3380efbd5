// Fills a matrix from binary numbers, as .npy and MATLAB files hold them.
#include <cmath>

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

}  // namespace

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
    matrix.at(row, column, part) = rounded;
  }
}

void set_entries(Matrix& matrix, const BinaryArray& array, const Reading& reading) {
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
