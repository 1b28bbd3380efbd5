// Reads included files and expands macros.
#include <algorithm>
#include "isa/parser/advice.hpp"

#include "isa/assembler/assembler.hpp"
#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"
#include "isa/base/text.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {

int Assembler::file_number(const SourceFile& source) {
  if (std::ssize(source.text) > most_source_bytes) {
    throw input_error("{}: a kernel file may have {} bytes", source.name, most_source_bytes);
  }
  auto& files = program.sources.files;
  for (int number = 0; number < std::ssize(files); ++number) {
    if (files[number].name == source.name) return number;
  }
  files.push_back({source.name, decode_text(source.text)});
  parsed_.push_back(environment.parsed->last_of(
      program.sources, [&](int number) { return parse(program.sources, number, call); }));
  formats.push_back(parsed_.back()->format);
  return static_cast<int>(files.size()) - 1;
}

Scope Assembler::file(int number) {
  const std::vector<Line>& body = parsed_[number]->lines;
  // An empty file is what a failed `ringsim show NAME > FILE` leaves behind.
  if (number == kernel_.file && body.empty()) {
    throw input_error(
        "{}: the kernel has no statements; 'ringsim show systolic' prints one to start from",
        program.sources.files[number].name);
  }
  Block block{nullptr, 0, true};
  lines(body, block);
  return block.scope;
}

void Assembler::within_call(std::string what, Position position,
                            const std::function<void()>& action) {
  if (++call_depth_ > most_call_depth) {
    fail(position, fmt::format("macros and includes may nest {} deep", most_call_depth));
  }
  spend(position, 10);
  const int caller = call;
  program.sources.calls.push_back({std::move(what), {position, caller}});
  call = static_cast<int>(program.sources.calls.size()) - 1;
  action();
  call = caller;
  --call_depth_;
}

void Assembler::include_file(const Line& line, Block& block) {
  const Operand path = operand(line, 0, block);
  const SourceFile source = ask(path.position, [&] {
    return environment.include(path.text(), program.sources.files[line.position.file].name);
  });
  spend(path.position, std::ssize(source.text) / 8);
  const auto [entry, added] = kernel_.included.try_emplace(source.name);
  std::optional<Scope>& names = entry->second;
  if (added) {
    within_call("a file included", line.position, [&] { names = file(file_number(source)); });
  }
  if (!names) fail(path.position, fmt::format("'{}' includes itself", source.name));
  for (const Binding* binding = names->get(); binding != nullptr; binding = binding->outer.get()) {
    if (look_up(line.position, *names, binding->name) != binding) continue;
    define(block, line.position, binding->name, binding->value,
           binding->library.empty() ? entry->first : binding->library);
  }
}

void Assembler::instruction_or_macro(const Line& line, const Block& block) {
  if (block.scope) spend(line.position, block.scope->count / names_a_step);
  for (const Binding* name = block.scope.get(); name != nullptr; name = name->outer.get()) {
    const auto* macro = std::get_if<Macro>(&name->value);
    if (macro != nullptr && name->name == line.name) return expand(*macro, line, block);
  }
  const std::string mnemonic = lower_case(line.name);
  if (mnemonic == "call") return call_kernel(line, block);
  if (mnemonic == "note") return add_note(line, block);
  for (const InstructionInfo& row : instruction_table()) {
    if (row.name != mnemonic || row.unit == Unit::controller) continue;
    return emit_instruction(line.position, encode(*this, row, line, block.scope));
  }
  if (const auto advice = foreign_loop(line.name)) fail(line.position, *advice);
  if (const auto advice = foreign_instruction(line.name)) fail(line.position, *advice);
  std::vector<std::string> known = keywords();
  if (contains(known, mnemonic)) {
    need_format(2, line.position, "'" + mnemonic + "'");
  }
  for (const InstructionInfo& row : instruction_table()) {
    if (row.unit != Unit::controller) known.emplace_back(row.name);
  }
  for (const Binding* name = block.scope.get(); name != nullptr; name = name->outer.get()) {
    if (std::holds_alternative<Macro>(name->value)) known.push_back(name->name);
  }
  fail(line.position, fmt::format("unknown instruction or macro '{}'{}", line.name,
                                  did_you_mean(line.name, known)));
}

void Assembler::expand(const Macro& macro, const Line& line, const Block& block) {
  const std::vector<Syntax>& names = macro.line->operands;
  if (names.size() != line.operands.size() || !line.body.empty()) {
    std::string form;
    for (const Syntax& name : names) form += (form.empty() ? " " : ", ") + name.text;
    fail(line.position,
         fmt::format("wrong number of operands; the form is '{}{}'", line.name, form));
  }
  Block inner{macro.scope, macro.scope ? macro.scope->count : 0, false};
  for (std::size_t i = 0; i < names.size(); ++i) {
    define(inner, names[i].position, names[i].text,
           settled(names[i].text, operand(line, i, block)));
  }
  within_call(fmt::format("macro '{}'", line.name), line.position,
              [&] { nested(macro.line->body, inner.scope); });
}

}  // namespace ringsim
