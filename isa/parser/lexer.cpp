#include "isa/parser/lexer.hpp"

#include <algorithm>
#include <array>

#include "isa/base/spelling.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

class Lexer {
 public:
  Lexer(const Sources& sources, int file, int call)
      : sources_(sources), rest_(sources.files[file].text), at_{file, 1, 1}, call_(call) {}

  std::vector<Token> run() {
    while (!rest_.empty()) scan();
    if (!open_.empty()) fail(open_.back().position, "this bracket is never closed");
    tokens_.push_back({Token::Kind::line_end, "", at_});
    tokens_.push_back({Token::Kind::file_end, "", at_});
    return std::move(tokens_);
  }

 private:
  [[noreturn]] void fail(Position position, std::string_view message) const {
    throw located(sources_, {position, call_}, Error::Kind::input, message);
  }

  [[nodiscard]] char peek(std::size_t ahead) const {
    return ahead < rest_.size() ? rest_[ahead] : '\n';
  }

  void skip(std::size_t bytes) {
    const std::string_view skipped = rest_.substr(0, bytes);
    for (const char c : skipped) at_.column += continues_character(c) ? 0 : 1;
    rest_.remove_prefix(skipped.size());
  }

  void take(Token::Kind kind, std::size_t bytes) {
    if (bytes > most_name_length) {
      fail(at_, fmt::format("a name or a number may have {} characters", most_name_length));
    }
    tokens_.push_back({kind, std::string(rest_.substr(0, bytes)), at_});
    skip(bytes);
  }

  void scan() {
    constexpr std::string_view no_break_space = "\xC2\xA0";
    const char c = rest_.front();
    if (c == '\n') return end_line();
    if (c == ' ' || c == '\t' || c == '\r' || c == '\f') return skip(1);
    if (rest_.starts_with(no_break_space)) return skip(no_break_space.size());
    if (c == '#') return skip(rest_.find('\n'));
    if (c == '"') return scan_text();
    if (is_digit(c)) return scan_number();
    if (!is_letter(c)) return scan_symbol();
    std::size_t length = 1;
    while (is_letter(peek(length)) || is_digit(peek(length))) ++length;
    take(Token::Kind::name, length);
  }

  void end_line() {
    const auto unfinished = [](const Token& last) {
      if (last.kind == Token::Kind::symbol) return last.text != ")" && last.text != "]";
      const std::string word = lower_case(last.text);
      return last.kind == Token::Kind::name && (word == "and" || word == "or");
    };
    if (open_.empty() && !tokens_.empty() && !unfinished(tokens_.back())) {
      tokens_.push_back({Token::Kind::line_end, "", at_});
    }
    rest_.remove_prefix(1);
    at_ = {at_.file, at_.line + 1, 1};
  }

  void scan_text() {
    const std::size_t end = rest_.find_first_of("\"\n", 1);
    if (peek(end) != '"') fail(at_, "this text has no closing quote");
    if (end - 1 > most_text_bytes) {
      fail(at_, fmt::format("a text may have {} bytes", most_text_bytes));
    }
    tokens_.push_back({Token::Kind::text, std::string(rest_.substr(1, end - 1)), at_});
    skip(end + 1);
  }

  void scan_number() {
    std::size_t length = 0;
    const auto digits_after = [&](std::size_t marks) {
      if (!is_digit(peek(length + marks))) return;
      for (length += marks; is_digit(peek(length));) ++length;
    };
    digits_after(0);
    const std::size_t whole = length;
    if (peek(length) == '.') digits_after(1);
    if (peek(length) == 'e' || peek(length) == 'E') {
      digits_after(peek(length + 1) == '-' || peek(length + 1) == '+' ? 2 : 1);
    }
    if (is_letter(peek(length))) fail(at_, "a number runs into a name; is an operator missing?");
    take(length == whole ? Token::Kind::integer : Token::Kind::decimal, length);
  }

  void scan_symbol() {
    constexpr std::array pairs{"..", "=>", "==", "!=", "<=", ">="};
    const char c = rest_.front();
    if (rest_.starts_with("//") || c == ';') fail(at_, "a comment starts with '#'");
    if (std::find(pairs.begin(), pairs.end(), rest_.substr(0, 2)) != pairs.end()) {
      return take(Token::Kind::symbol, 2);
    }
    if (std::string_view("+-*/%^<>=?:,()[]").find(c) == std::string_view::npos) {
      std::size_t length = 1;
      while (continues_character(peek(length))) ++length;
      if (static_cast<unsigned char>(c) < ' ') {
        fail(at_, "unexpected control character; is this a text file?");
      }
      const char* advice =
          length > 1
              ? R"(; outside texts and comments, type only the plain signs, such as - * and ")"
          : rest_.starts_with("{\\rtf") ? "; this file is rich text, so save it as plain text"
                                        : "";
      fail(at_, fmt::format("unexpected character '{}'{}", rest_.substr(0, length), advice));
    }
    take(Token::Kind::symbol, 1);
    if (c == '(' || c == '[') open_.push_back(tokens_.back());
    if ((c == ')' || c == ']') && !open_.empty()) open_.pop_back();
  }

  const Sources& sources_;
  std::string_view rest_;
  Position at_;
  int call_;
  std::vector<Token> tokens_;
  std::vector<Token> open_;
};

}  // namespace

std::vector<Token> tokenize(const Sources& sources, int file, int call) {
  return Lexer(sources, file, call).run();
}

}  // namespace ringsim
