#include "sim/io/packed/read_matrix.hpp"

#include <filesystem>

#include "sim/io/formats.hpp"
#include "sim/io/matrix_file.hpp"
#include "sim/io/packed/source.hpp"

namespace ringsim {
namespace {

#ifdef RINGSIM_MATIO
constexpr bool has_matio = true;
#else
constexpr bool has_matio = false;
#endif

using Unpacker = void (*)(io::Source&, const io::Inspect&);

// What takes the outer layer off a file that starts so, if it has one and the library is there.
Unpacker unpacker_for([[maybe_unused]] std::string_view start) {
#ifdef RINGSIM_ZLIB
  if (start.starts_with("\x1F\x8B")) return io::gunzip;
#endif
#ifdef RINGSIM_LIBARCHIVE
  constexpr std::size_t tar_mark = 257;
  const bool tar = start.size() > tar_mark && start.substr(tar_mark).starts_with("ustar") &&
                   contains(start.substr(0, tar_mark), '\0');
  if (tar || start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06")) {
    return io::take_member;
  }
  for (const std::string_view magic : {"\xFD\x37zXZ", "BZh", "\x28\xB5\x2F\xFD"}) {
    if (start.starts_with(magic)) return io::decompress;
  }
#endif
  return nullptr;
}

// Version 4 has no mark, but starts with a small 32-bit number.
bool is_matlab(std::string_view start, std::string_view name) {
  const bool old = io::extension_of(name) == ".mat" && contains(start.substr(0, 4), '\0');
  return has_matio && (old || io::matlab_version(start) != io::MatlabVersion::none ||
                       start.starts_with("MATLAB 5.0 MAT") || start.starts_with("MATLAB 7.3 MAT"));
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
  if (source.on_disk && source.wanted.empty()) {
    if (auto matrix = io::stream_npy(path, {path, notes, check})) return *std::move(matrix);
  }
  const auto inspect = [&](std::string_view start) {
    if (unpacker_for(start) != nullptr || is_matlab(start, source.name)) return;
    inspect_matrix(start, source.name, check);
  };
  source.bytes = read_file(source.name, most_matrix_file_bytes, inspect);
  constexpr int deepest = 8;
  for (int depth = 0; const Unpacker unpack = unpacker_for(source.bytes); ++depth) {
    if (depth == deepest) throw source.error("it is damaged, or packed more than {} times", depth);
    unpack(source, inspect);
  }
  if constexpr (has_matio) {
    if (is_matlab(source.bytes, source.name)) return io::read_matlab(source, notes, check);
  }
  source.check_nothing_wanted();
  return parse_matrix(source.bytes, source.name, notes, check);
}

}  // namespace ringsim
