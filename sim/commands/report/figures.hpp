// The figures of a report that tables, bars and plots show.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/task/run/report.hpp"

namespace ringsim {

// What a sweep can plot. They are named as in the JSON.
struct Figure {
  std::string_view name;
  std::string_view label;
  double (*of)(const Report&);
  bool counts_flops = false;  // so it leaves out the padding, and a problem may lack it
  bool counts_words = false;  // so the lower bound can be drawn beside it
};

// The first is the default.
std::span<const Figure> figures();
std::vector<std::string> figure_names();

// A cause of cycles, or a part of one that is shown apart.
struct CyclePart {
  Cause cause;
  std::string_view part;  // empty for the rest of the cause
  char mark;
  int ansi_colour;
  int plot_colour;  // a place in the palette
  Int cycles;

  // "arithmetic on padding".
  [[nodiscard]] std::string name() const;
};

// They add up to the run's cycles, and are the same for every report but for `cycles`.
std::vector<CyclePart> cycle_parts(const Report& report);

}  // namespace ringsim
