// Reads NumPy's .npy format, versions 1 to 3, with every numeric type.
#include <algorithm>
#include <array>
#include <fstream>

#include "isa/base/text.hpp"
#include "sim/io/binary_number.hpp"
#include "sim/io/formats.hpp"

namespace ringsim::io {
namespace {

// Removes everything before the data from `bytes`, and returns the header's Python dictionary.
std::string take_npy_header(std::string_view& bytes, const Reading& reading) {
  const auto take_bytes = [&](std::size_t count) {
    if (bytes.size() < count) throw reading.error("the file ends inside its .npy header");
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
  };
  take_bytes(npy_magic.size());
  const int version = static_cast<unsigned char>(take_bytes(2)[0]);
  if (version < 1 || version > 3) {
    throw reading.error(".npy version {} is unknown; versions 1 to 3 are read", version);
  }
  return decode_text(take_bytes(unsigned_from(take_bytes(version == 1 ? 2 : 4), false)));
}

Error damaged_npy(std::string_view key, const Reading& reading) {
  return reading.error("the .npy header has no valid '{}'; save the file again with numpy.save",
                       key);
}

// The dictionary from the start of a key's value on.
std::string_view npy_value(std::string_view header, std::string_view key, const Reading& reading) {
  const std::size_t at =
      std::min(header.find(fmt::format("'{}'", key)), header.find(fmt::format("\"{}\"", key)));
  const std::size_t colon = header.find(':', at);
  if (colon == std::string_view::npos) throw damaged_npy(key, reading);
  return trimmed(header.substr(colon + 1));
}

// The type of a real number or of one part of a complex one, and the number of parts.
std::pair<BinaryType, int> npy_type(std::string_view header, const Reading& reading) {
  std::string_view name = npy_value(header, "descr", reading);
  if (name.starts_with('[')) {
    throw reading.error("the array has named fields; save a plain array of numbers");
  }
  if (name.empty() || !contains("'\"", name[0])) throw damaged_npy("descr", reading);
  name = name.substr(1, name.find(name[0], 1) - 1);
  const bool ordered = !name.empty() && contains("<>|=", name[0]);
  const std::string_view code = name.substr(ordered ? 1 : 0);
  constexpr std::array known{"b1", "i1", "i2", "i4",  "i8",  "u1", "u2",  "u4",  "u8",
                             "f2", "f4", "f8", "f12", "f16", "c8", "c16", "c24", "c32"};
  if (std::find(known.begin(), known.end(), code) == known.end()) {
    throw reading.error("the array's type {} is not a numeric one; convert it with astype(float)",
                        shown(name));
  }
  const int parts = code[0] == 'c' ? 2 : 1;
  const auto bytes = static_cast<std::size_t>(whole_number(code.substr(1)).value_or(0) / parts);
  return {{parts == 2 ? 'f' : code[0], bytes, name[0] == '>'}, parts};
}

std::vector<Int> npy_shape(std::string_view header, const Reading& reading) {
  const std::string_view value = npy_value(header, "shape", reading);
  if (!value.starts_with('(') || !contains(value, ')')) throw damaged_npy("shape", reading);
  const std::string_view tuple = value.substr(0, value.find(')') + 1);
  std::vector<Int> axes;
  for (std::string_view rest = tuple.substr(1); trimmed(rest) != ")" && !rest.empty();) {
    const std::size_t end = rest.find_first_of(",)");
    std::string_view digits = trimmed(rest.substr(0, end));
    if (digits.ends_with('L')) digits.remove_suffix(1);  // Python 2
    const auto length = whole_number(digits);
    if (!length) throw damaged_npy("shape", reading);
    axes.push_back(*length);
    rest.remove_prefix(end + 1);
  }
  return axes;
}

}  // namespace

Matrix npy_outline(std::string_view start, const Reading& reading) {
  const std::string header = take_npy_header(start, reading);
  const int parts = npy_type(header, reading).second;
  return reading.outline(npy_shape(header, reading), parts);
}

// The file's bytes then need no memory beside the matrix. Whatever is odd is left to parse_npy.
std::optional<Matrix> stream_npy(const std::string& path, const Reading& reading) {
  constexpr Int piece_bytes = 1 << 17;
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const Int size = file.tellg();
  std::string piece(piece_bytes, 0);
  if (!file.seekg(0).read(piece.data(), piece_bytes) || !piece.starts_with(npy_magic)) return {};
  std::string_view data = piece;
  BinaryType type;
  Matrix outline;
  try {
    const std::string header = take_npy_header(data, reading);
    if (!npy_value(header, "fortran_order", reading).starts_with("False")) return {};
    type = npy_type(header, reading).first;
    outline = npy_outline(piece, reading);
  } catch (const Error&) {
    return {};
  }
  const Int start = piece_bytes - std::ssize(data);
  const auto bytes = static_cast<Int>(type.bytes);
  const Int count = outline.rows * outline.columns * outline.parts;
  if (!is_native(type) || size != start + (count * bytes)) return {};

  Matrix matrix = reading.allocate(outline);
  file.seekg(start);
  for (Int at = 0; at < count; at += piece_bytes / bytes) {
    const Int length = std::min(piece_bytes / bytes, count - at);
    if (!file.read(piece.data(), length * bytes) ||
        !copy_numbers(std::span(matrix.values).subspan(at, length), piece.data(), type)) {
      return {};
    }
  }
  return matrix;
}

Matrix parse_npy(std::string_view bytes, const Reading& reading) {
  const std::string header = take_npy_header(bytes, reading);
  auto [type, parts] = npy_type(header, reading);
  const Matrix outline = reading.outline(npy_shape(header, reading), parts);
  const std::string_view order = npy_value(header, "fortran_order", reading);
  const bool by_column = order.starts_with("True");
  if (!by_column && !order.starts_with("False")) throw damaged_npy("fortran_order", reading);

  const std::size_t needed = outline.rows * outline.columns * parts * type.bytes;
  if (bytes.size() > needed && bytes.substr(needed).starts_with(npy_magic)) {
    throw reading.error("the file holds several arrays; save each in a file of its own");
  }
  if (bytes.size() != needed) {
    throw reading.error("a {}x{} array of this type takes {} bytes, but the file has {}; it is {}",
                        outline.rows, outline.columns, needed, bytes.size(),
                        bytes.size() < needed ? "cut short" : "damaged");
  }

  if (type.bytes > 8) {
    const auto form = long_double_form(bytes, type);
    if (!form) {
      throw reading.error(
          "the long doubles are in an unknown form; convert them with astype(float)");
    }
    type.long_double = *form;
  }

  Matrix matrix = reading.allocate(outline);
  const char* data = bytes.data();
  set_entries(matrix, {type, {data, data + type.bytes}, parts * type.bytes, by_column}, reading);
  return matrix;
}

}  // namespace ringsim::io
