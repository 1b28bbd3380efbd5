// Has gnuplot draw a chart into a file.
#pragma once

#include <string>

#include "sim/commands/sweep/gnuplot.hpp"
#include "sim/front/terminal/command.hpp"
#include "sim/io/files.hpp"

namespace ringsim {

Options plot_option();

class PlotFile {
 public:
  // Refuses an unknown extension, a place that cannot be written and a missing gnuplot, so make it
  // before the work whose result it shows.
  explicit PlotFile(const std::string& path);

  // Whole or not at all.
  void write(const Chart& chart);

 private:
  ImageFormat format_;
  OutputFile file_;
};

}  // namespace ringsim
