// Walks a program as Controller does, but a block and many passes at a time, and queues the work.
// Near a possible fault it takes single statements, so that its faults are exactly Controller's.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "sim/model/exec/fast/guard.hpp"

namespace ringsim {

class Dispatcher {
 public:
  Dispatcher(const Program& program, const Rows& rows, const Vectors& vectors, Guard& guard,
             Engine& engine);

  // To the end, or until the engine has had this many instructions.
  void run(Int instructions);
  [[nodiscard]] int statement() const { return next_; }

 private:
  [[nodiscard]] Int left() const { return stop_ - engine_.instructions(); }
  bool take_block(Block& block);
  [[nodiscard]] Passes passes_ahead(const Block& block) const;
  int work_out_arguments(const Block& block, const Passes& passes);
  int queue_passes(Block& block, int count);
  [[nodiscard]] const double* column(int number) const { return columns_[number].data(); }

  void take_statement();
  void take_instruction(const Step& step);
  void control(const Statement& statement);

  const Program& program_;
  const Rows& rows_;
  const Vectors& vectors_;
  Guard& guard_;
  Engine& engine_;

  std::vector<std::unique_ptr<Block>> blocks_;  // by their first statement
  std::map<int, Block> singles_;                // of one instruction each, made when needed

  int next_ = 0;
  Int stop_ = 0;  // at this many instructions
  Int idle_ = 0;  // statements since the last instruction
  std::vector<Int> variables_;
  std::vector<Int> limits_;

  std::vector<TermColumn> columns_;
  std::vector<Int> arguments_;  // [pass * arguments of the block + argument]
  std::vector<Int> least_;      // of each argument over the passes
  std::vector<Int> greatest_;
};

}  // namespace ringsim
