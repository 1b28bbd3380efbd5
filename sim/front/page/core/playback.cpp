#include "sim/front/page/core/playback.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "isa/program/names.hpp"
#include "sim/front/page/core/nodes.hpp"
#include "sim/front/page/core/terms.hpp"
#include "sim/inspect/debug/stops.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim::web {
namespace {

constexpr Int most_drawn_nodes = 1024;
constexpr Int work_of_a_moment = 4'000'000;  // about a tenth of a second
constexpr Int pipeline_rows = 4;             // of the past

PlannedRun drawable(PlannedRun run) {
  if (run.request.machine.nodes > most_drawn_nodes) {
    throw input_error("the page draws up to {} nodes", most_drawn_nodes);
  }
  return run;
}

Json grid_json(const std::optional<Layout>& layout) {
  if (!layout || !layout->grid) return nullptr;
  return {{"rows", layout->grid->row}, {"columns", layout->grid->column}};
}

Json spans_json(const std::vector<Span>& spans, const Program& program) {
  Json json = Json::array();
  for (const auto& [from, to, phase] : spans) {
    if (from < to) json.push_back({{"from", from}, {"to", to}, {"phase", program.phases[phase]}});
  }
  return json;
}

Json issue_json(const Program& program, const Event& event) {
  const Issue& issue = event.issue;
  Json stalls = Json::array();
  for (std::size_t i = 0; i < stall_names.size(); ++i) {
    if (const Int cycles = issue.stalls.cycles[i]; cycles > 0) {
      stalls.push_back({{"cause", stall_names[i]}, {"cycles", cycles}});
    }
  }
  return {{"text", named_text(program, event.step)},
          {"ready", issue.ready},
          {"cycle", issue.cycle},
          {"busy", issue.busy},
          {"done", issue.done},
          {"departure", issue.departure},
          {"arrival", issue.arrival()},
          {"work", cause_names[static_cast<int>(issue.work)]},
          {"stalls", stalls}};
}

// The statement's own place first, and the kernel's line last.
Json source_json(const Program& program, int statement) {
  std::vector<Location> places;
  for (const Position& at : call_chain(program.sources, program.statements[statement].origin)) {
    places.push_back({program.sources.files[at.file].name, at.line, at.column});
  }
  return to_json(places);
}

// The innermost kernel that a `call` has run to get to the statement, or nothing.
std::string callee_at(const Program& program, int statement) {
  const std::vector<Call>& calls = program.sources.calls;
  int call = program.statements[statement].origin.call;
  while (call >= 0 && calls[call].kernel.empty()) call = calls[call].from.call;
  return call >= 0 ? calls[call].kernel : "";
}

const Event* latest_message(const std::deque<Event>& events) {
  const auto found = std::find_if(events.rbegin(), events.rend(),
                                  [](const Event& event) { return event.issue.transfer > 0; });
  return found == events.rend() ? nullptr : &*found;
}

Json message_json(const Program& program, const Event& event, const std::vector<bool>& active) {
  const Step& step = event.step;
  const Int period = step.instruction->period;
  Json senders = Json::array();
  for (Int node = 0; node < program.nodes; ++node) {
    senders.push_back(sender(*step.instruction, node, step.stride));
  }
  std::string name;
  for (const Array& array : program.arrays) {
    const Int offset = step.source - array.address;
    if (array.lifetime.covers(step.statement) && offset >= 0 && offset < array.words) {
      name = array.name;
    }
  }
  return {{"from", event.issue.departure},
          {"to", event.issue.arrival()},
          {"startup", event.issue.startup},
          {"array", name},
          {"words", step.length()},
          {"stride", signed_stride(step.stride, period)},
          {"period", period},
          {"vector", step.instruction->torus ? step.instruction->torus->text(step.stride) : ""},
          {"senders", senders},
          {"active", active}};
}

}  // namespace

Playback::Playback(const Json& input)
    : run_(drawable(prepare(input))),
      timeline_(timeline_of(run_.plan.program, run_.request.machine)),
      session_(run_.request, run_.plan),
      arrays_(run_.request, run_.plan) {}

Json Playback::recording() const {
  const Plan& plan = run_.plan;
  const auto obstacle = plan.layout ? label_obstacle(plan) : std::nullopt;
  return {{"nodes", plan.program.nodes},
          {"cycles", timeline_.cycles},
          {"phases", spans_json(timeline_.phases, plan.program)},
          {"shifts", spans_json(timeline_.shifts, plan.program)},
          {"grid", grid_json(plan.layout)},
          {"topology", topology_name(run_.request.machine.interconnect.topology)},
          {"arrays", arrays_.json()},
          {"block", plan.problem.block},
          {"unlabelled", obstacle.value_or("")}};
}

Playback::Reached Playback::advance(Goal goal, const std::vector<int>& breakpoints) {
  if (breakpoints.empty()) {
    return session_.advance(goal, work_of_a_moment) ? Reached::goal : Reached::nothing;
  }
  std::vector<Stop> stops;
  for (const int line : breakpoints) {
    if (const auto found = breakable_line(run_.plan.program, 0, line)) {
      stops.push_back({.line = *found});
    }
  }
  for (Int work = 0; work < work_of_a_moment;) {
    if (session_.ended() || session_.next()->issue.cycle > goal.value) return Reached::goal;
    work += (session_.next()->step.length() + 1) * run_.plan.program.nodes;
    // The page shows the instruction that issued last, so it stops once that is the line's.
    const bool hit = breakpoint_here(session_, stops).has_value();
    session_.step();
    if (hit) return Reached::breakpoint;
  }
  return Reached::nothing;
}

Json Playback::seek(const Json& input) {
  const bool by_cycle = input.contains("cycle");
  const Int wanted = input.at(by_cycle ? "cycle" : "instruction");
  const Goal goal = by_cycle ? Goal{Goal::Kind::cycle, wanted - 1}  //
                             : Goal{Goal::Kind::instruction, wanted};
  const Reached reached = advance(goal, input.value("breakpoints", std::vector<int>()));
  if (reached == Reached::nothing) return {{"cycle", session_.cycle()}};

  const bool halted = reached == Reached::breakpoint || (session_.ended() && session_.fault());
  const Int node = std::clamp<Int>(input.at("node"), 0, run_.plan.program.nodes - 1);
  return {{"cycle", by_cycle && !halted ? wanted : session_.cycle()},
          {"halted", halted},
          {"frame", frame(node)}};
}

// The session remembers only its last few events, so it may have to go back to the message.
void Playback::find_latest_message() {
  const auto shifts = session_.timing().total.shifts;
  if (message_ && message_->words_sent == shifts.words) return;
  message_.reset();
  if (shifts.words == 0) return;
  const Goal here =
      session_.ended() ? end_of_run : Goal{Goal::Kind::instruction, session_.position()};
  const std::deque<Event>& events = session_.events();
  if (latest_message(events) == nullptr) {
    // Its exchange may have further messages to come, so the words tell which it is.
    session_.seek({Goal::Kind::shift, shifts.count - 1});
    while (!session_.ended()) {
      const bool sends = session_.next()->issue.transfer > 0;
      session_.step();
      if (sends && session_.timing().total.shifts.words >= shifts.words) break;
    }
  }
  if (const Event* found = latest_message(events)) {
    message_ = Message{*found, {}, shifts.words};
    const Int sent = found->issue.cycle;
    const bool mask_changed = std::any_of(events.begin(), events.end(), [&](const Event& event) {
      return event.issue.cycle > sent && info(event.step.instruction->opcode).changes_mask();
    });
    if (mask_changed) session_.seek({Goal::Kind::cycle, sent});
    for (Int node = 0; node < run_.plan.program.nodes; ++node) {
      message_->receivers.push_back(session_.nodes().active(node));
    }
  }
  session_.seek(here);
}

Json Playback::frame(Int node) {
  find_latest_message();
  const Program& program = run_.plan.program;
  const std::deque<Event>& events = session_.events();
  const Event* message = message_ ? &message_->event : nullptr;
  const Counts counts = session_.timing().total;
  const bool faulted = session_.ended() && session_.fault();

  Json json = nodes_json(session_, node, message);
  json["outputs"] = arrays_.outputs(session_);
  json["node"] = node;
  json["instructions"] = session_.position();
  json["shifts"] = counts.shifts.count;
  json["words"] = counts.shifts.words;
  json["issued"] = Json::array();
  for (auto event = events.end() - std::min<Int>(pipeline_rows, std::ssize(events));
       event != events.end(); ++event) {
    json["issued"].push_back(issue_json(program, *event));
  }
  json["next"] = session_.next() ? issue_json(program, *session_.next()) : Json();
  json["source"] =
      events.empty() ? Json::array() : source_json(program, events.back().step.statement);
  json["callee"] = events.empty() ? "" : callee_at(program, events.back().step.statement);
  json["message"] = message_ ? message_json(program, message_->event, message_->receivers) : Json();
  json["fault"] = faulted ? error_json(*session_.fault()) : Json();
  return json;
}

Json Playback::terms(const Json& input) const {
  return terms_json(session_, arrays_.inputs(), input.at("variable"), input.at("entry"));
}

}  // namespace ringsim::web
