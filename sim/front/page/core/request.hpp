// Reads the page's description of a run, whose options are those of the command line.
#pragma once

#include <span>

#include "sim/commands/report/json.hpp"

namespace ringsim::web {

Machine machine_from(const Json& input);

struct Prepared {
  Request request;
  Plan plan;
};

// Passes over parameters that the kernel lacks. The page shows no field for those, since a kernel
// may lose one as it is edited, and those of a race differ.
Prepared prepare(const Json& input);

Json error_json(const Error& error);

}  // namespace ringsim::web
