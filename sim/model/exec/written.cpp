#include "sim/model/exec/written.hpp"

#include <algorithm>

namespace ringsim {

Written::Written(Int nodes, Int memory_words)
    : memory_words_(memory_words), all_(nodes), groups_(std::ssize(all_.groups())) {
  for (Int node = 0; node < nodes; ++node) all_.add(node);
}

bool Written::everywhere(Words words) const {
  if (words.first >= words.end) return true;
  const auto after = ranges_.upper_bound(words.first);
  return after != ranges_.begin() && std::prev(after)->second >= words.end;
}

bool Written::on(Words words, const NodeSet& nodes) const {
  for (Int address = words.first; address < words.end; ++address) {
    if (everywhere({address, address + 1})) continue;
    for (Int group = 0; group < groups_; ++group) {
      const std::uint64_t written = bits_.empty() ? 0 : bits_[(address * groups_) + group];
      if ((nodes.groups()[group] & ~written) != 0) return false;
    }
  }
  return true;
}

bool Written::on(Int address, Int node) const {
  if (everywhere({address, address + 1})) return true;
  if (bits_.empty()) return false;
  return (bits_[(address * groups_) + (node / NodeSet::group_size)] & NodeSet::bit(node)) != 0;
}

void Written::add(Words words) {
  if (everywhere(words)) return;
  auto next = ranges_.upper_bound(words.first);
  const bool joins = next != ranges_.begin() && std::prev(next)->second >= words.first;
  Int& end = joins ? std::prev(next)->second : ranges_[words.first];
  end = words.end;
  for (; next != ranges_.end() && next->first <= end; next = ranges_.erase(next)) {
    end = std::max(end, next->second);
  }
}

void Written::add(Words words, const NodeSet& nodes) {
  if (everywhere(words)) return;
  bits_.resize(memory_words_ * groups_);
  for (Int address = words.first; address < words.end; ++address) {
    bool complete = true;
    for (Int group = 0; group < groups_; ++group) {
      std::uint64_t& written = bits_[(address * groups_) + group];
      written |= nodes.groups()[group];
      complete = complete && written == all_.groups()[group];
    }
    if (complete) add({address, address + 1});
  }
}

}  // namespace ringsim
