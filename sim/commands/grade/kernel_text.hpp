// What a kernel declares and which files it names, found from its text alone. It is not assembled,
// since a start may be broken on purpose, and an answer by mistake.
#pragma once

#include "isa/base/strings.hpp"

namespace ringsim::grading {

// The names or texts that follow this keyword in a kernel or a problem file.
std::vector<std::string> named_by(const std::string& text, std::string_view keyword);
// The files that a kernel includes or calls.
std::vector<std::string> files_used_by(const std::string& kernel);
// The kernel up to and including its `layout` line, which assembles even where the rest does not.
std::string head_of(const std::string& kernel);

std::string with_extension(const std::string& name, const std::string& extension);
// "matmul/systolic.ring" for "systolic.ring". A path that names no built-in kernel stays as it is.
std::string kernel_meant_by(const std::string& path);

}  // namespace ringsim::grading
