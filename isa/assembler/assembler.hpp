// Turns a kernel's lines into statements. Private to isa/.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "isa/assembler/state.hpp"

namespace ringsim {

class Assembler : AssemblyState {
 public:
  // While a called kernel is assembled, its world takes the place of this one.
  explicit Assembler(Environment& world) : AssemblyState(world), world_(world) {}

  Program run(const SourceFile& kernel);

 private:
  using Kind = Statement::Kind;

  // The names of a block as it is being read.
  struct Block {
    Scope scope;
    int inherited = 0;  // how many of the bindings come from outside it
    bool top_level = false;
  };

  // assembler.cpp
  Operand operand(const Line& line, std::size_t i, const Block& block);
  void lines(const std::vector<Line>& body, Block& block);
  // The registers and arrays that `assemble` declares end with it.
  void releasing_storage(const std::function<void()>& assemble);
  // A block whose names, registers and arrays end with it.
  void nested(const std::vector<Line>& body, const Scope& scope);
  void define(Block& block, Position position, const std::string& name, Value value,
              std::string_view library = {});
  // Has the controller work a changing value out once, here.
  Value settled(const std::string& name, const Operand& from);
  void statement(const Line& line, Block& block);
  void declare_problem(const Line& line);
  void declare_layout(const Line& line, const Block& block);
  void declare_storage(const Line& line, Block& block);

  // choices.cpp
  Value declare_option(const Line& line, const Block& block);
  // Whether the lines, or a file that they include, have a `param` of this name.
  bool has_parameter(const std::vector<Line>& body, const std::string& file,
                     const std::string& name, std::set<std::string>& seen);
  void offer_choice(const Line& line, const Block& block);

  // control.cpp
  int emit_control(Position position, Kind kind, Expr value = {}, int partner = -1);
  void emit_instruction(Position position, const Instruction& instruction);
  // Ends the block that the statement `opener` began.
  int close(int opener, Position position, Kind kind);
  // The operands from `first` on, joined as a text.
  std::string message_of(const Line& line, std::size_t first, const Block& block);
  void check(const Line& line, const Block& block);
  void add_note(const Line& line, const Block& block);
  // A block that the running program may skip.
  void skippable(const std::vector<Line>& body, const Scope& scope);
  void counted_loop(const Line& line, const Block& block);
  void unrolled_loop(const Line& line, const Block& block);
  // A constant condition opens no block, so that it can choose between definitions.
  void conditional(const Line& line, Block& block);
  void masked(const Line& line, const Block& block);
  void grouped(const Line& line, const Block& block);
  void start_phase(Position position, const std::string& name);

  // macros.cpp
  // Parses a file, unless the program has it already, and returns its number.
  int file_number(const SourceFile& source);
  Scope file(int number);
  // Runs `action` as a call from `position`, for the chain in error messages.
  void within_call(std::string what, Position position, const std::function<void()>& action);
  // A file is assembled once, however often it is included.
  void include_file(const Line& line, Block& block);
  void instruction_or_macro(const Line& line, const Block& block);
  void expand(const Macro& macro, const Line& line, const Block& block);

  // calls.cpp
  void call_kernel(const Line& line, const Block& block);
  KernelCall read_call(const Line& line, const Block& block, std::vector<Operand>& arrays);
  void assemble_callee(const KernelCall& callee, std::vector<Operand> arrays);
  // Gives the caller's arrays the names and shapes of the called kernel's layout.
  void bind_operands(const std::vector<Array>& wanted);

  // What a kernel does not share with one that it calls.
  struct KernelState {
    int file = 0;
    std::map<std::string, std::optional<Scope>> included{};  // nothing while a file is being read
    std::map<std::string, Value> options{};
    std::string problem{};
    Int layout_words = 0;
    std::string phase = "main";  // of the last `phase` line

    // Of a called kernel.
    const KernelState* caller = nullptr;
    std::string name{};
    std::string first_phase{};
    int frame = -1;                                  // in Sources::calls
    std::optional<std::vector<Operand>> operands{};  // until its `layout` takes them
  };

  Environment& world_;
  KernelState kernel_;
  // One for each file of the program. Macros and functions point into these.
  std::vector<std::shared_ptr<const ParsedFile>> parsed_;
  int depth_ = 0;
  int call_depth_ = 0;
  int changing_blocks_ = 0;
  int open_loops_ = 0;
  // The first assertion that is known to fail if the innermost skippable block is entered.
  std::optional<Error> broken_;
};

}  // namespace ringsim
