// Reads a kernel's statements.
#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "isa/base/spelling.hpp"
#include "isa/parser/advice.hpp"
#include "isa/parser/expression_parser.hpp"
#include "isa/parser/indentation.hpp"
#include "isa/parser/limits.hpp"
#include "isa/parser/syntax.hpp"
#include "isa/program/program.hpp"

namespace ringsim {
namespace {

struct Keyword {
  std::string_view word;
  Line::Kind kind;
  int format = 1;  // in an earlier one the word may name a macro
};

constexpr auto statement_keywords = std::to_array<Keyword>({
    {"format", Line::Kind::format},     {"include", Line::Kind::include},
    {"problem", Line::Kind::problem},   {"layout", Line::Kind::layout},
    {"param", Line::Kind::parameter},   {"const", Line::Kind::constant},
    {"let", Line::Kind::let},           {"def", Line::Kind::let},
    {"array", Line::Kind::array},       {"reg", Line::Kind::registers},
    {"assert", Line::Kind::assertion},  {"macro", Line::Kind::macro},
    {"for", Line::Kind::loop},          {"unroll", Line::Kind::unroll},
    {"if", Line::Kind::branch},         {"where", Line::Kind::where},
    {"exchange", Line::Kind::exchange}, {"phase", Line::Kind::phase},
    {"shift", Line::Kind::shift},       {"table", Line::Kind::table, 2},
    {"option", Line::Kind::option, 2},  {"tune", Line::Kind::tune, 2},
    {"prefer", Line::Kind::prefer, 2},  {"require", Line::Kind::assertion, 2},
});

class Parser {
 public:
  Parser(const Sources& sources, int file, int call) : in_(sources, file, call) {}

  ParsedFile run() {
    std::vector<Line> lines = block();
    if (in_.peek().kind != Token::Kind::file_end) {
      if (foreign_) in_.fail(foreign_->position, *foreign_loop(foreign_->text));
      if (const auto end = indentation_.surplus_end())
        in_.fail(*end, "by its indentation, this 'end' belongs to no block");
      in_.fail(in_.peek().position, fmt::format("this '{}' belongs to no block", in_.peek().text));
    }
    return {format_, std::move(lines)};
  }

 private:
  [[nodiscard]] bool at_line_end() const {
    return in_.peek().kind == Token::Kind::line_end || in_.peek().kind == Token::Kind::file_end;
  }

  void end_line() {
    if (in_.sees("="))
      in_.fail(in_.peek().position, "unexpected '='; a comparison is written '=='");
    if (!at_line_end()) in_.unexpected("the end of the line");
  }

  // Up to an `else`, an `end` or the end of the file.
  std::vector<Line> block() {
    std::vector<Line> lines;
    std::map<std::string, std::size_t> parameters;  // their places in `lines`
    while (true) {
      while (in_.peek().kind == Token::Kind::line_end) in_.take();
      if (at_line_end() || in_.sees("else") || in_.sees("end")) return lines;
      line_start_ = in_.peek().position.column;
      const Line& line = lines.emplace_back(statement());
      if (line.kind == Line::Kind::parameter) parameters[line.name] = lines.size() - 1;
      if (line.kind == Line::Kind::tune && parameters.contains(line.name)) {
        lines[parameters[line.name]].tuned_below = true;
      }
      end_line();
    }
  }

  void body(Line& line, std::string_view keyword) {
    if (++depth_ > most_nesting) {
      in_.fail(line.position, fmt::format("blocks may nest {} deep", most_nesting));
    }
    end_line();
    const int column = line_start_;
    line.body = block();
    line.else_position = in_.peek().position;
    if (!at_line_end()) indentation_.closed(line.position, column, line.body, line.else_position);
    const bool two_ways = line.kind == Line::Kind::branch || line.kind == Line::Kind::where;
    const bool has_else = two_ways && in_.accept("else");
    if (has_else && (in_.sees("if") || in_.sees("where"))) {
      line_start_ = column;
      line.otherwise.push_back(statement());  // its `end` closes this block too
      line.end_position = line.otherwise.back().end_position;
    } else {
      if (has_else) {
        end_line();
        line.otherwise = block();
        if (!at_line_end())
          indentation_.closed(line.position, column, line.otherwise, in_.peek().position);
      }
      line.end_position = in_.peek().position;
      if (at_line_end() || (in_.sees("else") && indentation_.unclosed())) unclosed(line, keyword);
      in_.expect("end");
    }
    --depth_;
  }

  [[noreturn]] void unclosed(const Line& line, std::string_view keyword) const {
    for (const Line& inner : line.otherwise.empty() ? line.body : line.otherwise) {
      if (inner.kind == Line::Kind::use && lower_case(inner.name) == "end" + std::string(keyword)) {
        in_.fail(inner.position, "every block closes with a plain 'end'");
      }
    }
    if (const auto inner = indentation_.unclosed()) {
      in_.fail(*inner, "by its indentation, this block has no 'end'");
    }
    in_.fail(line.position, fmt::format("this '{}' has no 'end'", keyword));
  }

  void read_name(Line& line) {
    const Syntax name = in_.name();
    line.name = name.text;
    line.name_position = name.position;
  }

  Line statement() {
    if (in_.peek().kind != Token::Kind::name) in_.unexpected("an instruction or a statement");
    ++statements_;
    Line line;
    line.position = in_.peek().position;
    if (sees_started_shift()) line.name = in_.take().text;
    for (const Keyword& keyword : statement_keywords) {
      if (!in_.sees(keyword.word) || !is_in_format(keyword)) continue;
      in_.take();
      line.kind = keyword.kind;
      if (line.kind == Line::Kind::assertion) line.name = keyword.word;
      keyword.word == "def" ? definition(line) : rest(line, keyword.word);
      return line;
    }
    if (!foreign_ && foreign_loop(in_.peek().text) && !macros_.contains(in_.peek().text)) {
      foreign_ = in_.peek();
    }
    read_name(line);
    if (sees_bracketed_operands()) refuse_brackets(line.name);
    refuse_assignment(line);
    if (in_.sees(":")) in_.fail(line.position, "there are no labels or jumps; use 'for' and 'if'");
    if (lower_case(line.name) == "call") {
      call_line(line);
    } else if (!at_line_end()) {
      line.operands = in_.expressions();
    }
    return line;
  }

  // call "NAME" X, Y with K = 4, size = n. This also reads any use of a macro named `call`.
  void call_line(Line& line) {
    const auto sees_settings = [&] { return in_.sees("with") && in_.sees("=", 2); };
    if (!at_line_end()) line.operands = in_.expressions();
    if (line.operands.size() == 1 && !at_line_end() && !sees_settings()) {
      for (Syntax& array : in_.expressions()) line.operands.push_back(std::move(array));
    }
    for (bool more = in_.accept("with"); more; more = in_.accept(",")) {
      Line& setting = line.body.emplace_back();
      read_name(setting);
      in_.expect("=");
      setting.operands.push_back(in_.expression());
    }
  }

  // After the name in `x = ...`, `x[i] = ...` or `x += ...`.
  void refuse_assignment(const Line& line) const {
    const auto ends = [&](std::size_t ahead) {
      return in_.peek(ahead).kind == Token::Kind::line_end ||
             in_.peek(ahead).kind == Token::Kind::file_end;
    };
    const auto is_operation = [&](std::size_t ahead) {
      return in_.sees("+", ahead) || in_.sees("-", ahead) || in_.sees("*", ahead) ||
             in_.sees("/", ahead);
    };
    std::size_t ahead = 0;
    const auto skip_indices = [&] {
      for (int depth = 0; !ends(ahead) && (depth > 0 || in_.sees("[", ahead)); ++ahead) {
        depth += (in_.sees("[", ahead) ? 1 : 0) - (in_.sees("]", ahead) ? 1 : 0);
      }
    };
    skip_indices();
    const bool indexed = ahead > 0;
    if (!in_.sees("=", is_operation(ahead) ? ahead + 1 : ahead)) return;
    for (; !ends(ahead) && !is_operation(ahead); skip_indices()) ++ahead;
    if (registers_.contains(line.name)) {
      in_.fail(line.position,
               register_assignment(line.name, ends(ahead) ? "" : in_.peek(ahead).text));
    }
    in_.fail(line.position,
             indexed
                 ? "memory is written by 'store X, a', from registers that instructions have filled"
                 : "a name gets its one value from 'let' or 'const'; for data, declare a 'reg' "
                   "and use instructions such as 'add d, a, b'");
  }

  // `start` is no keyword, so it may also be a macro, even one with an operand named `shift`.
  [[nodiscard]] bool sees_started_shift() const {
    return in_.sees("start") && in_.sees("shift", 1) && in_.peek(2).kind == Token::Kind::name &&
           !in_.sees("and", 2) && !in_.sees("or", 2);
  }

  [[nodiscard]] bool is_in_format(const Keyword& keyword) const {
    if (format_ >= keyword.format) return true;
    if (in_.sees("=", 2) || in_.sees("in", in_.sees("[", 2) ? 4 : 2)) {
      const bool table = keyword.kind == Line::Kind::table;
      in_.fail(in_.peek().position,
               fmt::format("{} needs 'format 2' as the first statement of this file",
                           table ? "a table" : fmt::format("'{}'", keyword.word)));
    }
    return false;
  }

  // `()` or `(a, b)`, unless it starts a function.
  [[nodiscard]] bool sees_bracketed_operands() const {
    if (!in_.sees("(")) return false;
    bool several = in_.sees(")", 1);
    std::size_t ahead = 1;
    for (int depth = 1; depth > 0 && in_.peek(ahead).kind != Token::Kind::file_end; ++ahead) {
      several = several || (depth == 1 && in_.sees(",", ahead));
      if (in_.sees("(", ahead) || in_.sees("[", ahead)) ++depth;
      if (in_.sees(")", ahead) || in_.sees("]", ahead)) --depth;
    }
    return several && !in_.sees("=>", ahead);
  }

  [[noreturn]] void refuse_brackets(const std::string& start) const {
    in_.fail(in_.peek().position,
             fmt::format("the operands of a macro or an instruction stand without brackets; write "
                         "'{}{}'",
                         start, in_.sees(")", 1) ? "" : " a, ..."));
  }

  void rest(Line& line, std::string_view keyword) {
    using enum Line::Kind;
    switch (line.kind) {
      case format: return version();
      case problem: return problem_line(line);
      case phase: return read_name(line);
      case parameter: return parameter_line(line);
      case table: return table_line(line);
      case shift: return shift_line(line);
      case layout:
        read_name(line);
        if (!at_line_end()) line.operands = in_.expressions();
        return;
      case option:
      case tune:
        read_name(line);
        in_.expect("in");
        return line.operands.push_back(in_.expression_or_range());
      case prefer:
      case constant:
      case let:
        read_name(line);
        in_.expect("=");
        [[fallthrough]];
      case include: return line.operands.push_back(in_.expression());
      case macro:
        read_name(line);
        macros_.insert(line.name);
        if (in_.sees("(")) refuse_brackets("macro " + line.name);
        line.operands = in_.names();
        return body(line, keyword);
      case loop:
      case unroll:
        read_name(line);
        in_.expect("in");
        line.operands.push_back(in_.expression_or_range());
        return body(line, keyword);
      case branch:
      case where: line.operands.push_back(in_.expression()); [[fallthrough]];
      case exchange: return body(line, keyword);
      default: line.operands = in_.expressions();
    }
    if (line.kind != registers) return;
    for (const Syntax& declared : line.operands) {
      const Syntax* name = &declared;
      while (name->kind == Syntax::Kind::index) name = name->parts.data();
      registers_.insert(name->text);
    }
  }

  // Checked here, since a later format may have statements that this parser cannot read.
  void version() {
    const Syntax number = in_.expression();
    if (number.kind != Syntax::Kind::integer || number.integer < 1 ||
        number.integer > latest_kernel_format) {
      in_.fail(number.position,
               fmt::format("this ringsim reads kernels of format 1 to {}; a later format needs a "
                           "later ringsim",
                           latest_kernel_format));
    }
    if (number.integer != format_ && statements_ > 1) {
      in_.fail(number.position, "a file has one format, which its first statement gives");
    }
    format_ = static_cast<int>(number.integer);
  }

  // A name, or the path of a file in quotes.
  void problem_line(Line& line) {
    if (in_.peek().kind != Token::Kind::text) return read_name(line);
    line.name_position = in_.peek().position;
    line.name = in_.take().text;
  }

  void definition(Line& line) {
    read_name(line);
    line.operands.push_back(in_.definition(line.name_position, line.name));
  }

  void parameter_line(Line& line) {
    read_name(line);
    if (in_.accept("[")) {
      in_.expect("]");
      line.kind = Line::Kind::list_parameter;
    }
    const bool limited = line.kind == Line::Kind::parameter && in_.accept("in");
    line.operands.push_back(limited ? in_.expression_or_range() : Syntax());
    in_.expect("=");
    line.operands.push_back(in_.expression());
  }

  void table_line(Line& line) {
    read_name(line);
    while (in_.accept("[")) {
      if (!in_.sees("in", 1)) in_.unexpected("an index with its range, as in [k in 0..n]");
      Syntax counter = in_.name();
      counter.kind = Syntax::Kind::counter;
      in_.take();
      counter.parts.push_back(in_.expression_or_range());
      line.operands.push_back(std::move(counter));
      in_.expect("]");
    }
    in_.expect("=");
    line.operands.push_back(in_.expression());
  }

  void shift_line(Line& line) {
    line.operands.push_back(in_.expression());
    in_.expect("by");
    line.operands.push_back(in_.expression());
    line.operands.push_back(in_.accept("within") ? in_.expression() : Syntax());
    line.operands.push_back(in_.accept("into") ? in_.expression() : Syntax());
  }

  ExpressionParser in_;
  int depth_ = 0;
  int statements_ = 0;  // begun so far
  int format_ = 1;
  std::set<std::string> macros_;
  std::set<std::string> registers_;  // all that have been declared so far
  Indentation indentation_;
  int line_start_ = 1;            // the column in which the present line starts
  std::optional<Token> foreign_;  // the first loop of another language, which a spare `end` is from
};

}  // namespace

ParsedFile parse(const Sources& sources, int file, int call) {
  return Parser(sources, file, call).run();
}

std::vector<std::string> keywords() {
  // A macro may be named `call` or `note`, so the assembler knows those two, and not the parser.
  std::vector<std::string> words{"else", "end", "call", "note"};
  for (const Keyword& keyword : statement_keywords) words.emplace_back(keyword.word);
  return words;
}

std::vector<std::string> inner_keywords() {
  return {"in", "by", "within", "into", "with", "and", "or", "not", "start"};
}

}  // namespace ringsim
