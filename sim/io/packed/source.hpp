// What the readers of archives and of MATLAB files share.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/io/reading.hpp"

namespace ringsim::io {

// A file, or something that came out of one.
struct Source {
  std::string name;    // for messages: "all.zip:A.csv"
  std::string wanted;  // what is left of the NAME in FILE:NAME
  std::string bytes;
  bool on_disk = false;  // it is the regular file of its name

  // The place of the wanted member, or of the only one. The source takes its name.
  std::size_t choose(const std::vector<std::string>& members);

  template <class... Args>
  [[nodiscard]] Error error(fmt::format_string<Args...> format, Args&&... args) const {
    return input_error("{}: {}", name, fmt::format(format, std::forward<Args>(args)...))
        .in_file(name);
  }
};

// Makes the source its wanted member. `inspect` sees the start of a long one, and may refuse it.
void unpack(Source& source, const std::function<void(std::string_view start)>& inspect);

Matrix read_matlab(Source& source, std::vector<std::string>& notes, const ShapeCheck& check);

// A function of a shared library, which is opened at its first use and then stays.
void* library_function(const char* library, const char* name);
#define RINGSIM_FUNCTION(library, name) \
  reinterpret_cast<decltype(&(name))>(library_function(library, #name))

}  // namespace ringsim::io
