#include "sim/task/check/scorecard.hpp"

#include "isa/base/vector_targets.hpp"

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/task/check/scorecard.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ringsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Scorecard::add, with each change of the card turned into a test.
int known_words(Scorecard& card, const double* found, const Dues& dues, int count) {
  const hn::ScalableTag<double> tag;
  const auto all = [&](double number) HWY_ATTR { return hn::Set(tag, number); };
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  const auto zero = hn::Zero(tag);
  // The words' bounds lie between those of the first and the last, or else they are not known.
  const auto [fewest, most] = std::minmax(dues.roundings[0], dues.roundings[count - 1]);
  const auto low = all(card.relative_bound({.scale = HUGE_VAL, .roundings = fewest}));
  const auto high = all(card.relative_bound({.scale = HUGE_VAL, .roundings = most}));
  const auto by_chance = all(2 * std::sqrt(fewest));
  const auto narrow = high < all(card.tolerance ? HUGE_VAL : Scorecard::widest_share);
  int i = 0;
  for (; i + lanes <= count; i += lanes) {
    const auto size = hn::Abs(hn::LoadU(tag, dues.value + i));
    const auto error = hn::Abs(hn::LoadU(tag, found + i) - hn::LoadU(tag, dues.value + i));
    const auto scale = hn::LoadU(tag, dues.scale + i);
    const auto terms = hn::LoadU(tag, dues.terms + i);
    const auto roundings = hn::LoadU(tag, dues.roundings + i);
    const auto between = hn::And(all(fewest) <= roundings, roundings <= all(most));
    const auto exact = hn::Or(scale <= all(card.whole ? Scorecard::largest_exact : -1),
                              hn::And(between, high == zero));
    auto within = hn::And(exact, error == zero);
    if (!hn::AllTrue(tag, within)) {
      const auto slack = terms * all(card.slack({}));
      const auto limit = (high * scale) + slack;
      auto usual = all(unit_roundoff) * ((all(4) * scale) + (by_chance * size));
      auto sharp = hn::And(narrow, limit * terms < scale);
      if (card.typical) {
        const auto typical = hn::Max(size, all(*card.typical));
        const auto least = all(32 * unit_roundoff) * typical;
        usual = card.recurrent ? least : hn::Min(hn::Max(usual, least), all(8) * least);
        sharp = limit < all(Scorecard::widest_share) * typical;
        if (card.likely) sharp = hn::Or(sharp, error <= usual);
      } else if (card.likely || card.blind_terms > 0) {
        auto told = terms <= all(card.blind_terms);
        if (!card.tolerance) {
          told = hn::And(hn::Or(told, (error + error) * terms < scale), error <= usual);
        }
        sharp = hn::Or(sharp, hn::And(slack < low * scale, told));
      }
      auto rounded = hn::And(hn::And(between, low > zero), hn::Or(sharp, scale == zero));
      rounded = hn::And(rounded, hn::And(high <= all(card.bound), error <= all(card.max_error)));
      rounded = hn::And(rounded, limit <= all(card.largest_allowed));
      rounded = hn::And(rounded, error <= all(card.share) * ((low * scale) + slack));
      within = hn::Or(within, hn::AndNot(exact, rounded));
    }
    if (!hn::AllTrue(tag, hn::And(within, size <= all(card.largest_value)))) break;
  }
  return i;
}

}  // namespace ringsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ringsim {

HWY_EXPORT(known_words);

int Scorecard::known(const double* found, const Dues& dues, int count) {
  return HWY_DYNAMIC_DISPATCH(known_words)(*this, found, dues, count);
}

}  // namespace ringsim
#endif
