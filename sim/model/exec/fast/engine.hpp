// Does the work on the gangs. Passes through blocks are queued in a batch; then each gang runs the
// whole batch by itself, with its data in cache. Nothing here can fault: the caller has checked.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "sim/model/exec/compiler/compiler.hpp"
#include "sim/model/exec/fast/executor.hpp"
#include "sim/model/exec/fast/vectors.hpp"

namespace ringsim {

class Engine {
 public:
  Engine(const Gangs& gangs, const Rows& rows, const Vectors& vectors,
         const ExecutorOptions& options, const Host& host);

  // How many passes may be queued at once, if the host is to be polled in time.
  [[nodiscard]] Int most_passes(const Block& block) const;
  // `arguments` holds those of one pass after those of the other. The block must stay in place.
  void queue(Block& block, std::span<const Int> arguments, Int passes);
  void shift(const Step& step);
  void pass_over() { ++instructions_; }  // an instruction that moves no data
  // Brings the gangs up to date.
  void flush();

  // The nodes that are active at the statement, which the queued work has reached.
  const NodeSet& active(int statement);

  [[nodiscard]] Int instructions() const { return instructions_; }  // queued or done
  void poll() const { host_.poll(instructions_); }
  [[nodiscard]] int compiled_routines() const { return compiler_.routines(); }

 private:
  struct Entry {
    Block* block;
    Int passes;
    std::size_t arguments;    // where they start
    Routine plain = nullptr;  // without one, the block is interpreted
    Routine loop = nullptr;   // for all passes but the first and the last
  };

  void flush_blocks();
  void flush_shifts();
  [[nodiscard]] Int shift_work() const;
  void choose_routines(Entry& entry);
  void run_gang(Int gang) const;
  // Calls work(first, end) for ranges that cover 0..count. A high `cost` takes several threads.
  void share(Int count, Int cost, const std::function<void(Int, Int)>& work) const;

  const Gangs& gangs_;
  const Rows& rows_;
  const Vectors& vectors_;
  const ExecutorOptions& options_;
  const Host& host_;
  Compiler compiler_;

  // One of these two is always empty.
  ShiftBatch shifts_;
  std::vector<Entry> batch_;
  std::vector<Int> arguments_;
  Int work_ = 0;  // of the batch, on all gangs
  Int instructions_ = 0;
  std::optional<NodeSet> active_;  // until a mask changes
};

}  // namespace ringsim
