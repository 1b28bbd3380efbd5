#include "sim/task/check/formula_check.hpp"

#include <numeric>

#include "isa/base/random.hpp"
#include "sim/task/check/product.hpp"
#include "sim/task/matrix/sharing.hpp"
#include "sim/task/problem/transfer.hpp"

namespace ringsim {
namespace {

// The largest magnitude, if all are integers that binary32 can add up.
std::optional<double> largest_integer(const Matrix& matrix, const Host& host) {
  constexpr Int piece = 4096;
  std::vector<double> of_threads(host.threads);
  share_out(std::ssize(matrix.values), host, [&](int thread, Int first, Int end) {
    std::int32_t largest = 0;
    int wrong = 0;
    for (; first < end && wrong == 0; first += piece) {
      for (const float value : std::span(&matrix.values[first], std::min(piece, end - first))) {
        const float size = std::abs(value);
        const auto whole = static_cast<std::int32_t>(size <= 0x1p24F ? size : 0);
        wrong |= static_cast<float>(whole) != size ? 1 : 0;
        largest = std::max(largest, whole);
      }
    }
    of_threads[thread] = wrong == 0 ? largest : HUGE_VAL;
  });
  const double largest = *std::max_element(of_threads.begin(), of_threads.end());
  return largest < HUGE_VAL ? std::optional(largest) : std::nullopt;
}

// Each column as `copies` real rows. A complex column becomes the two rows whose products with a
// complex row, read as a real one, are the parts of their entry.
std::vector<float> columns_as_rows(MatrixRows matrix, bool transposed, int copies,
                                   const Host& host) {
  const Int parts = matrix.parts;
  const Int lines = transposed ? matrix.count : matrix.length;
  const Int length = transposed ? matrix.length : matrix.count;
  std::vector<float> rows = zeros<float>(lines * copies * length * parts, host);
  constexpr Int edge = 32;  // of the squares that go through the cache together
  share_out(lines, host, [&](int, Int first_line, Int end) {
    for (Int first = 0; first < length; first += edge) {
      for (Int line = first_line; line < end; ++line) {
        float* out = &rows[line * copies * length * parts];
        for (Int k = first; k < std::min(length, first + edge); ++k) {
          const float* entry = transposed ? matrix[line] + (k * parts) : matrix[k] + (line * parts);
          out[k * parts] = entry[0];
          if (parts == 2) out[(2 * k) + 1] = copies == 2 ? -entry[1] : entry[1];
          if (copies == 1) continue;
          out[2 * (length + k)] = entry[1];
          out[(2 * (length + k)) + 1] = entry[0];
        }
      }
    }
  });
  return rows;
}

class FormulaCheck {
 public:
  FormulaCheck(const Problem& problem, const Placement& placement, const Inputs& inputs,
               const Evaluation& evaluation, const Matrix& result, const Host& host)
      : problem_(problem),
        placement_(placement),
        array_(problem.variable(placement.variable)),
        inputs_(inputs),
        result_(result),
        host_(host),
        evaluator_(evaluation.evaluator(placement.variable)),
        work_(evaluation.work(placement.variable)) {
    const auto& [re, im, complex] = array_.formula.value();
    card_.tolerance = problem.tolerance;
    // An entry that is far too large widens the others' bound, but fails its own.
    if (problem.tolerance_of_largest) {
      float largest = 0;
      for (const float value : result.values) {
        if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
      }
      largest_found_.assign(Evaluator::lanes, largest);
    }
    card_.divides = re.divides || im.divides;
    const Whole whole = problem.tolerance ? Whole::never : std::min(re.whole, im.whole);
    card_.whole = whole != Whole::never;
    if (whole == Whole::always && !array_.product) return;
    for (std::size_t i = 0; i < inputs.size() && card_.whole; ++i) {
      largest_.push_back(inputs[i] ? largest_integer(*inputs[i], host) : 0);
      card_.whole = largest_.back().has_value();
    }
  }

  Check run(const CheckSettings& settings) {
    // A sample takes about as long as the run, which does an element three times as fast as the
    // check does an operation; or else a twentieth of a second.
    const double affordable = std::max(0x1p30, settings.run_work / 3) / work_;
    if (array_.product && !problem_.tolerance_of_largest) {
      by_product(*array_.product, settings.mode);
    } else if (settings.mode == CheckMode::all ||
               static_cast<double>(array_.entries()) <= 4 * affordable) {
      by_entries({}, array_.entries());
    } else {
      const std::vector<Int> entries = sample(static_cast<Int>(affordable));
      by_entries(entries, compared_ = std::ssize(entries));
    }
    return card_.first_wrong ? failed(*card_.first_wrong) : passed();
  }

 private:
  [[nodiscard]] Dues dues_in(const Evaluator& evaluator, int part) const {
    const auto field = [&](std::size_t i) {
      return evaluator.result((part * stored_fields.size()) + i);
    };
    return {field(0), largest_found_.empty() ? field(1) : largest_found_.data(), field(2),
            field(3)};
  }

  // Without a list, the first `count`.
  void by_entries(std::span<const Int> entries, Int count) {
    std::vector<Scorecard> own(host_.threads, card_);
    each_batch(evaluator_, count, host_, [&](Evaluator& one, int thread, Int first, int lanes) {
      entries.empty() ? one.evaluate(first, lanes) : one.evaluate(entries.subspan(first, lanes));
      Scorecard card = own[thread];
      for (int part = 0; part < array_.parts; ++part) {
        const auto word = [&](int lane) {
          return ((entries.empty() ? first + lane : entries[first + lane]) * array_.parts) + part;
        };
        std::array<double, Evaluator::lanes> found{};
        for (int lane = 0; lane < lanes; ++lane) found[lane] = result_.values[word(lane)];
        const Dues dues = dues_in(one, part);
        for (int lane = card.known(found.data(), dues, lanes); lane < lanes; ++lane) {
          card.add(word(lane), found[lane], dues[lane]);
        }
      }
      own[thread] = card;
    });
    for (const Scorecard& one : own) card_.merge(one);
  }

  // The same number from every node, the two ends, and an entry that is no number.
  std::vector<Int> sample(Int count) {
    const Int nodes = placement_.places.front();
    const Int each = std::max<Int>(1, count / nodes);
    const std::vector<Spot> spots = Transfer(problem_, placement_, host_).spots();
    std::vector<std::vector<Int>> chosen(nodes);
    std::vector<Int> seen(nodes);
    Random random(digest_of(result_, host_));
    for (Int entry = 0; entry < array_.entries(); ++entry) {
      const Int node = spots[entry * array_.parts].node;
      const auto place = static_cast<Int>(random.next() % ++seen[node]);
      if (seen[node] <= each) {
        chosen[node].push_back(entry);
      } else if (place < each) {
        chosen[node][place] = entry;
      }
    }
    const auto broken = std::find_if(result_.values.begin(), result_.values.end() - 1,
                                     [](float value) { return !std::isfinite(value); });
    std::vector<Int> entries{0, array_.entries() - 1,
                             (broken - result_.values.begin()) / array_.parts};
    for (const std::vector<Int>& own : chosen)
      entries.insert(entries.end(), own.begin(), own.end());
    std::sort(entries.begin(), entries.end());
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    return entries;
  }

  void by_product(const ProductForm& form, CheckMode mode) {
    const int parts = array_.parts;
    const auto stored = [&](int input, Int count, Int length, bool transposed) {
      return MatrixRows{inputs_[input]->values.data(), transposed ? length : count,
                        transposed ? count : length, parts};
    };
    MatrixRows left = stored(form.left, form.rows, form.depth, form.left_transposed);
    MatrixRows right = stored(form.right, form.depth, form.columns, form.right_transposed);
    std::vector<float> left_copy;
    if (form.left_transposed) {
      left_copy = columns_as_rows(left, false, 1, host_);
      left = {left_copy.data(), form.rows, form.depth, parts};
    }

    constexpr Int most_direct_products = Int{1} << 24;
    const Int terms = form.depth * parts;
    const bool exact =
        card_.whole && *largest_[form.left] * *largest_[form.right] * static_cast<double>(terms) <=
                           Scorecard::largest_exact;
    if (!exact || mode == CheckMode::all || array_.entries() <= most_direct_products / form.depth) {
      const std::vector<float> columns =
          columns_as_rows(right, form.right_transposed, parts, host_);
      return compare_product({left.values, form.rows, terms},
                             {columns.data(), form.columns * parts, terms}, result_.values.data(),
                             card_, host_);
    }
    std::vector<float> right_copy;
    if (form.right_transposed) {
      right_copy = columns_as_rows(right, false, 1, host_);
      right = {right_copy.data(), form.depth, form.columns, parts};
    }
    const MatrixRows found{result_.values.data(), form.rows, form.columns, parts};
    if (const auto row = wrong_row(left, right, found, digest_of(result_, host_), host_)) {
      std::vector<Int> entries(form.columns);
      std::iota(entries.begin(), entries.end(), *row * form.columns);
      by_entries(entries, form.columns);
    }
  }

  // Whether the inputs are only added, multiplied, and chosen by their indices.
  [[nodiscard]] bool may_be_proven() const {
    const Graph& graph = problem_.formulas->graph;
    const std::vector<Ref> used = needed_by(graph, {array_.formula->re.value});
    return std::all_of(used.begin(), used.end(), [&](Ref ref) {
      const Vertex& vertex = graph[ref];
      if (vertex.op == Op::select || vertex.op == Op::load) return !graph[vertex.a].reads;
      if (vertex.op == Op::divide) return !graph[vertex.b].reads;
      const Op op = vertex.op == Op::total ? static_cast<Op>(vertex.id) : vertex.op;
      return !vertex.reads || op == Op::negate || op <= Op::multiply;
    });
  }

  [[nodiscard]] Check passed() const {
    Check check;
    check.exact = card_.exact;
    check.bound = card_.bound;
    check.max_error = card_.max_error;
    // Its last digits depend on the way in which the magnitudes were added up.
    if (card_.share > 0) {
      const double unit = std::pow(10, 3 - std::floor(std::log10(card_.share)));
      check.share = std::round(card_.share * unit) / unit;
    }
    check.entries = array_.entries();
    check.compared = compared_;
    if (card_.underflows) {
      check.blind = fmt::format(
          "terms of {} underflow binary32, so any number near 0 would pass; scale the inputs up",
          array_.name);
    } else if (!array_.product && card_.largest_allowed > 0 &&
               card_.largest_allowed >= card_.largest_value) {
      check.blind = fmt::format(
          "the error allowed in {} is larger than all of its entries; try smaller inputs{}, or "
          "give the problem a 'tolerance ... of largest'",
          array_.name, may_be_proven() ? " or --prove" : "");
    } else if (card_.blind_terms > 0) {
      std::vector<std::string> ways{"at a smaller --size too"};
      if (array_.formula->re.whole == Whole::with_integer_inputs && !problem_.tolerance) {
        ways.emplace_back("on small integers");
      }
      if (may_be_proven()) ways.emplace_back("with --prove");
      check.blind = fmt::format(
          "with {:.6g} term(s) in an entry of {}, the {} is wider than an average one, so a "
          "missing term can pass; try the kernel {}",
          card_.blind_terms, array_.name,
          problem_.tolerance ? "problem's tolerance" : "rounding bound", listed(ways));
    }
    return check;
  }

  // If the formula itself goes wrong in binary32, the numbers are to blame and not the kernel.
  Check failed(Int word) {
    const int parts = array_.parts;
    const Int entry = word / parts;
    const int part = static_cast<int>(word % parts);
    evaluator_.evaluate(entry, 1);
    const Due due = dues_in(evaluator_, part)[0];
    const std::array right{*dues_in(evaluator_, 0).value, *dues_in(evaluator_, parts - 1).value};
    Check check;
    check.passed = false;
    check.bound = card_.relative_bound(due);
    check.exact = check.bound == 0;
    check.entries = array_.entries();
    check.compared = compared_;
    check.message = fmt::format("{} is {}, and should be {}", array_.entry_name(entry),
                                entry_text(&result_.values[entry * parts], parts),
                                entry_text(right.data(), parts));

    evaluator_.narrow = true;
    evaluator_.evaluate(entry, 1);
    const double narrow = *dues_in(evaluator_, part).value;
    const bool hopeless = !(std::abs(narrow - due.value) <= card_.allowed(due));
    const float found = result_.values[word];
    if (std::isnan(due.value)) {
      check.message += "; its formula has no value for these inputs";
    } else if (evaluator_.overflowed && (hopeless || !std::isfinite(found))) {
      check.message += array_.product ? "; its sum overflows binary32, so scale the operands down"
                                      : "; a term overflows binary32, so choose units that make "
                                        "the numbers smaller";
    } else if (evaluator_.underflowed && hopeless) {
      check.message +=
          "; a term underflows binary32, so choose units that bring the numbers nearer 1";
      check.blind =
          "terms underflow binary32, so this says nothing of the kernel; change the units";
    } else if (std::isnan(found)) {
      check.message +=
          "; nan comes of a word that is never written, or of a step such as inf - inf";
    }
    return check;
  }

  const Problem& problem_;
  const Placement& placement_;
  const Variable& array_;
  const Inputs& inputs_;
  const Matrix& result_;
  const Host& host_;
  Evaluator evaluator_;
  double work_;
  Scorecard card_;
  std::vector<std::optional<double>> largest_;  // of each input, while all are integers
  std::vector<double> largest_found_;  // in every lane, if that is the scale of all entries
  Int compared_ = array_.entries();
};

}  // namespace

Check check_formula(const Problem& problem, const Placement& placement, const Inputs& inputs,
                    const Evaluation& evaluation, const Matrix& result,
                    const CheckSettings& settings, const Host& host) {
  return FormulaCheck(problem, placement, inputs, evaluation, result, host).run(settings);
}

}  // namespace ringsim
