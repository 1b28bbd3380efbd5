// When each instruction issues. docs/timing.md states these rules for counting by hand.
//
//     controller: one instruction a cycle, to all nodes
//        |                            |
//   +----------+   +-----------+   +------+   +--------+
//   | pipeline |<->| registers |<->| port |<->| memory |
//   +----------+   +-----------+   +------+   +--------+
//                                     ^           ^
//                                     |  +------+ | only for a shift in the background
//                                     +->| link |<+
//                                        +------+
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "isa/program/controller.hpp"
#include "sim/model/machine/machine.hpp"

namespace ringsim {

// What the node does in a cycle. The first that applies counts.
enum class Cause : std::uint8_t { shift, arithmetic, memory, latency, control };
constexpr auto cause_names =
    std::to_array<std::string_view>({"shift", "arithmetic", "memory", "latency", "control"});
constexpr std::size_t count_of(Cause /*any*/) { return cause_names.size(); }

// Why an instruction waits. It waits for these one after the other, in this order.
enum class Stall : std::uint8_t {
  network,    // a shift, or a wait for one, holds the memory port
  port,       // a burst holds the memory port
  pipeline,   // the pipeline is still taking elements of the instruction before
  operand,    // a register that it reads is not ready
  overwrite,  // a register that it writes is still to be read or written
};
constexpr auto stall_names =
    std::to_array<std::string_view>({"network", "port", "pipeline", "operand", "overwrite"});
constexpr std::size_t count_of(Stall /*any*/) { return stall_names.size(); }

// Cycles, by an enumeration of reasons.
template <class Reason>
struct CyclesBy {
  std::array<Int, count_of(Reason{})> cycles{};

  Int& operator[](Reason reason) { return cycles[static_cast<std::size_t>(reason)]; }
  Int operator[](Reason reason) const { return cycles[static_cast<std::size_t>(reason)]; }
  friend bool operator==(const CyclesBy&, const CyclesBy&) = default;
};

// The life of one instruction, in cycles since the start of the run.
struct Issue {
  Int ready = 0;                // the controller reaches it
  Int cycle = 0;                // it issues
  Int busy = 0;                 // for how many cycles from then it holds its unit
  Int done = 0;                 // its last result can be read
  Int added = 0;                // by how much it lengthens the run so far
  Cause work = Cause::control;  // what its unit does while it is busy
  CyclesBy<Stall> stalls;       // from `ready` up to `cycle`
  CyclesBy<Cause> causes;       // from `ready` up to and including `cycle`
  Int departure = 0;            // a message goes on the link ...
  Int transfer = 0;             // ... for so many cycles; 0 for any other instruction
  Int startup = 0;              // the part of the transfer that is start-ups
  Cost cost = 0;                // the message's C(a)

  [[nodiscard]] Int arrival() const { return departure + transfer; }
  // Whether it waits or works, or its message is on the link, in any of the cycles from..to.
  [[nodiscard]] bool meets(Int from, Int to) const {
    return (ready < to && done > from) || (departure < to && arrival() > from);
  }
  // For how long it holds the port on the link's account.
  [[nodiscard]] Int exposed() const { return work == Cause::shift ? busy : 0; }

  friend bool operator==(const Issue&, const Issue&) = default;
};

class Pipeline {
 public:
  explicit Pipeline(int registers) : ready_(registers), read_until_(registers) {}

  // A message or a `wait` holds the port until the cycle `awaited`, and then for `shift_cycles`.
  Issue issue(const Node& node, const Step& step, Int awaited, Int shift_cycles);

  [[nodiscard]] Int now() const { return now_; }  // the first cycle in which the next could issue
  [[nodiscard]] Int horizon() const { return horizon_; }  // when all that has issued is done
  // The causes of the cycles from now() to horizon(), if nothing more issues.
  [[nodiscard]] CyclesBy<Cause> drain() const;

  // Makes now() cycle 0 and forgets the past. Equal states then have equal futures.
  void rebase();
  // Moves all that has happened so many cycles later.
  void delay(Int cycles);
  // Some order, for use as a key.
  bool operator<(const Pipeline& other) const;

 private:
  // What a unit was last given to do.
  struct Hold {
    Int until = 0;
    Cause work = Cause::control;

    bool operator<(const Hold& other) const {
      return std::pair(until, work) < std::pair(other.until, other.work);
    }
  };

  void count_causes(Int from, Int to, CyclesBy<Cause>& causes) const;

  Int now_ = 0;
  Int horizon_ = 0;
  // By Unit. The controller comes last there, and is never held.
  std::array<Hold, static_cast<std::size_t>(Unit::controller)> units_;
  std::vector<Int> ready_;       // by register: the first cycle in which it can be read
  std::vector<Int> read_until_;  // by register: the cycle after its last read
};

}  // namespace ringsim
