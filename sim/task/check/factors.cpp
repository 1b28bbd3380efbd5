#include "sim/task/check/product.hpp"
#include "sim/task/matrix/sharing.hpp"

namespace ringsim {

MatrixRows Factors::stored(int input, Int count, Int length) const {
  return {inputs_[input]->values.data(), count, length, inputs_[input]->parts};
}

MatrixRows Factors::left_rows() {
  return form_.left_transposed ? transposed(stored(form_.left, form_.depth, form_.rows))
                               : stored(form_.left, form_.rows, form_.depth);
}

MatrixRows Factors::right_rows() {
  return form_.right_transposed ? transposed(right_columns())
                                : stored(form_.right, form_.depth, form_.columns);
}

MatrixRows Factors::right_columns() {
  return form_.right_transposed ? stored(form_.right, form_.columns, form_.depth)
                                : transposed(right_rows());
}

// Square by square, so that whole lines of the cache are read and written.
MatrixRows Factors::transposed(MatrixRows matrix) {
  constexpr Int edge = 32;
  const int parts = matrix.parts;
  const Int pitch = matrix.count * parts;
  float* out = copies_.emplace_back(zeros<float>(matrix.length * pitch, host_)).data();
  share_out(matrix.length, host_, [&](int, Int first, Int end) {
    std::array<std::array<float, 2 * edge>, edge> square{};
    for (Int top = 0; top < matrix.count; top += edge) {
      const Int rows = std::min(edge, matrix.count - top);
      for (Int left = first; left < end; left += edge) {
        const Int words = std::min(edge, end - left) * parts;
        for (Int i = 0; i < rows; ++i)
          std::copy_n(matrix[top + i] + (left * parts), words, square[i].data());
        for (Int word = 0; word < words; ++word) {
          float* column = out + ((left + (word / parts)) * pitch) + (top * parts) + (word % parts);
          for (Int i = 0; i < rows; ++i) column[i * parts] = square[i][word];
        }
      }
    }
  });
  return {out, matrix.length, matrix.count, parts};
}

MatrixRows Factors::as_real(MatrixRows matrix) {
  if (matrix.parts == 1) return matrix;
  const Int length = 2 * matrix.length;
  float* out = copies_.emplace_back(zeros<float>(2 * matrix.count * length, host_)).data();
  for (Int row = 0; row < matrix.count; ++row) {
    float* real = out + (2 * row * length);
    for (Int k = 0; k < length; k += 2) {
      real[k] = real[length + k + 1] = matrix[row][k];
      real[length + k] = matrix[row][k + 1];
      real[k + 1] = -matrix[row][k + 1];
    }
  }
  return {out, 2 * matrix.count, length};
}

}  // namespace ringsim
