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
constexpr std::string_view from_r = "in R, save the matrix with write.csv";
// Archives and MATLAB's files come here only where the libraries for them are missing.
constexpr std::array<ForeignFormat, 16> foreign_formats{{
    {"PK\x03\x04", "a zip archive, such as .xlsx, .ods or .npz",
     "save the sheet as CSV, or the array with numpy.save"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook", "save the sheet as CSV"},
    {{"X\n\0\0", 4}, "an R object (.rds)", from_r},
    {"RDX3\nX", "an R workspace (.RData)", from_r},
    {"\x1F\x8B", "compressed with gzip", unpack},
    {"BZh9", "compressed with bzip2", unpack},
    {"\xFD\x37zXZ", "compressed with xz", unpack},
    {"\x28\xB5\x2F\xFD", "compressed with zstd", unpack},
    {"MATLAB 5.0 MAT", "a MATLAB .mat file", "save the matrix with writematrix"},
    {"MATLAB 7.0 MAT", "a MATLAB .mat file", "save the matrix with writematrix"},
    {"MATLAB 7.3 MAT", "a MATLAB .mat file", "save the matrix with writematrix"},
    {"Octave-1-", "a binary Octave file", "save the matrix with save -text"},
    {"\x89HDF", "an HDF5 file", save_as_csv},
    {"PAR1\x15", "a Parquet file", save_as_csv},
    {"\x80\x04\x95", "a Python pickle", "save the array with numpy.save"},
    {"%PDF-", "a PDF document", save_as_csv},
}};

// Its third line starts with a type such as RUA, and its fourth has Fortran formats.
bool is_harwell_boeing(std::string_view text) {
  io::LineReader lines(text);
  auto line = lines.next();
  while (line && line->number < 3) line = lines.next();
  const auto formats = lines.next();
  if (!formats || !trimmed(formats->text).starts_with('(')) return false;
  const std::string type = lower_case(io::take_word(line->text));
  return type.size() == 3 && contains("rcpiq", type[0]) && contains("suhzr", type[1]) &&
         contains("ae", type[2]);
}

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
  if (is_harwell_boeing(text)) {
    throw reading.error(
        "this is a Harwell-Boeing or Rutherford-Boeing file; download the matrix in Matrix Market "
        "format, or convert it with scipy.io.mmwrite('A.mtx', scipy.io.hb_read(FILE))");
  }
  return text;
}

}  // namespace

Matrix parse_matrix(std::string_view bytes, std::string_view name, std::vector<std::string>& notes,
                    const ShapeCheck& check) {
  const io::Reading reading(name, notes, check);
  if (bytes.starts_with(io::npy_magic)) return io::parse_npy(bytes, reading);
  const std::string text = text_of(bytes, reading);
  if (io::is_matrix_market(text)) return io::parse_matrix_market(text, reading);
  if (io::is_octave_text(text)) return io::parse_octave_text(text, reading);
  const std::string extension = io::extension_of(name);
  if (extension == ".mtx") return io::parse_matrix_market(text, reading);
  if (extension == ".npy") {
    throw reading.error("this is not a .npy file; save it with numpy.save, or name a table .csv");
  }
  return io::parse_table(text, reading);
}

void inspect_matrix(std::string_view start, std::string_view name, const ShapeCheck& check) {
  std::vector<std::string> notes;
  const io::Reading reading(name, notes);
  const bool npy = start.starts_with(io::npy_magic);
  std::string text = npy ? "" : text_of(start, reading);
  text.erase(text.rfind('\n') + 1);
  if (!check || !(npy || io::is_matrix_market(text))) return;
  Matrix outline;
  try {
    outline = npy ? io::npy_outline(start, reading) : io::matrix_market_outline(text, reading);
  } catch (const Error&) {
    return;  // the header may go on; if it is bad, the whole file shows that too
  }
  check(outline);
}

}  // namespace ringsim
