#include "isa/parser/expression_parser.hpp"

#include <algorithm>
#include <limits>

#include "isa/base/spelling.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

// How tightly operators bind, from loose to tight.
enum Level : std::uint8_t { either, both, negation, comparison, sum, product, sign };

int binary_level(const Token& token) {
  if (token.kind != Token::Kind::symbol && token.kind != Token::Kind::name) return -1;
  const std::string word = lower_case(token.text);
  if (word == "or") return either;
  if (word == "and") return both;
  if (word == "+" || word == "-") return sum;
  if (word == "*" || word == "/" || word == "%") return product;
  const auto comparisons = {"==", "!=", "<", "<=", ">", ">="};
  return std::count(comparisons.begin(), comparisons.end(), word) > 0 ? comparison : -1;
}

template <class... Parts>
Syntax joined(Syntax::Kind kind, Position position, std::string text, Parts... parts) {
  Syntax syntax{kind, position, std::move(text), {}};
  (syntax.parts.push_back(std::move(parts)), ...);
  return syntax;
}

}  // namespace

ExpressionParser::ExpressionParser(const Sources& sources, int file, int call, Dialect dialect)
    : sources_(sources), call_(call), dialect_(dialect), tokens_(tokenize(sources, file, call)) {}

const Token& ExpressionParser::peek(std::size_t ahead) const {
  return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

Token ExpressionParser::take() {
  Token token = peek();
  ++next_;
  return token;
}

bool ExpressionParser::sees(std::string_view word, std::size_t ahead) const {
  const Token& token = peek(ahead);
  return token.kind != Token::Kind::text && token.text.size() == word.size() &&
         lower_case(token.text) == word;
}

bool ExpressionParser::accept(std::string_view word) {
  if (!sees(word)) return false;
  ++next_;
  return true;
}

void ExpressionParser::expect(std::string_view word) {
  if (!accept(word)) unexpected(fmt::format("'{}'", word));
}

void ExpressionParser::fail(Position position, std::string_view message) const {
  throw located(sources_, {position, call_}, Error::Kind::input, message);
}

void ExpressionParser::unexpected(std::string_view wanted) const {
  const Token& token = peek();
  const bool ended = token.kind == Token::Kind::line_end || token.kind == Token::Kind::file_end;
  fail(token.position, fmt::format("expected {}, found {}", wanted,
                                   ended ? "the end of the line" : "'" + token.text + "'"));
}

// Each level of the tree counts, since later passes recurse through all of them.
void ExpressionParser::nest() {
  if (++depth_ <= most_nesting) return;
  fail(peek().position,
       fmt::format("an expression may nest {} deep; name a part of it with 'let'", most_nesting));
}

Syntax ExpressionParser::name() {
  if (peek().kind != Token::Kind::name) unexpected("a name");
  const Token token = take();
  return joined(Syntax::Kind::name, token.position, token.text);
}

std::vector<Syntax> ExpressionParser::names() {
  std::vector<Syntax> found;
  if (peek().kind != Token::Kind::name) return found;
  found.push_back(name());
  while (accept(",")) found.push_back(name());
  return found;
}

std::vector<Syntax> ExpressionParser::expressions() {
  std::vector<Syntax> found;
  found.push_back(expression());
  while (accept(",")) found.push_back(expression());
  return found;
}

Syntax ExpressionParser::expression_or_range() {
  Syntax from = expression();
  const Position position = peek().position;
  if (!accept("..")) return from;
  return joined(Syntax::Kind::range, position, "", std::move(from), expression());
}

Syntax ExpressionParser::expression() {
  const int outer_depth = depth_;
  nest();
  Syntax result = sees_function() ? function() : operation(either);
  if (const Position position = peek().position; accept("?")) {
    Syntax then = expression();
    expect(":");
    result = joined(Syntax::Kind::conditional, position, "", std::move(result), std::move(then),
                    expression());
  }
  depth_ = outer_depth;
  return result;
}

bool ExpressionParser::sees_function() const {
  if (!sees("(")) return sees("=>", 1);
  std::size_t ahead = 1;
  while (peek(ahead).kind == Token::Kind::name || sees(",", ahead)) ++ahead;
  return sees(")", ahead) && sees("=>", ahead + 1);
}

Syntax ExpressionParser::function() {
  Syntax result = joined(Syntax::Kind::function, peek().position, "");
  if (accept("(")) {
    result.parts = names();
    expect(")");
  } else {
    result.parts.push_back(name());
  }
  expect("=>");
  result.parts.push_back(expression());
  return result;
}

Syntax ExpressionParser::operation(int level) {
  const int outer_depth = depth_;
  Syntax left;
  if (const Token first = peek(); (level <= negation && accept("not")) || accept("-")) {
    nest();
    left = joined(Syntax::Kind::unary, first.position, lower_case(first.text),
                  operation(first.text == "-" ? sign : negation));
  } else {
    left = power();
  }
  while (binary_level(peek()) >= level) {
    nest();
    const Token op = take();
    left = joined(Syntax::Kind::binary, op.position, lower_case(op.text), std::move(left),
                  operation(binary_level(op) + 1));
    if (binary_level(op) == comparison && binary_level(peek()) == comparison) {
      fail(peek().position, "comparisons do not chain; join them with 'and'");
    }
  }
  depth_ = outer_depth;
  return left;
}

// As in mathematics, -x^2 is -(x^2), and 2^-n is a power too.
Syntax ExpressionParser::definition(Position position, const std::string& name) {
  Syntax function{Syntax::Kind::function, position, name, {}};
  expect("(");
  function.parts = names();
  expect(")");
  expect("=");
  function.parts.push_back(expression());
  return function;
}

Syntax ExpressionParser::power() {
  Syntax base = postfix();
  if (!sees("^")) return base;
  nest();
  const Position position = take().position;
  return joined(Syntax::Kind::binary, position, "^", std::move(base), operation(sign));
}

std::vector<Syntax> ExpressionParser::arguments() {
  std::vector<Syntax> found;
  do {
    if (peek().kind != Token::Kind::name || !sees("in", 1)) {
      found.push_back(expression());
      continue;
    }
    const Token counter = take();
    take();
    found.push_back(
        joined(Syntax::Kind::counter, counter.position, counter.text, expression_or_range()));
  } while (accept(","));
  return found;
}

// A[i][j] is read as A[i, j].
Syntax ExpressionParser::entry_of(Syntax array) {
  const Position position = array.position;
  if (array.kind != Syntax::Kind::index) {
    array = joined(Syntax::Kind::index, position, "", std::move(array));
  }
  for (Syntax& index : arguments()) array.parts.push_back(std::move(index));
  return array;
}

// X[i, j] is read as X[i][j].
Syntax ExpressionParser::row_of(Syntax array) {
  const Position position = array.position;
  array = joined(Syntax::Kind::index, position, "", std::move(array), expression_or_range());
  if (!sees(",")) return array;
  if (array.parts[1].kind == Syntax::Kind::range) {
    fail(peek().position, "only the last index can be a range, since the words must be in a row");
  }
  take();
  nest();
  return row_of(std::move(array));
}

Syntax ExpressionParser::postfix() {
  const int outer_depth = depth_;
  Syntax result = primary();
  const Position position = result.position;
  while (sees("[") || sees("(")) {
    nest();
    if (accept("[")) {
      result =
          dialect_ == Dialect::formula ? entry_of(std::move(result)) : row_of(std::move(result));
      expect("]");
      continue;
    }
    take();
    Syntax call = joined(Syntax::Kind::call, position, "");
    if (!sees(")")) call.parts = arguments();
    expect(")");
    call.parts.insert(call.parts.begin(), std::move(result));
    result = std::move(call);
  }
  depth_ = outer_depth;
  return result;
}

Syntax ExpressionParser::primary() {
  const Token token = peek();
  switch (token.kind) {
    case Token::Kind::name: return name();
    case Token::Kind::integer:
    case Token::Kind::decimal: return number();
    case Token::Kind::text: return joined(Syntax::Kind::text, token.position, take().text);
    default: break;
  }
  if (sees("[")) return list();
  if (!accept("(")) unexpected("a value");
  Syntax inner = expression();
  expect(")");
  return inner;
}

Syntax ExpressionParser::number() {
  const Token token = take();
  Syntax result = joined(Syntax::Kind::integer, token.position, token.text);
  if (token.kind == Token::Kind::decimal) {
    result.kind = Syntax::Kind::decimal;
    result.decimal = as_decimal(token.text).value_or(std::numeric_limits<double>::infinity());
    if (result.decimal > std::numeric_limits<float>::max()) {
      fail(token.position, "this number is too large for binary32");
    }
    return result;
  }
  const std::optional<Int> integer = as_integer(token.text);
  if (!integer) fail(token.position, "integer overflow: this number does not fit in 64 bits");
  result.integer = *integer;
  return result;
}

Syntax ExpressionParser::list() {
  Syntax result = joined(Syntax::Kind::list, take().position, "");
  if (!sees("]")) result.parts = expressions();
  if (result.parts.size() == 1 && accept("for")) {
    result.kind = Syntax::Kind::comprehension;
    result.parts.push_back(name());
    expect("in");
    result.parts.push_back(expression_or_range());
    result.parts.push_back(accept("if") ? expression() : Syntax());
  }
  expect("]");
  return result;
}

}  // namespace ringsim
