// What to say to someone who writes a kernel with the habits of another language.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ringsim {

// For a statement that starts with a word such as `while`, if the word is one of those.
std::optional<std::string> foreign_loop(std::string_view word);

// For an instruction that other machines have, such as `div`: what does its job here.
std::optional<std::string> foreign_instruction(std::string_view word);

// For `name = ...`, where `name` is a register. `operation` is + - * or /, or else empty.
std::string register_assignment(std::string_view name, std::string_view operation);

}  // namespace ringsim
