#include "sim/commands/sweep/gnuplot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "isa/base/text.hpp"
#include "sim/commands/report/table.hpp"

namespace ringsim {
namespace {

// Okabe and Ito's colours, which colour-blind readers can tell apart, with grey for their yellow.
constexpr std::array<std::string_view, 8> palette{"0072b2", "d55e00", "009e73", "cc79a7",
                                                  "e69f00", "56b4e9", "000000", "999999"};

// A string in which gnuplot sees no quote, backquote or macro, since they are octal escapes. A long
// text loses its middle, so that it leaves room for the plot.
std::string string_literal(std::string_view text, std::size_t longest) {
  std::string clean = printable(decode_text(printable(text)));
  if (clean.size() > longest) {
    const auto boundary = [&](std::size_t at) {
      while ((static_cast<unsigned char>(clean[at]) & 0xC0U) == 0x80U) --at;
      return at;
    };
    clean = clean.substr(0, boundary(longest / 2)) + "..." +
            clean.substr(boundary(clean.size() - (longest / 2) + 3));
  }
  std::string literal = "\"";
  bool special = false;
  for (const char c : clean) {
    // gnuplot would take a plain digit after an escape for a fourth digit of it.
    special = std::string_view("\"'`\\@#$;").find(c) != std::string_view::npos ||
              (special && c >= '0' && c <= '9');
    literal += special ? fmt::format("\\{:03o}", static_cast<int>(c)) : std::string(1, c);
  }
  return literal + '"';
}

// gnuplot takes a tic's label for a format.
std::string tic_literal(std::string_view text) {
  std::string literal;
  for (const char c : string_literal(text, 32)) literal.append(c == '%' ? 2 : 1, c);
  return literal;
}

std::string colour_of(const Series& series) {
  return fmt::format("linecolor rgb '#{}'", palette[series.colour % palette.size()]);
}

// More series than colours go on in further styles.
int style_of(const Series& series, const Chart& chart) {
  int rounds = 1;
  const auto colours = static_cast<int>(palette.size());
  for (const Series& other : chart.series) rounds = std::max(rounds, 1 + (other.colour / colours));
  return (series.style * rounds) + (series.colour / colours);
}

std::set<double> coordinates(const Chart& chart, double Series::Point::* which) {
  std::set<double> values;
  for (const Series& series : chart.series) {
    for (const auto& point : series.points) values.insert(point.*which);
    for (const auto& point : series.with_padding) values.insert(point.*which);
  }
  return values;
}

// Whether the values crowd at the low end, as those of a doubling range do.
bool spans_magnitudes(const std::set<double>& values, double least_ratio) {
  const double least = *values.begin();
  const double most = *values.rbegin();
  const double median = *std::next(values.begin(), (std::ssize(values) - 1) / 2);
  return least > 0 && most >= least_ratio * least && median - least < 0.3 * (most - least);
}

std::string category_tics(const std::vector<std::string>& names, std::string_view axis) {
  std::string tics;
  for (std::size_t i = 0; i < names.size(); ++i) {
    append(tics, ", ", fmt::format("{} {}", tic_literal(names[i]), i));
  }
  return fmt::format("set {}tics scale 0 ({})\n", axis, tics);
}

bool has_logarithmic_y(const Chart& chart) {
  return chart.kind == Chart::Kind::lines &&
         spans_magnitudes(coordinates(chart, &Series::Point::second), 100);
}

// Millions and more are written as in 2.5M.
std::string upright_axis(const Chart& chart) {
  const std::set<double> ys = coordinates(chart, &Series::Point::second);
  const bool logarithmic = has_logarithmic_y(chart);
  const char* format = *ys.rbegin() < 1e6 ? "%g" : logarithmic ? "%.0s%c" : "%.1s%c";
  return fmt::format("set format y '{}'\nset {}\n", format,
                     logarithmic ? "logscale y" : "yrange [0:*]");
}

bool has_logarithmic_x(const Chart& chart) {
  return spans_magnitudes(coordinates(chart, &Series::Point::first), 8);
}

std::string line_axes(const Chart& chart) {
  const std::set<double> xs = coordinates(chart, &Series::Point::first);
  const bool logarithmic = has_logarithmic_x(chart);
  const double least = *xs.begin();
  const double most = *xs.rbegin();
  const double margin = most > least ? 0.03 * (most - least) : 1;
  std::string script = "set grid xtics ytics linetype 1 linecolor rgb '#e0e0e0'\n";
  script +=
      logarithmic
          ? fmt::format("set logscale x 2\nset xrange [{:e}:{:e}]\n", least / 1.15, most * 1.15)
          : fmt::format("set xrange [{:.17e}:{:.17e}]\n", least - margin, most + margin);
  // The tics stand at the swept values, unless those lie too close together. A value gets no tic
  // if its label would run into the one before.
  const auto gap = [&](double from, double to) {
    return logarithmic ? std::log(to / from) / std::log(most / least)
                       : (to - from) / (most - least);
  };
  constexpr double digit_width = 0.014;  // of the axis
  bool roomy = true;
  std::string tics;
  double before = least;
  double labelled = least;
  for (const double x : xs) {
    roomy = roomy && (x == least || gap(before, x) > 0.06);
    before = x;
    if (x > least && gap(labelled, x) < digit_width * std::floor(std::log10(std::abs(x) + 1) + 1))
      continue;
    append(tics, ", ", fmt::format("{:.17e}", x));
    labelled = x;
  }
  if (roomy) script += fmt::format("set xtics ({})\n", tics);
  return script + upright_axis(chart);
}

std::string bar_axes(const Chart& chart) {
  std::size_t longest = 0;
  for (const std::string& name : chart.categories) longest = std::max(longest, name.size());
  const bool crowded = (longest + 2) * chart.categories.size() > 70;
  return fmt::format(
      "set grid ytics linetype 1 linecolor rgb '#e0e0e0'\n"
      "set xrange [-0.6:{}]\n{}{}{}",
      static_cast<double>(chart.categories.size()) - 0.4, upright_axis(chart),
      category_tics(chart.categories, "x"), crowded ? "set xtics rotate by 45 right\n" : "");
}

std::string row_axes(const Chart& chart) {
  const double last = static_cast<double>(chart.categories.size()) - 0.4;
  std::string script = fmt::format(
      "set grid xtics linetype 1 linecolor rgb '#e0e0e0'\n"
      "set xrange [0:*]\nset yrange [{}:-0.6]\n{}",
      last, category_tics(chart.categories, "y"));
  if (chart.remarks_label.empty()) return script;
  return script + fmt::format("set y2range [{}:-0.6]\nset y2label {}\n{}", last,
                              string_literal(chart.remarks_label, 50),
                              category_tics(chart.remarks, "y2"));
}

// The series' data block, and how to draw it. `ends` has the length of each stacked row so far.
std::pair<std::string, std::string> drawn(const Chart& chart, std::size_t number,
                                          std::vector<double>& ends) {
  const Series& series = chart.series[number];
  const int style = style_of(series, chart);
  std::string data;
  if (chart.kind == Chart::Kind::lines) {
    constexpr std::array marks{7, 4, 9, 12, 11, 6, 5, 8, 13, 10, 2, 1};
    constexpr std::array dashes{"solid", "(8,5)", "(2,4)", "(10,4,2,4)"};
    for (const auto& [x, y] : series.points) data += fmt::format("{} {}\n", x, y);
    return {data, fmt::format("using 1:2 with linespoints linewidth 2 dashtype {} pointtype {} "
                              "pointsize {}",
                              dashes[style % dashes.size()], marks[style % marks.size()],
                              series.points.size() > 40 ? 0.3 : 0.8)};
  }
  const double width = 0.8 / static_cast<double>(chart.series.size());
  for (const auto& [x, y] : series.points) {
    if (chart.kind == Chart::Kind::bars) {
      const double left = x - 0.4 + (width * static_cast<double>(number));
      data += fmt::format("{} {} 0 {}\n", left, left + (0.92 * width), y);
    } else {
      double& end = ends[static_cast<std::size_t>(x)];
      data += fmt::format("{} {} {} {}\n", end, end + y, x - 0.3, x + 0.3);
      end += y;
    }
  }
  constexpr std::array patterns{4, 1, 5, 2, 6, 7, 0};
  return {data,
          "using 1:3:1:2:3:4 with boxxyerror fillstyle " +
              (style == 0 ? "solid noborder"
                          : fmt::format("pattern {}", patterns[(style - 1) % patterns.size()]))};
}

// Crosses in each series' colour, and one entry in the legend for all.
void draw_padding(const Chart& chart, std::string& script, std::string& plots) {
  std::string data;
  const double width = 0.8 / static_cast<double>(chart.series.size());
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const Series& series = chart.series[i];
    const double aside =
        chart.kind == Chart::Kind::bars ? (width * (static_cast<double>(i) + 0.46)) - 0.4 : 0;
    for (const auto& [x, y] : series.with_padding) {
      data += fmt::format("{} {} 0x{}\n", x + aside, y, palette[series.colour % palette.size()]);
    }
  }
  if (data.empty()) return;
  script += fmt::format("$padding << END\n{}END\n", data);
  plots +=
      ", $padding using 1:2:3 with points pointtype 2 linewidth 2 linecolor rgb variable notitle"
      ", NaN with points pointtype 2 linewidth 2 linecolor rgb '#404040' title 'with the padding'";
}

// Whether the series pass through the lower half of the plot at both ends of a band.
bool has_room_above(const Chart& chart, const Band& band) {
  const std::set<double> ys = coordinates(chart, &Series::Point::second);
  const double middle =
      has_logarithmic_y(chart) ? std::sqrt(*ys.begin() * *ys.rbegin()) : *ys.rbegin() / 2;
  for (const Series& series : chart.series) {
    for (const auto& [x, y] : series.points) {
      if (x >= band.from && x <= band.to && y > middle) return false;
    }
  }
  return true;
}

// Shaded stretches, and one entry in the legend for all. If they are few, each has its label.
void draw_bands(const Chart& chart, std::string& script, std::string& plots) {
  constexpr std::size_t most_labels = 6;
  constexpr std::string_view shade = "fillcolor rgb '#fdf0c8' fillstyle solid noborder";
  if (chart.bands.empty()) return;
  const bool logarithmic = chart.kind == Chart::Kind::lines && has_logarithmic_x(chart);
  for (const Band& band : chart.bands) {
    const auto& [from, to, label] = band;
    script +=
        fmt::format("set object rectangle from {:.17e}, graph 0 to {:.17e}, graph 1 behind {}\n",
                    from, to, shade);
    if (chart.bands.size() > most_labels) continue;
    // The labels of one stretch stand side by side.
    int offset = 0;
    for (const Band& other : chart.bands) {
      if (&other != &band && other.from == from) offset += &other < &band ? 1 : -1;
    }
    script += fmt::format(
        "set label {} at {:.17e}, graph {} offset {},0 rotate by 90 textcolor rgb '#604800' "
        "front\n",
        string_literal(label, 54), logarithmic ? std::sqrt(from * to) : (from + to) / 2,
        has_room_above(chart, band) ? "0.98 right" : "0.02 left", offset);
  }
  plots += fmt::format(", keyentry with boxes {} title 'the fastest changes'", shade);
}

}  // namespace

std::string gnuplot_terminal(ImageFormat format, int width) {
  constexpr int height = 520;
  std::string kind = fmt::format("svg size {},{} font 'sans-serif,14'", width, height);
  if (format == ImageFormat::png) {
    // It has twice the pixels, so that it stays sharp in print and on fine screens.
    kind = fmt::format("pngcairo size {},{} font 'sans,10.5' fontscale 2 linewidth 2 pointscale 2",
                       2 * width, 2 * height);
  }
  if (format == ImageFormat::pdf) {
    kind = fmt::format("pdfcairo size {}in,{}in font 'sans,15' linewidth 1.5 pointscale 0.9",
                       width / 100.0, height / 100.0);
  }
  return fmt::format("set terminal {} noenhanced background '#ffffff'\n", kind);
}

std::string gnuplot_script(const Chart& chart, ImageFormat format) {
  const bool rows = chart.kind == Chart::Kind::stacked_rows;
  // The picture grows with its legend, so that the plot keeps its size.
  constexpr int longest_name = 80;
  int legend = 0;
  for (const Series& series : chart.series) legend = std::max(legend, display_width(series.name));
  const int width = 800 + (9 * std::min(legend, longest_name));
  std::string script = "set encoding utf8\n" + gnuplot_terminal(format, width);
  script +=
      fmt::format("set title {}\nset xlabel {}\nset ylabel {}\n", string_literal(chart.title, 90),
                  string_literal(rows ? chart.y_label : chart.x_label, 60),
                  string_literal(rows ? chart.x_label : chart.y_label, 50));
  script +=
      "set border 3 linecolor rgb '#404040'\nset tics out nomirror scale 0.6, 0.3\n"
      "set format x '%.10g'\n"
      "set key outside right top vertical maxcols 1 Left reverse samplen 3\n";
  if (chart.series.size() <= 12) script += "set key spacing 1.3\n";
  script += rows                              ? row_axes(chart)
            : chart.kind == Chart::Kind::bars ? bar_axes(chart)
                                              : line_axes(chart);

  std::string plots;
  std::vector<double> ends(chart.categories.size());
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const auto [data, how] = drawn(chart, i, ends);
    script += fmt::format("$series{} << END\n{}END\n", i, data);
    append(plots, ", ",
           fmt::format("$series{} {} {} title {}", i, how, colour_of(chart.series[i]),
                       string_literal(chart.series[i].name, longest_name)));
  }
  draw_padding(chart, script, plots);
  draw_bands(chart, script, plots);
  return script + "plot " + plots + "\n";
}

}  // namespace ringsim
