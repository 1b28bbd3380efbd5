// Catch2 in either major version, and a way to look at error messages.
#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <string>
#include <string_view>

#include "isa/base/error.hpp"

namespace ringsim {

// The message of the Error that `action` throws, or "no error".
template <class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace ringsim

#define CHECK_CONTAINS(text, part)                      \
  do {                                                  \
    const auto whole_text = std::string().append(text); \
    INFO(whole_text);                                   \
    CHECK(whole_text.find(part) != std::string::npos);  \
  } while (false)
