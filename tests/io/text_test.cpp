#include "isa/base/text.hpp"

#include <rapidcheck.h>

#include <algorithm>

#include "tests/io/support.hpp"

namespace ringsim {
namespace {

template <class Unit>
std::string wide_bytes(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
    }
  }
  return bytes;
}

TEST_CASE("wide text is decoded with or without a mark") {
  const bool big_endian = GENERATE(false, true);
  const std::size_t start = GENERATE(0, 1);
  const std::u16string_view narrow = u"\uFEFFa é€𝄞\r\nbcd";
  const std::u32string_view wide = U"\uFEFFa é€𝄞\r\nbcd";
  CHECK(decode_text(wide_bytes(narrow.substr(start), big_endian)) == "a é€𝄞\nbcd");
  CHECK(decode_text(wide_bytes(wide.substr(start), big_endian)) == "a é€𝄞\nbcd");
}

TEST_CASE("damaged UTF-16 shows as replacement characters") {
  CHECK(decode_text(std::string_view("\xFF\xFE\x00\xD8x\0y", 7)) == "\uFFFDx\uFFFD");
}

TEST_CASE("bytes that are not UTF-8 are Windows-1252") {
  CHECK(decode_text("\xEF\xBB\xBF\xC3\xA9 \xE9 \x80 \x9F") == "é é € Ÿ");
  CHECK(decode_text("\xC0\xAF \xED\xA0\x80 \xE2\x82") == "À¯ í\u00A0€ â‚");
}

TEST_CASE("every kind of line end becomes a line feed") {
  CHECK(decode_text("a\r\nb\rc\nd\r\r\ne\r\rf\r\x1A") == "a\nb\nc\nd\ne\n\nf\n");
  CHECK(decode_text("").empty());
}

TEST_CASE("any bytes give UTF-8 without carriage returns") {
  CHECK(rc::check([](const std::string& bytes) {
    // The padding keeps the second pass from finding a mark or wide text.
    std::string text = "text: " + decode_text(bytes) + ".";
    std::replace(text.begin(), text.end(), '\0', ' ');
    RC_ASSERT(decode_text(text) == text);
  }));
}

}  // namespace
}  // namespace ringsim
