#include "tests/exec/outcome.hpp"

#include <algorithm>
#include <bit>

#include "sim/model/exec/plain/lockstep.hpp"

namespace ringsim {

std::vector<std::uint32_t> bits_in(std::span<const float> values) {
  std::vector<std::uint32_t> bits;
  bits.reserve(values.size());
  for (const float value : values) bits.push_back(std::bit_cast<std::uint32_t>(value));
  return bits;
}

ExecOutcome by_lockstep(const Program& program, std::span<const float> start) {
  const Int nodes = program.nodes;
  Lockstep<float> machine(program);
  for (Int i = 0; i < std::ssize(start); ++i) machine.write(i / nodes, i % nodes, start[i]);
  try {
    Controller controller(program);
    while (const std::optional<Step> step = controller.next()) machine.execute(*step);
  } catch (const Error& error) {
    return {error.what(), {}};
  }
  std::vector<float> memory;
  for (Int i = 0; i < program.memory_words * nodes; ++i) {
    const bool written = machine.written(i / nodes, i % nodes);
    memory.push_back(canonical(written ? machine.in_memory(i / nodes, i % nodes) : NAN));
  }
  return {.memory = bits_in(memory)};
}

ExecOutcome by_executor(const Program& program, std::span<const float> start,
                        const ExecutorOptions& options, const Host& host) {
  Executor executor(program, options);
  executor.write(0, start);
  try {
    executor.run(host);
  } catch (const Error& error) {
    return {error.what(), {}};
  }
  std::vector<float> memory(program.memory_words * program.nodes);
  executor.read(0, memory);
  return {.memory = bits_in(memory)};
}

std::string difference(const ExecOutcome& found, const ExecOutcome& expected) {
  if (found.fault != expected.fault) return found.fault + "\ninstead of\n" + expected.fault;
  if (found.memory.size() != expected.memory.size()) return "the sizes differ";
  const auto [a, b] =
      std::mismatch(found.memory.begin(), found.memory.end(), expected.memory.begin());
  if (a == found.memory.end()) return "none";
  return fmt::format("value {} is {:#x} instead of {:#x}", a - found.memory.begin(), *a, *b);
}

}  // namespace ringsim
