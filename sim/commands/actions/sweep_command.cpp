#include <algorithm>

#include "sim/commands/actions/output.hpp"
#include "sim/commands/actions/sweep_setup.hpp"
#include "sim/commands/sweep/rows.hpp"
#include "sim/commands/sweep/sweep_chart.hpp"
#include "sim/commands/sweep/table.hpp"

namespace ringsim {
namespace {

// CSV and JSON appear row by row. Text waits for the widths of its columns.
class SweepPrinter {
 public:
  SweepPrinter(const SweepSetup& setup, Format format, FrontEnd& front)
      : front_(front),
        axes_(setup.axes()),
        format_(format),
        columns_(setup.csv_columns()),
        table_(axes_) {
    if (format == Format::csv) front_.print(sweep_csv_header(axes_, columns_));
    if (format == Format::json) front_.print(sweep_json_start());
    if (front.table) *front.table += sweep_csv_header(axes_, columns_);
  }

  void add(const SweepRow& row) {
    for (const std::string& note : row.notes) {
      if (notes_.size() <= most_notes) add_once(notes_, note);
    }
    switch (format_) {
      case Format::text: table_.add(row); break;
      case Format::json: front_.print(sweep_json_row(axes_, row, empty_)); break;
      case Format::csv: front_.print(sweep_csv_row(axes_, columns_, row)); break;
    }
    if (front_.table) *front_.table += sweep_csv_row(axes_, columns_, row);
    empty_ = false;
  }

  // JSON that was cut short is left open, so that no program takes it for the whole.
  void finish(const Leads& leads, bool whole) const {
    if (format_ == Format::text && (whole || !empty_)) front_.print(table_.text(leads));
    if (format_ == Format::json && whole) front_.print(sweep_json_end(empty_));
    for (std::size_t i = 0; i < std::min(notes_.size(), most_notes); ++i) front_.note(notes_[i]);
    if (notes_.size() > most_notes) front_.note("and so on for further machines");
  }

 private:
  static constexpr std::size_t most_notes = 3;

  FrontEnd& front_;
  const Axes& axes_;
  Format format_;
  const CsvColumns& columns_;
  SweepTable table_;
  std::vector<std::string> notes_;
  bool empty_ = true;
};

void check_sweep_options(const Arguments& arguments) {
  if (arguments.has("full") && arguments.has("timing-only")) {
    throw input_error("--full and --timing-only are opposites; leave out one of them");
  }
  if (!arguments.has("full") && (arguments.has("check") || arguments.has("expect"))) {
    throw input_error("--{} needs --full", arguments.has("check") ? "check" : "expect");
  }
  if (arguments.has("plot") && arguments.has("shard")) {
    throw input_error("--plot would show one shard only; leave out --plot or --shard");
  }
  for (const std::string_view option : {"plot-x", "plot-y"}) {
    if (!arguments.has(option) || arguments.has("plot")) continue;
    throw input_error("--{} needs --plot FILE", option);
  }
}

SweepRow row_at(const SweepSetup& setup, Int point, const FrontEnd::RunPoint& run) {
  SweepRow row;
  row.point = point;
  attempt(row, [&] { row.report = run(setup.request(row), row.warnings); });
  return row;
}

ExitStatus sweep_kernels(const Arguments& arguments, FrontEnd& front) {
  check_sweep_options(arguments);
  const Format format = format_of(arguments);
  const Shard shard = parse_shard(arguments.text("shard").value_or("1/1"));
  const SweepSetup setup(arguments, front);
  const Int points = shard.size(point_count(setup.axes()));
  std::optional<SweepChart> chart;
  std::unique_ptr<Output> plot;
  if (const auto path = arguments.text("plot")) {
    chart.emplace(setup.axes(), arguments.text("plot-x"), arguments.choice("plot-y"));
    plot = front.create(*path, FrontEnd::Content::plot);
  }

  SweepPrinter printer(setup, format, front);
  Leads leads(setup.axes());
  ExitStatus status = exit_success;
  std::optional<Error> first_error;
  Int failed = 0;
  const auto unwanted = [&] { return front.reader_has_left() && !plot; };
  const auto take = [&](const SweepRow& row) {
    for (const std::string& warning : row.warnings) front.remark_once(warning);
    if (row.report) note_columns(setup.arrays(), row.report->problem, front);
    printer.add(row);
    if (chart || format == Format::text) leads.add(row);
    if (chart) chart->add(row);
    if (row.report) status = std::max(status, status_of(*row.report, front));
    if (row.report) note_doubts(*row.report, front);
    if (row.error && failed++ == 0) first_error = row.error;
    if (unwanted()) throw Error(Error::Kind::stopped, "nobody reads the rest");
  };
  try {
    front.each_point(points, [&](Int place, const FrontEnd::RunPoint& run) {
      return [&take, row = row_at(setup, shard.point(place), run)] { take(row); };
    });
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped && unwanted()) return status;
    if (error.kind == Error::Kind::stopped) printer.finish(leads, false);
    throw;
  }
  printer.finish(leads, true);

  // A shard may well have been dealt only such points, while the sweep as a whole is sound.
  if (failed == points && shard.count == 1) throw Error(first_error.value());
  if (failed > 0)
    front.note(fmt::format("{} of {} could not run", failed, counted(points, "point")));
  if (plot) {
    const Chart drawn = chart->chart(leads);
    if (drawn.series.empty()) {
      front.note("no plot is written, since no result is right and has this figure");
      return status;
    }
    plot->draw(drawn);
    plot->commit();
  }
  return status;
}

// The options of `compare`, of which some now take lists.
Options sweep_options() {
  using enum Option::Group;
  Options options = options_in({machine, problem, checking, running, limit, format, sweep, budget,
                                include, plot, sweep_plot});
  for (Option& option : options) {
    if (option.name == "timing-only") option.help += " (the default)";
    if (!option.swept) continue;
    option.value += ",...";
    option.repeats = true;
  }
  return options;
}

}  // namespace

Command sweep_command() {
  return {
      "sweep",
      "[KERNEL...]",
      "Compare kernels over lists of machines, sizes and parameters",
      "Runs every combination of the values given, in parallel, and prints a row for each in a "
      "fixed order. Commas separate values. FROM:TO, FROM:TO:STEP and FROM:TO:xFACTOR are ranges, "
      "which include their end. Values that are lists themselves go in brackets, as in "
      "a=[4,4,4],[8,4]. The table marks the fastest kernel under each setting, or a lone kernel's "
      "fastest parameters, and says where the lead changes. The kernels are chosen as for "
      "'compare'.",
      sweep_options(),
      {"ringsim sweep --nodes 9,25,49 --type real,complex",
       "ringsim sweep --nodes 4:4096:x2 --block 1 --plot shifts.svg --plot-y shifts",
       "ringsim sweep hyper-systolic --param K=1:16 --set interconnect.startup=3,300 --format csv"},
      sweep_kernels,
  };
}

}  // namespace ringsim
