#include "sim/model/exec/compiler/prefetching.hpp"

#include "sim/model/exec/compiler/compiler.hpp"

namespace ringsim {
namespace {

// A loop often stays with the same words for a few passes, and then needs many new ones at once. So
// the first lines of a load are asked for 4 passes ahead, the next ones 8 passes ahead, and so on.
// That keeps memory busy all the time.
constexpr int lines_per_distance = 12;
constexpr int distance_step = 4;

std::vector<Primitive> prefetches_of(const Block& block, Reuse reuse, int width) {
  const int line_words = cache_line_floats / width;
  const auto arguments = static_cast<int>(block.arguments.size());
  std::vector<Primitive> prefetches;
  for (const Access& access : block.accesses) {
    if (access.store) continue;
    if (access.argument < std::ssize(reuse.cached) && reuse.cached[access.argument]) continue;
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
                                       Reuse reuse, int width) {
  const std::vector<Primitive> prefetches = prefetches_of(block, reuse, width);
  std::vector<Primitive> result;
  std::size_t done = 0;
  for (std::size_t i = 0; i < body.size(); ++i) {
    result.push_back(body[i]);
    while (done < prefetches.size() * (i + 1) / body.size()) result.push_back(prefetches[done++]);
  }
  return result;
}

}  // namespace ringsim
