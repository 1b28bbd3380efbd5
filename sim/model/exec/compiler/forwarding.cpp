#include "sim/model/exec/compiler/forwarding.hpp"

#include <map>

namespace ringsim {

Code forward_loads(const std::vector<Primitive>& primitives, const Block& block, const Rows& rows,
                   Reuse reuse) {
  const auto is_dropped = [&](const Primitive& primitive) {
    return primitive.kind == Primitive::Kind::load &&
           primitive.argument < std::ssize(reuse.steady) && reuse.steady[primitive.argument];
  };
  Code code;
  std::map<int, int> stand_ins;  // by the row that they stand in for
  const auto stand_in = [&](int row, Address word) {
    stand_ins[row] = rows.count + static_cast<int>(code.words.size());
    code.words.push_back(word);
  };

  std::map<int, const Primitive*> last_writers;
  for (const Primitive& primitive : primitives) last_writers[primitive.d] = &primitive;
  const auto arguments = static_cast<int>(block.arguments.size());
  for (const auto& [row, writer] : last_writers) {
    if (!is_dropped(*writer)) continue;
    stand_in(row, {writer->argument - arguments, writer->offset});
    code.tail.push_back({Primitive::Kind::copy, row, {stand_ins[row], -1, -1}});
  }

  for (Primitive primitive : primitives) {
    if (is_dropped(primitive)) {
      stand_in(primitive.d, {primitive.argument, primitive.offset});
      continue;
    }
    for (int& row : primitive.sources) {
      if (const auto found = stand_ins.find(row); found != stand_ins.end()) row = found->second;
    }
    stand_ins.erase(primitive.d);
    code.body.push_back(primitive);
  }
  return code;
}

}  // namespace ringsim
