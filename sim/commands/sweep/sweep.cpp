#include "sim/commands/sweep/sweep.hpp"

#include "isa/base/spelling.hpp"
#include "sim/commands/sweep/values.hpp"

namespace ringsim {

Int point_count(const Axes& axes) {
  Int count = 1;
  for (const Axis& axis : axes) {
    count *= std::ssize(axis.values);
    if (count <= most_points) continue;
    throw input_error("a sweep may have {} points, and this one has {} or more; give fewer values",
                      most_points, count);
  }
  return count;
}

std::vector<std::size_t> point_at(const Axes& axes, Int point) {
  std::vector<std::size_t> places(axes.size());
  for (std::size_t i = axes.size(); i-- > 0;) {
    places[i] = point % std::ssize(axes[i].values);
    point /= std::ssize(axes[i].values);
  }
  return places;
}

Shard parse_shard(std::string_view text) {
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const Int number = as_integer(text.substr(0, slash)).value_or(0);
    const Int count = as_integer(text.substr(slash + 1)).value_or(0);
    if (number >= 1 && number <= count && count <= most_points) return {number - 1, count};
  }
  throw input_error("--shard {}: expected I/N with I from 1 to N, such as 2/8, and N at most {}",
                    text, most_points);
}

void attempt(SweepRow& row, const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped) throw;
    row.error = error;
  } catch (const std::bad_alloc&) {
    if (row.kernel.empty()) throw;  // there is not even a row
    row.error = fault("the host is out of memory");
  }
}

}  // namespace ringsim
