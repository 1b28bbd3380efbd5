#include "sim/commands/grade/kernel_text.hpp"

#include "isa/base/spelling.hpp"
#include "isa/parser/lexer.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim::grading {
namespace {

// Each line is read by itself, and a broken one has no tokens.
std::vector<Token> tokens_of_line(const std::string& line) {
  try {
    return tokenize({{{"", line}}, {}}, 0, -1);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

// Each keyword starts its line, but for `like`, which comes last but one.
std::vector<std::string> named_by(const std::string& text, std::string_view keyword) {
  std::vector<std::string> names;
  for (const std::string& line : split_at('\n', text)) {
    const std::vector<Token> tokens = tokens_of_line(line);
    if (tokens.size() < 4) continue;  // the last two are the ends of the line and the file
    const std::size_t place = keyword == "like" ? tokens.size() - 4 : 0;
    if (lower_case(tokens[place].text) == keyword) names.push_back(tokens[place + 1].text);
  }
  return names;
}

std::string with_extension(const std::string& name, const std::string& extension) {
  return name.ends_with(extension) ? name : name + extension;
}

std::vector<std::string> files_used_by(const std::string& kernel) {
  std::vector<std::string> paths = named_by(kernel, "include");
  for (const std::string& name : named_by(kernel, "call"))
    paths.push_back(with_extension(name, ".ring"));
  return paths;
}

std::string head_of(const std::string& kernel) {
  std::string head;
  for (const std::string& line : split_at('\n', kernel)) {
    head += line + "\n";
    if (!named_by(line, "layout").empty()) return head;
  }
  return named_by(kernel, "problem").empty() && named_by(kernel, "include").empty() ? "" : head;
}

std::string kernel_meant_by(const std::string& path) {
  constexpr std::string_view extension = ".ring";
  if (!path.ends_with(extension)) return path;
  const auto kernel = builtin_kernel(path.substr(0, path.size() - extension.size()));
  return kernel ? kernel->name + std::string(extension) : path;
}

}  // namespace ringsim::grading
