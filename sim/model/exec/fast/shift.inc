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
  const bool gathers = !shift.senders.empty();
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const Int period = shift.instruction->period;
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
    // Where a clamp takes effect, no lane uses that load.
    const float* ahead = node_zero + std::min(node + shift.stride, padded_nodes);
    const float* behind = node_zero + std::max<Int>(node + shift.stride - period, -width);
    const auto wraps =
        gathers ? hn::Zero(tag) : hn::BitCast(tag, hn::LoadU(bits, &shift.wraps[node]));
    const auto senders = gathers ? hn::LoadU(indices, &shift.senders[node]) : hn::Zero(indices);
    const float* mask = gangs.rows(node / width) + (Int{std::max(shift.mask, 0)} * width) + lane;
    const float* soon = gangs.memory(node / width) + (next_source * width);
    const bool masked = shift.mask >= 0;
    for (Int word = 0; word < count; ++word, to += width) {
      // These stores hit the cache, which leaves memory free to bring the next piece.
      if (word < next.count) __builtin_prefetch(soon + (word * width), 0, 2);
      auto value = gathers ? hn::GatherIndex(tag, node_zero + (word * pitch), senders)
                           : hn::IfVecThenElse(wraps, hn::LoadU(tag, behind + (word * pitch)),
                                               hn::LoadU(tag, ahead + (word * pitch)));
      if (masked) value = hn::IfVecThenElse(hn::Load(tag, mask), value, hn::Load(tag, to));
      hn::Store(value, tag, to);
    }
  }
}
