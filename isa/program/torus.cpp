#include "isa/program/torus.hpp"

#include <fmt/ranges.h>

#include <utility>

namespace ringsim {

Torus::Torus(std::vector<Int> extents, bool gray) : extents_(std::move(extents)), gray_(gray) {
  for (const Int extent : extents_) {
    ring_ = ring_ && (extent == 1 || nodes_ == 1);
    nodes_ *= extent;
  }
}

Int Torus::combined(Int x, Int y, Int sign) const {
  Int result = 0;
  Int weight = 1;
  for (const Int extent : extents_) {
    result += (x % extent + sign * (y % extent) + extent) % extent * weight;
    x /= extent;
    y /= extent;
    weight *= extent;
  }
  return result;
}

Int Torus::offset_of(Int stride) const {
  return stride < 0 ? minus(0, -(stride % nodes_)) : stride % nodes_;
}

Int Torus::stride_of(Int offset) const {
  const Int opposite = minus(0, offset);
  return offset <= opposite ? offset : -opposite;
}

// The node whose coordinates are the digits of `place`.
Int Torus::numbered(Int place) const {
  Int number = place;
  while (gray_ && (place /= 2) > 0) number ^= place;
  return number;
}

std::vector<Int> Torus::vector_of(Int offset) const {
  Int place = gray_ ? offset ^ (offset / 2) : offset;
  std::vector<Int> vector;
  for (const Int extent : extents_) {
    const Int digit = place % extent;
    vector.push_back(2 * digit > extent ? digit - extent : digit);
    place /= extent;
  }
  return vector;
}

Int Torus::offset_of(std::span<const Int> vector) const {
  Int place = 0;
  Int weight = 1;
  for (std::size_t i = 0; i < vector.size() && i < extents_.size(); weight *= extents_[i++]) {
    place += (vector[i] % extents_[i] + extents_[i]) % extents_[i] * weight;
  }
  return numbered(place);
}

std::string Torus::text(Int offset) const {
  return fmt::format("[{}]", fmt::join(vector_of(offset), ", "));
}

// Steps through the dimensions whose weight is `unit` or more, as an odometer would if each carry
// left the lower wheels where they are. Past the last dimension it takes `outer_stride`.
std::vector<Int> Torus::winding(Int unit, Int outer_stride, Int points) const {
  std::vector<Int> strides;
  for (Int point = 1; point < points; ++point) {
    Int weight = 1;
    for (const Int extent : extents_) {
      if (point * unit % (weight * extent) != 0) break;
      weight *= extent;
    }
    strides.push_back(numbered(weight < nodes_ ? weight : outer_stride));
  }
  return strides;
}

std::vector<Int> Torus::tour(Int k) const { return winding(1, 0, k); }

std::vector<Int> Torus::leaps(Int k, bool half) const {
  Int weight = 1;
  for (const Int extent : extents_) {
    if (const Int edge = k / weight; edge < extent) {
      const Int turns =
          half && k % weight == 0 ? (extent / 2 / edge) + 1 : ((extent - 1) / edge) + 1;
      return winding(weight * extent, weight * edge, turns * (nodes_ / weight / extent));
    }
    weight *= extent;
  }
  return {};
}

std::vector<Int> Torus::boxes() const {
  std::vector<Int> sizes{1};
  Int weight = 1;
  for (const Int extent : extents_) {
    for (Int edge = 2; edge <= extent; ++edge) {
      if ((extent - 1) / edge < (extent - 1) / (edge - 1)) sizes.push_back(weight * edge);
    }
    weight *= extent;
  }
  return sizes;
}

}  // namespace ringsim
