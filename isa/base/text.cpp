#include "isa/base/text.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

namespace ringsim {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

struct Encoding {
  std::size_t unit = 1;  // bytes a code unit
  bool big_endian = false;
};

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = replacement_character;
  const unsigned followers = 1U + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
  constexpr std::array<unsigned, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[followers] | (code >> (6 * followers)));
  for (unsigned i = followers; i-- > 0;) {
    text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  }
}

char32_t unit_at(std::string_view bytes, std::size_t at, Encoding encoding) {
  char32_t code = 0;
  for (std::size_t i = 0; i < encoding.unit; ++i) {
    const std::size_t next = encoding.big_endian ? i : encoding.unit - 1 - i;
    code = (code << 8U) | static_cast<unsigned char>(bytes[at + next]);
  }
  return code;
}

// Without a mark, wide text shows by its start: no unit is zero, and most are ASCII characters.
bool is_written_in(std::string_view bytes, Encoding encoding) {
  const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.unit, 512);
  if (units > 0 && unit_at(bytes, 0, encoding) == 0xFEFF) return true;
  std::size_t ascii = 0;
  for (std::size_t i = 0; i < units; ++i) {
    const char32_t code = unit_at(bytes, i * encoding.unit, encoding);
    if (code == 0) return false;
    if (code < 0x80) ++ascii;
  }
  return 2 * ascii > units;
}

std::string from_wide(std::string_view bytes, Encoding encoding) {
  std::string text;
  text.reserve(bytes.size() / encoding.unit);
  for (std::size_t at = 0; at + encoding.unit <= bytes.size(); at += encoding.unit) {
    char32_t code = unit_at(bytes, at, encoding);
    if (encoding.unit == 2 && code >> 10U == 0xD800U >> 10U && at + 4 <= bytes.size()) {
      const char32_t low = unit_at(bytes, at + 2, encoding);
      if (low >> 10U == 0xDC00U >> 10U) {
        code = 0x10000 + ((code & 0x3FFU) << 10U) + (low & 0x3FFU);
        at += 2;
      }
    }
    append_utf8(text, code);
  }
  if (bytes.size() % encoding.unit != 0) append_utf8(text, replacement_character);
  return text;
}

// The length of the well-formed multi-byte sequence that `bytes` starts with, or 0.
std::size_t utf8_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const unsigned char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0U) != 0x80U) return 0;
    code = (code << 6U) | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code < least[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

char32_t from_windows_1252(unsigned char byte) {
  // Only these 32 differ from Latin-1.
  constexpr std::u16string_view from_0x80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

bool is_ascii(std::string_view bytes) {
  // Fixed blocks without an early exit, which compilers turn into vector code.
  constexpr std::size_t block = 64;
  std::uint8_t seen = 0;
  for (; bytes.size() >= block; bytes.remove_prefix(block)) {
    for (std::size_t i = 0; i < block; ++i) seen |= static_cast<std::uint8_t>(bytes[i]);
  }
  for (const std::uint8_t byte : bytes) seen |= byte;
  return seen < 0x80;
}

std::string from_narrow(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string(bytes);
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto* const end =
        std::find_if(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte >= 0x80; });
    const std::size_t good = end != bytes.begin() ? end - bytes.begin() : utf8_length(bytes);
    text += bytes.substr(0, good);
    if (good == 0) append_utf8(text, from_windows_1252(bytes[0]));
    bytes.remove_prefix(std::max<std::size_t>(good, 1));
  }
  return text;
}

std::string to_utf8(std::string_view bytes) {
  for (const Encoding wide : {Encoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (is_written_in(bytes, wide)) return from_wide(bytes, wide);
  }
  return from_narrow(bytes);
}

// CR LF and a lone CR are line ends. So is CR CR LF, which a Windows program writes when it
// sends CR LF through a text stream.
void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size();) {
    if (text.compare(at, 3, "\r\r\n") == 0) ++at;
    at += text.compare(at, 2, "\r\n") == 0 ? 2 : 1;
    text[kept++] = '\n';
    const std::size_t length = std::min(text.find('\r', at), text.size()) - at;
    std::string::traits_type::move(&text[kept], &text[at], length);
    kept += length;
    at += length;
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::string text = to_utf8(bytes);
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::size_t start = 0;
  while (text.compare(start, mark.size(), mark) == 0) start += mark.size();
  text.erase(0, start);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(text);
  return text;
}

}  // namespace ringsim
