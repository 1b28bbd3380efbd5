// Reads tokens, and the expressions that they form.
#pragma once

#include <string_view>
#include <vector>

#include "isa/parser/lexer.hpp"
#include "isa/parser/syntax.hpp"

namespace ringsim {

class ExpressionParser {
 public:
  // A kernel's index takes a row or a range of rows. A formula takes an entry by all its indices.
  enum class Dialect : std::uint8_t { kernel, formula };

  ExpressionParser(const Sources& sources, int file, int call, Dialect dialect = Dialect::kernel);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  Token take();
  // `word` is a symbol, or a keyword in any letter case.
  [[nodiscard]] bool sees(std::string_view word, std::size_t ahead = 0) const;
  bool accept(std::string_view word);
  void expect(std::string_view word);

  Syntax name();
  std::vector<Syntax> names();  // separated by commas; there may be none
  Syntax expression();
  Syntax expression_or_range();
  std::vector<Syntax> expressions();  // separated by commas

  [[noreturn]] void fail(Position position, std::string_view message) const;
  [[noreturn]] void unexpected(std::string_view wanted) const;
  // What follows `def NAME`, in a kernel or a problem file: (a, b) = VALUE.
  Syntax definition(Position position, const std::string& name);

 private:
  void nest();
  [[nodiscard]] bool sees_function() const;
  Syntax function();
  Syntax operation(int level);
  Syntax power();
  Syntax postfix();
  Syntax entry_of(Syntax array);
  Syntax row_of(Syntax array);
  std::vector<Syntax> arguments();
  Syntax primary();
  Syntax number();
  Syntax list();

  const Sources& sources_;
  int call_;
  Dialect dialect_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace ringsim
