// Writes matrices. Text has the fewest digits that give the same binary32 back.
#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>

#include "sim/io/formats.hpp"
#include "sim/io/matrix_file.hpp"

namespace ringsim {
namespace {

void append_number(std::string& text, float value) {
  std::array<char, 32> digits{};
  char* end = std::to_chars(digits.begin(), digits.end(), value).ptr;
  // Most programs read a double and then narrow it. In rare cases, such as 7.038531e-26, the two
  // roundings lead to a neighbour, so those get more digits.
  const double wide = as_decimal({digits.data(), end}).value_or(value);
  if (static_cast<float>(wide) != value) {
    end = std::to_chars(digits.begin(), digits.end(), double{value}).ptr;
  }
  text.append(digits.begin(), end);
}

void write_npy(OutputFile& file, const Matrix& matrix) {
  std::string shape;
  for (const Int axis :
       matrix.axes.empty() ? std::vector{matrix.rows, matrix.columns} : matrix.axes) {
    shape += fmt::format("{}{}", shape.empty() ? "" : ", ", axis);
  }
  std::string header = fmt::format("{{'descr': '{}{}', 'fortran_order': False, 'shape': ({}), }}",
                                   std::endian::native == std::endian::big ? '>' : '<',
                                   matrix.parts == 2 ? "c8" : "f4", shape);
  // The data start on a multiple of 64 bytes; ten come before the header.
  constexpr char header_bytes = 128 - 10;
  header.resize(header_bytes - 1, ' ');
  file.write(io::npy_magic);
  file.write(std::string{1, 0, header_bytes, 0} + header + '\n');
  file.write(
      {reinterpret_cast<const char*>(matrix.values.data()), matrix.values.size() * sizeof(float)});
}

void write_matrix_market(OutputFile& file, const Matrix& matrix) {
  file.write(fmt::format("%%MatrixMarket matrix array {} general\n{} {}\n",
                         matrix.parts == 2 ? "complex" : "real", matrix.rows, matrix.columns));
  std::string text;
  for (Int column = 0; column < matrix.columns; ++column) {
    text.clear();
    for (Int row = 0; row < matrix.rows; ++row) {
      for (int part = 0; part < matrix.parts; ++part) {
        append_number(text, matrix.at(row, column, part));
        text += part + 1 < matrix.parts ? ' ' : '\n';
      }
    }
    file.write(text);
  }
}

void write_table(OutputFile& file, const Matrix& matrix, char separator) {
  std::string text;
  for (Int row = 0; row < matrix.rows; ++row) {
    text.clear();
    for (Int column = 0; column < matrix.columns; ++column) {
      const std::size_t start = text.size();
      append_number(text, matrix.at(row, column));
      // Without their points, 0,1,2 could be taken for a header and 1,5 for a decimal comma.
      if (matrix.parts == 1 && text.find_first_of(".e", start) == std::string::npos) text += ".0";
      if (matrix.parts == 2) {
        if (!std::signbit(matrix.at(row, column, 1))) text += '+';
        append_number(text, matrix.at(row, column, 1));
        text += 'j';
      }
      text += column + 1 < matrix.columns ? separator : '\n';
    }
    file.write(text);
  }
}

}  // namespace

void check_matrix_extension(const std::string& path) {
  if (path.starts_with("/dev/") && io::extension_of(path).empty()) return;  // which gets text
  const std::vector<std::string> known{".npy", ".mtx", ".csv", ".tsv", ".txt", ".dat"};
  if (contains(known, io::extension_of(path))) return;
  throw input_error("cannot tell which format to give '{}'; end its name in {}", path,
                    listed(known));
}

void write_matrix(OutputFile& file, const std::string& path, const Matrix& matrix) {
  check_matrix_extension(path);
  const std::string extension = io::extension_of(path);
  if (extension == ".npy") {
    write_npy(file, matrix);
  } else if (extension == ".mtx") {
    write_matrix_market(file, matrix);
  } else if (extension == ".csv") {
    write_table(file, matrix, ',');
  } else {
    write_table(file, matrix, extension == ".tsv" ? '\t' : ' ');
  }
}

}  // namespace ringsim
