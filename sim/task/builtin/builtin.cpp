#include "sim/task/builtin/builtin.hpp"

namespace ringsim {

std::optional<std::string_view> builtin_text(std::string_view path) {
  for (const BuiltinFile& file : builtin_files()) {
    if (file.path == path) return file.text;
  }
  return std::nullopt;
}

std::vector<std::string> builtin_names(std::string_view folder, std::string_view extension) {
  std::vector<std::string> names;
  for (const BuiltinFile& file : builtin_files()) {
    std::string_view name = file.path;
    if (!name.starts_with(folder) || !name.ends_with(extension)) continue;
    name.remove_prefix(folder.size());
    name.remove_suffix(extension.size());
    names.emplace_back(name);
  }
  return names;
}

}  // namespace ringsim
