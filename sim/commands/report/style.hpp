// How the text of a view is laid out.
#pragma once

#include "sim/commands/report/table.hpp"

namespace ringsim {

struct Style {
  int width = report_width;
  bool colour = false;
};

}  // namespace ringsim
