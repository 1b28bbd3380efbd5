#include "isa/names.hpp"

#include <array>

namespace ringsim {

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
  for (const Array& array : program.arrays) {
    const Int offset = address - array.address;
    if (offset < 0 || offset + count > array.words || !array.lifetime.covers(statement)) continue;
    return array.name + subscripts(array.shape, offset, count);
  }
  return fmt::format("memory[{}..{}]", address, address + count);
}

std::string register_name(const Program& program, int statement, int first, Int count) {
  if (first < constant_registers) return std::to_string(first);
  for (const NamedRegisters& named : program.register_names) {
    const Int offset = first - named.first;
    if (offset < 0 || offset + count > named.count || !named.lifetime.covers(statement)) continue;
    return named.name + subscripts(named.shape, offset, count);
  }
  return count == 1 ? fmt::format("registers[{}]", first)
                    : fmt::format("registers[{}..{}]", first, first + count);
}

std::string named_text(const Program& program, const Step& step) {
  const Instruction& in = *step.instruction;
  const auto run = [&](RegisterRun registers) {
    return register_name(program, step.statement, registers.first,
                         registers.step == 0 ? 1 : in.length);
  };
  const auto memory = [&](Int address) {
    return memory_name(program, step.statement, address, in.length);
  };
  constexpr std::array comparisons{"<", "<=", "==", "!="};
  switch (info(in.opcode).form) {
    case Form::load: return fmt::format("load {}, {}", run(in.d), memory(step.address));
    case Form::store: return fmt::format("store {}, {}", memory(step.address), run(in.a));
    case Form::shift:
      return fmt::format("shift {} by {}{}{}", memory(step.source),
                         2 * step.stride > in.period ? step.stride - in.period : step.stride,
                         in.period != program.nodes ? fmt::format(" within {}", in.period) : "",
                         step.address != step.source ? " into " + memory(step.address) : "");
    case Form::where:
      return fmt::format("where {} {} {}", run(in.a), comparisons[static_cast<int>(in.comparison)],
                         run(in.b));
    case Form::set: return fmt::format("set {}, {}", run(in.d), step.value);
    case Form::node: return fmt::format("node {}, {}, {}", run(in.d), in.divisor, in.modulus);
    case Form::multiply_add:
    case Form::function:
    case Form::choice:
    case Form::elsewhere:
    case Form::endwhere: break;
  }
  std::string operands;
  for (const RegisterRun registers : {in.d, in.a, in.b, in.c}) {
    if (registers.used()) operands += (operands.empty() ? " " : ", ") + run(registers);
  }
  return std::string(info(in.opcode).name) + operands;
}

std::string short_place(const Sources& sources, Position position) {
  const std::string& file = sources.files[position.file].name;
  return fmt::format("{}:{}", file.substr(file.rfind('/') + 1), position.line);
}

}  // namespace ringsim
