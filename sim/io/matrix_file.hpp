// Matrices in users' files: .npy, Matrix Market, and tables of text. See docs/matrix-files.md.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/io/files.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

constexpr Int most_matrix_file_bytes = Int{16} << 30;

// The contents decide the format. `notes` gains a line for the user about each thing that was
// skipped or could be read in another way.
Matrix read_matrix(const std::string& path, std::vector<std::string>& notes);

// The same for the contents of a file; `name` is for messages.
Matrix parse_matrix(std::string_view bytes, std::string_view name, std::vector<std::string>& notes);

// Throws unless write_matrix knows the format that the path's extension asks for.
void check_matrix_extension(const std::string& path);

// Writes in the format of the path's extension. The caller commits the file.
void write_matrix(OutputFile& file, const std::string& path, const Matrix& matrix);

}  // namespace ringsim
