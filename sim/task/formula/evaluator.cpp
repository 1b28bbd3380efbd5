#include "sim/task/formula/evaluator.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace ringsim {
namespace {

// Binary64 adds two such integers without rounding.
bool is_small_integer(double number) {
  return std::abs(number) < 0x1p52 && static_cast<double>(static_cast<Int>(number)) == number;
}

}  // namespace

inline void Evaluator::Value::share(const Value& other) {
  if (other.line) return set(*other.line);
  line.reset();
  borrowed = other.data();
}

inline double* Evaluator::Value::overwrite() {
  line.reset();
  borrowed = nullptr;
  return own.data();
}

inline const double* Evaluator::lanes_of(Slot slot) {
  Value& value = values_[slot];
  if (value.line && value.written < count_) {
    loops_.count_up(value.own.data(), value.line->first, value.line->step, count_);
    value.written = count_;
  }
  return value.data();
}

void Evaluator::evaluate(std::span<const Int> entries) {
  count_ = static_cast<int>(entries.size());
  const auto apart = [](Int a, Int b) { return b != a + 1; };
  if (std::adjacent_find(entries.begin(), entries.end(), apart) == entries.end()) {
    return evaluate(entries.front(), count_);
  }
  for (int lane = 0; lane < count_; ++lane) {
    Int rest = entries[lane];
    for (std::size_t i = shape_.size(); i-- > 0; rest /= shape_[i]) {
      values_[indices_[i]].overwrite()[lane] = static_cast<double>(rest % shape_[i]);
    }
  }
  run_whole();
}

// Counts on from the first entry's indices, which is much quicker than dividing for each.
void Evaluator::evaluate(Int first, int count) {
  count_ = count;
  Int run_length = 1;  // for how many entries an index stays the same
  for (std::size_t i = shape_.size(); i-- > 0; run_length *= shape_[i]) {
    Value& value = values_[indices_[i]];
    Int index = first / run_length % shape_[i];
    const bool counts = run_length == 1 && count > 1;
    const double step = counts && shape_[i] > 1 ? 1 : 0;
    Int left = counts ? shape_[i] - index : run_length - (first % run_length);
    value.set({static_cast<double>(index), step});
    if (left >= count || shape_[i] == 1) continue;
    for (int lane = 0; lane < count;) {
      const auto stretch = static_cast<int>(std::min<Int>(left, count - lane));
      loops_.count_up(value.overwrite() + lane, static_cast<double>(index), step, stretch);
      lane += stretch;
      left = counts ? shape_[i] : run_length;
      if (counts || ++index == shape_[i]) index = 0;
    }
  }
  run_whole();
}

void Evaluator::run_whole() {
  missing.clear();
  stuck.reset();
  misled_ = false;
  run(blocks_.front().steps);
  for (const Slot slot : results_) lanes_of(slot);
}

// The result of an operation on two lines, if that is a line too. One of them has a step.
inline std::optional<Evaluator::Line> Evaluator::line_of(Op op, Line a, Line b) const {
  if (!is_small_integer(a.first) || !is_small_integer(b.first)) return std::nullopt;
  Line line{calculate(op, a.first, b.first, 0)};
  if (op == Op::add || op == Op::subtract) {
    line.step = op == Op::add ? a.step + b.step : a.step - b.step;
  } else if (op == Op::multiply && a.step * b.step == 0) {
    line.step = (a.step * b.first) + (a.first * b.step);
  } else if ((op == Op::quotient || op == Op::remainder) && b.step == 0) {
    if (std::floor(a.first / b.first) != std::floor(last_of(a) / b.first)) return std::nullopt;
    line.step = op == Op::remainder ? a.step : 0;
  } else if ((op != Op::less && op != Op::equal) ||
             (a.first - b.first) * (last_of(a) - last_of(b)) <= 0) {
    return std::nullopt;  // but a test has one answer for lines that do not meet
  }
  if (!(std::abs(line.first) + std::abs(last_of(line)) < 0x1p52)) return std::nullopt;
  return line;
}

inline void Evaluator::run_calculation(const Step& step) {
  Value& out = values_[step.out];
  const std::optional<Line>& a = values_[step.a].line;
  const std::optional<Line>& b = values_[step.b].line;
  if (step.op == Op::select) {
    if (a && a->step == 0) return out.share(values_[a->first != 0 ? step.b : step.c]);
  } else if (a && b) {
    if (a->step == 0 && b->step == 0) return out.set({calculate(step.op, a->first, b->first, 0)});
    if (const auto line = line_of(step.op, *a, *b)) return out.set(*line);
  }
  const std::array in{lanes_of(step.a), lanes_of(step.b), lanes_of(step.c)};
  loops_.calculate(step.op, out.overwrite(), in[0], in[1], in[2], count_);
}

// An index may be a line though its parts are none, as i * n + j is where a row ends.
inline const std::optional<Evaluator::Line>& Evaluator::straightened(Slot slot) {
  Value& value = values_[slot];
  const double* index = value.data();
  if (!value.line && is_small_integer(index[0]) && is_small_integer(index[1])) {
    const Line line{index[0], index[1] - index[0]};
    if (last_of(line) == index[count_ - 1] && loops_.counts_up(index, line.step, count_)) {
      value.set(line);
    }
  }
  return value.line;
}

inline void Evaluator::run_load(const Step& step) {
  const SourceWords& words = words_[step.id];
  Value& out = values_[step.out];
  const std::optional<Line>& line = straightened(step.a);
  if (line && line->step == 0) return out.set({words.at(line->first)});
  if (!line || !words.has(line->first) || !words.has(last_of(*line))) {
    return loops_.gather(out.overwrite(), words, lanes_of(step.a), count_);
  }
  const Int first = words.place_of(line->first);
  const Int stride = static_cast<Int>(line->step) * words.pitch;
  // A loop may go down an array's rows. The processor does not foresee such long leaps.
  const Int ahead = first + (4 * (first - std::exchange(out.loaded_from, first)));
  if (stride <= 2 && ahead >= 0 && ahead + (2 * lanes) < words.count * words.pitch) {
    const Int end = ahead + (count_ * stride);
    for (Int i = ahead; words.narrow != nullptr && i <= end; i += 16)
      __builtin_prefetch(words.narrow + i);
    for (Int i = ahead; words.wide != nullptr && i < end; i += 8)
      __builtin_prefetch(words.wide + i);
  }
  double* own = out.overwrite();
  if (words.wide != nullptr && stride == 1) {
    out.borrowed = words.wide + first;
  } else {
    loops_.load(own, words, first, stride, count_);
  }
}

void Evaluator::run(const std::vector<Step>& steps) {
  for (const Step& step : steps) {
    if (is_calculated(step.op)) {
      run_calculation(step);
    } else if (step.op == Op::load) {
      run_load(step);
    } else if (step.op == Op::loop) {
      run_loop(step);
    } else {
      check_indices(step);
    }
  }
}

void Evaluator::run_loop(const Step& step) {
  const Block& body = blocks_[step.id];
  const double* passes = lanes_of(step.a);
  const double most = std::min(body.passes, *std::max_element(passes, passes + count_));
  for (const Step& join : body.joins) values_[join.out].set({neutral_of(join.op)});
  if (count_ == 1 && !body.has_loops && most > 4) return run_terms_in_lanes(body, most);
  for (double pass = 0; pass < most && !ended_; ++pass) {
    values_[body.counter].set({pass});
    run(body.steps);
    run(body.joins);
    if (++passes_ == 0) ended_ = abandoned();
  }
}

// The terms still join their total one by one, so it has the same bits.
void Evaluator::run_terms_in_lanes(const Block& body, double passes) {
  terms_in_lanes_ = true;
  for (double pass = 0; pass < passes && !ended_; pass += lanes) {
    count_ = static_cast<int>(std::min<double>(lanes, passes - pass));
    values_[body.counter].set({pass, count_ > 1 ? 1.0 : 0.0});
    run(body.steps);
    for (const Step& join : body.joins) {
      Value& total = values_[join.out];
      total.set({loops_.join(join.op, total.line->first, lanes_of(join.b), count_)});
    }
    if (++passes_ == 0) ended_ = abandoned();
  }
  terms_in_lanes_ = false;
  count_ = 1;
}

// An index that is not used, since its guard fails, becomes 0.
void Evaluator::check_indices(const Step& step) {
  Value& out = values_[step.out];
  const double extent = values_[step.b].line->first;
  const char* ready =
      step.op == Op::ready ? (*done)[graph_->places[step.id].array].data() : nullptr;
  const std::optional<Line>& line = straightened(step.a);
  if (line && is_index(line->first, extent) && is_index(last_of(*line), extent)) {
    const auto low = static_cast<Int>(std::min(line->first, last_of(*line)));
    const auto span = static_cast<Int>(std::abs(line->step)) * (count_ - 1);
    if (ready == nullptr ||
        (span < 8 * lanes && std::memchr(ready + low, 0, span + 1) == nullptr)) {
      return out.set(*line);
    }
  }
  const std::optional<Line>& guard = values_[step.c].line;
  if (guard && guard->first == 0 && guard->step == 0) return out.set({});
  const double* indices = lanes_of(step.a);
  const double* guards = lanes_of(step.c);
  double* checked = out.overwrite();
  for (int i = 0; i < count_; ++i) {
    const double index = indices[i];
    const bool good =
        is_index(index, extent) && (ready == nullptr || ready[static_cast<Int>(index)] != 0);
    checked[i] = good ? index : 0;
    if (!good && guards[i] != 0) note_bad_index(step, terms_in_lanes_ ? 0 : i, index, extent);
  }
  if (count_ == 1) out.set({checked[0]});
}

void Evaluator::note_bad_index(const Step& step, int lane, double index, double extent) {
  constexpr std::size_t most_missing = 1U << 22U;
  if (done != nullptr) stuck.set(lane);
  if (error_ || (done != nullptr && (lane > 0 || (step.steered && misled_)))) return;
  if (!is_index(index, extent)) {
    const IndexPlace& place = graph_->places[step.id];
    error_ = located(graph_->files, {place.position}, Error::Kind::input,
                     fmt::format("index {} is out of range for '{}': it must be from 0 to {}",
                                 index, place.name, extent - 1));
    return;
  }
  misled_ = misled_ || step.steers;
  const auto entry = static_cast<Int>(index);
  if (!missing.empty() && missing.back().place == step.id && missing.back().end == entry) {
    ++missing.back().end;
  } else if (missing.size() < most_missing) {
    missing.push_back({entry, entry + 1, step.id});
  }
}

}  // namespace ringsim
