#include "sim/task/check/likely_error.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace ringsim {
namespace {

using Binary32 = std::numeric_limits<float>;

// Random signs that follow from a number's bits in binary32, without the last `ignored` ones.
std::uint64_t signs_of(double number, unsigned ignored = 0) {
  return Random(__builtin_bit_cast(std::uint32_t, to_binary32(std::abs(number))) >> ignored).next();
}

// From one binary32 number to the next, near a number of this size.
double spacing_at(double size) {
  return size < Binary32::min() ? Binary32::denorm_min() : std::ldexp(1, std::ilogb(size) - 23);
}

// How many times a node rounds for an operation that is no sum, about.
double roundings_in(Op op) {
  switch (op) {
    case Op::multiply: return 1;
    case Op::divide: return 2;
    case Op::sqrt: return 3;
    case Op::copy:
    case Op::quotient:
    case Op::remainder:
    case Op::minimum:
    case Op::maximum:
    case Op::less:
    case Op::equal:
    case Op::negate:
    case Op::abs:
    case Op::floor: return 0;
    default: return Algebra::series_roundings;
  }
}

// The largest that a partial sum gets, when every `stride`th term is added first, then their
// neighbours, and so on. The sum may start anywhere in that order.
double reach_with_stride(std::span<const double> terms, std::size_t stride) {
  double partial = 0;
  double low = 0;
  double high = 0;
  for (std::size_t first = 0; first < std::min(stride, terms.size()); ++first) {
    for (std::size_t i = first; i < terms.size(); i += stride) {
      partial += terms[i];
      low = std::min(low, partial);
      high = std::max(high, partial);
    }
  }
  return high - low;
}

// The largest that a partial sum gets in any order that a kernel is likely to use: along the terms,
// or dealt out to registers or to nodes. A short sum gets the worst order of all.
double reach_of(std::span<const double> terms, Int round) {
  double positive = 0;
  double negative = 0;
  for (const double term : terms) (term > 0 ? positive : negative) += std::abs(term);
  const double worst = std::max(positive, negative);
  if (terms.size() <= 1024) return worst;
  double reach = 0;
  for (const Int stride : std::initializer_list<Int>{1, 2, 3, 4, 5, 7, 8, 10, 12, 16, 24, 32, 48,
                                                     64, 128, 2 * round}) {
    if (reach < worst / 2) reach = std::max(reach, reach_with_stride(terms, stride));
  }
  return reach < worst / 2 ? reach : worst;
}

}  // namespace

void LikelyError::Traced::add(double slope, const Traced& from) {
  if (!from.rounded || slope == 0) return;
  rounded = true;
  for (int i = 0; i < trials; ++i) errors[i] += slope * from.errors[i];
}

void LikelyError::Traced::add_with_signs(double size, std::uint64_t signs) {
  const std::array both{size, -size};
  rounded = true;
  for (int i = 0; i < trials; ++i) errors[i] += both[(signs >> i) & 1U];
}

double LikelyError::Traced::spread() const {
  double squares = 0;
  for (const double error : errors) squares += error * error;
  return std::isnan(squares) ? HUGE_VAL : std::sqrt(squares / trials);
}

LikelyError::LikelyError(const ProblemFormulas& formulas, const Evaluation& evaluation, Int round,
                         double most_steps, const Host& host)
    : formulas_(formulas),
      graph_(formulas.graph),
      words_(evaluation.words()),
      round_(round),
      most_steps_(most_steps),
      host_(host),
      kept_(formulas.variables.size()) {}

// A word that asks for others that are not done waits for them, and is then begun again. So a long
// recurrence makes no long chain of calls.
double LikelyError::deviation(int variable, Int word) {
  std::vector<Word> waiting{{variable, word}};
  while (!waiting.empty() && !gave_up()) {
    Kept& own = kept(waiting.back());
    if (own.state == Kept::State::done) {
      waiting.pop_back();
      continue;
    }
    own.state = Kept::State::begun;
    const Traced found = of_word(waiting.back());
    waiting.insert(waiting.end(), missing_.rbegin(), missing_.rend());
    if (!missing_.empty() || gave_up()) continue;
    own.state = Kept::State::done;
    own.rounded = found.rounded;
    for (int i = 0; i < trials; ++i) own.errors[i] = to_binary32(found.errors[i] / unit_roundoff);
  }
  if (!waiting.empty()) return HUGE_VAL;
  Traced result;
  std::copy_n(kept({variable, word}).errors.begin(), trials, result.errors.begin());
  return result.spread() * unit_roundoff;
}

LikelyError::Kept& LikelyError::kept(Word word) {
  constexpr Int page_words = 256;
  std::vector<Kept>& page = kept_[word.variable][word.word / page_words];
  page.resize(page_words);
  return page[word.word % page_words];
}

LikelyError::Traced LikelyError::of_word(Word word) {
  const Variable& array = formulas_.variables[word.variable];
  const Real& formula = word.word % array.parts == 0 ? array.formula->re : array.formula->im;
  // An operation comes after all that it needs.
  cache_.resize(std::max(cache_.size(), static_cast<std::size_t>(formula.value) + 1));
  missing_.clear();
  changed_.fill(++time_);
  Int entry = word.word / array.parts;
  for (std::size_t i = array.extents.size(); i-- > 0; entry /= array.extents[i]) {
    counters_[i] = static_cast<double>(entry % array.extents[i]);
  }
  Traced found = operand(formula.value);
  // Which entry ends up here is not followed.
  if (array.sorted && found.rounded) found.errors.fill(HUGE_VAL);
  return found;
}

bool LikelyError::step() {
  if (++steps_ % (1 << 20) == 0) host_.poll(0);
  return !gave_up();
}

const LikelyError::Traced& LikelyError::of(Ref ref) {
  const Vertex& at = graph_[ref];
  Cached& cached = cache_[static_cast<std::size_t>(ref)];
  Traced& number = cached.number;
  if (cached.time >= changed_[32 - std::countl_zero(at.counters)] || !step()) return number;
  const bool total = at.op == Op::total;
  const Op op = total ? static_cast<Op>(at.id) : at.op;
  if (op == Op::number || op == Op::counter) {
    number.value = op == Op::number ? at.number : counters_[at.id];
  } else if (op == Op::inside || op == Op::ready) {
    number.value = of(at.a).value;
  } else if (op == Op::load) {
    number = loaded(at);
  } else if (op == Op::select) {
    number = chosen(at);
  } else if (at.reads && (op == Op::add || op == Op::subtract)) {
    number = summed(ref);
  } else if (total) {
    Traced all{neutral_of(op)};
    each_pass(at, [&] {
      all = at.reads ? applied(op, all, operand(at.a))
                     : Traced{calculate(op, all.value, of(at.a).value, 0)};
    });
    number = all;
  } else if (at.reads) {
    const Traced a = operand(at.a);
    number = applied(op, a, operand(at.b));
  } else {
    const double a = of(at.a).value;
    number.value = calculate(op, a, of(at.b).value, 0);
  }
  cached.time = time_;
  return number;
}

// The host works out what reads no input, and the kernel gets it rounded.
LikelyError::Traced LikelyError::operand(Ref ref) {
  Traced number = of(ref);
  if (graph_[ref].reads || to_binary32(number.value) == number.value) return number;
  number.add_with_signs(unit_roundoff * number.value, signs_of(number.value));
  return number;
}

LikelyError::Traced LikelyError::loaded(const Vertex& at) {
  const Source& source = graph_.sources[at.id];
  const SourceWords& words = words_[at.id];
  const double index = of(at.a).value;
  if (source.array < 0) {
    const bool listed = is_index(index, static_cast<double>(source.list.size()));
    return {listed ? source.list[static_cast<Int>(index)] : NAN};
  }
  if (words.count == 0 && source.channel == 0) most_steps_ = -1;  // the array has been dropped
  Traced number{words.at(index)};
  if (words.narrow != nullptr || !words.has(index)) return number;
  const auto entry = static_cast<Int>(index);
  if (source.channel > 0) return number;
  const Word word{source.array, (entry * formulas_.variables[source.array].parts) + source.part};
  const Kept& own = kept(word);
  if (own.state == Kept::State::unknown) missing_.push_back(word);
  number.rounded = own.rounded;
  for (int i = 0; i < trials; ++i) number.errors[i] = own.errors[i] * unit_roundoff;
  return number;
}

// Where rounding may turn the test, the other branch is an error of its own.
LikelyError::Traced LikelyError::chosen(const Vertex& at) {
  const Traced test = of(at.a);
  const Ref taken = test.value != 0 ? at.b : at.c;
  if (!at.reads) return {of(taken).value};
  Traced number = operand(taken);
  if (test.rounded) number.add(of(test.value != 0 ? at.c : at.b).value - number.value, test);
  return number;
}

// Errors from one source must cancel as they really do, so a slope must be exact. Near a step or a
// corner, as in x < 0, it is taken over as far as its operand may be off, on the steeper side.
LikelyError::Traced LikelyError::applied(Op op, const Traced& a, const Traced& b) {
  constexpr double reach = 8;  // in standard deviations
  Traced result{calculate(op, a.value, b.value, 0)};
  const auto slope = [&](double along_a, double along_b) {
    const auto rise = [&](double way) {
      const double moved = calculate(op, a.value + (way * along_a), b.value + (way * along_b), 0);
      return (moved - result.value) / (way * (along_a + along_b));
    };
    if (along_a + along_b == 0) return 0.0;
    const double up = rise(1);
    const double down = rise(-1);
    if (std::abs(up - down) < std::abs(up + down) / 4) return (rise(0x1p-10) + rise(-0x1p-10)) / 2;
    return std::isnan(up) || std::abs(down) > std::abs(up) ? down : up;
  };
  if (op == Op::multiply) {
    result.add(b.value, a);
    result.add(a.value, b);
  } else if (op == Op::divide) {
    result.add(1 / b.value, a);
    result.add(-result.value / b.value, b);
    singular = singular || std::abs(b.value) <= reach * b.spread();
  } else {
    if (a.rounded) result.add(slope(reach * a.spread(), 0), a);
    if (b.rounded) result.add(slope(0, reach * b.spread()), b);
  }
  const bool fits = !result.rounded && to_binary32(result.value) == result.value;
  if (op != Op::multiply || !fits) round(result, roundings_in(op));
  return result;
}

// Adds two errors. The first has the same sign for nearly equal numbers: an iteration that hardly
// moves rounds the same way in every step. The second is random, since a kernel may reach equal
// numbers in different ways.
void LikelyError::round(Traced& number, double roundings) {
  const double size = std::abs(number.value);
  if (roundings == 0 || size == 0) return;
  double error = 0.4 * std::sqrt(roundings) * unit_roundoff * size;
  if (size < Binary32::min()) {
    underflowed = true;
    error = std::min(size, 0.3 * Binary32::denorm_min());
  } else if (size > Binary32::max()) {
    overflowed = overflowed || std::isfinite(size);
    error = HUGE_VAL;
  }
  number.add_with_signs(std::copysign(error, number.value), signs_of(size, 10));
  number.add_with_signs(error, random_.next());
}

// A total may be asked for inside another with the same counter, so that one is put back after.
template <class Pass>
void LikelyError::each_pass(const Vertex& total, const Pass& pass) {
  const Vertex& loop = graph_[total.b];
  const double passes = of(loop.a).value;
  double& counter = counters_[loop.id];
  const double before = counter;
  const std::uint32_t outer = std::exchange(running_, 1U << loop.id);
  for (counter = 0; counter < passes && step(); ++counter) {
    changed_[loop.id + 1] = ++time_;
    pass();
  }
  running_ = outer;
  counter = before;
  std::fill(changed_.begin() + loop.id + 1, changed_.end(), ++time_);
}

LikelyError::Traced LikelyError::summed(Ref ref) {
  const std::size_t first = terms_.size();
  Traced sum;
  gather(ref, 1, graph_[ref].counters & running_, sum);
  if (missing_.empty()) round_sum(std::span(terms_).subspan(first), sum);
  terms_.resize(first);
  return sum;
}

// Puts the terms of a sum into terms_, however the formula brackets them. A part that does not
// depend on the running loop's `counter` is not opened: a kernel works it out once, as one term.
void LikelyError::gather(Ref ref, double sign, std::uint32_t counter, Traced& sum) {
  const Vertex& at = graph_[ref];
  const bool opens = at.reads && (at.counters & counter) == counter;
  if (!step()) return;
  if (opens && (at.op == Op::add || at.op == Op::subtract)) {
    gather(at.a, sign, counter, sum);
    gather(at.b, at.op == Op::add ? sign : -sign, counter, sum);
  } else if (opens && at.op == Op::negate) {
    gather(at.a, -sign, counter, sum);
  } else if (opens && at.op == Op::select && !graph_[at.a].reads) {
    gather(of(at.a).value != 0 ? at.b : at.c, sign, counter, sum);
  } else if (opens && at.op == Op::total && static_cast<Op>(at.id) == Op::add) {
    each_pass(at, [&] { gather(at.a, sign, running_, sum); });
  } else {
    const Traced term = operand(ref);
    terms_.push_back(sign * term.value);
    sum.value += sign * term.value;
    sum.add(sign, term);
  }
}

// A term that joins a partial sum loses what lies below that sum's last digit. Terms that are
// rounded to the same multiple of that digit keep the sign of their loss. So their errors cancel
// if they are spread out, and add up if they are equal, or all too small to count.
void LikelyError::round_sum(std::span<const double> terms, Traced& sum) {
  if (std::count(terms.begin(), terms.end(), 0) + 2 > std::ssize(terms)) return;
  const double reach = reach_of(terms, round_);
  if (!(reach <= Binary32::max())) {
    overflowed = overflowed || std::isfinite(reach);
    return sum.add_with_signs(HUGE_VAL, 0);
  }
  const double digit = spacing_at(reach);
  double sizes = 0;
  double squares = 0;
  for (const double term : terms) {
    sizes += std::abs(term);
    squares += term * term;
  }
  // With many terms of like size, a partial sum is well short of its reach for most of the way.
  const auto count = static_cast<double>(terms.size());
  const double share = count > 16 && 2 * sizes * sizes > count * squares ? 0.6 : 1;
  double drift = 0;
  for (const double term : terms) {
    const double multiple = std::nearbyint(term / digit);
    const double lost = term - (multiple * digit);
    if (lost != 0) sum.add_with_signs(share * lost, signs_of(multiple));
    drift += lost;
  }
  if (!sum.rounded) return;
  sum.add_with_signs(drift / 4, 0);
  sum.add_with_signs(0.3 * digit, random_.next());
}

}  // namespace ringsim
