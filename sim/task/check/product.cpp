// Compares every word of a matrix product, piece by piece.
//
// A word's bound takes two sums: its terms, and their magnitudes. Both are avoided where they would
// tell the Scorecard nothing new.
// - The sizes of a row and a column give limits on the magnitudes, and those mostly suffice.
// - A large product is first formed in binary32, twice as fast as in binary64. Its short sums err
//   far less than a kernel may, so this screen proves nearly every word to be within its bound.
//   The others are worked out singly, and so are those that may have the largest error so far.
//
// The screen has the same bits on every host, and so have the verdict and the figures.
#include "sim/task/check/product.hpp"

#include "sim/task/check/piece_sums.hpp"
#include "sim/task/matrix/sharing.hpp"

namespace ringsim {
namespace {

// Where the pieces start, and the last one ends. Threads wait for each other, so all pieces have
// about the same length. It is a multiple of every patch's edges.
std::vector<Int> piece_borders(Int length, Int longest) {
  constexpr Int unit = 48;
  const Int units = (length + unit - 1) / unit;
  const Int pieces = (length + longest - 1) / longest;
  std::vector<Int> borders(pieces + 1, length);
  for (Int i = 0; i < pieces; ++i) borders[i] = units * i / pieces * unit;
  return borders;
}

// The magnitudes of the numbers in each row, or in each column.
struct LineSizes {
  std::vector<double> mean;    // times the root of the length
  std::vector<double> spread;  // the length of what is left without the mean
  std::vector<double> norm;
  std::vector<double> least;  // that is not 0
};

LineSizes sizes_of_lines(MatrixRows lines, const Host& host) {
  const std::vector<double> blank(lines.count);
  LineSizes sizes{blank, blank, blank, blank};
  const HostLoops loops = host_loops();
  const std::vector<float> ones(lines.length, 1);
  share_out(lines.count, host, [&](int, Int first, Int end) {
    for (Int i = first; i < end; ++i) {
      constexpr double safety = 1 + 1e-6;
      const double sum = loops.dot(lines[i], ones.data(), lines.length).magnitude;
      const double squares = loops.dot(lines[i], lines[i], lines.length).value * safety;
      const double mean = sum / std::sqrt(static_cast<double>(lines.length));
      sizes.mean[i] = mean / safety;
      sizes.spread[i] = std::sqrt(std::max(0.0, squares - (mean * mean)));
      sizes.norm[i] = std::sqrt(squares);
      // Without their signs, the bits of binary32 numbers have the order of their magnitudes.
      std::uint32_t least = ~0U;
      for (const float value : std::span(lines[i], lines.length)) {
        least = std::min(least, (__builtin_bit_cast(std::uint32_t, value) << 1U) - 1);
      }
      sizes.least[i] = __builtin_bit_cast(float, (least + 1) >> 1U);
    }
  });
  return sizes;
}

// The factors are real: the left one's rows, and the right one's columns.
struct RealProduct {
  MatrixRows rows, columns;
  LineSizes of_rows, of_columns;
  const float* result;

  // By the inequality of Cauchy and Schwarz, the magnitudes of a word's terms add up to something
  // between these two. With random numbers they come near the third.
  [[nodiscard]] double lower(Int i, Int j) const {
    return likely(i, j) - (of_rows.spread[i] * of_columns.spread[j]);
  }
  [[nodiscard]] double upper(Int i, Int j) const { return of_rows.norm[i] * of_columns.norm[j]; }
  [[nodiscard]] double likely(Int i, Int j) const { return of_rows.mean[i] * of_columns.mean[j]; }
};

class PieceChecker {
 public:
  explicit PieceChecker(const RealProduct& product) : in_(product) {}

  // Gives up once more than so many words have had to be worked out singly.
  bool screen(const ProductPiece& piece, Scorecard& card, Int singles) {
    rough_.multiply(in_.rows, in_.columns, piece, std::identity());
    std::array<double, piece_width> open;
    for (Int i = piece.first_row; i < piece.first_row + piece.rows && !card.first_wrong; ++i) {
      const float* rough = rough_.row(i - piece.first_row);
      find_open(i, piece.first_column, piece.columns, rough, card, open.data());
      for (Int at = 0; at < piece.columns; ++at) {
        if (open[at] == 0) continue;
        const Int j = piece.first_column + at;
        const DotProduct exact = loops_.dot(in_.rows[i], in_.columns[j], in_.rows.length);
        const std::pair before(card.max_error, card.share);
        compare(i, j, exact.value, card, [&] { return exact.magnitude; });
        if (before != std::pair(card.max_error, card.share)) {
          find_open(i, j, piece.columns - at, rough + at, card, &open[at]);
        }
        if (--singles < 0) return false;
      }
    }
    return true;
  }

  void check_in_binary64(const ProductPiece& piece, Scorecard& card) {
    values_.multiply(in_.rows, in_.columns, piece, std::identity());
    // Past this many single words, a second product is quicker.
    Int singles = piece.rows * piece.columns / 16;
    const auto magnitude = [&](Int i, Int j) {
      if (--singles >= 0) return loops_.dot(in_.rows[i], in_.columns[j], in_.rows.length).magnitude;
      if (singles == -1)
        magnitudes_.multiply(in_.rows, in_.columns, piece, [](float x) { return std::abs(x); });
      return magnitudes_.row(i - piece.first_row)[j - piece.first_column];
    };
    for (Int i = piece.first_row; i < piece.first_row + piece.rows; ++i) {
      if (card.first_wrong && *card.first_wrong < i * in_.columns.count) return;
      const double* values = values_.row(i - piece.first_row);
      for (Int j = piece.first_column; j < piece.first_column + piece.columns; ++j) {
        compare(i, j, values[j - piece.first_column], card, [&] { return magnitude(i, j); });
      }
    }
  }

 private:
  // Marks with 1 the words of row i that their `rough` values do not settle. It must be sure that a
  // word is within its bound and lacks no term. It need only be likely that the word's error is
  // usual, and no larger than the largest so far.
  void find_open(Int i, Int first, Int count, const float* rough, const Scorecard& card,
                 double* __restrict open) const {
    // The most roundings that a term of the screen passes through, with some to spare.
    constexpr Int in_a_patch = HostLoops::short_sum + (patch_depth / HostLoops::short_sum);
    const double roundings = in_a_patch + (terms_ / patch_depth) + 3;
    const double sure_share = std::min(card.bound, 0.5 / terms_);
    const double noise = std::sqrt(roundings) * unit_roundoff;  // 3 standard deviations
    const double per_term = 1 / std::sqrt(terms_);
    const double usual_of_scale = long_sums_ ? card.usual({.scale = 1}) : 1;
    const double usual_of_value = card.usual({.value = 1, .roundings = terms_});
    const double max_error = card.max_error;
    const double max_share = card.share * card.bound;
    const float* found = in_.result + (i * in_.columns.count) + first;
    for (Int at = 0; at < count; ++at) {
      const double lower = in_.lower(i, first + at);
      const double upper = in_.upper(i, first + at);
      const double size = std::abs(rough[at]);
      const double gap = std::abs(double{found[at]} - rough[at]);
      const double worst = gap + (roundings * unit_roundoff * upper) + 0x1p-100;  // for underflow
      const double error = gap + (noise * std::max(upper * per_term, 0.33 * size));
      const double scale = std::min(2.2 * lower, 0.95 * in_.likely(i, first + at));
      const double usual = (usual_of_scale * lower) + (usual_of_value * size);
      const double record = std::min(max_error, max_share * scale);
      const double limit = worst < sure_share * lower ? std::min(usual, record) : -1;
      open[at] = error <= limit ? 0.0 : 1.0;
    }
  }

  template <class Magnitude>
  void compare(Int i, Int j, double value, Scorecard& card, const Magnitude& magnitude) const {
    const Int word = (i * in_.columns.count) + j;
    const double least_term = in_.of_rows.least[i] * in_.of_columns.least[j];
    double lower = std::max(std::abs(value), in_.lower(i, j));
    const double upper = in_.upper(i, j);
    if (lower > 0) lower = std::max(lower, least_term);
    Due due{value, lower, terms_ + 1, terms_};

    const double found = in_.result[word];
    const double error = std::abs(found - value);
    const bool may_be_exact =
        card.whole && lower <= Scorecard::largest_exact && upper > Scorecard::largest_exact;
    const bool may_underflow =
        upper > 0 && std::max(lower, least_term) <= 2 * terms_ * card.slack(due);
    // All entries that may round have one bound, so most tell the card nothing new.
    const bool unsettled = long_sums_ && !card.settled(error, due);
    const bool plain = !card.whole && !may_underflow && !unsettled && card.share > 0;
    if (plain && error <= card.max_error && error <= card.share * card.bound * lower) return;
    if (may_be_exact || may_underflow || unsettled || !(error <= card.share * card.allowed(due))) {
      due.scale = magnitude();
    }
    card.add(word, found, due);
  }

  const RealProduct& in_;
  double terms_ = static_cast<double>(in_.rows.length);
  bool long_sums_ = terms_ >= 4000;  // their bound may be too wide
  HostLoops loops_ = host_loops();
  PieceSums<float> rough_{loops_.rough};
  PieceSums<double> values_{loops_.exact}, magnitudes_{loops_.exact};
};

// The screen is of no use for a small product, or if a corner shows that it settles too little.
bool screen_pays(const RealProduct& in, Scorecard rules) {
  const ProductPiece corner{0, 96, 0, 96};
  return !rules.whole && std::min(in.rows.count, in.columns.count) >= corner.rows &&
         in.rows.count * in.columns.count >= (Int{1} << 30) / in.rows.length &&
         PieceChecker(in).screen(corner, rules, corner.rows * corner.columns / 4);
}

}  // namespace

void compare_product(const ProductForm& form, const Inputs& inputs, const Matrix& result,
                     Scorecard& card, const Host& host) {
  Factors factors(form, inputs, host);
  const MatrixRows rows{factors.left_rows().values, form.rows, form.depth * result.parts};
  const MatrixRows columns = factors.as_real(factors.right_columns());
  const RealProduct in{rows, columns, sizes_of_lines(rows, host), sizes_of_lines(columns, host),
                       result.values.data()};
  std::vector<ProductPiece> pieces;
  const std::vector<Int> down = piece_borders(rows.count, piece_height);
  const std::vector<Int> across = piece_borders(columns.count, piece_width);
  for (std::size_t i = 1; i < down.size(); ++i) {
    for (std::size_t j = 1; j < across.size(); ++j) {
      pieces.push_back(
          {down[i - 1], down[i] - down[i - 1], across[j - 1], across[j] - across[j - 1]});
    }
  }
  const bool screens = screen_pays(in, card);
  const std::size_t threads = std::min<std::size_t>(host.threads, pieces.size());
  std::vector<PieceChecker> checkers(threads, PieceChecker(in));
  std::vector<Scorecard> cards(threads, card);
  const auto check = [&](const ProductPiece& piece, int thread) {
    Scorecard& own = cards[thread];
    if (own.first_wrong && *own.first_wrong < piece.first_row * columns.count) return;
    // What the screen lets pass depends on the card, so each piece begins with a fresh one.
    Scorecard fresh = card;
    if (screens && checkers[thread].screen(piece, fresh, piece.rows * piece.columns / 16)) {
      own.merge(fresh);
    } else {
      checkers[thread].check_in_binary64(piece, own);
    }
  };
  for (std::size_t first = 0; first < pieces.size(); first += threads) {
    host.parallel(static_cast<int>(std::min(threads, pieces.size() - first)),
                  [&](int thread) { check(pieces[first + thread], thread); });
    host.poll(0);
  }
  for (const Scorecard& own : cards) card.merge(own);
}

}  // namespace ringsim
