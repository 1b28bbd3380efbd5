// Checks an instruction's operands and fills in its fields.
#include <algorithm>
#include <array>

#include "isa/assembler/state.hpp"
#include "isa/base/strings.hpp"

namespace ringsim {
namespace {

class Encoder {
 public:
  Encoder(AssemblyState& assembly, const InstructionInfo& info, const Line& line,
          const Scope& scope)
      : assembly_(assembly), info_(info), line_(line), scope_(scope) {
    result_.opcode = info.opcode;
    result_.spelling = &info;
  }

  Instruction run() {
    if (assembly_.format_at(line_.position) < info_.format) {
      assembly_.need_format(info_.format, line_.position,
                            fmt::format("the instruction '{}'", info_.name));
    }
    switch (info_.form) {
      case Form::multiply_add:
      case Form::function:
      case Form::choice: arithmetic(); break;
      case Form::set: set(); break;
      case Form::node: node(); break;
      case Form::load: load(); break;
      case Form::store: store(); break;
      case Form::shift: shift(); break;
      case Form::wait: count_operands(0, 0); break;
      case Form::where: where(); break;
      case Form::elsewhere:
      case Form::endwhere: break;
    }
    return result_;
  }

 private:
  Operand operand(std::size_t i) { return {assembly_, line_.operands[i], scope_}; }

  // For a place that takes a node's numbers. Registers in a sum are no address there, as the
  // assembler's own error would say, but arithmetic that the nodes were meant to do.
  Operand datum(const Syntax& syntax) {
    const int depth = assembly_.evaluation_depth;
    try {
      return {assembly_, syntax, scope_};
    } catch (const Error& error) {
      assembly_.evaluation_depth = depth;
      if (error.kind != Error::Kind::stopped) refuse_node_arithmetic(syntax);
      throw;
    }
  }

  void refuse_node_arithmetic(const Syntax& syntax) {
    if (!is_arithmetic(syntax)) return;
    for (const Syntax& part : syntax.parts) {
      refuse_node_arithmetic(part);
      const Operand side(assembly_, part, scope_);
      const auto* data = std::get_if<View>(&side.value);
      if (data == nullptr) continue;
      const std::string_view op = syntax.parts.size() == 1 ? "neg" : std::string_view(syntax.text);
      assembly_.fail(
          part.position,
          fmt::format("'{}' is node data, and only instructions compute with that; {}'set' a "
                      "register to any number that you need, and write {}",
                      assembly_.program.expressions.names[data->name],
                      data->registers ? "" : "'load' it, ",
                      op == "+"     ? "'add d, a, b'"
                      : op == "-"   ? "'sub d, a, b'"
                      : op == "*"   ? "'mul d, a, b'"
                      : op == "/"   ? "'recip d, b' and 'mul d, a, d'"
                      : op == "neg" ? "'neg d, a'"
                                    : "'node d, DIVISOR, MODULUS' or a table for a remainder"));
    }
  }

  Operand writable(Operand place) {
    if (!place.any_memory().table) return place;
    assembly_.fail(place.position,
                   "a table holds constants and cannot be written; 'shift TABLE by "
                   "STRIDE into ARRAY' makes a copy that can");
  }

  [[nodiscard]] bool has(std::size_t i) const {
    return i < line_.operands.size() && line_.operands[i].kind != Syntax::Kind::absent;
  }

  void count_operands(std::size_t least, std::size_t most) {
    if (line_.operands.size() >= least && line_.operands.size() <= most) return;
    assembly_.fail(line_.position,
                   fmt::format("wrong number of operands; the form is '{}'", info_.syntax()));
  }

  // The destination sets the instruction's length.
  void destination() {
    const Operand target = operand(0);
    const View view = target.registers();
    if (view.address.offset < constant_registers) {
      assembly_.fail(target.position, "the registers 0 and 1 are constants and cannot be written");
    }
    result_.d = {static_cast<int>(view.address.offset), 1};
    result_.length = view.words();
  }

  RegisterRun source(const Operand& from) {
    const View view = from.registers();
    if (view.words() != 1 && view.words() != result_.length) {
      assembly_.fail(from.position,
                     fmt::format("this is a run of {} registers, and the instruction "
                                 "needs {}{}",
                                 view.words(), result_.length,
                                 result_.length > 1 ? ", or one to repeat" : ""));
    }
    const RegisterRun run{static_cast<int>(view.address.offset), view.words() > 1 ? 1 : 0};
    for (Int element = 1; result_.d.used() && element < result_.length; ++element) {
      if (run.at(element) < result_.d.first || run.at(element) >= result_.d.at(element)) continue;
      assembly_.fail(from.position,
                     "this operand holds a register that an earlier element of the same "
                     "instruction overwrites; write the result elsewhere, or use two instructions");
    }
    return run;
  }

  void arithmetic() {
    const std::string_view pattern = info_.registers;
    const auto is_constant = [](char letter) { return letter == '0' || letter == '1'; };
    const std::size_t count =
        pattern.size() - std::count_if(pattern.begin(), pattern.end(), is_constant);
    count_operands(count, count);
    destination();
    const std::array runs{&result_.a, &result_.b, &result_.c};
    std::size_t next = 1;
    for (std::size_t i = 1; i < pattern.size(); ++i) {
      *runs[i - 1] = is_constant(pattern[i]) ? RegisterRun{pattern[i] - '0', 0}
                                             : source(datum(line_.operands[next++]));
    }
  }

  void set() {
    count_operands(2, 2);
    destination();
    const Operand number = datum(line_.operands[1]);
    if (std::holds_alternative<View>(number.value)) {
      number.mismatch("a number ('move' copies registers, and 'load' reads memory)");
    }
    number.warn_of_fraction(false);
    result_.bits = number.is_decimal();
    result_.integer = result_.bits ? number.bits() : number.integer();
  }

  void node() {
    count_operands(1, 3);
    destination();
    result_.divisor = has(1) ? operand(1).positive() : 1;
    result_.modulus = has(2) ? operand(2).positive() : assembly_.program.nodes;
  }

  // The options that can make a slot of a problem's array longer than the kernel takes it to be.
  [[nodiscard]] std::string_view why_several_words() const {
    if (!assembly_.globals.contains("block")) return "";
    const auto is_one = [&](const char* name) {
      const auto* number = std::get_if<Expr>(&assembly_.globals.at(name));
      return number != nullptr && number->offset == 1;
    };
    if (!is_one("block")) {
      return "; a slot holds one number only with --block 1, real numbers and the default --size";
    }
    if (!is_one("parts")) return "; a complex number is two words";
    return "; at a larger --size than the default, a slot holds several numbers, so go back to the "
           "default or loop over them";
  }

  Expr memory_of_length(const Operand& place) {
    const View& view = place.memory();
    if (view.words() != result_.length) {
      assembly_.fail(place.position, fmt::format("this is {}, and the other operand is {}{}",
                                                 counted(view.words(), "word"), result_.length,
                                                 result_.length == 1 ? why_several_words() : ""));
    }
    return view.address;
  }

  void load() {
    count_operands(2, 2);
    destination();
    result_.address = memory_of_length(operand(1));
  }

  void store() {
    count_operands(2, 2);
    const Operand place = operand(0);
    result_.address = writable(place).memory().address;
    result_.length = place.memory().words();
    result_.a = source(datum(line_.operands[1]));
  }

  Int offset_of_vector(const Operand& stride) {
    assembly_.need_format(2, stride.position, "a shift by a vector");
    const std::vector<Int>& vector = *stride.list();
    const std::size_t dimensions = assembly_.torus->extents().size();
    for (std::size_t i = dimensions; i < vector.size(); ++i) {
      if (vector[i] == 0) continue;
      assembly_.fail(stride.position,
                     fmt::format("this vector goes along dimension {}, and the machine has {}",
                                 i + 1, dimensions));
    }
    return assembly_.torus->offset_of(vector);
  }

  void shift() {
    result_.started = !line_.name.empty();
    if (result_.started) assembly_.need_format(2, line_.position, "'start shift'");
    const Operand from = operand(0);
    result_.source = from.any_memory().address;
    result_.length = from.any_memory().words();
    const Int nodes = result_.period = assembly_.program.nodes;
    const Operand stride = operand(1);
    const bool by_vector = list_size(stride.value).has_value();
    result_.stride = by_vector ? Expr{offset_of_vector(stride)} : stride.integer();
    bool along_dims = by_vector;
    if (has(2)) {
      const Operand within = operand(2);
      if (by_vector) assembly_.fail(within.position, "a shift by a vector takes no 'within'");
      if (list_size(within.value)) {
        assembly_.need_format(2, within.position, "a list after 'within'");
        along_dims = !within.group().is_ring();
      } else {
        result_.period = within.positive();
      }
    }
    if (along_dims && !assembly_.torus->is_ring()) result_.torus = assembly_.torus;
    if (nodes % result_.period != 0) {
      assembly_.fail(
          line_.operands[2].position,
          fmt::format("sub-rings of {} nodes do not divide the ring of {}", result_.period, nodes));
    }
    const Operand to = writable(has(3) ? operand(3) : from);
    if (from.any_memory().changing_rows || to.any_memory().changing_rows) {
      result_.address = to.any_memory().address;
      result_.changing = {from.words(), to.words()};
    } else {
      result_.address = memory_of_length(to);
    }
  }

  void where() {
    const Syntax& test = line_.operands[0];
    const std::string& op = test.text;
    if (test.kind != Syntax::Kind::binary || op.find_first_of("<>=") == std::string::npos) {
      assembly_.fail(test.position,
                     "'where' takes one comparison of two registers, such as x < y; nest a second "
                     "'where' for 'and', and use 'if' for the controller's integers");
    }
    result_.a = source(datum(test.parts[0]));
    result_.b = source(datum(test.parts[1]));
    result_.mirrored = op[0] == '>';
    if (result_.mirrored) std::swap(result_.a, result_.b);
    if (op == "==" || op == "!=") {
      result_.comparison = op == "==" ? Comparison::equal : Comparison::not_equal;
    } else {
      result_.comparison = op.size() == 1 ? Comparison::less : Comparison::less_equal;
    }
  }

  AssemblyState& assembly_;
  const InstructionInfo& info_;
  const Line& line_;
  const Scope& scope_;
  Instruction result_;
};

}  // namespace

Instruction encode(AssemblyState& assembly, const InstructionInfo& info, const Line& line,
                   const Scope& scope) {
  return Encoder(assembly, info, line, scope).run();
}

}  // namespace ringsim
