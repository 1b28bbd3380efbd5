#include "sim/commands/options/options.hpp"

#include <limits>

#include "sim/commands/report/figures.hpp"
#include "sim/inspect/trace/chrome.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/bases/bases.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

template <class Words>
std::vector<std::string> strings(const Words& words) {
  return {words.begin(), words.end()};
}

void set_parameter(Request& request, const OptionValue& value) {
  const std::string& setting = value.text;
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw input_error("--param {}: expected NAME=VALUE, such as K=4", setting);
  }
  if (!request.parameters.emplace(setting.substr(0, equals), setting.substr(equals + 1)).second) {
    throw input_error("--param {} is given twice; give it once", setting.substr(0, equals));
  }
}

Options all_options() {
  using enum Option::Group;
  using enum Option::Type;
  using R = Request&;
  using V = const OptionValue&;
  // clang-format off
  return {
      {.name = "machine", .group = machine, .type = file, .value = "NAME|FILE",
       .help = "A built-in machine or a JSON file", .preset = std::string(default_machine),
       .words = machine_names(), .swept = true},
      {.name = "nodes", .group = machine, .type = integer, .value = "P",
       .help = "The number of nodes; a torus takes the most even shape",
       .least = 1, .most = most_nodes, .swept = true, .in_assignments = true, .label = "Nodes"},
      {.name = "set", .group = machine, .type = text, .value = "PATH=VALUE",
       .help = "Change a key of the machine, as in node.madd_latency=6",
       .repeats = true, .swept = true},

      {.name = "size", .type = text, .value = "N|MxKxN",
       .help = "The size of generated inputs: one number for all of the problem's sizes, or one "
               "for each. 1e6 and 4M are numbers too",
       .preset = "one block a slot, or what the problem says", .swept = true,
       .in_assignments = true, .label = "Size",
       .apply = [](R r, V v) { r.size = parse_size(v.text); }},
      {.name = "seed", .type = integer, .value = "S", .help = "The seed of generated inputs",
       .preset = "1", .most = std::numeric_limits<Int>::max(),
       .in_assignments = true, .label = "Seed",
       .apply = [](R r, V v) { r.seed = v.integer(); }},
      {.name = "a", .type = file, .value = "FILE",
       .help = "The problem's first input: .npy, .mat, Matrix Market, CSV or other text, "
               "also in an archive"},
      {.name = "b", .type = file, .value = "FILE", .help = "Its second input"},
      {.name = "in", .type = file, .value = "NAME=FILE", .help = "An input by its name",
       .repeats = true},
      {.name = "type", .type = choice, .value = "TYPE", .help = "The numbers",
       .preset = "from the files, else real", .words = strings(type_names), .swept = true,
       .in_assignments = true, .label = "Numbers",
       .apply = [](R r, V v) { r.parts = v.choice() + 1; }},
      {.name = "block", .type = integer, .value = "B", .help = "The edge of a block",
       .preset = "the largest that suits the registers, or the fastest if that needs padding",
       .least = 1, .most = most_block_edge, .swept = true,
       .in_assignments = true, .label = "Block",
       .apply = [](R r, V v) { r.block = v.integer(); }},
      {.name = "mapping", .type = choice, .value = "MAPPING", .help = "How blocks are dealt out",
       .preset = "block-cyclic", .words = strings(mapping_names), .swept = true,
       .in_assignments = true, .label = "Mapping",
       .apply = [](R r, V v) { r.mapping = v.choice<Mapping>(); r.mapping_given = true; }},
      {.name = "param", .type = text, .value = "NAME=VALUE",
       .help = "A parameter of the kernel or its problem, such as K=4",
       .repeats = true, .swept = true, .apply = set_parameter},
      {.name = "transpose", .type = choice, .value = "a|b",
       .help = "Multiply by the transpose of an operand", .words = {"a", "b"},
       .in_assignments = true, .label = "Transpose",
       .apply = [](R r, V v) { r.transpose = static_cast<Transpose>(v.choice() + 1); }},
      {.name = "restore", .help = "Put the inputs back where they were",
       .in_assignments = true, .label = "Restore",
       .apply = [](R r, V) { r.restore = true; }},
      {.name = "tune", .help = "Take the kernel's fastest settings, among those that you leave open",
       .in_assignments = true, .label = "Tune",
       .apply = [](R r, V) { r.tune = true; }},

      {.name = "out", .group = results, .type = file, .value = "[NAME=]FILE",
       .help = "Write an output, by default the first: .npy, .mtx, .csv, .tsv, .txt or .dat",
       .repeats = true},
      {.name = "check", .group = checking, .type = choice, .value = "MODE",
       .help = "Which entries to compare; auto may take a sample, and then says so",
       .preset = "auto", .words = strings(check_mode_names),
       .apply = [](R r, V v) { r.check = v.choice<CheckMode>(); }},
      {.name = "expect", .group = checking, .type = file, .value = "[NAME=]FILE",
       .help = "Also check an output, by default the first, against a file", .repeats = true},

      {.name = "timing-only", .group = running,
       .help = "Count cycles without computing or checking anything",
       .in_assignments = true, .label = "Timing only",
       .apply = [](R r, V) { r.timing_only = true; }},
      {.name = "threads", .group = running, .type = integer, .value = "N",
       .help = "The host's threads to use", .preset = "all its cores",
       .least = 1, .most = most_threads},
      {.name = "max-cycles", .group = limit, .type = integer, .value = "N",
       .help = "Stop a run that takes more cycles", .most = most_cycles,
       .in_assignments = true,
       .apply = [](R r, V v) { r.max_cycles = v.integer(); }},
      {.name = "format", .group = format, .type = choice, .value = "FORMAT",
       .help = "The form of the report", .preset = "text", .words = {"text", "json", "csv"}},

      {.name = "what-if", .group = inspection,
       .help = "Time the run again with each of the machine's figures improved in turn"},
      {.name = "show-steps", .group = inspection,
       .help = "Show where each block is after each shift"},
      {.name = "prove", .group = inspection,
       .help = "Prove the result right for all inputs of this size, or show the mistake"},
      {.name = "profile", .group = inspection,
       .help = "Show the source with each line's cycles and stalls"},
      {.name = "timeline", .group = inspection, .type = text, .value = "FROM:TO",
       .help = "Draw the pipeline in these cycles"},
      {.name = "trace", .group = inspection, .type = file, .value = "FILE",
       .help = "Write Chrome trace-event JSON, which Perfetto opens"},
      {.name = "trace-window", .group = inspection, .type = text, .value = "FROM:TO",
       .help = "Trace only these cycles"},
      {.name = "trace-detail", .group = inspection, .type = choice, .value = "LEVEL",
       .help = "What to trace", .preset = "instructions", .words = strings(detail_names)},
      {.name = "trace-limit", .group = inspection, .type = text, .value = "BYTES",
       .help = "End the trace at this size", .preset = "100M"},

      {.name = "full", .group = sweep, .help = "Also compute and check each result"},
      {.name = "shard", .group = sweep, .type = text, .value = "I/N",
       .help = "Run only every Nth point, from the Ith; I is from 1 to N"},
      {.name = "budget", .group = budget, .type = text, .value = "NAME=N",
       .help = "Exit with 1 above N shifts, words, cycles or memory words", .repeats = true,
       .apply = [](R r, V v) { add_budget(r.budgets, v.text); }},
      {.name = "seconds", .group = grading, .type = integer, .value = "N",
       .help = "Give up on a file whose marking takes more processor time", .preset = "10",
       .least = 1, .most = 1'000'000},
      {.name = "no-include", .group = include,
       .help = "Let the kernel use nothing but the built-in library and problems"},
      {.name = "plot", .group = plot, .type = file, .value = "FILE",
       .help = "Also draw a plot with gnuplot: .svg, .png or .pdf"},
      {.name = "plot-x", .group = sweep_plot, .type = text, .value = "AXIS",
       .help = "What goes across, such as nodes, size, param.K or set.clock_mhz",
       .preset = "the longest list of numbers"},
      {.name = "plot-y", .group = sweep_plot, .type = choice, .value = "FIGURE",
       .help = "What goes up", .preset = "of_peak, or cycles if some run counts no flops",
       .words = figure_names()},

      {.name = "for", .group = bases, .type = choice, .value = "PURPOSE",
       .help = "Whose shifts to count", .preset = "definition", .words = strings(purpose_names)},
      {.name = "words", .group = bases, .type = integer, .value = "N",
       .help = "The length of a message, for links on which S(a) is not C(a)",
       .preset = "so long that start-ups do not count", .least = 1, .most = most_extent},
      {.name = "time-limit", .group = bases, .type = text, .value = "SECONDS",
       .help = "Search this long", .preset = "a fixed amount of work, a few seconds"},
      {.name = "group", .group = offsets, .type = choice, .value = "GROUP",
       .help = "Add offsets modulo p, or along the torus's own dimensions", .preset = "ring",
       .words = strings(group_names)},
  };
  // clang-format on
}

}  // namespace

const Options& option_table() {
  static const Options table = all_options();
  return table;
}

}  // namespace ringsim
