// Parameters, arrays and registers.
#include <algorithm>
#include <cmath>
#include <limits>

#include "isa/assembler/state.hpp"
#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

std::optional<Int> typed_integer(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  return as_integer(text);
}

std::optional<double> typed_decimal(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::optional<double> number = as_decimal_or_hex(text);
  return number && std::abs(*number) <= std::numeric_limits<float>::max() ? number : std::nullopt;
}

// Takes 1,2,4 and [1, 2, 4].
template <class Number>
std::optional<std::vector<Number>> typed_list(std::string_view text,
                                              std::optional<Number> (*read)(std::string_view)) {
  constexpr std::string_view separators = ", ";
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  std::vector<Number> entries;
  for (auto start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const auto end = text.find_first_of(separators, start);
    const auto entry = read(text.substr(start, end - start));
    if (!entry) return std::nullopt;
    entries.push_back(*entry);
    start = text.find_first_not_of(separators, end);
  }
  return entries;
}

// The lifetime of a name that is declared now, after `names`.
template <class Named>
Lifetime lifetime_after(const Program& program, const std::vector<Named>& names) {
  Lifetime lifetime{.from = static_cast<int>(program.statements.size()),
                    .outer = static_cast<int>(names.size()) - 1};
  while (lifetime.outer >= 0 && !names[lifetime.outer].lifetime.covers(lifetime.from)) {
    lifetime.outer = names[lifetime.outer].lifetime.outer;
  }
  return lifetime;
}

class Parameter {
 public:
  Parameter(AssemblyState& assembly, const Line& line, const Scope& scope)
      : assembly_(assembly), line_(line), scope_(scope) {
    const auto found = assembly.environment.parameters.find(line.name);
    if (found != assembly.environment.parameters.end()) typed_ = &found->second;
  }

  // The default is worked out only if it is needed, or tells the kind, since it may be a search.
  Constant value() {
    if (line_.kind == Line::Kind::list_parameter) return list();
    if (const auto words = words_in(assembly_, allowed_, scope_); !words.empty())
      return word(words);
    const Syntax& literal = default_.kind == Syntax::Kind::unary ? default_.parts[0] : default_;
    if (literal.kind == Syntax::Kind::decimal) return decimal();
    // In format 2 the kind of any plain default is that of its value.
    if (assembly_.format_at(line_.position) > 1 && allowed_.kind == Syntax::Kind::absent &&
        !is_fastest() && operand(default_).is_decimal()) {
      return decimal();
    }
    return integer();
  }

 private:
  Operand operand(const Syntax& syntax) { return {assembly_, syntax, scope_}; }

  [[noreturn]] void refuse(std::string_view wanted) {
    if (typed_ == nullptr) {
      assembly_.fail(default_.position, fmt::format("the default must be {}", wanted));
    }
    throw input_error("--param {}={}: {} must be {}", line_.name, *typed_, line_.name, wanted)
        .about(Error::Topic::parameter);
  }

  Constant list() {
    // Any other default may be a search, which a typed value spares.
    const bool plain = default_.kind == Syntax::Kind::list || default_.kind == Syntax::Kind::name ||
                       default_.kind == Syntax::Kind::comprehension;
    if (plain && assembly_.format_at(line_.position) > 1) {
      if (const Value value = operand(default_).value; std::holds_alternative<Decimals>(value)) {
        if (typed_ == nullptr) return *std::get<Decimals>(value);
        auto entries = typed_list(*typed_, typed_decimal);
        if (!entries) refuse("a list of numbers that fit in binary32, such as 0.25,0.5");
        return *std::move(entries);
      }
    }
    if (typed_ == nullptr) return *operand(default_).list();
    auto entries = typed_list(*typed_, typed_integer);
    if (!entries) refuse("a list of integers, such as 1,2,4");
    return *std::move(entries);
  }

  std::string word(const std::vector<std::string>& words) {
    std::string chosen = typed_ != nullptr ? *typed_ : operand(default_).text();
    if (std::find(words.begin(), words.end(), chosen) == words.end()) refuse(listed(words));
    return chosen;
  }

  double decimal() {
    if (allowed_.kind != Syntax::Kind::absent) {
      assembly_.fail(allowed_.position, "'in' is for integers and texts, not decimal numbers");
    }
    if (typed_ == nullptr) return operand(default_).number();
    const std::optional<double> number = typed_decimal(*typed_);
    if (!number) refuse("a number that fits in binary32, such as 0.5");
    return *number;
  }

  [[nodiscard]] bool is_fastest() const {
    return default_.kind == Syntax::Kind::call && default_.parts.size() == 2 &&
           default_.parts[0].text == "fastest" && find_name(scope_, "fastest") == nullptr;
  }

  Int default_integer() {
    if (!is_fastest()) return operand(default_).constant();
    const List candidates = operand(default_.parts[1]).list();
    if (candidates->empty()) assembly_.fail(default_.position, "the list is empty");
    // Under --tune, the values of a `tune` statement take the place of these.
    if (line_.tuned_below && assembly_.environment.tuning) return candidates->front();
    std::vector<Int> rising = *candidates;
    std::sort(rising.begin(), rising.end());
    Choice choice{Choice::Kind::fastest, line_.name, {}};
    for (const Int candidate : rising) choice.values.push_back(std::to_string(candidate));
    assembly_.ask(default_.position, [&] { assembly_.environment.offer(choice); });
    // None works, and going on with the first shows why.
    return candidates->front();
  }

  Int integer() {
    const std::optional<Int> number =
        typed_ != nullptr ? typed_integer(*typed_) : default_integer();
    if (allowed_.kind == Syntax::Kind::range) {
      const Int from = operand(allowed_.parts[0]).constant();
      const Int to = operand(allowed_.parts[1]).constant();
      if (to <= from) assembly_.fail(allowed_.position, "this range is empty");
      if (!number || *number < from || *number >= to) {
        refuse(fmt::format("an integer from {} to {}", from, to - 1));
      }
    } else if (allowed_.kind != Syntax::Kind::absent) {
      const List choices = operand(allowed_).list();
      if (std::find(choices->begin(), choices->end(), number) == choices->end()) {
        refuse("one of " + to_text(Constant(*choices)));
      }
    }
    if (!number) refuse("an integer");
    return *number;
  }

  AssemblyState& assembly_;
  const Line& line_;
  const Scope& scope_;
  const Syntax& allowed_ = line_.operands[0];
  const Syntax& default_ = line_.operands[1];
  const std::string* typed_ = nullptr;
};

}  // namespace

std::vector<std::string> words_in(AssemblyState& assembly, const Syntax& list, const Scope& scope) {
  std::vector<std::string> words;
  if (list.kind != Syntax::Kind::list) return words;
  for (const Syntax& part : list.parts) {
    if (list.parts[0].kind == Syntax::Kind::text)
      words.push_back(Operand(assembly, part, scope).text());
  }
  return words;
}

Value declare_parameter(AssemblyState& assembly, const Line& line, const Scope& scope) {
  auto& parameters = assembly.program.parameters;
  for (const auto& earlier : parameters) {
    if (earlier.first != line.name) continue;
    assembly.fail(line.name_position, fmt::format("'{}' is a parameter already", line.name));
  }
  parameters.emplace_back(line.name, Parameter(assembly, line, scope).value());
  return to_value(parameters.back().second);
}

Syntax read_declaration(AssemblyState& assembly, const Syntax& syntax, const Scope& scope,
                        std::vector<Int>& shape) {
  if (syntax.kind == Syntax::Kind::name) return syntax;
  if (syntax.kind != Syntax::Kind::index) {
    assembly.fail(syntax.position, "expected a name and its extents, as in x[4][6]");
  }
  Syntax name = read_declaration(assembly, syntax.parts[0], scope, shape);
  const Operand extent(assembly, syntax.parts[1], scope);
  if (const auto* list = std::get_if<List>(&extent.value)) {
    shape.insert(shape.end(), (*list)->begin(), (*list)->end());
  } else {
    shape.push_back(extent.constant());
  }
  if (shape.size() > most_dimensions) {
    assembly.fail(extent.position, fmt::format("there may be {} dimensions", most_dimensions));
  }
  return name;
}

View allocate(AssemblyState& assembly, Position position, const std::string& name,
              std::vector<Int> shape, bool registers) {
  Int& next = registers ? assembly.next_register : assembly.next_address;
  Int bound = 1;  // on the words of any part, even of an empty array
  for (const Int extent : shape) {
    if (extent < 0) assembly.fail(position, fmt::format("'{}' has an extent of {}", name, extent));
    if (__builtin_mul_overflow(bound, std::max<Int>(extent, 1), &bound) ||
        bound > most_array_words - next) {
      assembly.fail(position, fmt::format("with '{}' the arrays pass the limit of {} words", name,
                                          most_array_words));
    }
  }
  View view{registers, {next}, std::move(shape), assembly.build.name(name)};
  const Int first = next;
  next += view.words();
  Program& program = assembly.program;
  if (!registers) {
    program.memory_words = std::max(program.memory_words, next);
    program.arrays.push_back(
        {name, view.shape, first, view.words(), lifetime_after(program, program.arrays)});
    return view;
  }
  if (next > assembly.environment.registers) {
    assembly.fail(position, fmt::format("'{}' needs {}, and {} of the node's {} are free", name,
                                        counted(view.words(), "register"),
                                        assembly.environment.registers - first,
                                        assembly.environment.registers));
  }
  program.registers = std::max(program.registers, static_cast<int>(next));
  program.register_names.push_back({name, static_cast<int>(first), static_cast<int>(view.words()),
                                    view.shape, lifetime_after(program, program.register_names)});
  return view;
}

}  // namespace ringsim
