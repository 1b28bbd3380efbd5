#include "isa/parser/advice.hpp"

#include <algorithm>
#include <array>

#include "isa/base/error.hpp"
#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"

namespace ringsim {
namespace {

struct Substitute {
  std::string_view words;  // with a space before and after each
  std::string_view advice;
};

constexpr auto substitutes = std::to_array<Substitute>({
    {" div fdiv divide ", "a node divides by 'recip t, b' and then 'mul d, a, t'"},
    {" sqrt fsqrt ", "the root of a positive number is 'rsqrt t, a' and then 'mul d, a, t'"},
    {" abs fabs ", "write 'neg t, a', and then 'max d, a, t' or a 'where'"},
    {" exp ", R"('include "lib/arithmetic.ring"' brings a macro 'exp d, x')"},
    {" log ln sin cos tan pow ",
     "a node only multiplies and adds; for constants use the function, as in 'set d, cos(0.5)' or "
     "in a 'table', and for data a polynomial of 'madd's"},
    {" mod rem floor round ",
     "a node has no whole numbers; 'node d, DIVISOR, MODULUS' or a 'table' gives it one that "
     "follows from its own number"},
    {" inc dec ", "write 'add d, d, 1' or 'sub d, d, 1'"},
    {" fma fmadd mac ", "'madd d, a, b, c' gives d = a * b + c"},
    {" copy ", "'move d, a' copies registers, and 'shift X by 0 into Y' copies memory"},
    {" swap ", "use three 'move's and a spare register"},
    {" li clear zero ", "'set d, NUMBER' gives registers a number, and 'store X, 0' clears memory"},
    {" ld lw read ", "'load d, X' brings memory into registers"},
    {" st sw write ", "'store X, a' puts registers into memory"},
    {" send recv receive rotate ",
     "all nodes send and receive at once, as in 'shift X by 1' or 'shift X by 1 into Y'"},
    {" broadcast bcast reduce ", "data only move by 'shift', so build it from shifts"},
    {" cmp compare beq bne blt jmp jump goto ",
     "'where a < b' picks nodes by their data, and 'if' and 'for' steer the controller"},
    {" break continue return ",
     "every loop runs to its end; put the rest of its body under an 'if' or a 'where'"},
    {" print ", "'ringsim debug' shows registers and memory"},
});

}  // namespace

std::optional<std::string> foreign_loop(std::string_view word) {
  constexpr std::array loops{"while", "until", "repeat", "loop", "do", "foreach"};
  if (!contains(loops, lower_case(word))) return std::nullopt;
  return fmt::format(
      "there is no '{}', since every loop's count is known when it starts; write 'for i in 0..n', "
      "with 'if' or 'where' inside for the turns or the nodes that have nothing to do",
      word);
}

std::optional<std::string> foreign_instruction(std::string_view word) {
  for (const Substitute& substitute : substitutes) {
    if (substitute.words.find(" " + lower_case(word) + " ") == std::string_view::npos) continue;
    return fmt::format("there is no instruction '{}'; {}", word, substitute.advice);
  }
  return std::nullopt;
}

std::string register_assignment(std::string_view name, std::string_view operation) {
  const std::string start =
      fmt::format("'{}' is a register, which only an instruction changes: ", name);
  if (operation.empty()) {
    return start + fmt::format(
                       "'move {0}, a' copies a register, 'load {0}, X' takes memory, and "
                       "'set {0}, 2' a number",
                       name);
  }
  const std::string instructions = operation == "/"
                                       ? fmt::format("'recip t, b' and 'mul {}, a, t'", name)
                                       : fmt::format("'{} {}, a, b'",
                                                     operation == "+"   ? "add"
                                                     : operation == "-" ? "sub"
                                                                        : "mul",
                                                     name);
  return start + fmt::format(
                     "for {} = a {} b write {}. Both are registers, and 'set a, p' puts a "
                     "number into one",
                     name, operation, instructions);
}

}  // namespace ringsim
