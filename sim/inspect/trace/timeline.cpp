#include "sim/inspect/trace/timeline.hpp"

#include <algorithm>

namespace ringsim {
namespace {

char mark_of(Cause cause) { return cause_marks[static_cast<std::size_t>(cause)]; }

}  // namespace

Window timeline_window(Window window, Int cycles) {
  if (window.from >= cycles) {
    throw input_error("the timeline starts in cycle {}, and the run has only {} cycles",
                      window.from, cycles);
  }
  window.to = std::min(window.to, cycles);
  if (window.to - window.from > most_timeline_cycles) {
    throw input_error("a timeline shows at most {} cycles, as in {}:{}; --trace takes more",
                      most_timeline_cycles, window.from, window.from + most_timeline_cycles);
  }
  return window;
}

Timeline timeline_of(const Program& program, const Machine& machine, Window window,
                     const Host& host) {
  Timeline timeline{window, {}};
  const auto listen = [&](const Event& event, const Elapsed& /*before*/) {
    if (event.issue.meets(window.from, window.to)) timeline.events.push_back(event);
    return true;
  };
  watch_program(program, machine, window, Detail::instructions, listen, host);
  return timeline;
}

std::string marks_of(const Issue& issue, Window window) {
  std::string marks(window.to - window.from, ' ');
  Int at = issue.ready;
  const auto put = [&](char mark, Int until) {
    for (Int cycle = std::max(at, window.from); cycle < std::min(until, window.to); ++cycle) {
      marks[cycle - window.from] = mark;
    }
    at = until;
  };
  for (std::size_t i = 0; i < stall_marks.size(); ++i) {
    put(stall_marks[i], at + issue.stalls.cycles[i]);
  }
  put(mark_of(issue.work), at + std::max<Int>(issue.busy, 1));
  put(mark_of(Cause::latency), issue.done);
  at = std::max(at, issue.departure);
  put(background_mark, issue.arrival());
  return marks;
}

std::string cause_marks_of(const Timeline& timeline) {
  const Window window = timeline.window;
  std::string causes(window.to - window.from, ' ');
  for (const Event& event : timeline.events) {
    const Window own{std::max(window.from, event.issue.cycle),
                     std::min(window.to, event.issue.done)};
    if (own.from >= own.to) continue;
    Int at = own.from - window.from;
    for (const char mark : marks_of(event.issue, own)) {
      if (cause_marks.find(mark) < cause_marks.find(causes[at])) causes[at] = mark;
      ++at;
    }
  }
  return causes;
}

std::string link_marks_of(const Timeline& timeline) {
  const auto in_background = [](const Event& event) {
    return event.issue.arrival() > event.issue.done;
  };
  if (std::none_of(timeline.events.begin(), timeline.events.end(), in_background)) return "";
  const auto [from, to] = timeline.window;
  const std::string causes = cause_marks_of(timeline);
  const char exposed = mark_of(Cause::shift);
  std::string marks(causes.size(), ' ');
  for (const Event& event : timeline.events) {
    const Issue& issue = event.issue;
    for (Int cycle = std::max(from, issue.departure); cycle < std::min(to, issue.arrival());
         ++cycle) {
      marks[cycle - from] = causes[cycle - from] == exposed ? exposed : background_mark;
    }
  }
  return marks;
}

}  // namespace ringsim
