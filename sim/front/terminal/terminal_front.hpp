// The surroundings of a command in a terminal: the standard streams, progress and Ctrl-C.
#pragma once

#include <optional>

#include "sim/front/system/system_front.hpp"
#include "sim/front/terminal/terminal.hpp"

namespace ringsim {

class TerminalFront : public SystemFront {
 public:
  explicit TerminalFront(int threads);

  void print(std::string_view text) override;
  void remark(const std::string& line) override;
  [[nodiscard]] Style style() const override { return {terminal_width(), use_colour()}; }
  [[nodiscard]] bool reader_has_left() const override;
  [[nodiscard]] bool has_printed() const { return has_printed_; }

  const Host& host() override;
  void busy(const std::string& activity, Int instructions) override;
  void stop_if_asked() const override { stop_if_interrupted(); }
  void show_progress(std::string_view what, double fraction) override;
  void clear_progress() override;

 private:
  // Until there is work to stop or a file to remove, Ctrl-C ends the program at once.
  void guard();

  std::optional<InterruptGuard> guard_;
  std::optional<Progress> progress_;
  std::string activity_;
  Int instructions_ = 0;  // of the activity, or 0
  bool has_printed_ = false;
};

}  // namespace ringsim
