// What a user says about the problem of a run. The problem's file fills in the rest.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

constexpr Int most_extent = Int{1} << 40;  // of a problem's size: as many words as a node can have
constexpr Int most_block_edge = 1024;

// By the parts of a number, less 1.
constexpr std::array<std::string_view, 2> type_names{"real", "complex"};

// The meanings of these two are the problem file's to give.
enum class Mapping : std::uint8_t { block, cyclic, block_cyclic };
constexpr std::array<std::string_view, 3> mapping_names{"block", "cyclic", "block-cyclic"};
enum class Transpose : std::uint8_t { none, a, b };
constexpr std::array<std::string_view, 3> transpose_names{"none", "a", "b"};

inline std::string to_text(Mapping mapping) {
  return std::string(mapping_names[static_cast<std::size_t>(mapping)]);
}
inline std::string to_text(Transpose transpose) {
  return std::string(transpose_names[static_cast<std::size_t>(transpose)]);
}

// An input or an output: by its name, or else by its place among them.
struct ArrayName {
  std::string name;
  int place = 0;

  friend bool operator==(const ArrayName&, const ArrayName&) = default;
};

struct UserArray {
  ArrayName array;
  std::string file;
  std::shared_ptr<const Matrix> matrix;
};

struct Settings {
  std::map<std::string, std::string> parameters;
  std::vector<UserArray> inputs;  // none if they are to be generated
  std::vector<Int> size;          // as typed; none for the default
  std::optional<int> parts;
  std::optional<Int> block;
  Mapping mapping = Mapping::block_cyclic;
  bool restore = false;
  Transpose transpose = Transpose::none;
};

// As a kernel writes it after `tune`, `prefer` or `with`. The error has no place.
Int block_named(const std::string& value, Error::Topic topic = Error::Topic::other);

// Reads N, MxK, MxKxN and so on. The problem decides how many it takes.
std::vector<Int> parse_size(std::string_view text);
std::string size_text(const std::vector<Int>& extents);

// A fault in the options, which has no place in any file.
template <class... Args>
Error option_error(fmt::format_string<Args...> format, Args&&... args) {
  return input_error(format, std::forward<Args>(args)...).about(Error::Topic::option);
}

}  // namespace ringsim
