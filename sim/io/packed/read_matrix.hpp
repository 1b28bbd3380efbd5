// This folder reads files that hold other files: compressed ones, archives and MATLAB's. A file's
// first bytes say what it is. One layer after another is taken off in memory, until a plain matrix
// file is left. zlib, libarchive and matio do the unpacking, and are opened only if a file needs
// them. folders.hpp walks through students' folders and zip files with the same means.
#pragma once

#include <string>
#include <vector>

#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

// `path` is FILE or FILE:NAME. The rest is as for parse_matrix.
Matrix read_matrix(const std::string& path, std::vector<std::string>& notes,
                   const ShapeCheck& check = {});

}  // namespace ringsim
