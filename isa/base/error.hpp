// This folder has the small things that all others use: errors and their places in a file, text
// and spelling, seeded random numbers, and the Host that lends threads.
//
// Error is the one exception that ringsim throws. Its message is complete and meant for the user.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ringsim {

using Int = std::int64_t;

// A place in a text file. Lines and columns count from 1; columns count characters.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
};

class Error : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    input,    // bad usage or a bad file
    fault,    // the running program did something illegal, or reached a limit
    stopped,  // the user interrupted the run
  };

  // What a caller may want to act on. No logic looks at a message's text.
  enum class Topic : std::uint8_t {
    other,
    option,     // the options do not suit the problem; no file is to blame
    argument,   // the numbers that a kernel gives to its layout are refused
    parameter,  // the value of a --param is refused
    unsuited,   // the kernel does not take this machine or this form of its problem
    endless,    // a limit on work is passed, such as that on statements without an instruction
  };

  Error(Kind kind, const std::string& message, std::vector<Location> where = {})
      : std::runtime_error(message), kind(kind), where(std::move(where)) {}

  [[nodiscard]] Error about(Topic subject) const {
    Error error = *this;
    error.topic = subject;
    return error;
  }

  // A line of 0 is the file as a whole.
  [[nodiscard]] Error in_file(std::string_view name, Int line = 0, int column = 0) const {
    Error error = *this;
    error.file = {std::string(name), static_cast<int>(line), column};
    return error;
  }

  // `where`, or else `file`.
  [[nodiscard]] std::vector<Location> places() const {
    return where.empty() && file ? std::vector{*file} : where;
  }

  Kind kind;
  Topic topic = Topic::other;
  // For an error in a kernel: its place, then the macro calls that led there. The message then
  // starts with "file:line:column: error: ".
  std::vector<Location> where;
  // For an error in any other file, or in an option. The message names it in its own way.
  std::optional<Location> file;
  std::string option;
};

template <class... Args>
Error input_error(fmt::format_string<Args...> format, Args&&... args) {
  return {Error::Kind::input, fmt::format(format, std::forward<Args>(args)...)};
}

template <class... Args>
Error fault(fmt::format_string<Args...> format, Args&&... args) {
  return {Error::Kind::fault, fmt::format(format, std::forward<Args>(args)...)};
}

// The candidate that `word` is probably a misspelling of.
std::optional<std::string> closest(std::string_view word, const std::vector<std::string>& known);

// "; did you mean 'x'?", or nothing if no candidate is close.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& known);

// "a, b or c".
std::string listed(const std::vector<std::string>& words, std::string_view last = "or");

}  // namespace ringsim
