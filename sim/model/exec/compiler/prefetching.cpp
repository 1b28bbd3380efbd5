#include "sim/model/exec/compiler/prefetching.hpp"

#include "sim/model/exec/compiler/compiler.hpp"

namespace ringsim {
namespace {

// A loop meets new words in bursts. Fetching each few lines of a load a different number of passes
// ahead evens that out, and memory is then busy all the time.
constexpr int lines_per_distance = 4;
constexpr int distance_step = 2;

std::vector<Primitive> prefetches_of(const Block& block, int width) {
  const int line_words = cache_line_floats / width;
  const auto arguments = static_cast<int>(block.arguments.size());
  std::vector<Primitive> prefetches;
  for (const Access& access : block.accesses) {
    if (access.store) continue;
    for (int offset = access.first, line = 0; offset < access.end; offset += line_words, ++line) {
      const int distance =
          (line / lines_per_distance * distance_step % prefetch_passes) + distance_step;
      prefetches.push_back({.kind = Primitive::Kind::prefetch,
                            .argument = access.argument + (distance * arguments),
                            .offset = offset});
    }
  }
  return prefetches;
}

}  // namespace

std::vector<Primitive> with_prefetches(const std::vector<Primitive>& body, const Block& block,
                                       int width) {
  const std::vector<Primitive> prefetches = prefetches_of(block, width);
  std::vector<Primitive> result;
  std::size_t done = 0;
  for (std::size_t i = 0; i < body.size(); ++i) {
    result.push_back(body[i]);
    while (done < prefetches.size() * (i + 1) / body.size()) result.push_back(prefetches[done++]);
  }
  return result;
}

}  // namespace ringsim
