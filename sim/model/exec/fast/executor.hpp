// Runs a whole program on the nodes' data, as fast as the host can. It knows nothing of cycles.
#pragma once

#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "isa/base/host.hpp"
#include "sim/model/exec/in_flight.hpp"

namespace ringsim {

// The vector instruction sets that the executor can use on this host, the best first.
std::vector<std::string> vector_targets();

// How the work is done. None of this changes a result.
struct ExecutorOptions {
  std::string target;   // one of vector_targets(), or empty for the best
  bool compile = true;  // to host code, where the build and the target allow it
  // Compiling a block costs about as much as interpreting it this many times on a gang.
  Int compile_after = 256;
  // A unit of work is one element on one gang. Less than this is not worth waking other threads.
  Int least_shared_work = Int{1} << 16;
  // The gangs catch up with the controller, and the host is polled, after this much.
  Int batch_work = Int{1} << 26;
};

// The host memory that a run of the program takes, which may be past what an Int holds.
double executor_bytes(const Program& program);

class Executor {
 public:
  // Registers start at zero (but for register 1), and memory starts unwritten.
  explicit Executor(const Program& program, const ExecutorOptions& options = {});
  ~Executor();

  // Puts or gets the same words on every node: values[word * nodes + node], from `address` on.
  // A word that was never written reads as NaN. Calls for different words may run at once.
  void write(Int address, std::span<const float> values);
  void read(Int address, std::span<float> values) const;

  // Runs to the end, or until `instructions` have been executed in all; a later call goes on from
  // there. The first call fills the tables. A fault names the source line, and ends the run.
  void run(const Host& host, Int instructions = std::numeric_limits<Int>::max());
  [[nodiscard]] Int instructions() const;  // executed so far; after a fault, those before it

  // What Lockstep needs, beside the memory, to go on where run() has stopped before the end.
  [[nodiscard]] std::vector<float> registers() const;  // [number * nodes + node]
  [[nodiscard]] std::vector<std::vector<bool>> masks() const;
  [[nodiscard]] const InFlight& in_flight() const;
  [[nodiscard]] const Written& written() const;

  // How many routines of host code the run has made.
  [[nodiscard]] int compiled_routines() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ringsim
