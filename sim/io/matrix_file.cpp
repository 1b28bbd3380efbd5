#include "sim/io/matrix_file.hpp"

#include <array>

#include "isa/base/text.hpp"
#include "sim/io/formats.hpp"
#include "sim/io/host_memory.hpp"

namespace ringsim {
namespace {

struct ForeignFormat {
  std::string_view magic, what, remedy;
};

constexpr std::string_view unpack = "unpack it first";
constexpr std::string_view save_as_csv = "save the matrix as CSV";
constexpr std::array<ForeignFormat, 13> foreign_formats{{
    {"PK\x03\x04", "a zip archive, such as .xlsx, .ods or .npz",
     "save the sheet as CSV, or the array with numpy.save"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook", "save the sheet as CSV"},
    {"\x1F\x8B", "compressed with gzip", "unpack it first, or in R use write.csv"},
    {"BZh9", "compressed with bzip2", unpack},
    {"\xFD\x37zXZ", "compressed with xz", unpack},
    {"\x28\xB5\x2F\xFD", "compressed with zstd", unpack},
    {"MATLAB 5.0 MAT", "a MATLAB .mat file", "save the matrix with writematrix"},
    {"MATLAB 7.3 MAT", "a MATLAB .mat file", "save the matrix with writematrix"},
    {"Octave-1-", "a binary Octave file", "save the matrix with save -text"},
    {"\x89HDF", "an HDF5 file", save_as_csv},
    {"PAR1\x15", "a Parquet file", save_as_csv},
    {"\x80\x04\x95", "a Python pickle", "save the array with numpy.save"},
    {"%PDF-", "a PDF document", save_as_csv},
}};

std::string text_of(std::string_view bytes, const io::Reading& reading) {
  for (const auto& [magic, what, remedy] : foreign_formats) {
    if (bytes.starts_with(magic)) throw reading.error("this file is {}; {}", what, remedy);
  }
  reading.require_memory(static_cast<Int>(bytes.size()));
  std::string text = decode_text(bytes);
  if (text.find('\0') != std::string::npos) {
    throw reading.error(
        "this file is neither text nor .npy; raw binary and unformatted Fortran files do not say "
        "their type and shape, so save the matrix as .npy, Matrix Market or CSV");
  }
  return text;
}

}  // namespace

Matrix parse_matrix(std::string_view bytes, std::string_view name,
                    std::vector<std::string>& notes) {
  const io::Reading reading(name, notes);
  if (bytes.starts_with(io::npy_magic)) return io::parse_npy(bytes, reading);
  const std::string text = text_of(bytes, reading);
  if (io::is_matrix_market(text)) return io::parse_matrix_market(text, reading);
  if (io::is_octave_text(text)) return io::parse_octave_text(text, reading);
  // Read as a table, the indices of a Matrix Market file would pass for entries.
  const std::string extension = io::extension_of(name);
  if (extension == ".mtx") {
    throw reading.error_at(1,
                           "a Matrix Market file starts with a line such as '%%MatrixMarket matrix "
                           "coordinate real general'; name a plain table .txt or .csv");
  }
  if (extension == ".npy") {
    throw reading.error("this is not a .npy file; save it with numpy.save, or name a table .csv");
  }
  return io::parse_table(text, reading);
}

Matrix read_matrix(const std::string& path, std::vector<std::string>& notes) {
  const auto refuse_foreign = [&](std::string_view start) {
    if (!start.starts_with(io::npy_magic)) text_of(start, io::Reading(path, notes));
  };
  return parse_matrix(read_file(path, most_matrix_file_bytes, refuse_foreign), path, notes);
}

}  // namespace ringsim
