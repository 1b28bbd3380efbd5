// Options, and the statements with which a kernel says what may be tuned.
#include <algorithm>

#include "isa/assembler/assembler.hpp"
#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"
#include "isa/base/text.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {

// The first statement for a name settles it, so a library can read what its kernel offers.
Value Assembler::declare_option(const Line& line, const Block& block) {
  const std::vector<std::string> words = words_in(*this, line.operands[0], block.scope);
  if (words.empty()) {
    fail(line.operands[0].position, R"(expected a list of texts, such as ["no", "yes"])");
  }
  const auto [option, is_first] = kernel_.options.try_emplace(line.name, words.front());
  if (!is_first || words.size() == 1) return option->second;
  program.option_words[line.name] = words;

  // A library may gain an option whose name a kernel already uses for a parameter of its own.
  std::set<std::string> seen;
  const auto typed = environment.parameters.find(line.name);
  if (typed == environment.parameters.end()) {
    if (find_constant(program.parameters, line.name) == nullptr) {
      program.options.push_back(line.name);
    }
  } else if (!has_parameter(parsed_[kernel_.file]->lines, program.sources.files[kernel_.file].name,
                            line.name, seen)) {
    if (!contains(words, typed->second)) {
      throw input_error("--param {0}={1}: {0} must be {2}", line.name, typed->second, listed(words))
          .about(Error::Topic::parameter);
    }
    program.options.push_back(line.name);
    program.parameters.emplace_back(line.name, typed->second);
    option->second = typed->second;
  } else if (environment.chosen.contains(line.name)) {
    fail(line.name_position, fmt::format("'{}' is the kernel's own parameter", line.name));
  }
  return option->second;
}

bool Assembler::has_parameter(const std::vector<Line>& body, const std::string& file,
                              const std::string& name, std::set<std::string>& seen) {
  using enum Line::Kind;
  return std::any_of(body.begin(), body.end(), [&](const Line& line) {
    if (line.kind == parameter || line.kind == list_parameter) return line.name == name;
    if (line.kind == branch) {
      return has_parameter(line.body, file, name, seen) ||
             has_parameter(line.otherwise, file, name, seen);
    }
    if (line.kind != include || line.operands[0].kind != Syntax::Kind::text) return false;
    try {
      const SourceFile source = environment.include(line.operands[0].text, file);
      if (std::ssize(seen) == most_call_depth || !seen.insert(source.name).second) return false;
      const Sources sources{{{source.name, decode_text(source.text)}}, {}};
      const auto parsed =
          environment.parsed->last_of(sources, [&](int) { return parse(sources, 0, -1); });
      return has_parameter(parsed->lines, source.name, name, seen);
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped || error.topic == Error::Topic::endless) throw;
      return false;  // if the file is needed, its `include` will say what is wrong
    }
  });
}

void Assembler::offer_choice(const Line& line, const Block& block) {
  const std::string& name = line.name;
  if (kernel_.options.contains(name)) {
    if (!contains(program.options, name)) return;
  } else if (find_constant(program.parameters, name) == nullptr &&
             !((name == "block" || name == "mapping") && globals.contains(name))) {
    fail(line.name_position,
         fmt::format("'{}' is no parameter or option above this line; after 'problem', 'block' and "
                     "'mapping' can be set too",
                     name));
  }
  const bool preferred = line.kind == Line::Kind::prefer;
  if ((!preferred && !environment.tuning) || environment.parameters.contains(name)) return;

  Choice choice{preferred ? Choice::Kind::preferred : Choice::Kind::tuned, name,
                words_in(*this, line.operands[0], block.scope)};
  if (preferred) {
    const Operand value = operand(line, 0, block);
    const std::optional<Constant> constant = to_constant(value.value);
    if (!constant) value.mismatch("a number, a text or a list");
    choice.values = {to_text(*constant)};
  } else if (choice.values.empty()) {
    const Value entries = entries_of(*this, line.operands[0], block.scope);
    for (Int i = 0; i < list_size(entries); ++i) {
      choice.values.push_back(to_text(*to_constant(list_entry(entries, i))));
    }
  }
  ask(line.position, [&] { environment.offer(choice); });
}

}  // namespace ringsim
