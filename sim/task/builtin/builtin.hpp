// This folder puts the kernels, machines and lessons into the program, so that it needs no files.
// At build time embed.py writes their texts into a C++ table, which is searched by path.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ringsim {

struct BuiltinFile {
  std::string_view path;  // from the project's root, as in "kernels/matmul/cannon.ring"
  std::string_view text;
};

std::vector<BuiltinFile> builtin_files();
std::optional<std::string_view> builtin_text(std::string_view path);

// The names of the files in `folder` that end in `extension`, without either:
// builtin_names("kernels/", ".ring") holds "matmul/cannon".
std::vector<std::string> builtin_names(std::string_view folder, std::string_view extension);

}  // namespace ringsim
