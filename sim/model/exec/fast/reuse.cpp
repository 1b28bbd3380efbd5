#include "sim/model/exec/fast/reuse.hpp"

#include <algorithm>
#include <limits>
#include <map>

namespace ringsim {
namespace {

constexpr Int most_cached_words = 2048;
constexpr Int least_cached_loads = 8;  // of each word

struct ArgumentRange {
  Int least = std::numeric_limits<Int>::max();
  Int greatest = std::numeric_limits<Int>::min();
};

// `count` is the number of arguments of one pass.
bool happens(const Hazard& hazard, std::span<const Int> arguments, Int count) {
  for (Int pass = hazard.load < 0 ? count : 0; pass < std::ssize(arguments); pass += count) {
    const Int gap = arguments[pass + hazard.store] - arguments[pass + hazard.load];
    if (gap >= hazard.least && gap <= hazard.greatest) return true;
  }
  return false;
}

}  // namespace

// Goes through two passes, and notes the stores of the second.
std::vector<Hazard> hazards_of(const Block& block) {
  std::map<int, std::pair<int, int>> held;  // by row: the argument and the offset of its word
  std::map<std::pair<int, int>, Hazard> found;
  for (const int back : {static_cast<int>(block.arguments.size()), 0}) {
    for (const Operation& operation : block.operations) {
      for (int i = 0; i < operation.length && operation.opcode != Opcode::store; ++i) {
        held.erase(operation.d.at(i));
        if (operation.opcode != Opcode::load || operation.mask >= 0) continue;
        held[operation.d.at(i)] = {operation.argument - back, operation.offset + i};
      }
      if (operation.opcode != Opcode::store || back > 0) continue;
      for (const auto& [row, word] : held) {
        const int greatest = word.second - operation.offset;
        const Hazard own{word.first, operation.argument, greatest - operation.length + 1, greatest};
        Hazard& all = found.try_emplace({own.load, own.store}, own).first->second;
        all.least = std::min(all.least, own.least);
        all.greatest = std::max(all.greatest, own.greatest);
      }
    }
  }
  std::vector<Hazard> hazards;
  hazards.reserve(found.size());
  for (const auto& [arguments, hazard] : found) hazards.push_back(hazard);
  return hazards;
}

Reuse reuse_of(const Block& block, std::span<const Int> arguments) {
  const Int count = std::ssize(block.arguments);
  std::vector<ArgumentRange> ranges(count);
  for (Int argument = 0; argument < count; ++argument) {
    ArgumentRange range;
    for (Int i = argument; i < std::ssize(arguments); i += count) {
      range = {std::min(range.least, arguments[i]), std::max(range.greatest, arguments[i])};
    }
    ranges[argument] = range;
  }
  Reuse reuse;
  for (const Access& access : block.accesses) {
    if (access.store || access.argument >= std::ssize(reuse.steady)) continue;
    const Int length = access.end - access.first;
    const Int reach = ranges[access.argument].greatest - ranges[access.argument].least + length;
    const Int loaded = length * (std::ssize(arguments) / count);
    reuse.cached[access.argument] =
        reach <= std::min(most_cached_words, loaded / least_cached_loads);
    reuse.steady[access.argument] = true;
  }
  for (const Hazard& hazard : block.hazards) {
    const Int load = (hazard.load + count) % count;
    if (load >= std::ssize(reuse.steady) || !reuse.steady[load]) continue;
    const bool apart = ranges[hazard.store].least - ranges[load].greatest > hazard.greatest ||
                       ranges[hazard.store].greatest - ranges[load].least < hazard.least;
    reuse.steady[load] = apart || !happens(hazard, arguments, count);
  }
  return reuse;
}

}  // namespace ringsim
