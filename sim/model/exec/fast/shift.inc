// Part of vectors.cpp: moves the words of a shift, as shift.hpp describes.

template <int width>
void shift_words(const ShiftBatch& batch, std::size_t piece, float* buffer) {
  const Gangs& gangs = *batch.gangs;
  const auto [number, first, count] = batch.pieces[piece];
  const ShiftPiece next = batch.pieces[std::min(piece + 1, batch.pieces.size() - 1)];
  const Int next_source = batch.shifts[next.shift].source + next.first;
  const Shift& shift = batch.shifts[number];
  const hn::CappedTag<float, width> tag;
  const hn::RebindToUnsigned<decltype(tag)> bits;
  const hn::RebindToSigned<decltype(tag)> indices;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const Int pitch = batch.pitch;
  const Int padded_nodes = gangs.count() * width;
  float* const node_zero = buffer + width;

  for (Int node = 0; node < padded_nodes; node += lanes) {
    const float* from = gangs.memory(node / width) + ((shift.source + first) * width);
    for (Int word = 0; word < count; ++word) {
      hn::StoreU(hn::Load(tag, from + (word * width) + (node % width)), tag,
                 node_zero + (word * pitch) + node);
    }
  }

  for (Int node = 0; node < padded_nodes; node += lanes) {
    const Int lane = node % width;
    float* to = gangs.memory(node / width) + ((shift.address + first) * width) + lane;
    const float* mask = gangs.rows(node / width) + (Int{std::max(shift.mask, 0)} * width) + lane;
    const float* soon = gangs.memory(node / width) + (next_source * width);
    const bool masked = shift.mask >= 0;
    // receive(offset) gives these lanes their senders' word, which lies at that offset in the buffer.
    const auto store_words = [&, count = count](const auto& receive) HWY_ATTR {
      for (Int word = 0; word < count; ++word, to += width) {
        // These stores hit the cache, which leaves memory free to bring the next piece.
        if (word < next.count) __builtin_prefetch(soon + (word * width), 0, 2);
        auto value = receive(word * pitch);
        if (masked) value = hn::IfVecThenElse(hn::Load(tag, mask), value, hn::Load(tag, to));
        hn::Store(value, tag, to);
      }
    };

    if (shift.senders.empty()) {
      // Where a clamp takes effect, no lane uses that load.
      const float* ahead = node_zero + std::min(node + shift.stride, padded_nodes);
      const float* behind =
          node_zero + std::max<Int>(node + shift.stride - shift.instruction->period, -width);
      const auto wraps = hn::BitCast(tag, hn::LoadU(bits, &shift.wraps[node]));
      store_words([&](Int at) HWY_ATTR {
        return hn::IfVecThenElse(wraps, hn::LoadU(tag, behind + at), hn::LoadU(tag, ahead + at));
      });
      continue;
    }
    const auto senders = hn::LoadU(indices, &shift.senders[node]);
    const std::int32_t one = shift.senders[node] & -lanes;
    const std::int32_t other = shift.senders[node + lanes - 1] & -lanes;
    const auto homes = hn::And(senders, hn::Set(indices, -lanes));
    const auto in_one = hn::Eq(homes, hn::Set(indices, one));
    if (hn::AllTrue(indices, hn::Or(in_one, hn::Eq(homes, hn::Set(indices, other))))) {
      const auto order = hn::IndicesFromVec(tag, hn::Sub(senders, homes));
      const auto from_one = hn::BitCast(tag, hn::VecFromMask(indices, in_one));
      store_words([&](Int at) HWY_ATTR {
        return hn::IfVecThenElse(
            from_one, hn::TableLookupLanes(hn::LoadU(tag, node_zero + at + one), order),
            hn::TableLookupLanes(hn::LoadU(tag, node_zero + at + other), order));
      });
    } else {
      store_words([&](Int at) HWY_ATTR { return hn::GatherIndex(tag, node_zero + at, senders); });
    }
  }
}
