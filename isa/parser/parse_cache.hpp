// Keeps parsed files for the many assemblies of one search. Any thread may use it.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "isa/base/source.hpp"

namespace ringsim {

template <class Parsed>
class ParseCache {
 public:
  // What `parse` makes of the last of the files. Positions hold a file's number, so a text is
  // parsed once for each number that it comes under.
  template <class Parse>
  std::shared_ptr<const Parsed> last_of(const Sources& sources, const Parse& parse) {
    constexpr std::size_t most_bytes = 4'000'000;
    std::pair key(static_cast<int>(sources.files.size()) - 1, sources.files.back().text);
    const std::lock_guard lock(mutex_);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    auto parsed = std::make_shared<const Parsed>(parse(key.first));
    bytes_ += key.second.size();
    if (bytes_ <= most_bytes) known_.emplace(std::move(key), parsed);
    return parsed;
  }

 private:
  std::mutex mutex_;
  std::map<std::pair<int, std::string>, std::shared_ptr<const Parsed>> known_;
  std::size_t bytes_ = 0;
};

}  // namespace ringsim
