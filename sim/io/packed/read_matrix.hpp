// Reads a user's matrix file, which may be compressed, or one of several in an archive.
#pragma once

#include <string>
#include <vector>

#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

// `path` is FILE or FILE:NAME. The rest is as for parse_matrix.
Matrix read_matrix(const std::string& path, std::vector<std::string>& notes,
                   const ShapeCheck& check = {});

}  // namespace ringsim
