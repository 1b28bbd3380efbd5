// Moves matrices between the host and the nodes. This is the host's work, and takes no cycles.
#pragma once

#include <functional>
#include <span>

#include "isa/base/host.hpp"
#include "sim/task/problem/layout.hpp"

namespace ringsim {

// The same words of every node, as values[word * nodes + node], from an address on.
using WriteWords = std::function<void(Int address, std::span<const float> values)>;
using ReadWords = std::function<void(Int address, std::span<float> values)>;

// Also fills the padding.
void place(const Matrix& matrix, const Placement& placement, Int nodes, const WriteWords& write,
           const Host& host);

Matrix collect(const Placement& placement, Int nodes, const ReadWords& read, const Host& host);

}  // namespace ringsim
