// Walks a kernel's statements, and keeps track of the names that they define.
#include "isa/assembler/assemble.hpp"

#include <algorithm>

#include "isa/assembler/assembler.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

template <class Named>
void end_lifetimes(const Program& program, std::vector<Named>& names, std::size_t first) {
  for (Named& named : std::span(names).subspan(first)) {
    named.lifetime.to = std::min(named.lifetime.to, static_cast<int>(program.statements.size()));
  }
}

Value fixed(Operand from) {
  if (const auto* view = std::get_if<View>(&from.value)) {
    View result = *view;
    from.value = result.rows();
    static_cast<void>(from.constant());
    from.value = result.address;
    result.address = {from.constant()};
    return result;
  }
  if (from.is_decimal()) return from.number();
  return std::holds_alternative<Expr>(from.value) ? Expr{from.constant()} : from.value;
}

}  // namespace

Program Assembler::run(const SourceFile& kernel) {
  program.nodes = environment.nodes;
  globals = {{"p", Expr{environment.nodes}}, {"registers", Expr{environment.registers}}};
  file(file_number(kernel));
  program.format = formats.front();
  return std::move(program);
}

Operand Assembler::operand(const Line& line, std::size_t i, const Block& block) {
  return {*this, line.operands[i], block.scope};
}

void Assembler::lines(const std::vector<Line>& body, Block& block) {
  if (!body.empty() && ++depth_ > most_evaluation_depth) {
    fail(body[0].position, fmt::format("blocks may nest {} deep with the macros that they call",
                                       most_evaluation_depth));
  }
  for (const Line& line : body) statement(line, block);
  if (!body.empty()) --depth_;
}

void Assembler::nested(const std::vector<Line>& body, const Scope& scope) {
  Block block{scope, scope ? scope->count : 0, false};
  releasing_storage([&] { lines(body, block); });
}

void Assembler::releasing_storage(const std::function<void()>& assemble) {
  const Int first_register = next_register;
  const Int first_address = next_address;
  const std::size_t arrays = program.arrays.size();
  const std::size_t registers = program.register_names.size();
  assemble();
  end_lifetimes(program, program.arrays, arrays);
  end_lifetimes(program, program.register_names, registers);
  next_register = first_register;
  next_address = std::max(first_address, tables_end);
}

void Assembler::define(Block& block, Position position, const std::string& name, Value value,
                       std::string_view library) {
  const Binding* earlier = look_up(position, block.scope, name);
  // A file's own names win over a library's, so that a library can grow.
  if (earlier != nullptr && earlier->count > block.inherited && earlier->library.empty()) {
    if (!library.empty()) return;
    fail(position, fmt::format("'{}' is defined already in this block", name));
  }
  // Files that declare the same option share it.
  if (earlier != nullptr && !library.empty() && earlier->library != library &&
      format_at(position) > 1 && !kernel_.options.contains(name)) {
    warn(position,
         fmt::format("'{}' of {} hides the '{}' of {}", name, library, name, earlier->library));
  }
  block.scope = with_name(block.scope, name, std::move(value), library);
  if (block.scope->count > most_names) {
    fail(position, fmt::format("more than {} names are in sight", most_names));
  }
}

Value Assembler::settled(const std::string& name, const Operand& from) {
  const auto settle = [&](Expr& expr, const std::string& variable) {
    const Expressions& expressions = program.expressions;
    if (expr.constant() || expressions.terms[expr.term].op == Operator::variable) return;
    const int let = emit_control(from.position, Kind::let, expr);
    program.statements[let].variable = static_cast<int>(expressions.variables.size());
    expr = build.variable(variable, expr);
  };
  Value value = from.value;
  if (auto* expr = std::get_if<Expr>(&value)) settle(*expr, name);
  if (auto* view = std::get_if<View>(&value)) {
    if (view->changing_rows) settle(*view->changing_rows, "len(" + name + ")");
    settle(view->address, name);
  }
  return value;
}

void Assembler::statement(const Line& line, Block& block) {
  using enum Line::Kind;
  spend(line.position);
  if (environment.reached)
    environment.reached(line, program.sources.files[line.position.file].name);
  const bool heading = line.kind == include || line.kind == problem || line.kind == layout ||
                       line.kind == parameter || line.kind == list_parameter ||
                       line.kind == option || line.kind == tune || line.kind == prefer;
  if (heading && !block.top_level) fail(line.position, "this belongs at the top level of a file");
  const auto name = [&](Value value) {
    define(block, line.name_position, line.name, std::move(value));
  };
  switch (line.kind) {
    case format: return;
    case include: return include_file(line, block);
    case problem: return declare_problem(line);
    case layout: return declare_layout(line, block);
    case parameter:
    case list_parameter: return name(declare_parameter(*this, line, block.scope));
    case option: return name(declare_option(line, block));
    case tune:
    case prefer: return offer_choice(line, block);
    case constant: return name(fixed(operand(line, 0, block)));
    case let: return name(settled(line.name, operand(line, 0, block)));
    case macro: return name(Macro{&line, block.scope});
    case array:
    case registers: return declare_storage(line, block);
    case table: return name(declare_table(*this, line, block.scope));
    case assertion: return check(line, block);
    case loop: return counted_loop(line, block);
    case unroll: return unrolled_loop(line, block);
    case branch: return conditional(line, block);
    case where: return masked(line, block);
    case exchange: return grouped(line, block);
    case phase:
      return start_phase(line.position, kernel_.caller != nullptr
                                            ? kernel_.first_phase + "." + line.name
                                            : line.name);
    case shift:
      return emit_instruction(line.position, encode(*this, info(Opcode::shift), line, block.scope));
    case use: return instruction_or_macro(line, block);
  }
}

void Assembler::declare_problem(const Line& line) {
  // An included file may be a whole kernel for the same problem.
  if (std::exchange(kernel_.problem, line.name) == line.name && line.position.file != kernel_.file)
    return;
  const auto facts = ask(line.name_position, [&] { return environment.problem(line.name); });
  for (const auto& [name, constant] : facts) globals[name] = to_value(constant);
}

void Assembler::declare_layout(const Line& line, const Block& block) {
  std::vector<Int> numbers(line.operands.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = operand(line, i, block).constant();
  const auto arrays =
      ask(line.name_position, [&] { return environment.layout(line.name, numbers); });
  if (kernel_.operands) return bind_operands(arrays);
  if (!program.arrays.empty()) fail(line.position, "'layout' must come before any 'array'");
  for (const Array& array : arrays) {
    globals[array.name] = allocate(*this, line.position, array.name, array.shape, false);
  }
  kernel_.layout_words = next_address;
}

void Assembler::declare_storage(const Line& line, Block& block) {
  for (const Syntax& declaration : line.operands) {
    std::vector<Int> shape;
    const Syntax name = read_declaration(*this, declaration, block.scope, shape);
    const bool registers = line.kind == Line::Kind::registers;
    spend(name.position, 10);
    define(block, name.position, name.text,
           allocate(*this, name.position, name.text, shape, registers));
  }
}

Program assemble(const SourceFile& kernel, const Environment& environment) {
  Environment world = environment;
  return Assembler(world).run(kernel);
}

}  // namespace ringsim
