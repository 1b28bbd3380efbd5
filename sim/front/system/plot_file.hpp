// Has gnuplot draw a chart.
#pragma once

#include <string>

#include "isa/base/host.hpp"
#include "sim/commands/sweep/chart.hpp"

namespace ringsim {

// Refuses an unknown extension and a missing gnuplot.
void check_plot_possible(const std::string& path, const Host& host);

// The bytes of the image, in the format of the path's extension.
std::string plot_image(const Chart& chart, const std::string& path, const Host& host);

}  // namespace ringsim
