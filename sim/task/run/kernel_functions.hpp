// The functions of the kernel language that need the machine. docs/kernels.md lists them.
#pragma once

#include <map>
#include <mutex>
#include <span>
#include <string>
#include <tuple>

#include "isa/assembler/assemble.hpp"
#include "isa/base/host.hpp"
#include "sim/model/machine/network.hpp"
#include "sim/task/bases/bases.hpp"

namespace ringsim {

// So that each search is made once for all assemblies of a run.
struct SearchedBases {
  std::mutex mutex;
  std::map<std::tuple<Purpose, OffsetGroup, std::optional<Int>>, Bases> found;
};

// Hears what a kernel says with takes_at_least(). It may end the assembly by throwing.
using FloorListener = std::function<void(Int cycles)>;

class KernelFunctions {
 public:
  KernelFunctions(const Machine& machine, SearchedBases& searched, const Host& host,
                  FloorListener floor)
      : machine_(machine),
        host_(host),
        network_(machine),
        searched_(searched),
        floor_(std::move(floor)) {}

  void add_to(Environment& world);

 private:
  using Arguments = std::span<const Constant>;

  // Takes a last argument that is `dims` or [p] away, if there are more than `plain`.
  OffsetGroup group_in(Arguments& arguments, std::size_t plain) const;
  Int cost(Arguments arguments);
  std::vector<Int> optimal_strides(Arguments arguments);
  std::vector<Int> meetings(Arguments arguments);

  const Machine& machine_;
  const Host& host_;
  Network network_;
  SearchedBases& searched_;
  FloorListener floor_;
  Int pairs_tried_ = 0;  // in this assembly
};

}  // namespace ringsim
