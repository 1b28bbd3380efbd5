// The reader of each matrix format. matrix_file.cpp chooses among them.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "sim/io/binary_number.hpp"
#include "sim/io/reading.hpp"

namespace ringsim::io {

constexpr std::string_view npy_magic = "\x93NUMPY";
Matrix parse_npy(std::string_view bytes, const Reading& reading);
Matrix npy_outline(std::string_view start, const Reading& reading);
// Reads a file a piece at a time, if it is a sound .npy file of the usual kind.
std::optional<Matrix> stream_npy(const std::string& path, const Reading& reading);

// Binary numbers of one type, as a .npy or a MATLAB file holds them.
struct BinaryArray {
  BinaryType type;
  std::array<const char*, 2> first{};  // of the real parts and of the imaginary ones
  std::size_t pitch = 0;               // in bytes, from one entry to the next
  bool by_column = false;
};
// Sets an entry of the matrix to the array's entry at `place`, or all entries.
void set_entry(Matrix& matrix, Int row, Int column, const BinaryArray& array, Int place,
               const Reading& reading);
void set_entries(Matrix& matrix, const BinaryArray& array, const Reading& reading);
// Whether the type is the host's float or double.
bool is_native(const BinaryType& type);
// Takes such numbers from one after another. It fails if binary32 cannot hold one of them.
bool copy_numbers(std::span<float> to, const char* from, const BinaryType& type);

// These take decoded text. They keep so many remarks, in case one names the columns.
constexpr std::size_t most_remarks = 10'000;

bool is_matrix_market(std::string_view text);
// Without a banner, the text must be coordinates.
Matrix parse_matrix_market(std::string_view text, const Reading& reading);
Matrix matrix_market_outline(std::string_view start, const Reading& reading);

bool is_octave_text(std::string_view text);
Matrix parse_octave_text(std::string_view text, const Reading& reading);

Matrix parse_table(std::string_view text, const Reading& reading);

}  // namespace ringsim::io
