// The statement `call`, which assembles another kernel in its place.
//
// The called kernel gets names, parameters and a problem of its own. Its `layout` statement
// declares no arrays, but names those that the caller has given.
#include <fmt/ranges.h>

#include <algorithm>

#include "isa/assembler/assembler.hpp"
#include "isa/assembler/unset_registers.hpp"

namespace ringsim {
namespace {

std::string extents_text(const std::vector<Int>& shape) {
  return shape.empty() ? "[1]" : fmt::format("[{}]", fmt::join(shape, "]["));
}

// Extents of 1 do not count, and a plain run of words suits any shape of as many.
bool suits(const View& given, const Array& wanted) {
  std::vector<Int> these = given.shape;
  std::vector<Int> those = wanted.shape;
  std::erase(these, 1);
  std::erase(those, 1);
  return given.words() == wanted.words && (these == those || these.size() < 2 || those.size() < 2);
}

bool surely_overlap(const View& a, const View& b) {
  return a.address.term == b.address.term && a.words() > 0 && b.words() > 0 &&
         a.address.offset < b.address.offset + b.words() &&
         b.address.offset < a.address.offset + a.words();
}

}  // namespace

void Assembler::call_kernel(const Line& line, const Block& block) {
  need_format(2, line.position, "'call'");
  std::vector<Operand> arrays;
  const KernelCall callee = read_call(line, block, arrays);
  const std::string after = kernel_.phase;
  start_phase(line.position, (after == "main" ? "" : after + ".") + callee.name);
  // This second statement keeps a place for the `set` below, which may turn out to be needed.
  start_phase(line.position, kernel_.phase);
  const std::size_t first = program.statements.size();
  const int used_before = program.registers;

  std::string what = fmt::format("the kernel '{}'", callee.name);
  if (callee.held_registers > 0) {
    what += fmt::format(" (whose caller holds {} registers)", callee.held_registers);
  }
  const Origin here{line.position, call};
  try {
    within_call(what, line.position, [&] {
      program.sources.calls[call].kernel = callee.name;
      assemble_callee(callee, std::move(arrays));
    });
  } catch (const Error& error) {
    using enum Error::Topic;
    if (error.topic == unsuited) {
      throw input_error("calls {}, which {}", callee.name, error.what()).about(unsuited);
    }
    if (!error.where.empty() || (error.topic != option && error.topic != parameter)) throw;
    throw located(program.sources, here, Error::Kind::input, error.what());
  }

  // A kernel that runs alone finds zeros in its registers, so a called one must find them too.
  const auto clearing = clear_unset_registers(std::span(program.statements).subspan(first),
                                              static_cast<int>(next_register));
  if (clearing && (open_loops_ > 0 || clearing->d.first < used_before)) {
    program.statements[first - 1].kind = Kind::instruction;
    program.statements[first - 1].instruction = *clearing;
  }
  start_phase(line.position, after);
}

KernelCall Assembler::read_call(const Line& line, const Block& block,
                                std::vector<Operand>& arrays) {
  if (line.operands.empty()) fail(line.position, R"(the form is 'call "KERNEL" X, Y, ...')");
  const Syntax& word = line.operands[0];
  if (word.kind == Syntax::Kind::name && find_name(block.scope, word.text) == nullptr) {
    fail(word.position, fmt::format(R"(a kernel's name stands in quotes: call "{}")", word.text));
  }
  const Operand name = operand(line, 0, block);
  KernelCall callee = ask(name.position, [&] {
    return environment.kernel(name.text(), program.sources.files[line.position.file].name);
  });
  spend(name.position, std::ssize(callee.source.text) / 8);
  callee.held_registers = static_cast<int>(next_register) - constant_registers;
  for (const KernelState* outer = &kernel_; outer != nullptr; outer = outer->caller) {
    if (program.sources.files[outer->file].name != callee.source.name) continue;
    fail(name.position, fmt::format("'{}' calls itself; a built-in kernel of that name is called "
                                    "with its problem, as in \"matmul/systolic\"",
                                    callee.source.name));
  }

  for (std::size_t i = 1; i < line.operands.size(); ++i) {
    Operand array = operand(line, i, block);
    const auto* given = std::get_if<View>(&array.value);
    const bool empty = given != nullptr && !given->registers && given->words() == 0;
    const View view = empty ? *given : array.memory();
    for (const Operand& earlier : arrays) {
      if (!surely_overlap(earlier.view(), view)) continue;
      fail(array.position,
           "this overlaps an earlier operand, and a kernel may move or change each of its arrays; "
           "make a copy first, as in 'shift X by 0 into Y'");
    }
    callee.on_layout = callee.on_layout || view.address.offset < kernel_.layout_words;
    arrays.push_back(std::move(array));
  }
  for (Operand& array : arrays) {
    array.value = settled(program.expressions.names[array.view().name], array);
  }

  for (const Line& setting : line.body) {
    const Operand value = operand(setting, 0, block);
    const std::optional<Constant> constant =
        std::holds_alternative<Expr>(value.value) ? value.constant() : to_constant(value.value);
    if (!constant) value.mismatch("a number, a text or a list");
    if (!callee.settings.emplace(setting.name, to_text(*constant)).second) {
      fail(setting.name_position, fmt::format("'{}' is set twice", setting.name));
    }
  }
  return callee;
}

void Assembler::assemble_callee(const KernelCall& callee, std::vector<Operand> arrays) {
  const Origin origin = program.sources.calls[call].from;
  const int number = file_number(callee.source);
  KernelState caller = std::exchange(kernel_, {});
  kernel_ = {.file = number,
             .phase = caller.phase,
             .caller = &caller,
             .name = callee.name,
             .first_phase = caller.phase,
             .frame = call,
             .operands = std::move(arrays)};
  Environment outer_world = std::exchange(world_, environment.world_of(callee));
  auto outer_globals =
      std::exchange(globals, {{"p", Expr{environment.nodes}},
                              {"registers", Expr{environment.registers - callee.held_registers}}});
  Settable& settable = program;
  Settable outer_settable = std::exchange(settable, {});

  releasing_storage([&] { file(number); });
  if (kernel_.operands && !kernel_.operands->empty()) {
    throw located(program.sources, origin, Error::Kind::input,
                  fmt::format("{} has no layout, so it takes no arrays", callee.name));
  }
  environment.returned(std::exchange(settable, std::move(outer_settable)));

  globals = std::move(outer_globals);
  world_ = std::move(outer_world);
  kernel_ = std::move(caller);
}

void Assembler::bind_operands(const std::vector<Array>& wanted) {
  const std::vector<Operand> given = *std::exchange(kernel_.operands, std::nullopt);
  const Origin origin = program.sources.calls[kernel_.frame].from;
  const auto refuse = [&](Position position, std::string_view message) {
    throw located(program.sources, {position, origin.call}, Error::Kind::input, message);
  };
  std::vector<std::string> names;
  names.reserve(wanted.size());
  for (const Array& array : wanted) names.push_back(array.name);
  if (given.size() != wanted.size()) {
    refuse(origin.position, fmt::format("{} takes the arrays {}, and this call gives {}",
                                        kernel_.name, listed(names, "and"), given.size()));
  }
  std::vector<std::string> renamed;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    View view = given[i].view();
    if (!suits(view, wanted[i])) {
      refuse(given[i].position,
             fmt::format("this has the shape {}, but the {} of {} has {} at {}",
                         extents_text(view.shape), names[i], kernel_.name,
                         extents_text(wanted[i].shape), environment.problem_text()));
    }
    const std::string& own = program.expressions.names[view.name];
    if (own != names[i]) renamed.push_back(fmt::format("{} as {}", own, names[i]));
    view.shape = wanted[i].shape;
    globals[names[i]] = std::move(view);
  }
  kernel_.layout_words = next_address;
  // Messages and the debugger keep to the caller's names.
  if (renamed.empty()) return;
  program.sources.calls[kernel_.frame].what += fmt::format(" (with {})", listed(renamed, "and"));
}

}  // namespace ringsim
