// This folder reads and writes users' files. parse_matrix() tells the format from the bytes, and
// hands them to the reader for .npy, Matrix Market, Octave's text or a table (formats.hpp). A
// reader refuses what it cannot be sure of, and notes what it skips. files.hpp has the bytes on
// disk, and packed/ opens archives and MATLAB's files. docs/running.md lists the formats.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/io/files.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

constexpr Int most_matrix_file_bytes = Int{16} << 30;

// The contents decide the format, and `name` is for messages. `notes` gains a line for the user
// about each thing that was skipped or could be read in another way.
Matrix parse_matrix(std::string_view bytes, std::string_view name, std::vector<std::string>& notes,
                    const ShapeCheck& check = {});

// For the start of a long file. Refuses a foreign format, and shows `check` the shape in a header.
void inspect_matrix(std::string_view start, std::string_view name, const ShapeCheck& check);

// Throws unless write_matrix knows the format that the path's extension asks for.
void check_matrix_extension(const std::string& path);

// Writes in the format of the path's extension. The caller commits the file.
void write_matrix(OutputFile& file, const std::string& path, const Matrix& matrix);

}  // namespace ringsim
