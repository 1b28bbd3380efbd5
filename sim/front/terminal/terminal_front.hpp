// The surroundings of a command in a terminal: files, the standard streams, threads and Ctrl-C.
#pragma once

#include <optional>

#include "sim/commands/options/front_end.hpp"
#include "sim/front/terminal/terminal.hpp"
#include "sim/front/terminal/thread_pool.hpp"

namespace ringsim {

class TerminalFront : public FrontEnd {
 public:
  explicit TerminalFront(int threads);

  [[nodiscard]] bool exists(const std::string& path) const override;
  [[nodiscard]] bool same_file(const std::string& a, const std::string& b) const override;
  [[nodiscard]] std::string beside(const std::string& path, const std::string& from) const override;
  [[nodiscard]] std::string read_text(const std::string& path, Int most_bytes) const override;
  std::shared_ptr<const Matrix> read_array(const std::string& path) override;
  std::unique_ptr<Output> create(const std::string& path, Content content) override;

  void print(std::string_view text) override;
  void remark(const std::string& line) override;
  [[nodiscard]] Style style() const override { return {terminal_width(), use_colour()}; }
  [[nodiscard]] bool reader_has_left() const override;
  [[nodiscard]] bool has_printed() const { return has_printed_; }

  const Host& host() override;
  void busy(std::string activity, Int instructions) override;
  void require_memory(Int bytes, std::string_view what) const override;
  void each_point(Int count, const PointWork& work) override;  // in sweep_runner.cpp

 private:
  // Until there is work to stop or a file to remove, Ctrl-C ends the program at once.
  void guard();

  std::optional<InterruptGuard> guard_;
  ThreadPool pool_;
  std::optional<Progress> progress_;
  std::string activity_;
  Int instructions_ = 0;  // of the activity, or 0
  bool has_printed_ = false;
};

}  // namespace ringsim
