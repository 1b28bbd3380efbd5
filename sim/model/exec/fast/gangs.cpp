#include "sim/model/exec/fast/gangs.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <new>

#include "isa/base/pages.hpp"
#include "sim/model/exec/plain/arithmetic.hpp"

namespace ringsim {
namespace {

Int cache_lines(Int floats) { return (floats + cache_line_floats - 1) / cache_line_floats; }

// Calls copy(floats in a gang, index among the values, count) for all the words, a few words of
// every gang at a time, so that both sides stay in cache.
template <class Copy>
void for_pieces(const Gangs& gangs, Int address, Int words, const Copy& copy) {
  constexpr Int words_at_once = 16;
  const Int width = gangs.width();
  for (Int first = 0; first < words; first += words_at_once) {
    for (Int node = 0, gang = 0; node < gangs.nodes(); node += width, ++gang) {
      const Int lanes = std::min(width, gangs.nodes() - node);
      for (Int word = first; word < std::min(words, first + words_at_once); ++word) {
        float* piece = gangs.memory(gang) + ((address + word) * width);
        // A constant count makes the usual case a few vector moves.
        if (lanes == cache_line_floats) {
          copy(piece, (word * gangs.nodes()) + node, cache_line_floats);
        } else {
          copy(piece, (word * gangs.nodes()) + node, lanes);
        }
      }
    }
  }
}

}  // namespace

Gangs::Gangs(const Program& program, const Rows& rows, int width)
    : nodes_(program.nodes),
      width_(width),
      row_floats_(cache_lines(Int{rows.count} * width) * cache_line_floats),
      // An odd number of lines puts the same word of different gangs in different cache sets.
      gang_floats_((cache_lines(row_floats_ + (program.memory_words * width)) | 1) *
                   cache_line_floats) {
  constexpr auto most_floats = static_cast<Int>(std::numeric_limits<std::size_t>::max() / 8);
  if (gang_floats_ > most_floats / count()) throw std::bad_alloc();
  const std::size_t bytes = count() * gang_floats_ * sizeof(float);
  const std::size_t alignment = bytes >= huge_page ? huge_page : cache_line_floats * sizeof(float);
  std::size_t room = bytes + alignment;
  // calloc leaves large blocks untouched, so the threads that first use them share the page faults.
  allocation_.reset(std::calloc(room, 1));
  void* start = allocation_.get();
  if (start == nullptr) throw std::bad_alloc();
  first_ = static_cast<float*>(std::align(alignment, bytes, start, room));
  ask_for_huge_pages(first_, bytes);

  for (Int node = 0; node < nodes_; ++node) {
    in_row(one_register, node) = 1;
    in_row(rows.minus_zero, node) = -0.0F;
    std::memset(&in_row(rows.masks, node), 0xff, sizeof(float));
    for (const auto& [operands, row] : rows.node_numbers) {
      const Int number = node / operands.first % operands.second;
      in_row(row, node) = static_cast<float>(number);
    }
  }
}

void Gangs::put(Int address, std::span<const float> values) const {
  for_pieces(*this, address, std::ssize(values) / nodes_, [&](float* piece, Int at, Int count) {
    std::memcpy(piece, &values[at], count * sizeof(float));
  });
}

void Gangs::get(Int address, std::span<float> values) const {
  for_pieces(*this, address, std::ssize(values) / nodes_, [&](float* piece, Int at, Int count) {
    for (Int lane = 0; lane < count; ++lane) values[at + lane] = canonical(piece[lane]);
  });
}

NodeSet Gangs::active(int mask) const {
  NodeSet active(nodes_);
  for (Int node = 0; node < nodes_; ++node) {
    if (std::signbit(in_row(mask, node))) active.add(node);
  }
  return active;
}

}  // namespace ringsim
