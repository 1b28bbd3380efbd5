#include "sim/inspect/trace/events.hpp"

#include "isa/base/spelling.hpp"

namespace ringsim {

Window parse_window(std::string_view option, std::string_view text) {
  const auto read = [](std::string_view digits, Int& cycle) {
    if (digits.empty()) return true;
    cycle = as_integer(digits).value_or(-1);
    return cycle >= 0;
  };
  Window window;
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || !read(text.substr(0, colon), window.from) ||
      !read(text.substr(colon + 1), window.to)) {
    throw input_error("{} {}: expected two cycles as FROM:TO, such as 0:60", option, text);
  }
  if (window.from >= window.to) {
    throw input_error("{} {}: FROM must be less than TO, since the window leaves out its end",
                      option, text);
  }
  return window;
}

}  // namespace ringsim
