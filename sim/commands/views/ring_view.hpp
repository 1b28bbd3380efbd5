// The ring as text, a column a node, and the ring after each shift of a run.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/commands/report/table.hpp"
#include "sim/inspect/debug/session.hpp"

namespace ringsim {

// The nodes from `first` up to, not including, `end`.
struct NodeRange {
  Int first = 0;
  Int end = 0;
};

// No picture of the run has more blocks than this, over all nodes.
Int picture_blocks(const Plan& plan);

// Each row is a name and then a cell for each of the nodes; an empty row is a gap. Nodes that do
// not fit in the width go on in another table below.
std::string node_table(const std::vector<Row>& rows, NodeRange nodes, int width);

// Leaves out the rows that are unwritten on all these nodes. `mask` is the innermost one.
std::string picture_text(const Picture& picture, const std::vector<bool>& mask, NodeRange nodes,
                         Style style);

// The ring at the start, after a logical shift, or at the end.
struct Snapshot {
  enum class Kind : std::uint8_t { start, shift, end };

  Kind kind = Kind::start;
  Int shifts = 0;
  Int cycles = 0;
  std::string phase;
  std::string place;                  // of the shift's first message
  std::vector<std::string> messages;  // its first few
  Int message_count = 0;
  Picture picture;
  std::vector<bool> mask;
};

// The most blocks, over all nodes and snapshots, that --show-steps prints.
constexpr Int most_shown_blocks = 1'000'000;

// Calls `show` for each snapshot. A run that is too large is refused before the first if
// `shifts` is its whole count. A fault of the program is thrown after those that come before it.
void each_snapshot(const Request& request, const Plan& plan, Int shifts, const Host& host,
                   const std::function<void(const Snapshot&)>& show);

// The first also says how to read the pictures.
std::string snapshot_text(const Plan& plan, const Snapshot& snapshot, Style style);

}  // namespace ringsim
