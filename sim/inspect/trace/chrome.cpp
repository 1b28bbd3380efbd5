// `traceEvents` has metadata events that name the tracks, and then a complete event for each slice.
// The slices of a track are in order and never overlap. Those of `network`, `arithmetic`, `memory`
// and `exposed` add up to the report's shifts.cycles, busy.pipeline, busy.memory and
// cycle_breakdown.shift. The trace streams out, so memory does not grow with it.
#include "sim/inspect/trace/chrome.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "isa/program/names.hpp"

namespace ringsim {
namespace {

enum Track : std::uint8_t {
  phase_track,
  network_track,
  arithmetic_track,
  memory_track,
  stall_track,
  exposed_track,  // only where links work in the background; elsewhere it would repeat the network
};
constexpr auto track_names = std::to_array<std::string_view>(
    {"phases", "network", "arithmetic", "memory", "stalls", "exposed"});
// The least detail that shows each.
constexpr std::array track_details{Detail::phases,       Detail::shifts,       Detail::instructions,
                                   Detail::instructions, Detail::instructions, Detail::shifts};

// Long names are cut, so that the head and the end of a trace always fit in least_trace_bytes.
std::string json_string(std::string_view text) {
  constexpr std::size_t longest = 120;
  return nlohmann::json(text.substr(0, longest))
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

class TraceWriter {
 public:
  TraceWriter(const Program& program, const TraceOptions& options,
              const std::function<void(std::string_view)>& write)
      : program_(program), options_(options), write_(write) {}

  void begin(const std::string& kernel, const Machine& machine) {
    std::string text = fmt::format(
        "{{\"traceEvents\":[\n"
        R"({{"ph":"M","pid":1,"tid":1,"ts":0,"cat":"__metadata","name":"process_name",)"
        R"("args":{{"name":{}}}}})",
        json_string(kernel + " on " + machine.name));
    overlap_ = machine.interconnect.overlap;
    for (int track = 0; track < std::ssize(track_names); ++track) {
      if (options_.detail < track_details[track] || (track == exposed_track && !overlap_)) continue;
      const std::string head = fmt::format(
          ",\n{{"
          R"("ph":"M","pid":1,"tid":{},"ts":0,"cat":"__metadata")",
          track + 1);
      text += fmt::format(R"({},"name":"thread_name","args":{{"name":"{}"}}}})", head,
                          track_names[track]);
      text +=
          fmt::format(R"({},"name":"thread_sort_index","args":{{"sort_index":{}}}}})", head, track);
    }
    send(text);
  }

  // Says whether to go on.
  bool add(const Event& event, const Elapsed& before) {
    const bool new_phase = event.step.phase != phase_;
    const std::string text = (new_phase ? phase_slice(before.cycles) : "") +
                             slices(event, before.shifts + (event.new_shift ? 1 : 0));
    constexpr Int room_for_the_end = 1000;
    if (bytes_ + std::ssize(text) + room_for_the_end > options_.most_bytes) {
      cut_ = std::max(event.issue.ready, options_.window.from);
      return false;
    }
    send(text);
    if (new_phase) phase_start_ = before.cycles;
    phase_ = event.step.phase;
    return true;
  }

  std::optional<Int> end(const Machine& machine, Int cycles) {
    send(phase_slice(cycles));
    send(fmt::format(
        "\n],\n"
        R"("otherData":{{"format":{},"clock_mhz":{},"detail":"{}","cut_at":{}}}}})"
        "\n",
        trace_format, machine.clock_mhz, detail_names[static_cast<int>(options_.detail)],
        cut_ ? std::to_string(*cut_) : "null"));
    return cut_;
  }

 private:
  void send(const std::string& text) {
    bytes_ += std::ssize(text);
    if (!text.empty()) write_(text);
  }

  // The part that lies in the window.
  [[nodiscard]] std::string slice(Track track, Int from, Int to, std::string_view name,
                                  std::string_view arguments = "") const {
    from = std::max(from, options_.window.from);
    to = std::min(to, options_.window.to);
    if (from >= to) return "";
    return fmt::format(
        ",\n{{"
        R"("ph":"X","pid":1,"tid":{},"ts":{},"dur":{},"cat":"{}","name":{},)"
        R"("args":{{{}}}}})",
        track + 1, from, to - from, track_names[track], json_string(name), arguments);
  }

  // A phase gets the cycles by which it lengthens the run, as in the report.
  [[nodiscard]] std::string phase_slice(Int end) const {
    return slice(phase_track, phase_start_, end, program_.phases[phase_]);
  }

  [[nodiscard]] std::string slices(const Event& event, Int shift) const {
    const Issue& issue = event.issue;
    const Detail needs = issue.work == Cause::shift ? Detail::shifts : Detail::instructions;
    if (options_.detail < needs || !issue.meets(options_.window.from, options_.window.to))
      return "";
    std::string text;
    Int at = issue.ready;
    for (std::size_t i = 0; i < stall_names.size() && options_.detail == Detail::instructions;
         ++i) {
      text += slice(stall_track, at, at + issue.stalls.cycles[i], stall_names[i]);
      at += issue.stalls.cycles[i];
    }
    const Origin origin = program_.statements[event.step.statement].origin;
    const std::vector<Position> chain = call_chain(program_.sources, origin);
    std::string arguments = "\"line\":" + json_string(short_place(program_.sources, chain.back()));
    if (chain.size() > 1) {
      arguments += ",\"in\":" + json_string(short_place(program_.sources, chain.front()));
    }
    const std::string name = named_text(program_, event.step);
    if (issue.transfer > 0) {
      text +=
          slice(network_track, issue.departure, issue.arrival(), name,
                fmt::format(R"({},"shift":{},"words":{})", arguments, shift, event.step.length()));
    }
    if (issue.work == Cause::shift && !overlap_) return text;
    const Track track = issue.work == Cause::shift        ? exposed_track
                        : issue.work == Cause::arithmetic ? arithmetic_track
                                                          : memory_track;
    return text + slice(track, issue.cycle, issue.cycle + issue.busy, name, arguments);
  }

  const Program& program_;
  const TraceOptions& options_;
  const std::function<void(std::string_view)>& write_;
  bool overlap_ = false;
  Int bytes_ = 0;
  int phase_ = 0;
  Int phase_start_ = 0;
  std::optional<Int> cut_;
};

}  // namespace

std::optional<Int> write_trace(const std::string& kernel, const Program& program,
                               const Machine& machine, const TraceOptions& options,
                               const std::function<void(std::string_view)>& write,
                               const Host& host) {
  TraceWriter writer(program, options, write);
  writer.begin(kernel, machine);
  const auto listen = [&](const Event& event, const Elapsed& before) {
    return writer.add(event, before);
  };
  const Elapsed end = watch_program(program, machine, options.window, options.detail, listen, host);
  return writer.end(machine, end.cycles);
}

}  // namespace ringsim
