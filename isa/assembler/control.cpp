// Loops, conditions, masks and the other statements of the controller.
#include <algorithm>

#include "isa/assembler/assembler.hpp"
#include "isa/base/strings.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim {
namespace {

// A piece of an assertion's message.
std::string message_piece(const Operand& piece) {
  constexpr Int most_shown = 40;
  if (const auto size = list_size(piece.value)) {
    ListBuilder shown;
    for (Int i = 0; i < std::min(*size, most_shown); ++i) shown.add(list_entry(piece.value, i));
    const std::string text = to_text(*to_constant(shown.list()));
    if (*size <= most_shown) return "[" + text + "]";
    return fmt::format("[{} and {} more]", text, *size - most_shown);
  }
  if (piece.is_decimal()) return to_text(piece.number());
  if (const auto constant = to_constant(piece.value)) return to_text(*constant);
  return to_text(piece.assembly->program.expressions, piece.integer());
}

// A range from a computed start may well be empty. One that ends at a written 0 or 1, or that has
// two written ends, was meant to count down.
void warn_of_countdown(AssemblyState& assembly, const Line& loop, const Scope& scope) {
  const Syntax& range = loop.operands[0];
  if (range.kind != Syntax::Kind::range || !is_written_integer(range.parts[1])) return;
  const Expr from = Operand(assembly, range.parts[0], scope).integer();
  const Int to = Operand(assembly, range.parts[1], scope).constant();
  if (!from.constant() || from.offset <= to || (to > 1 && !is_written_integer(range.parts[0])))
    return;
  assembly.warn(
      range.position,
      fmt::format("this loop never runs, since a range only counts up and {0}..{1} is "
                  "empty; to count down, loop over 'k in 0..n' and write 'let {2} = {0} - k'",
                  from.offset, to, loop.name));
}

}  // namespace

int Assembler::emit_control(Position position, Kind kind, Expr value, int partner) {
  Statement statement;
  statement.kind = kind;
  statement.value = value;
  statement.partner = partner;
  return emit(position, statement);
}

void Assembler::emit_instruction(Position position, const Instruction& instruction) {
  Statement statement;
  statement.instruction = instruction;
  emit(position, statement);
}

int Assembler::close(int opener, Position position, Kind kind) {
  const int closer = emit_control(position, kind, {}, opener);
  program.statements[opener].partner = closer;
  return closer;
}

std::string Assembler::message_of(const Line& line, std::size_t first, const Block& block) {
  std::string message;
  for (std::size_t i = first; i < line.operands.size(); ++i) {
    const std::string piece = message_piece(operand(line, i, block));
    spend(line.position, std::ssize(piece));
    message += piece;
  }
  return message;
}

void Assembler::check(const Line& line, const Block& block) {
  const Expr condition = operand(line, 0, block).integer();
  if (condition.constant() && condition.offset != 0) return;
  const std::string message =
      line.operands.size() > 1 ? message_of(line, 1, block) : "this assertion fails";
  if (condition.constant() && changing_blocks_ == 0) {
    if (line.name == "assert" || line.operands.size() == 1) fail(line.position, message);
    throw input_error("{}", message).about(Error::Topic::unsuited);
  }
  if (condition.constant() && !broken_) {
    broken_ = located(program.sources, {line.position, call}, Error::Kind::input, message);
  }
  const int require = emit_control(line.position, Kind::require, condition);
  program.statements[require].text = static_cast<int>(program.messages.size());
  program.messages.push_back(message);
}

void Assembler::add_note(const Line& line, const Block& block) {
  need_format(2, line.position, "'note'");
  if (line.operands.empty()) fail(line.position, R"(the form is 'note "text", value, ...')");
  if (changing_blocks_ > 0) {
    fail(line.position,
         "a note is made at assembly, so it cannot stand in an 'if' or a loop that the running "
         "program may skip");
  }
  std::string note = message_of(line, 0, block);
  if (kernel_.caller != nullptr) note = fmt::format("calls {}: {}", kernel_.name, note);
  std::vector<std::string>& notes = program.notes;
  if (contains(notes, note)) return;
  if (std::ssize(notes) == most_warnings) return;
  notes.push_back(std::move(note));
}

void Assembler::skippable(const std::vector<Line>& body, const Scope& scope) {
  ++changing_blocks_;
  std::optional<Error> outer = std::exchange(broken_, std::nullopt);
  try {
    nested(body, scope);
  } catch (const Error& error) {
    // What fails after such an assertion is most likely what that was to prevent.
    const std::optional<Error> own = std::exchange(broken_, std::move(outer));
    if (own && error.kind == Error::Kind::input && error.topic != Error::Topic::endless) {
      throw Error(*own);
    }
    throw;
  }
  broken_ = std::move(outer);
  --changing_blocks_;
}

void Assembler::counted_loop(const Line& line, const Block& block) {
  const Syntax& range = line.operands[0];
  if (range.kind != Syntax::Kind::range) {
    fail(range.position, "'for' takes a range, such as 0..n; 'unroll' also takes a list");
  }
  const Expr from = Operand(*this, range.parts[0], block.scope).integer();
  const Expr to = Operand(*this, range.parts[1], block.scope).integer();
  const bool known = from.constant() && to.constant();
  if (known && from.offset >= to.offset) return warn_of_countdown(*this, line, block.scope);
  const int loop = emit_control(line.position, Kind::loop, from);
  program.statements[loop].limit = to;
  program.statements[loop].variable = static_cast<int>(program.expressions.variables.size());
  const Scope inner = with_name(block.scope, line.name, build.variable(line.name));
  ++open_loops_;
  known ? nested(line.body, inner) : skippable(line.body, inner);
  --open_loops_;
  close(loop, line.end_position, Kind::end);
}

void Assembler::unrolled_loop(const Line& line, const Block& block) {
  const Value entries = entries_of(*this, line.operands[0], block.scope);
  if (list_size(entries) == 0) warn_of_countdown(*this, line, block.scope);
  for (Int i = 0; i < list_size(entries); ++i) {
    spend(line.position);
    nested(line.body, with_name(block.scope, line.name, list_entry(entries, i)));
  }
}

void Assembler::conditional(const Line& line, Block& block) {
  const Expr condition = operand(line, 0, block).integer();
  if (condition.constant()) return lines(condition.offset != 0 ? line.body : line.otherwise, block);
  int opener = emit_control(line.position, Kind::branch, condition);
  skippable(line.body, block.scope);
  if (!line.otherwise.empty()) {
    opener = close(opener, line.else_position, Kind::otherwise);
    skippable(line.otherwise, block.scope);
  }
  close(opener, line.end_position, Kind::end);
}

void Assembler::masked(const Line& line, const Block& block) {
  const auto emit_plain = [&](Position position, Opcode opcode) {
    Instruction instruction;
    instruction.opcode = opcode;
    emit_instruction(position, instruction);
  };
  emit_instruction(line.position, encode(*this, info(Opcode::where), line, block.scope));
  nested(line.body, block.scope);
  if (!line.otherwise.empty()) {
    emit_plain(line.else_position, Opcode::elsewhere);
    nested(line.otherwise, block.scope);
  }
  emit_plain(line.end_position, Opcode::endwhere);
}

void Assembler::grouped(const Line& line, const Block& block) {
  const int opener = emit_control(line.position, Kind::exchange);
  nested(line.body, block.scope);
  close(opener, line.end_position, Kind::end);
}

void Assembler::start_phase(Position position, const std::string& name) {
  kernel_.phase = name;
  std::vector<std::string>& phases = program.phases;
  const auto number = std::find(phases.begin(), phases.end(), name) - phases.begin();
  if (number == most_phases) fail(position, fmt::format("there may be {} phases", number));
  if (number == std::ssize(phases)) phases.push_back(name);
  program.statements[emit_control(position, Kind::phase)].text = static_cast<int>(number);
}

}  // namespace ringsim
