#include "isa/program/names.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

namespace ringsim {
namespace {

// The name in sight at the statement that `holds` what is sought, or null.
template <class Named, class Holds>
const Named* in_sight(const std::vector<Named>& names, int statement, const Holds& holds) {
  const auto declared = [&](const Named& named) { return named.lifetime.from <= statement; };
  auto i = std::partition_point(names.begin(), names.end(), declared) - names.begin() - 1;
  for (; i >= 0; i = names[i].lifetime.outer) {
    if (names[i].lifetime.covers(statement) && holds(names[i])) return &names[i];
  }
  return nullptr;
}

const Array* array_at(const Program& program, int statement, Int address, Int count) {
  return in_sight(program.arrays, statement, [&](const Array& array) {
    return address >= array.address && address - array.address + count <= array.words;
  });
}

// Finds the indices that a changing address is made of, by the words that a step of each skips.
bool find_indices(const Expressions& expressions, int number, Int words,
                  std::map<Int, Expr>& found) {
  const Term& term = expressions.terms[number];
  if (term.op == Operator::index) return found.emplace(words, term.a).second;
  if (term.op == Operator::multiply && term.b.constant() && !term.a.constant() && words == 1) {
    return find_indices(expressions, term.a.term, term.b.offset, found);
  }
  return term.op == Operator::add && !term.a.constant() && !term.b.constant() &&
         find_indices(expressions, term.a.term, words, found) &&
         find_indices(expressions, term.b.term, words, found);
}

// "A[(l - j) % 4][0]", or nothing if the address is not made by indexing an array as it was
// declared.
std::optional<std::string> indexed_name(const Program& program, int statement, Expr address,
                                        Int count) {
  std::map<Int, Expr> indices;
  if (!find_indices(program.expressions, address.term, 1, indices)) return std::nullopt;
  const Array* array = array_at(program, statement, address.offset, count);
  if (array == nullptr) return std::nullopt;
  std::string text = array->name;
  Int inside = array->words;
  Int rest = address.offset - array->address;
  for (const Int extent : array->shape) {
    if (inside <= count && indices.empty()) break;
    inside /= extent;
    const auto changing = indices.extract(inside);
    const Expr index = changing ? changing.mapped() : Expr{};
    const auto after = [&](Int rows) {
      const Int more = (rest / inside) + rows;
      return index.constant() ? std::to_string(index.offset + more)
             : more == 0      ? to_text(program.expressions, index)
                              : fmt::format("{} + {}", to_text(program.expressions, index), more);
    };
    const bool range = count > inside;
    if (range && (count % inside != 0 || rest % inside != 0 || !indices.empty()))
      return std::nullopt;
    text += "[" + after(0) + (range ? ".." + after(count / inside) : "") + "]";
    rest %= inside;
  }
  return indices.empty() && rest == 0 ? std::optional(text) : std::nullopt;
}

}  // namespace

std::string subscripts(const std::vector<Int>& shape, Int offset, Int count) {
  Int inside = 1;
  for (const Int extent : shape) inside *= extent;
  std::string text;
  Int rest = offset;
  for (const Int extent : shape) {
    if (inside <= count) break;
    inside /= extent;
    if (rest / inside != (rest + count - 1) / inside) {
      if (rest % inside != 0 || count % inside != 0) break;
      return text + fmt::format("[{}..{}]", rest / inside, (rest + count) / inside);
    }
    text += fmt::format("[{}]", rest / inside);
    rest %= inside;
  }
  return inside == count && rest == 0 ? text : fmt::format("{{{}..{}}}", offset, offset + count);
}

std::string memory_name(const Program& program, int statement, Int address, Int count) {
  if (const Array* array = array_at(program, statement, address, count)) {
    return array->name + subscripts(array->shape, address - array->address, count);
  }
  return fmt::format("memory[{}..{}]", address, address + count);
}

std::string register_name(const Program& program, int statement, int first, Int count) {
  if (first < constant_registers) return std::to_string(first);
  const auto* named = in_sight(program.register_names, statement, [&](const NamedRegisters& run) {
    return first >= run.first && first - run.first + count <= run.count;
  });
  if (named != nullptr) return named->name + subscripts(named->shape, first - named->first, count);
  return count == 1 ? fmt::format("registers[{}]", first)
                    : fmt::format("registers[{}..{}]", first, first + count);
}

std::string route_text(const Program& program, const Instruction& shift) {
  const Expr stride = shift.stride;
  if (shift.torus && stride.constant()) {
    return shift.torus->text(shift.torus->offset_of(stride.offset));
  }
  const std::string text = to_text(program.expressions, stride);
  if (shift.torus) return text + " within dims";
  return shift.period == program.nodes ? text : fmt::format("{} within {}", text, shift.period);
}

std::string instruction_text(const Program& program, int statement, const Instruction& in) {
  const auto text = [&](Expr expr) { return to_text(program.expressions, expr); };
  const auto run = [&](RegisterRun registers) {
    return register_name(program, statement, registers.first, registers.step == 0 ? 1 : in.length);
  };
  const auto memory = [&](Expr address) {
    const Int count = in.changing ? 1 : in.length;
    const std::optional<std::string> name =
        address.constant() ? memory_name(program, statement, address.offset, count)
                           : indexed_name(program, statement, address, count);
    if (name && !in.changing) return *name;
    const Expr words = in.changing ? in.changing->sent : Expr{count};
    return fmt::format("[{} words at {}]", text(words), name.value_or(text(address)));
  };
  constexpr std::array comparisons{"<", "<=", "==", "!="};
  switch (info(in.opcode).form) {
    case Form::load: return fmt::format("load {}, {}", run(in.d), memory(in.address));
    case Form::store: return fmt::format("store {}, {}", memory(in.address), run(in.a));
    case Form::shift:
      return fmt::format("{}shift {} by {}{}", in.started ? "start " : "", memory(in.source),
                         route_text(program, in),
                         in.address != in.source ? " into " + memory(in.address) : "");
    case Form::where:
      if (in.mirrored) {
        return fmt::format("where {} {} {}", run(in.b),
                           in.comparison == Comparison::less ? ">" : ">=", run(in.a));
      }
      return fmt::format("where {} {} {}", run(in.a), comparisons[static_cast<int>(in.comparison)],
                         run(in.b));
    case Form::set:
      if (in.integer.constant()) {
        return fmt::format("set {}, {}", run(in.d), set_value(in, in.integer.offset));
      }
      return fmt::format("set {}, {}{}", run(in.d), in.bits ? "the number with the bits " : "",
                         text(in.integer));
    case Form::node: return fmt::format("node {}, {}, {}", run(in.d), in.divisor, in.modulus);
    case Form::multiply_add:
    case Form::function:
    case Form::choice:
    case Form::wait:
    case Form::elsewhere:
    case Form::endwhere: break;
  }
  const InstructionInfo& spelling = in.spelling != nullptr ? *in.spelling : info(in.opcode);
  const std::array runs{in.d, in.a, in.b, in.c};
  std::string line(spelling.name);
  for (std::size_t i = 0; i < spelling.registers.size(); ++i) {
    const bool implied = spelling.registers[i] == '0' || spelling.registers[i] == '1';
    if (!implied) line += (i == 0 ? " " : ", ") + run(runs[i]);
  }
  return line;
}

std::string named_text(const Program& program, const Step& step) {
  Instruction resolved = *step.instruction;
  if (step.length() == 0) return resolved.started ? "start shift of no words" : "shift of no words";
  resolved.length = step.length();
  resolved.changing.reset();
  resolved.address = {step.address};
  resolved.source = {step.source};
  // The shorter way round reads better: -1, not 127.
  const bool back = !resolved.torus && 2 * step.stride > resolved.period;
  resolved.stride = {back ? step.stride - resolved.period : step.stride};
  resolved.bits = true;
  resolved.integer = {bits_of(step.value)};
  return instruction_text(program, step.statement, resolved);
}

std::string short_place(const Sources& sources, Position position) {
  const std::string& file = sources.files[position.file].name;
  const auto last_part = [](std::string_view path) { return path.substr(path.rfind('/') + 1); };
  std::size_t start = file.rfind('/') + 1;
  // Two files of one name are told apart by their folders.
  const auto namesakes = std::count_if(
      sources.files.begin(), sources.files.end(),
      [&](const SourceFile& other) { return last_part(other.name) == last_part(file); });
  if (namesakes > 1 && start > 1) start = file.find_last_of("/:", start - 2) + 1;
  return fmt::format("{}:{}", file.substr(start), position.line);
}

}  // namespace ringsim
