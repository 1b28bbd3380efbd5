#include "sim/model/exec/fast/vectors.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "sim/model/exec/fast/executor.hpp"

#include "isa/base/vector_targets.hpp"

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/model/exec/fast/vectors.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

// Older versions of Highway lack this hint.
#ifndef HWY_UNROLL
#define HWY_UNROLL(factor)
#endif

HWY_BEFORE_NAMESPACE();
namespace ringsim::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

#include "sim/model/exec/fast/evaluate.inc"
#include "sim/model/exec/fast/interpret.inc"
#include "sim/model/exec/fast/shift.inc"

template <int width>
Vectors vectors_of_width() {
  constexpr int avx2_registers = HWY_TARGET == HWY_AVX2 ? 16 : 0;
  constexpr bool avx512 = HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3;
  return {width, avx512 ? 32 : avx2_registers, evaluate_columns, interpret<width>,
          shift_words<width>};
}

}  // namespace

// Compiled code needs a gang to be one vector, and the interpreter is fastest with a whole cache
// line. A machine with few nodes gets narrow gangs, since spare lanes take memory.
Vectors vectors_for(Int nodes, bool compile) {
  if (nodes <= 2) return vectors_of_width<1>();
  if (nodes <= 4) return vectors_of_width<4>();
  if (nodes <= 8 || (compile && HWY_TARGET == HWY_AVX2)) return vectors_of_width<8>();
  return vectors_of_width<16>();
}

}  // namespace ringsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ringsim {
namespace {

HWY_EXPORT(vectors_for);

// A build for one target, such as WebAssembly, needs only Highway's headers.
#define RINGSIM_ONE_TARGET ((HWY_TARGETS & (HWY_TARGETS - 1)) == 0)

std::vector<std::int64_t> host_targets() {
#if RINGSIM_ONE_TARGET
  return {HWY_TARGETS};
#else
  return hwy::SupportedAndGeneratedTargets();
#endif
}

// HWY_DYNAMIC_DISPATCH, but with a choice that belongs to the caller and not to the process.
std::size_t dispatch_index([[maybe_unused]] std::int64_t target) {
#if RINGSIM_ONE_TARGET
  return 0;
#else
  hwy::ChosenTarget chosen;
  chosen.Update(target);
  return chosen.GetIndex();
#endif
}

}  // namespace

std::vector<std::string> vector_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : host_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

Vectors choose_vectors(std::string_view target, Int nodes, bool compile) {
  for (const std::int64_t candidate : host_targets()) {
    if (target.empty() || target == hwy::TargetName(candidate)) {
      return HWY_DISPATCH_TABLE(vectors_for)[dispatch_index(candidate)](nodes, compile);
    }
  }
  throw input_error("this host has no vector target '{}'; it has {}", target,
                    listed(vector_targets(), "and"));
}

}  // namespace ringsim
#endif
