// A run that the page moves about in. At cycle c, all that issues before c has been executed.
#pragma once

#include "sim/front/page/core/arrays.hpp"
#include "sim/front/page/core/request.hpp"
#include "sim/front/page/core/timeline.hpp"
#include "sim/inspect/debug/session.hpp"

namespace ringsim::web {

class Playback {
 public:
  explicit Playback(const Json& input);
  Playback(const Playback&) = delete;  // the session points to the plan

  // What holds for the whole run.
  [[nodiscard]] Json recording() const;
  // Works for a moment, and gives a frame if that reaches the goal or a breakpoint.
  Json seek(const Json& input);
  // The terms of one entry of an output, at the moment of the last frame.
  [[nodiscard]] Json terms(const Json& input) const;

 private:
  enum class Reached : std::uint8_t { nothing, goal, breakpoint };

  Reached advance(Goal goal, const std::vector<int>& breakpoints);
  Json frame(Int node);
  const std::vector<bool>& receivers();

  PlannedRun run_;
  Timeline timeline_;
  Session session_;
  Arrays arrays_;
  Int message_cycle_ = -1;  // of the message that receivers_ is for
  std::vector<bool> receivers_;
};

}  // namespace ringsim::web
