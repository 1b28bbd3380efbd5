#include "isa/program/listing.hpp"

#include "isa/base/strings.hpp"
#include "isa/program/names.hpp"

namespace ringsim {
namespace {

// How many levels of indentation end before a statement, and how many begin after it.
std::pair<int, int> nesting(const Statement& statement) {
  using enum Statement::Kind;
  const auto is = [&](Opcode opcode) {
    return statement.kind == instruction && statement.instruction.opcode == opcode;
  };
  if (statement.kind == otherwise || is(Opcode::elsewhere)) return {1, 1};
  if (statement.kind == end || is(Opcode::endwhere)) return {1, 0};
  const bool opens = statement.kind == loop || statement.kind == branch ||
                     statement.kind == exchange || is(Opcode::where);
  return {0, opens ? 1 : 0};
}

std::string listing_head(const Program& program) {
  std::string text =
      fmt::format("# {} on {}: {} registers, {} words of memory\n", program.sources.files[0].name,
                  counted(program.nodes, "node"), program.registers, program.memory_words);
  for (const auto& [name, value] : program.parameters) {
    text += fmt::format("# param {} = {}\n", name, to_text(value));
  }
  for (const Array& array : program.arrays) {
    text += "# array " + array.name;
    for (const Int extent : array.shape) text += fmt::format("[{}]", extent);
    text += fmt::format(" at {}..{}\n", array.address, array.address + array.words);
  }
  for (const ConstantTable& table : program.tables) {
    text += fmt::format("# table {} is filled as {} says\n", program.arrays[table.array].name,
                        short_place(program.sources, table.origin.position));
  }
  for (std::size_t i = 0; i < program.expressions.lists.size(); ++i) {
    text += fmt::format("# list{} = {}\n", i, to_text(Constant(program.expressions.lists[i])));
  }
  return text;
}

}  // namespace

std::string statement_text(const Program& program, int statement) {
  using enum Statement::Kind;
  const Statement& at = program.statements[statement];
  const auto text = [&](Expr expr) { return to_text(program.expressions, expr); };
  const auto& variables = program.expressions.variables;
  switch (at.kind) {
    case loop:
      return fmt::format("for {} in {}..{}", variables[at.variable], text(at.value),
                         text(at.limit));
    case let: return fmt::format("let {} = {}", variables[at.variable], text(at.value));
    case branch: return "if " + text(at.value);
    case require: return "assert " + text(at.value);
    case phase: return "phase " + program.phases[at.text];
    case otherwise: return "else";
    case exchange: return "exchange";
    case end: return "end";
    case instruction: break;
  }
  return instruction_text(program, statement, at.instruction);
}

std::string listing(const Program& program) {
  std::string text = listing_head(program);
  int depth = 0;
  for (int i = 0; i < std::ssize(program.statements); ++i) {
    const std::string place = short_place(program.sources, program.statements[i].origin.position);
    const auto [closes, opens] = nesting(program.statements[i]);
    depth -= closes;
    text += fmt::format("{:>5}  {:<24}{}{}\n", i, place + " ",
                        std::string(2 * static_cast<std::size_t>(depth), ' '),
                        statement_text(program, i));
    depth += opens;
  }
  return text;
}

}  // namespace ringsim
