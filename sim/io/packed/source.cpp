#include "sim/io/packed/source.hpp"

#include <dlfcn.h>

#include <filesystem>

namespace ringsim::io {
namespace {

std::string members_text(const std::vector<std::string>& members) {
  constexpr std::size_t most = 20;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(most, members.size()); ++i) {
    const std::string& name = members[i];
    names.push_back(shown(name.ends_with(".npy") ? name.substr(0, name.size() - 4) : name));
  }
  if (members.size() > most) names.push_back(fmt::format("{} more", members.size() - most));
  return listed(names, "and");
}

}  // namespace

std::size_t Source::choose(const std::vector<std::string>& members) {
  if (members.empty()) throw error("there is no array of numbers in it");
  const std::string first = wanted.substr(0, wanted.find(':'));
  std::vector<std::size_t> whole, short_form;  // without its folder, and without its extension
  for (std::size_t i = 0; i < members.size() && !first.empty(); ++i) {
    const std::filesystem::path path = members[i];
    if (members[i] == first) whole.push_back(i);
    if (path.filename() == first || path.stem() == first) short_form.push_back(i);
  }
  const std::vector<std::size_t>& found = whole.empty() ? short_form : whole;
  if (found.size() == 1) {
    wanted.erase(0, first.size() + 1);
  } else if (members.size() > 1 && first.empty()) {
    throw error("it holds {}; pick one as {}:NAME", members_text(members), name);
  } else if (members.size() > 1) {
    throw error("{} is named {}; it holds {}", found.empty() ? "nothing" : "more than one",
                shown(first), members_text(members));
  }
  const std::size_t place = found.size() == 1 ? found[0] : 0;
  name += ":";
  for (const unsigned char c : members[place]) name += c < ' ' ? '?' : static_cast<char>(c);
  return place;
}

void* library_function(const char* library, const char* name) {
  void* handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
  void* function = handle == nullptr ? nullptr : dlsym(handle, name);
  if (function == nullptr) throw input_error("this file needs a library: {}", dlerror());
  return function;
}

}  // namespace ringsim::io
