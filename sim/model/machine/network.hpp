// The cost function C(a) of a machine's interconnect.
#pragma once

#include <optional>
#include <vector>

#include "sim/model/machine/machine.hpp"

namespace ringsim {

// The remainder in 0..modulus, also of a negative number.
constexpr Int modulo(Int value, Int modulus) {
  const Int rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

// The same stride in (-nodes/2, nodes/2].
constexpr Int signed_stride(Int stride, Int nodes) {
  const Int rest = modulo(stride, nodes);
  return 2 * rest > nodes ? rest - nodes : rest;
}

// Remembers the costs that it has worked out, so one object serves one thread.
class Network {
 public:
  explicit Network(const Machine& machine);

  // The cost of a shift by any stride within sub-rings of `period` nodes, which divides the number
  // of nodes. Nothing if a table offers no way to make it.
  std::optional<Cost> cost(Int stride, Int period);

  // How long that shift is on the link. Throws a fault, without a place, if there is no way.
  Int shift_cycles(Int stride, Int period, Int words);

  // The same two for a shift of all nodes in one of the machine's groups.
  std::optional<Cost> cost(const Torus& group, Int stride);
  Int shift_cycles(const Torus& group, Int stride, Int words);

  // Whether started shifts travel in the background.
  [[nodiscard]] bool overlap() const { return interconnect_.overlap; }

 private:
  [[nodiscard]] Int transfer_cycles(Cost factor, Int words, Int stride) const;
  std::optional<Cost> table_cost(Int stride);

  Int nodes_;
  Interconnect interconnect_;
  std::vector<Cost> table_;  // by stride in 0..nodes; filled at the first use
};

}  // namespace ringsim
