#include "sim/model/exec/fast/reuse.hpp"

#include <algorithm>

#include "sim/model/exec/written.hpp"

namespace ringsim {
namespace {

constexpr Int most_cached_words = 2048;
constexpr Int least_cached_loads = 8;  // of each word

// From the lowest to the highest word that is loaded, and that is stored, through one argument.
struct Reach {
  std::optional<Words> loads, stores;
  Int loaded = 0;  // words in one pass
};

void widen(std::optional<Words>& words, Words more) {
  words = words ? Words{std::min(words->first, more.first), std::max(words->end, more.end)} : more;
}

std::vector<Reach> reaches_of(const Block& block, std::span<const Int> arguments) {
  const std::size_t count = block.arguments.size();
  std::vector<std::pair<Int, Int>> bases(count);  // the least and the greatest
  for (std::size_t argument = 0; argument < count; ++argument) {
    Int least = arguments[argument];
    Int greatest = least;
    for (std::size_t i = argument; i < arguments.size(); i += count) {
      least = std::min(least, arguments[i]);
      greatest = std::max(greatest, arguments[i]);
    }
    bases[argument] = {least, greatest};
  }
  std::vector<Reach> reaches(count);
  for (const Access& access : block.accesses) {
    const auto [least, greatest] = bases[access.argument];
    const Words words{least + access.first, greatest + access.end};
    Reach& reach = reaches[access.argument];
    widen(access.store ? reach.stores : reach.loads, words);
    if (!access.store) reach.loaded += access.end - access.first;
  }
  return reaches;
}

}  // namespace

Reuse reuse_of(const Block& block, std::span<const Int> arguments) {
  const std::vector<Reach> reaches = reaches_of(block, arguments);
  Reuse reuse;
  for (std::size_t i = 0; i < std::min(reaches.size(), reuse.steady.size()); ++i) {
    if (!reaches[i].loads) continue;
    const Words loads = *reaches[i].loads;
    const auto overwrites = [&](const Reach& other) {
      return other.stores && loads.first < other.stores->end && other.stores->first < loads.end;
    };
    reuse.steady[i] = std::none_of(reaches.begin(), reaches.end(), overwrites);
    const Int loaded = reaches[i].loaded * (std::ssize(arguments) / std::ssize(reaches));
    reuse.cached[i] =
        loads.end - loads.first <= std::min(most_cached_words, loaded / least_cached_loads);
  }
  return reuse;
}

}  // namespace ringsim
