// What the readers of archives and of MATLAB files share.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/io/packed/folders.hpp"
#include "sim/io/reading.hpp"

namespace ringsim::io {

constexpr std::size_t unpacking_chunk = std::size_t{1} << 16;

// Sees the start of a long file before the rest is unpacked, and may refuse it.
using Inspect = std::function<void(std::string_view start)>;

// A file, or something that came out of one.
struct Source {
  std::string name;    // for messages: "all.zip:A.csv"
  std::string wanted;  // what is left of the NAME in FILE:NAME
  std::string bytes;
  bool on_disk = false;  // it is the regular file of its name

  // The place of the wanted member, or of the only one. The source takes its name.
  std::size_t choose(const std::vector<std::string>& members);
  // Refuses a NAME that is left over when only one array remains.
  void check_nothing_wanted() const;

  // Replaces the bytes by all that `read` puts into its chunk, until it returns a length of 0.
  // `expected` is their number, or 0 if that is not known.
  void gather(const std::function<std::size_t(std::vector<char>& chunk)>& read, Int expected,
              const Inspect& inspect);
  void check_size(Int unpacked) const;
  // `cause` is a library's message, or null.
  [[nodiscard]] Error damaged(const char* cause) const;

  template <class... Args>
  [[nodiscard]] Error error(fmt::format_string<Args...> format, Args&&... args) const {
    return input_error("{}: {}", name, fmt::format(format, std::forward<Args>(args)...))
        .in_file(name);
  }
};

// Each takes off one layer. A compressed file is read to its end, where its checksum is.
void gunzip(Source& source, const Inspect& inspect);
void decompress(Source& source, const Inspect& inspect);   // xz, bzip2 or zstd
void take_member(Source& source, const Inspect& inspect);  // the wanted one of a zip or tar file

// Visits the members of a zip file, but does not open those that are zip files themselves.
void each_zip_member(Source& source, const VisitFile& visit);

// Throws if the data are damaged, and is false if they end before their checksum.
bool confirm_checksum(std::string_view deflated, const Source& source);

// The version that the end of a MATLAB file's header gives. The text before it may say anything.
enum class MatlabVersion : std::uint8_t { none, v5, v73 };
MatlabVersion matlab_version(std::string_view start);

Matrix read_matlab(Source& source, std::vector<std::string>& notes, const ShapeCheck& check);

// A function of a shared library, which is opened at its first use and then stays.
void* library_function(const char* library, const char* name);
#ifdef RINGSIM_LINKED  // a release has the libraries inside it
#define RINGSIM_FUNCTION(library, name) (&(name))
#else
#define RINGSIM_FUNCTION(library, name) \
  reinterpret_cast<decltype(&(name))>(library_function(library, #name))
#endif

}  // namespace ringsim::io
