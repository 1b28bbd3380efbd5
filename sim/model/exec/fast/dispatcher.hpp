// Walks a program as Controller does, but a block and many passes at a time, and queues the work.
// Wherever that might go wrong it takes single statements, so that faults are exactly Controller's.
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

  void run();

 private:
  bool take_block(Block& block);
  [[nodiscard]] Passes passes_ahead(const Block& block) const;
  int work_out_arguments(const Block& block, const Passes& passes);
  int queue_passes(Block& block, int count);
  [[nodiscard]] const double* column(int number) const {
    return &columns_[static_cast<std::size_t>(number) * column_size];
  }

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
  Int idle_ = 0;  // statements since the last instruction
  std::vector<Int> variables_;
  std::vector<Int> limits_;

  std::vector<double> columns_;
  std::vector<Int> arguments_;  // [pass * arguments of the block + argument]
  std::vector<Int> least_;      // of each argument over the passes
  std::vector<Int> greatest_;
};

}  // namespace ringsim
