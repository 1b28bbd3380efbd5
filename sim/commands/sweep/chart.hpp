// What a plot shows, apart from how it is drawn.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sim/task/run/report.hpp"

namespace ringsim {

struct Series {
  using Point = std::pair<double, double>;

  std::string name;
  int colour = 0;             // a place in the palette
  int style = 0;              // of the line and its marks; series of one colour differ in it
  std::vector<Point> points;  // x is a category's place, if there are any
  // Where some points would lie if the work on padding counted too.
  std::vector<Point> with_padding{};
};

// A stretch of the x axis in which the lead changes.
struct Band {
  double from = 0;
  double to = 0;
  std::string label;
};

struct Chart {
  enum class Kind : std::uint8_t { lines, bars, stacked_rows };

  Kind kind = Kind::lines;
  std::string title;
  std::string x_label;  // of the first number of each point; stacked rows have it upright
  std::string y_label;
  std::vector<std::string> categories;  // for all but lines
  std::vector<Series> series;
  // Of stacked rows: a second column of labels, on the right, and what it shows.
  std::vector<std::string> remarks{};
  std::string remarks_label{};
  std::vector<Band> bands{};
};

// Each kernel's cycles by cause.
Chart comparison_chart(std::span<const Report> reports);

}  // namespace ringsim
