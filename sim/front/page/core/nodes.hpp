// The nodes' part of a frame: what each holds, the picture of C, and one node in full.
#pragma once

#include "sim/commands/report/json.hpp"
#include "sim/inspect/debug/session.hpp"

namespace ringsim::web {

// `message` is the latest shift, or null.
Json nodes_json(const Session& session, Int chosen, const Event* message);

}  // namespace ringsim::web
