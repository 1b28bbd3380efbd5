// The commands that move through the run.
#include <algorithm>

#include "sim/commands/console/console.hpp"
#include "sim/commands/views/source_view.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {

void Console::travel(Goal goal) {
  constexpr Int slice = 1'000'000;
  session_.leap(goal, host_);
  while (!session_.advance(goal, slice)) host_.poll(session_.position());
}

// The innermost frame outside the built-in library.
void Console::select_own_frame() {
  const std::vector<Frame> frames = session_.frames();
  depth_ = 0;
  for (int depth = 0; depth < std::ssize(frames); ++depth) {
    const int file = frames[depth].position.file;
    const std::string& name = session_.plan().program.sources.files[file].name;
    if (file == 0 || !name.starts_with(builtin_prefix)) depth_ = depth;
  }
}

std::string Console::moved_to(Goal goal) {
  travel(goal);
  select_own_frame();
  return place_text();
}

std::string Console::stepped_to(Goal goal) {
  travel(goal);
  depth_ = std::max(0, static_cast<int>(session_.frames().size()) - 1);
  return place_text();
}

std::optional<std::string> Console::run_until(const std::function<bool()>& arrived) {
  while (!session_.ended()) {
    if (session_.position() % 64 == 0) host_.poll(session_.position());
    if (const auto stop = step_to_stop(session_, stops_)) return stopped_by(*stop);
    if (arrived()) break;
  }
  return std::nullopt;
}

std::string Console::step(Text operands) {
  const Goal goal{Goal::Kind::instruction, session_.position() + reader(operands).count()};
  if (!stops_.empty()) {
    if (auto text = run_until([&] { return session_.position() == goal.value; })) return *text;
  }
  return stepped_to(goal);
}

std::string Console::back(Text operands) {
  const Int count = reader(operands).count();
  const std::string note = count > session_.position() ? "This is the start of the run.\n" : "";
  return note + stepped_to({Goal::Kind::instruction, session_.position() - count});
}

std::string Console::next(Text operands) {
  for (Int count = reader(operands).count(); count > 0 && !session_.ended(); --count) {
    if (auto text = run_until([&] { return session_.entered_depth() <= depth_; })) return *text;
    depth_ = session_.entered_depth();
  }
  if (session_.ended()) select_own_frame();
  return place_text();
}

std::string Console::finish(Text /*operands*/) {
  if (depth_ == 0) throw input_error("this line is in no macro; 'continue' runs to the end");
  --depth_;
  return next("");
}

std::string Console::go_on(Text /*operands*/) {
  while (!stops_.empty() && !session_.ended()) {
    const Int scouted = leap_to_stop(session_, end_of_run, stops_, host_);
    if (auto text = run_until([&] { return session_.position() >= scouted; })) return *text;
  }
  return moved_to(end_of_run);
}

// Replays ever longer stretches before this place, until one has a stop.
std::string Console::go_back(Text /*operands*/) {
  const Int here = session_.position();
  for (Int to = here - 1, length = 256; to >= 0 && !stops_.empty(); length *= 2) {
    const Int from = std::max<Int>(0, to - length);
    travel({Goal::Kind::instruction, from});
    int last = from == 0 ? breakpoint_here(session_, stops_).value_or(-1) : -1;
    Int position = 0;
    while (session_.position() < to) {
      if (session_.position() % 64 == 0) host_.poll(session_.position());
      if (const auto stop = step_to_stop(session_, stops_)) {
        last = *stop;
        position = session_.position();
      }
    }
    if (last >= 0) {
      travel({Goal::Kind::instruction, position});
      return stopped_by(last);
    }
    to = from > 0 ? from : -1;
  }
  return "This is the start of the run.\n" + moved_to({});
}

std::string Console::restart(Text /*operands*/) {
  travel({});
  if (const auto stop = breakpoint_here(session_, stops_)) return stopped_by(*stop);
  return go_on("");
}

std::string Console::shift(Text operands) {
  OperandReader read = reader(operands);
  const Int count = std::clamp(read.done() ? 1 : read.integer(), -most_cycles, most_cycles);
  read.finish();
  if (count == 0) throw input_error("the count must not be 0; 'shift -1' goes back");
  Goal goal = count > 0 ? session_.next_shift() : session_.previous_shift();
  goal.value += count > 0 ? count - 1 : count + 1;
  const std::string place = moved_to(goal);
  if (goal.value <= 0) return "No shift comes before; this is the start of the run.\n" + place;
  if (session_.shifts() < goal.value) return "No more shifts follow.\n" + place;
  return fmt::format("Shift {} is done.\n{}", goal.value, place);
}

std::string Console::cycle(Text operands) {
  return moved_to({Goal::Kind::cycle, reader(operands).place_among("cycles")});
}

std::string Console::go_to(Text operands) {
  return moved_to({Goal::Kind::instruction, reader(operands).place_among("instructions")});
}

std::string Console::prove(Text /*operands*/) {
  const Verdict verdict = ringsim::prove(session_.plan(), host_);
  std::string text = verdict_text(session_.plan(), verdict, style_);
  if (!verdict.occurrence) return text;
  return text + "Going there.\n" +
         moved_to({Goal::Kind::instruction, verdict.occurrence->instruction});
}

}  // namespace ringsim
