// The list of built-in kernels, libraries and machines.
#pragma once

#include <string>

namespace ringsim {

std::string catalog_text();
std::string catalog_json();
std::string catalog_csv();

}  // namespace ringsim
