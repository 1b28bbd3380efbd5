// Runs a program with Executor or with Lockstep, and gives what can be compared.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sim/model/exec/fast/executor.hpp"

namespace ringsim {

struct ExecOutcome {
  std::string fault = "no error";
  std::vector<std::uint32_t> memory;  // the bits of [word * nodes + node]; empty after a fault
};

std::vector<std::uint32_t> bits_in(std::span<const float> values);

// `start` is what the first words of memory hold; the others are unwritten.
ExecOutcome by_lockstep(const Program& program, std::span<const float> start);
ExecOutcome by_executor(const Program& program, std::span<const float> start,
                        const ExecutorOptions& options = {}, const Host& host = {});

// Where two outcomes first differ, or "none".
std::string difference(const ExecOutcome& found, const ExecOutcome& expected);

}  // namespace ringsim
