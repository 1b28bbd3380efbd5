#include "sim/model/exec/compiler/allocation.hpp"

#include <algorithm>
#include <limits>

namespace ringsim {
namespace {

// When a row's value is next read: the number of a primitive, or one of these.
constexpr int never = std::numeric_limits<int>::max();
constexpr int afterwards = never - 1;  // by other code, which looks in the row

struct NextReads {
  int d = never;
  std::array<int, 3> sources{never, never, never};
};

// `next` comes with each row's next read after the last primitive, and leaves with its first read.
std::vector<NextReads> next_reads(const std::vector<Primitive>& primitives,
                                  std::vector<int>& next) {
  std::vector<NextReads> reads(primitives.size());
  for (int i = static_cast<int>(primitives.size()) - 1; i >= 0; --i) {
    const Primitive& primitive = primitives[i];
    if (primitive.d >= 0) reads[i].d = std::exchange(next[primitive.d], never);
    for (std::size_t k = 0; k < primitive.sources.size(); ++k) {
      if (primitive.sources[k] >= 0) reads[i].sources[k] = next[primitive.sources[k]];
    }
    for (const int row : primitive.sources) {
      if (row >= 0) next[row] = i;
    }
  }
  return reads;
}

class Allocator {
 public:
  explicit Allocator(int registers) : held_(registers) {}

  std::vector<Primitive> run(const std::vector<Primitive>& primitives, std::vector<int> next) {
    const std::vector<NextReads> reads = next_reads(primitives, next);
    for (now_ = 0; now_ < std::ssize(primitives); ++now_) add(primitives[now_], reads[now_]);
    return std::move(code_);
  }

 private:
  struct Held {
    int row = -1;
    int next = never;
    bool changed = false;  // the row itself is out of date
  };

  void add(Primitive primitive, NextReads reads) {
    auto& sources = primitive.sources;
    // Only b can come straight from its row.
    const bool commutes =
        primitive.kind == Primitive::Kind::add || primitive.kind == Primitive::Kind::multiply;
    if (commutes && holder(sources[0]) < 0 &&
        (holder(sources[1]) >= 0 || reads.sources[0] > reads.sources[1])) {
      std::swap(sources[0], sources[1]);
      std::swap(reads.sources[0], reads.sources[1]);
    }
    for (const int k : {0, 2, 1}) {
      if (sources[k] < 0) continue;
      int reg = holder(sources[k]);
      if (reg < 0 && k == 1 && !worth_holding(reads.sources[k])) {
        primitive.row = sources[k];
      } else if (reg < 0) {
        reg = fill(sources[k]);
      }
      sources[k] = reg;
    }
    for (std::size_t k = 0; k < sources.size(); ++k) {
      if (sources[k] >= 0) held_[sources[k]].next = reads.sources[k];
    }
    for (const int reg : sources) release_if_done(reg);
    if (primitive.d >= 0) {
      const int reg = make_room();
      held_[reg] = {primitive.d, reads.d, true};
      primitive.d = reg;
    }
    code_.push_back(primitive);
    release_if_done(primitive.d);
  }

  [[nodiscard]] int holder(int row) const {
    const auto found =
        std::find_if(held_.begin(), held_.end(), [&](const Held& held) { return held.row == row; });
    return found == held_.end() ? -1 : static_cast<int>(found - held_.begin());
  }

  // Two registers must hold rows that are needed later: one for this row, and one for the result.
  [[nodiscard]] bool worth_holding(int next) const {
    const auto is_later = [&](const Held& held) { return held.next > next; };
    return next < afterwards && std::count_if(held_.begin(), held_.end(), is_later) >= 2;
  }

  int fill(int row) {
    const int reg = make_room();
    held_[reg] = {row, now_, false};
    code_.push_back({.kind = Primitive::Kind::fill, .d = reg, .row = row});
    return reg;
  }

  int make_room() {
    const auto sooner = [](const Held& a, const Held& b) { return a.next < b.next; };
    const auto reg =
        static_cast<int>(std::max_element(held_.begin(), held_.end(), sooner) - held_.begin());
    release(reg);
    return reg;
  }

  void release_if_done(int reg) {
    if (reg >= 0 && held_[reg].next >= afterwards) release(reg);
  }

  void release(int reg) {
    const Held held = std::exchange(held_[reg], {});
    if (held.changed && held.next != never) {
      code_.push_back({.kind = Primitive::Kind::spill, .sources = {reg, -1, -1}, .row = held.row});
    }
  }

  std::vector<Held> held_;  // by host register
  std::vector<Primitive> code_;
  int now_ = 0;
};

}  // namespace

std::vector<Primitive> allocate(const std::vector<Primitive>& primitives,
                                const std::vector<bool>& wanted, int registers) {
  std::vector<int> next;
  next.reserve(wanted.size());
  for (const bool is_wanted : wanted) next.push_back(is_wanted ? afterwards : never);
  return Allocator(registers).run(primitives, std::move(next));
}

std::vector<bool> inputs_of(const std::vector<Primitive>& primitives, std::size_t rows) {
  std::vector<int> next(rows, never);
  next_reads(primitives, next);
  std::vector<bool> inputs;
  inputs.reserve(rows);
  for (const int read : next) inputs.push_back(read != never);
  return inputs;
}

}  // namespace ringsim
