// Forms a piece of a matrix product, patch by patch, in binary32 or in binary64.
#pragma once

#include "sim/task/check/product.hpp"

namespace ringsim {

// A piece is one thread's work.
constexpr Int piece_height = 1536;  // at most
constexpr Int piece_width = 384;
struct ProductPiece {
  Int first_row = 0, rows = 0;
  Int first_column = 0, columns = 0;
};

template <class Number>
class PieceSums {
 public:
  explicit PieceSums(PatchLoop<Number> patch) : patch_(patch) {}

  // Each number of the real `rows` and `columns` goes through `factor` first.
  template <class Factor>
  void multiply(MatrixRows rows, MatrixRows columns, const ProductPiece& piece, Factor factor) {
    const Int width = patch_.columns;
    const Int padded = (piece.columns + width - 1) / width * width;
    pitch_ = padded;
    sums_.assign((piece.rows + patch_.rows) * pitch_, 0);
    // Vectors load fastest from the start of a line of the cache.
    packed_.resize(((padded + patch_.rows) * patch_depth) + 16);
    Number* left =
        &packed_[-reinterpret_cast<std::uintptr_t>(packed_.data()) % 64 / sizeof(Number)];
    Number* right = left + (patch_.rows * patch_depth);
    constexpr Int step = patch_depth * sizeof(float) / sizeof(Number);  // `right` fits in the cache
    for (Int from = 0; from < rows.length; from += step) {
      const Int depth = std::min(step, rows.length - from);
      const auto fetch = [&](const float* line) __attribute__((always_inline)) {
        for (Int k = 0; k < depth; k += 16) __builtin_prefetch(line + k, 0, 2);
      };
      // Lines past the end of the piece repeat its last.
      const auto row_at = [&](Int i) {
        return rows[piece.first_row + std::min(i, piece.rows - 1)] + from;
      };
      const auto column_at = [&](Int j) {
        return columns[piece.first_column + std::min(j, piece.columns - 1)] + from;
      };
      for (Int j = 0; j < padded; j += 4) {
        Number* __restrict out = right + (j / width * width * depth) + (j % width);
        const std::array four{column_at(j), column_at(j + 1), column_at(j + 2), column_at(j + 3)};
        for (Int next = j + 8; next < j + 12; ++next) fetch(column_at(next));
        for (Int k = 0; k < depth; ++k) {
          for (int i = 0; i < 4; ++i) out[(k * width) + i] = factor(four[i][k]);
        }
      }
      for (Int i = 0; i < piece.rows; i += patch_.rows) {
        for (Int own = 0; own < patch_.rows; ++own) {
          std::transform(row_at(i + own), row_at(i + own) + depth, left + (own * patch_depth),
                         factor);
        }
        for (Int j = 0, next = i + patch_.rows; j < padded; j += width, ++next) {
          fetch(row_at(next));
          patch_.add(&sums_[(i * pitch_) + j], pitch_, left, right + (j * depth), depth);
        }
      }
    }
  }

  [[nodiscard]] const Number* row(Int i) const { return &sums_[i * pitch_]; }

 private:
  PatchLoop<Number> patch_;
  Int pitch_ = 0;
  std::vector<Number> packed_, sums_;
};

}  // namespace ringsim
