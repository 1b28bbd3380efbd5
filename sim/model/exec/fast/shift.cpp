#include "sim/model/exec/fast/shift.hpp"

#include <algorithm>

namespace ringsim {
namespace {

constexpr Int buffer_floats = 4096;  // stays in the first-level cache
constexpr Int least_piece_words = 8;
constexpr Int most_batch_lanes = Int{1} << 16;

Words reach_of(const Step& step) {
  return {std::min(step.source, step.address), std::max(step.source, step.address) + step.length()};
}

Shift routed(const Step& step, const Gangs& gangs) {
  const Instruction& instruction = *step.instruction;
  Shift shift;
  shift.instruction = &instruction;
  shift.stride = step.stride;
  const Int lanes = gangs.count() * gangs.width();
  if (instruction.torus) {
    shift.senders.resize(lanes);
    for (Int node = 0; node < gangs.nodes(); ++node) {
      shift.senders[node] = static_cast<std::int32_t>(sender(instruction, node, step.stride));
    }
  } else {
    shift.wraps.resize(lanes);
    for (Int end = instruction.period; end <= gangs.nodes(); end += instruction.period) {
      std::fill_n(shift.wraps.begin() + (end - step.stride), step.stride, ~std::uint32_t{0});
    }
  }
  return shift;
}

}  // namespace

ShiftBatch::ShiftBatch(const Gangs& gangs)
    : gangs(&gangs),
      // A gang's width to spare on each side, for the lanes that a blend drops.
      pitch((gangs.count() + 2) * gangs.width()),
      piece_words(std::max(buffer_floats / pitch, least_piece_words)) {}

bool ShiftBatch::takes(const Step& step) const {
  if (in_order || std::ssize(shifts) * pitch > most_batch_lanes) return false;
  const Words next = reach_of(step);
  return shifts.empty() || next.first >= reach.end || next.end <= reach.first;
}

void ShiftBatch::add(const Step& step, int mask) {
  const Int length = step.length();
  const Words next = reach_of(step);
  if (shifts.empty()) reach = next;
  reach = {std::min(reach.first, next.first), std::max(reach.end, next.end)};
  words += length;

  // As in memmove, words that move up over their own source go last to first.
  const Int distance = step.address - step.source;
  in_order = distance != 0 && std::abs(distance) < length;
  const Int earlier = std::ssize(pieces);
  for (Int first = 0; first < length; first += piece_words) {
    pieces.push_back({shifts.size(), first, std::min(piece_words, length - first)});
  }
  if (in_order && distance > 0) std::reverse(pieces.begin() + earlier, pieces.end());

  // A loop often makes many shifts by one stride, and working out the senders takes divisions.
  const bool again = !shifts.empty() && shifts.back().instruction == step.instruction &&
                     shifts.back().stride == step.stride;
  Shift shift = again ? shifts.back() : routed(step, *gangs);
  shift.source = step.source;
  shift.address = step.address;
  shift.mask = mask;
  shifts.push_back(std::move(shift));
}

}  // namespace ringsim
