#include "sim/task/problem/clause.hpp"

#include <array>

#include "isa/base/spelling.hpp"
#include "isa/parser/expression_parser.hpp"
#include "isa/parser/indentation.hpp"
#include "isa/parser/limits.hpp"
#include "sim/task/problem/problem.hpp"

namespace ringsim {
namespace {

class ClauseParser {
 public:
  ClauseParser(const Sources& sources, int file)
      : in_(sources, file, -1, ExpressionParser::Dialect::formula) {}

  std::vector<Clause> all() {
    std::vector<Clause> clauses = block();
    if (in_.peek().kind != Token::Kind::file_end) {
      if (const auto end = indentation_.surplus_end())
        in_.fail(*end, "by its indentation, this 'end' belongs to no block");
      in_.fail(in_.peek().position, fmt::format("this '{}' belongs to no block", in_.peek().text));
    }
    return clauses;
  }

  using Kind = Clause::Kind;

  struct Keyword {
    std::string_view word;
    Kind kind;
    void (ClauseParser::*rest)(Clause&);
  };

  static std::span<const Keyword> keywords() {
    using P = ClauseParser;
    static constexpr auto table = std::to_array<Keyword>({
        {"format", Kind::format, &P::version},
        {"const", Kind::constant, &P::settings},
        {"def", Kind::constant, &P::definition},
        {"assert", Kind::assertion, &P::values},
        {"require", Kind::require, &P::values},
        {"if", Kind::branch, &P::branches},
        {"type", Kind::type, &P::words},
        {"transposes", Kind::transposes, &P::words},
        {"size", Kind::size, &P::settings},
        {"param", Kind::parameter, &P::settings},
        {"block", Kind::block, &P::value},
        {"input", Kind::input, &P::declarations},
        {"helper", Kind::helper, &P::declarations},
        {"output", Kind::output, &P::declarations},
        {"generate", Kind::generate, &P::equation},
        {"pad", Kind::pad, &P::padding},
        {"flops", Kind::flops, &P::value},
        {"lower_bound", Kind::lower_bound, &P::value},
        {"tolerance", Kind::tolerance, &P::tolerance},
        {"allow", Kind::open, &P::own_layouts},
        {"layout", Kind::layout, &P::layout},
        {"place", Kind::place, &P::place},
        {"for", Kind::each, &P::each},
        {"title", Kind::title, &P::values},
        {"grid", Kind::grid, &P::values},
        {"padded", Kind::padded, &P::settings},
    });
    return table;
  }

 private:
  [[nodiscard]] bool at_line_end() const {
    return in_.peek().kind == Token::Kind::line_end || in_.peek().kind == Token::Kind::file_end;
  }

  void end_line() {
    if (!at_line_end()) in_.unexpected("the end of the line");
  }

  // Up to an `else`, an `end` or the end of the file.
  std::vector<Clause> block() {
    if (++depth_ > most_nesting) {
      in_.fail(in_.peek().position, fmt::format("blocks may nest {} deep", most_nesting));
    }
    std::vector<Clause> clauses;
    while (true) {
      while (in_.peek().kind == Token::Kind::line_end) in_.take();
      if (at_line_end() || in_.sees("else") || in_.sees("end")) break;
      line_start_ = in_.peek().position.column;
      clauses.push_back(clause());
      end_line();
    }
    --depth_;
    return clauses;
  }

  void body(Clause& clause) {
    end_line();
    clause.body = inner_block(clause);
  }

  std::vector<Clause> inner_block(const Clause& opener) {
    const int column = line_start_;
    std::vector<Clause> clauses = block();
    if (!at_line_end()) indentation_.closed(opener.position, column, clauses, in_.peek().position);
    line_start_ = column;
    return clauses;
  }

  void close(const Clause& clause) {
    if (at_line_end())
      in_.fail(indentation_.unclosed().value_or(clause.position), "this block has no 'end'");
    in_.expect("end");
  }

  // An array may have a keyword's name, so that a later keyword breaks no file.
  Clause clause() {
    Clause clause;
    clause.position = in_.peek().position;
    if (in_.peek().kind != Token::Kind::name) in_.unexpected("a statement or a formula");
    if (in_.sees("[", 1) || in_.sees("=", 1) || in_.sees("holds", 1)) {
      equation(clause);
      return clause;
    }
    std::vector<std::string> known;
    for (const Keyword& keyword : keywords()) {
      known.emplace_back(keyword.word);
      if (!in_.accept(keyword.word)) continue;
      clause.kind = keyword.kind;
      (this->*keyword.rest)(clause);
      return clause;
    }
    const std::string word = in_.peek().text;
    in_.fail(clause.position, fmt::format("unknown statement '{}'{}", word,
                                          word == "let" ? "; 'const' and 'def' give names"
                                                        : did_you_mean(word, known)));
  }

  void version(Clause& /*clause*/) {
    const Syntax number = in_.expression();
    if (number.kind == Syntax::Kind::integer && number.integer == problem_format) return;
    in_.fail(number.position,
             fmt::format("this ringsim reads problem files of format {}, which is counted apart "
                         "from the kernels' format; a later one needs a later ringsim",
                         problem_format));
  }

  void value(Clause& clause) { clause.operands.push_back(in_.expression()); }
  void values(Clause& clause) { clause.operands = in_.expressions(); }

  void words(Clause& clause) {
    do clause.operands.push_back(in_.name());
    while (in_.accept(","));
  }

  void settings(Clause& clause) {
    do {
      clause.operands.push_back(in_.name());
      if (!in_.accept("=")) in_.unexpected("'=' and a value");
      value(clause);
    } while (in_.accept(","));
  }

  void definition(Clause& clause) {
    const Syntax name = in_.name();
    clause.operands = {name, in_.definition(name.position, name.text)};
  }

  void branches(Clause& clause) {
    value(clause);
    body(clause);
    if (in_.accept("else")) {
      if (in_.sees("if") && ++depth_ <= most_nesting) {
        clause.otherwise.push_back(this->clause());  // its `end` closes this block too
        --depth_;
        return;
      }
      end_line();
      clause.otherwise = inner_block(clause);
    }
    close(clause);
  }

  void declarations(Clause& clause) {
    if (in_.peek(1).kind == Token::Kind::name && (in_.sees("real") || in_.sees("complex"))) {
      clause.word = lower_case(in_.take().text);
    }
    values(clause);
    if (!in_.accept("columns")) return;
    do {
      Syntax& column = clause.names.emplace_back(in_.name());
      while (in_.accept("or")) column.parts.push_back(in_.name());
    } while (in_.accept(","));
  }

  // LEFT = RIGHT, or WORDS holds ENTRY [in blocks of EXTENTS] [if CONDITION].
  void equation(Clause& clause) {
    value(clause);
    if (clause.kind == Kind::generate || !in_.accept("holds")) {
      if (!in_.accept("=")) in_.unexpected("'=', or 'holds' in a layout");
      return value(clause);
    }
    clause.kind = Kind::holds;
    value(clause);
    clause.operands.emplace_back();
    if (in_.accept("in")) {
      in_.expect("blocks");
      in_.expect("of");
      for (Syntax& extent : in_.expressions()) clause.operands.push_back(std::move(extent));
    }
    if (in_.accept("if")) clause.operands[2] = in_.expression();
  }

  void padding(Clause& clause) {
    clause.operands.push_back(in_.name());
    in_.expect("with");
    value(clause);
  }

  void tolerance(Clause& clause) {
    value(clause);
    if (!in_.accept("of")) return;
    in_.expect("largest");
    clause.word = "largest";
  }

  void own_layouts(Clause& /*clause*/) {
    in_.expect("own");
    in_.expect("layouts");
  }

  void layout(Clause& clause) {
    clause.word = in_.name().text;
    clause.names = in_.names();
    body(clause);
    close(clause);
  }

  // ARRAY [as ARRAY], ... like PROBLEM
  void place(Clause& clause) {
    do {
      const Syntax own = in_.name();
      clause.operands.insert(clause.operands.end(), {own, in_.accept("as") ? in_.name() : own});
    } while (in_.accept(","));
    if (!in_.accept("like"))
      in_.unexpected("'like' and a problem, as in 'place E as B like matmul'");
    clause.names = {in_.peek().kind == Token::Kind::text ? in_.expression() : in_.name()};
  }

  void each(Clause& clause) {
    clause.word = in_.name().text;
    in_.expect("in");
    values(clause);
    if (in_.sees("..")) {
      in_.fail(clause.position,
               "this 'for' goes over arrays; counters stand in brackets, as in X[e in 0..w]");
    }
    body(clause);
    close(clause);
  }

  ExpressionParser in_;
  Indentation indentation_;
  int line_start_ = 1;  // the column in which the present line starts
  int depth_ = 0;
};

}  // namespace

std::vector<Clause> parse_problem(const Sources& sources, int file) {
  return ClauseParser(sources, file).all();
}

std::vector<std::string> clause_keywords() {
  std::vector<std::string> words{"else", "end"};
  for (const auto& keyword : ClauseParser::keywords()) words.emplace_back(keyword.word);
  return words;
}

std::vector<std::string> inner_clause_keywords() {
  return {"and",     "as",      "blocks", "columns", "for", "holds", "if",  "in",
          "largest", "layouts", "like",   "not",     "of",  "or",    "own", "with"};
}

}  // namespace ringsim
