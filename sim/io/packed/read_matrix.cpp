#include "sim/io/packed/read_matrix.hpp"

#include <filesystem>

#include "sim/io/matrix_file.hpp"
#include "sim/io/packed/source.hpp"

namespace ringsim {
namespace {

#ifdef RINGSIM_LIBARCHIVE
constexpr bool has_libarchive = true;
#else
constexpr bool has_libarchive = false;
#endif
#ifdef RINGSIM_MATIO
constexpr bool has_matio = true;
#else
constexpr bool has_matio = false;
#endif

bool is_packed(std::string_view start) {
  constexpr std::size_t tar_mark = 257;
  for (const std::string_view magic :
       {"\x1F\x8B", "\xFD\x37zXZ", "BZh", "\x28\xB5\x2F\xFD", "PK\x03\x04", "PK\x05\x06"}) {
    if (start.starts_with(magic)) return has_libarchive;
  }
  return has_libarchive && start.size() > tar_mark && start.substr(tar_mark).starts_with("ustar") &&
         io::contains(start.substr(0, tar_mark), '\0');
}

// Version 4 has no mark, but starts with a small 32-bit number.
bool is_matlab(std::string_view start, std::string_view name) {
  const bool old = io::extension_of(name) == ".mat" && io::contains(start.substr(0, 4), '\0');
  return has_matio &&
         (old || start.starts_with("MATLAB 5.0 MAT") || start.starts_with("MATLAB 7.3 MAT"));
}

// A colon is part of the file's name if there is such a file.
io::Source source_named(const std::string& path) {
  std::error_code ignored;
  for (std::size_t end = path.size(); end != std::string::npos && end > 0;
       end = path.rfind(':', end - 1)) {
    const std::string file = path.substr(0, end);
    if (!std::filesystem::exists(file, ignored)) continue;
    return {file,
            path.substr(std::min(end + 1, path.size())),
            {},
            std::filesystem::is_regular_file(file, ignored)};
  }
  return {path, {}, {}};
}

}  // namespace

Matrix read_matrix(const std::string& path, std::vector<std::string>& notes,
                   const ShapeCheck& check) {
  io::Source source = source_named(path);
  const auto inspect = [&](std::string_view start) {
    if (!is_packed(start) && !is_matlab(start, source.name))
      inspect_matrix(start, source.name, check);
  };
  source.bytes = read_file(source.name, most_matrix_file_bytes, inspect);
  if constexpr (has_libarchive) {
    constexpr int deepest = 4;
    for (int depth = 0; is_packed(source.bytes); ++depth) {
      if (depth == deepest)
        throw source.error("it is damaged, or packed more than {} times", depth);
      io::unpack(source, inspect);
      source.on_disk = false;
    }
  }
  if constexpr (has_matio) {
    if (is_matlab(source.bytes, source.name)) return io::read_matlab(source, notes, check);
  }
  if (!source.wanted.empty()) {
    throw source.error("this is its only array, and it is not named {}", io::shown(source.wanted));
  }
  return parse_matrix(source.bytes, source.name, notes, check);
}

}  // namespace ringsim
