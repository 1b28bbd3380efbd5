#include "sim/task/problem/problem.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "isa/base/spelling.hpp"

namespace ringsim {

Int block_named(const std::string& value, Error::Topic topic) {
  const Int block = as_integer(value).value_or(0);
  if (block < 1 || block > most_block_edge) {
    throw input_error("a block is from 1 to {}, not {}", most_block_edge, value).about(topic);
  }
  return block;
}

std::vector<Int> parse_size(std::string_view text) {
  std::vector<Int> extents;
  for (std::string_view rest = text;;) {
    const std::size_t end = rest.find_first_of("xX");
    extents.push_back(as_count(rest.substr(0, end)).value_or(0));
    if (extents.back() < 1 || extents.back() > most_extent) break;
    if (end == std::string_view::npos) return extents;
    rest.remove_prefix(end + 1);
  }
  throw input_error(
      "--size {}: expected N or MxKxN, such as 768, 1e6, 4M or 1000x300x700: one number, or one "
      "for each of the problem's sizes, from 1 to {}",
      text, most_extent);
}

std::string size_text(const std::vector<Int>& extents) {
  return fmt::format("{}", fmt::join(extents, "x"));
}

std::string Sizes::text() const {
  std::vector<Int> extents;
  extents.reserve(named.size());
  for (const auto& size : named) extents.push_back(size.second);
  return size_text(extents);
}

Int Sizes::largest() const {
  Int most = 1;
  for (const auto& size : named) most = std::max(most, size.second);
  return most;
}

bool Sizes::enlarge(std::string_view name, Int extent) {
  bool found = false;
  const auto raise = [&](std::string_view its_name, Int& size) {
    if (its_name != name || size > extent) return;
    size = extent;
    found = true;
  };
  for (auto& [its_name, size] : named) raise(its_name, size);
  for (std::size_t i = 0; i < classic.size(); ++i) raise(classic_sources[i], classic[i]);
  return found;
}

bool Problem::heeds_mapping() const {
  const auto mentions = [](const SourceFile& one) {
    return one.text.find("mapping") != std::string::npos;
  };
  const std::vector<SourceFile>& files = formulas->graph.files.files;
  return (has_blocks && mapping == Mapping::cyclic) ||
         std::any_of(files.begin(), files.end(), mentions);
}

std::vector<int> Problem::variables(Variable::Role role) const {
  std::vector<int> numbers;
  for (int i = 0; formulas && i < std::ssize(formulas->variables); ++i) {
    if (variable(i).role == role) numbers.push_back(i);
  }
  return numbers;
}

int Problem::variable_for(const ArrayName& wanted, Variable::Role role) const {
  const std::vector<int> numbers = variables(role);
  std::vector<std::string> names;
  for (const int number : numbers) {
    const bool by_place = wanted.name.empty() && std::ssize(names) == wanted.place;
    if (by_place || variable(number).name == wanted.name) return number;
    names.push_back(variable(number).name);
  }
  const char* kind = role == Variable::Role::input ? "input" : "output";
  if (wanted.name.empty()) {
    throw option_error("{} has {}; leave out --{}", name,
                       names.empty() ? "no input" : "one input, which is --a",
                       wanted.place == 0 ? 'a' : 'b');
  }
  throw option_error("{} has no {} named '{}'; it has {}", name, kind, wanted.name,
                     names.empty() ? "none" : listed(names, "and"));
}

Constants facts_of(const Problem& problem) {
  Constants facts{{"parts", Int{problem.parts}},
                  {"block", problem.block},
                  {"mapping", to_text(problem.mapping)},
                  {"restore", Int{problem.restore ? 1 : 0}},
                  {"transpose", to_text(problem.transpose)}};
  for (std::size_t i = 0; i < Sizes::classic_names.size(); ++i) {
    facts[fmt::format("size_{}", Sizes::classic_names[i])] = problem.size.classic[i];
  }
  for (const auto& [name, extent] : problem.size.named) facts["size_" + name] = extent;
  facts.insert(problem.parameters.begin(), problem.parameters.end());
  return facts;
}

}  // namespace ringsim
