// How a command ends: its report in the chosen format, its remarks, and its exit status.
#pragma once

#include "sim/commands/actions/command.hpp"

namespace ringsim {

// Names each failure in a remark.
ExitStatus status_of(const Report& report, FrontEnd& front);
// A blind check and a coarse clock, for a form of the report that has no words for them.
void note_doubts(const Report& report, FrontEnd& front);

// Prints what one of the three functions makes of the values.
template <class... Values, class Text, class Json, class Csv>
void print_as(Format format, FrontEnd& front, Text text, Json json, Csv csv,
              const Values&... values) {
  front.print(format == Format::text   ? text(values...)
              : format == Format::json ? json(values...)
                                       : csv(values...));
  if (front.table) *front.table += csv(values...);
}

}  // namespace ringsim
