#include "sim/commands/console/operands.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "isa/program/names.hpp"

namespace ringsim {
namespace {

bool in_name(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

std::vector<Selection> all_storage(const Program& program) {
  const Int nodes = program.nodes;
  std::vector<Selection> all{
      {{true, 0, program.registers, 0, nodes}, "registers", {program.registers}, 0, {}},
      {{false, 0, program.memory_words, 0, nodes}, "memory", {program.memory_words}, 0, {}}};
  for (const Array& array : program.arrays) {
    all.push_back({{false, array.address, array.words, 0, nodes},
                   array.name,
                   array.shape,
                   array.address,
                   array.lifetime});
  }
  for (const NamedRegisters& named : program.register_names) {
    all.push_back({{true, named.first, named.count, 0, nodes},
                   named.name,
                   named.shape,
                   named.first,
                   named.lifetime});
  }
  return all;
}

// A parameter, a fact about the problem, or p.
std::optional<Int> known_integer(const Plan& plan, std::string_view name) {
  Constants known = plan.layout ? facts_of(plan.problem) : Constants{};
  known.emplace("p", plan.program.nodes);
  for (const auto& [parameter, constant] : plan.program.parameters) known[parameter] = constant;
  const auto found = known.find(std::string(name));
  if (found == known.end() || !std::holds_alternative<Int>(found->second)) return std::nullopt;
  return std::get<Int>(found->second);
}

}  // namespace

std::string Selection::text() const {
  return name + subscripts(shape, words.first - base, words.count);
}

std::string Selection::word_name(Int row) const { return name + subscripts(shape, row - base, 1); }

bool OperandReader::done() {
  rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t")));
  return rest_.empty();
}

void OperandReader::finish() {
  if (!done()) throw input_error("unexpected '{}'", printable(rest_));
}

std::string_view OperandReader::next_name() {
  if (done() || std::isdigit(static_cast<unsigned char>(rest_[0])) != 0) return {};
  return rest_.substr(0, std::find_if_not(rest_.begin(), rest_.end(), in_name) - rest_.begin());
}

bool OperandReader::take(std::string_view word) {
  if (done() || (in_name(word[0]) ? next_name() != word : !rest_.starts_with(word))) return false;
  rest_.remove_prefix(word.size());
  return true;
}

void OperandReader::expect(std::string_view symbol) {
  if (!take(symbol)) throw input_error("expected '{}'", symbol);
}

Int OperandReader::integer() {
  for (Int value = product();;) {
    if (take("+")) {
      value = apply(Operator::add, value, product());
    } else if (take("-")) {
      value = apply(Operator::subtract, value, product());
    } else {
      return value;
    }
  }
}

Int OperandReader::product() {
  for (Int value = factor();;) {
    if (take("*")) {
      value = apply(Operator::multiply, value, factor());
    } else if (take("/")) {
      value = apply(Operator::divide, value, factor());
    } else if (take("%")) {
      value = apply(Operator::remainder, value, factor());
    } else {
      return value;
    }
  }
}

Int OperandReader::factor() {
  constexpr int most_nesting = 100;
  if (const bool negated = take("-"); negated || take("(")) {
    if (++nesting_ > most_nesting) throw input_error("an integer may nest {} deep", most_nesting);
    const Int value = negated ? apply(Operator::subtract, 0, factor()) : integer();
    if (!negated) expect(")");
    --nesting_;
    return value;
  }
  if (const std::string_view name = next_name(); !name.empty()) {
    rest_.remove_prefix(name.size());
    std::optional<Int> value = known_integer(session_.plan(), name);
    for (const Counter& counter : session_.counters()) {
      if (counter.name == name && counter.depth <= depth_) value = counter.value;
    }
    if (value) return *value;
    if (storage(name, false)) throw input_error("'{}' is no integer of the controller", name);
    throw unknown_name(name);
  }
  Int value = 0;
  const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
  if (error != std::errc()) {
    throw input_error("expected an integer{}", done() ? "" : " at '" + printable(rest_) + "'");
  }
  rest_.remove_prefix(end - rest_.data());
  return value;
}

Int OperandReader::count() {
  const Int value = done() ? 1 : integer();
  finish();
  if (value < 1) throw input_error("the count must be at least 1, not {}", value);
  return std::min(value, most_cycles);
}

Int OperandReader::place_among(std::string_view things) {
  const Int value = integer();
  finish();
  if (value < 0) throw input_error("{} count from 0", things);
  return value;
}

std::pair<Int, Int> OperandReader::range(std::string_view what, Int extent) {
  const Int from = integer();
  const Int to = take("..") ? integer() : apply(Operator::add, from, 1);
  if (from < 0 || to > extent || from >= to) {
    if (to - 1 == from) {
      throw input_error("{} is out of range for {}: it must be from 0 to {}", from, what,
                        extent - 1);
    }
    throw input_error("a range for {} must lie in 0..{}, and leaves out its end", what, extent);
  }
  return {from, to};
}

NodeRange OperandReader::nodes() {
  const Int all = session_.plan().program.nodes;
  if (!take("on")) return {0, all};
  if (!take("node")) take("nodes");
  const auto [first, end] = range("the nodes", all);
  return {first, end};
}

std::optional<Selection> OperandReader::storage(std::string_view name, bool later) const {
  std::optional<Selection> found;
  for (const Selection& one : all_storage(session_.plan().program)) {
    if (one.name != name) continue;
    const bool comes = later && !found && one.lifetime.from > session_.statement();
    if (comes || one.lifetime.covers(session_.statement())) found = one;
  }
  return found;
}

Error OperandReader::unknown_name(std::string_view name) const {
  std::vector<std::string> names;
  for (const Selection& one : all_storage(session_.plan().program)) {
    if (one.lifetime.covers(session_.statement())) names.push_back(one.name);
  }
  std::rotate(names.begin(), names.begin() + 2, names.end());
  for (const Counter& counter : session_.counters()) {
    if (counter.depth <= depth_) names.push_back(counter.name);
  }
  return input_error("'{}' is not in sight here; there are {}", name, listed(names, "and"));
}

std::optional<Selection> OperandReader::selection(bool later) {
  std::optional<Selection> found = storage(next_name(), later);
  if (!found) return std::nullopt;
  take(found->name);
  NodeWords& words = found->words;
  if (words.count == 0) throw input_error("'{}' has no words in this run", found->name);
  for (std::size_t level = 0; take("["); ++level) {
    if (level == found->shape.size()) {
      throw input_error("'{}' has {}", found->name, counted(static_cast<Int>(level), "dimension"));
    }
    const Int extent = found->shape[level];
    const auto [from, to] = range(fmt::format("'{}'", found->name), extent);
    expect("]");
    words.first += from * (words.count / extent);
    words.count = (to - from) * (words.count / extent);
    if (to - from > 1) break;
  }
  const NodeRange on = nodes();
  words.first_node = on.first;
  words.nodes = on.end - on.first;
  return found;
}

}  // namespace ringsim
