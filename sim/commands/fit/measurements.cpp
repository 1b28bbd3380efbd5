#include "sim/commands/fit/measurements.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "isa/base/spelling.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {
namespace {

constexpr double bytes_in_word = 4;

// Each unit, under every name by which a column may have it.
using UnitNames = std::map<std::string, TableUnit>;

UnitNames size_units() {
  return {{"words", {"words", 1}}, {"bytes", {"bytes", 1 / bytes_in_word}}};
}

UnitNames time_units(double mhz) {
  const TableUnit s{"s", mhz * 1e6};
  const TableUnit ms{"ms", mhz * 1e3};
  const TableUnit us{"us", mhz};
  const TableUnit ns{"ns", mhz / 1e3};
  return {{"cycles", {"cycles", 1}},
          {"seconds", s},
          {"sec", s},
          {"s", s},
          {"milliseconds", ms},
          {"ms", ms},
          {"microseconds", us},
          {"usec", us},
          {"us", us},
          {"\u00b5s", us},
          {"\u03bcs", us},
          {"nanoseconds", ns},
          {"ns", ns}};
}

// "Avg Latency(us)" has the words avg, latency and us.
std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words{""};
  for (const char letter : lower_case(text)) {
    const auto code = static_cast<unsigned char>(letter);
    if (code >= 0x80 || std::isalnum(code) != 0) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

struct UnitColumn {
  Int place = 0;
  TableUnit unit;
};

// The columns whose whole name is a unit, or else those with one in their name, as "time_us" has.
// A name such as "bytes/s" is a rate, and no candidate.
std::vector<UnitColumn> columns_in_units(const Heading& heading, const UnitNames& units) {
  std::vector<UnitColumn> whole;
  std::vector<UnitColumn> partly;
  for (Int place = 0; place < std::ssize(heading.names); ++place) {
    const std::vector<std::string> words = words_in(heading.names[place]);
    if (contains(heading.names[place], '/') || contains(words, "per")) continue;
    const auto unit = std::find_if(words.rbegin(), words.rend(),
                                   [&](const std::string& word) { return units.contains(word); });
    if (unit == words.rend()) continue;
    (words.size() == 1 ? whole : partly).push_back({place, units.at(*unit)});
  }
  return whole.empty() ? partly : whole;
}

struct TimingColumns {
  UnitColumn size, time;
  std::optional<Int> stride{};
};

class TimingTable {
 public:
  TimingTable(const Matrix& table, const std::string& file, const Machine& machine)
      : table_(table), file_(file), machine_(machine) {}

  Measurements read(std::vector<std::string>& notes) const {
    if (table_.parts > 1 || !table_.axes.empty()) throw error("expected a table of real numbers");
    const TimingColumns columns = is_from_osu_latency() ? osu_columns() : named_columns(notes);
    table_.require_numbers_in(columns.size.place);
    table_.require_numbers_in(columns.time.place);
    if (columns.stride) table_.require_numbers_in(*columns.stride);
    Measurements all{file_, columns.size.unit, columns.time.unit, {}};
    for (Int row = 0; row < table_.rows; ++row) {
      const double size = table_.at(row, columns.size.place);
      const double time = table_.at(row, columns.time.place);
      if (size < 0) throw error("row {} of the numbers has a negative size", row + 1);
      if (time <= 0) throw error("row {} of the numbers has a time that is not above 0", row + 1);
      all.rows.push_back({columns.stride ? stride_at(row, *columns.stride) : 0,
                          size * all.size.worth, time * all.time.worth});
    }
    return all;
  }

 private:
  template <class... Args>
  [[nodiscard]] Error error(fmt::format_string<Args...> format, Args&&... args) const {
    return input_error("{}: {}", file_, fmt::format(format, std::forward<Args>(args)...))
        .in_file(file_);
  }

  // Its remarks are "# OSU MPI Latency Test v7.5" and "# Size   Avg Latency(us)". The collectives
  // of that suite have the second too, and a title such as "OSU MPI Allreduce Latency Test".
  [[nodiscard]] bool is_from_osu_latency() const {
    bool found = false;
    for (const std::string& remark : table_.remarks) {
      const std::vector<std::string> words = words_in(remark);
      if (!remark.starts_with('#') || words.size() < 3) continue;
      found = found || (words[0] == "size" && contains(words, "latency") && contains(words, "us") &&
                        !contains(words, "stride"));
      if (words[0] != "osu" || !contains(words, "test")) continue;
      const std::set<std::string> plain{"mpi", "cuda", "rocm", "openacc", "sycl", "nccl", "multi"};
      const auto subject = std::find_if(words.begin() + 1, words.end(),
                                        [&](const auto& word) { return !plain.contains(word); });
      if (*subject == "latency") continue;
      throw error("'{}' does not time single transfers; give the output of osu_latency",
                  printable(remark));
    }
    return found && table_.columns >= 2;
  }

  // The options of osu_latency add further columns after these two.
  [[nodiscard]] TimingColumns osu_columns() const {
    return {{0, size_units().at("bytes")}, {1, time_units(machine_.clock_mhz).at("us")}};
  }

  TimingColumns named_columns(std::vector<std::string>& notes) const {
    // The line nearest to the numbers is the likeliest to name them.
    for (auto heading = table_.headings.rbegin(); heading != table_.headings.rend(); ++heading) {
      const auto sizes = columns_in_units(*heading, size_units());
      const auto times = columns_in_units(*heading, time_units(machine_.clock_mhz));
      if (sizes.empty() || times.empty()) continue;
      TimingColumns columns{only(sizes, *heading, "size"), only(times, *heading, "time")};
      std::vector<std::string> skipped;
      for (Int place = 0; place < std::ssize(heading->names); ++place) {
        const std::string& name = heading->names[place];
        if (place == columns.size.place || place == columns.time.place) continue;
        const std::vector<std::string> words = words_in(name);
        if (!columns.stride && (contains(words, "stride") || contains(words, "strides"))) {
          columns.stride = place;
        } else {
          skipped.push_back("'" + name + "'");
        }
      }
      if (!skipped.empty()) notes.push_back(file_ + ": left out " + listed(skipped, "and"));
      return columns;
    }
    throw error(
        "{}; a header must name one column 'words' or 'bytes', and one 'cycles', 'seconds', 'ms', "
        "'us' or 'ns'",
        table_.headings.empty() ? "the columns have no names"
                                : "the columns are " + listed(table_.headings.back().names, "and"));
  }

  // Columns in different units are taken to say the same. Two in one unit cannot.
  [[nodiscard]] UnitColumn only(const std::vector<UnitColumn>& found, const Heading& heading,
                                std::string_view what) const {
    for (const UnitColumn& other : found) {
      if (other.place == found[0].place || other.unit.name != found[0].unit.name) continue;
      throw error("the {} may be in the column '{}' or in '{}'; name the right one '{}' alone",
                  what, heading.names[found[0].place], heading.names[other.place], other.unit.name);
    }
    return found[0];
  }

  [[nodiscard]] Int stride_at(Int row, Int column) const {
    const double stride = table_.at(row, column);
    if (stride == 0 || stride != std::floor(stride)) {
      throw error("row {} of the numbers has the stride {:g}; it must be whole, and not 0", row + 1,
                  stride);
    }
    if (std::abs(stride) >= static_cast<double>(machine_.nodes)) {
      throw error("row {} of the numbers has the stride {:g}, but {} has only {}; give --nodes",
                  row + 1, stride, machine_.name, counted(machine_.nodes, "node"));
    }
    return signed_stride(static_cast<Int>(stride), machine_.nodes);
  }

  const Matrix& table_;
  const std::string& file_;
  const Machine& machine_;
};

}  // namespace

Measurements measurements_in(const Matrix& table, const std::string& file, const Machine& machine,
                             std::vector<std::string>& notes) {
  return TimingTable(table, file, machine).read(notes);
}

}  // namespace ringsim
