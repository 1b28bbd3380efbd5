// Why a text is not valid JSON, in words for the user who typed it.
#pragma once

#include <string>
#include <string_view>

namespace ringsim {

// The parser stopped after `end` bytes, and its exception says `what`.
std::string json_fault(std::string_view text, std::size_t end, std::string_view what);

}  // namespace ringsim
