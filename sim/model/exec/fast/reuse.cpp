#include "sim/model/exec/fast/steady.hpp"

#include <algorithm>

#include "sim/model/exec/written.hpp"

namespace ringsim {
namespace {

// From the lowest to the highest word that is loaded, and that is stored, through one argument.
struct Reach {
  std::optional<Words> loads, stores;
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
  }
  return reaches;
}

}  // namespace

ArgumentSet steady_arguments(const Block& block, std::span<const Int> arguments) {
  const std::vector<Reach> reaches = reaches_of(block, arguments);
  ArgumentSet steady;
  for (std::size_t argument = 0; argument < std::min(reaches.size(), steady.size()); ++argument) {
    const std::optional<Words>& loads = reaches[argument].loads;
    const auto overwrites = [&](const Reach& other) {
      return other.stores && loads->first < other.stores->end && other.stores->first < loads->end;
    };
    steady[argument] = loads && std::none_of(reaches.begin(), reaches.end(), overwrites);
  }
  return steady;
}

}  // namespace ringsim
