#include "sim/front/terminal/terminal_front.hpp"

#include <cstdio>
#include <filesystem>

#include "sim/front/terminal/plot_file.hpp"
#include "sim/io/host_memory.hpp"
#include "sim/io/matrix_file.hpp"

namespace ringsim {
namespace {

namespace fs = std::filesystem;

class FileOutput : public Output {
 public:
  explicit FileOutput(const std::string& path) : path_(path), file_(path) {}

  void write(std::string_view bytes) override { file_.write(bytes); }
  void write(const Matrix& array) override { write_matrix(file_, path_, array); }
  void draw(const Chart& chart) override { file_.write(plot_image(chart, path_)); }
  void commit() override { file_.commit(); }

 private:
  std::string path_;
  OutputFile file_;
};

}  // namespace

TerminalFront::TerminalFront(int threads) : pool_(threads) {
  host_.threads = threads;
  host_.parallel = [this](int count, const std::function<void(int)>& work) {
    pool_.run(count, work);
  };
  host_.poll = [this](Int executed) {
    stop_if_interrupted();
    if (activity_.empty()) return;
    const bool known = executed > 0 && executed <= instructions_;
    progress_->show(
        activity_, known ? static_cast<double>(executed) / static_cast<double>(instructions_) : -1);
  };
}

bool TerminalFront::exists(const std::string& path) const {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool TerminalFront::same_file(const std::string& a, const std::string& b) const {
  const auto resolved = [](const std::string& path) {
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  return !resolved(a).empty() && resolved(a) == resolved(b);
}

std::string TerminalFront::beside(const std::string& path, const std::string& from) const {
  return (fs::path(from).parent_path() / path).lexically_normal().string();
}

std::string TerminalFront::read_text(const std::string& path, Int most_bytes) const {
  return read_file(path, most_bytes);
}

std::shared_ptr<const Matrix> TerminalFront::read_array(const std::string& path) {
  std::vector<std::string> notes;
  auto matrix = std::make_shared<const Matrix>(read_matrix(path, notes));
  for (const std::string& text : notes) note(text);
  return matrix;
}

std::unique_ptr<Output> TerminalFront::create(const std::string& path, Content content) {
  guard();
  if (content == Content::array) check_matrix_extension(path);
  if (content == Content::plot) check_plot_possible(path);
  return std::make_unique<FileOutput>(path);
}

void TerminalFront::print(std::string_view text) {
  has_printed_ = true;
  write_standard_output(text);
}

void TerminalFront::remark(const std::string& line) {
  std::fputs(fmt::format("ringsim: {}\n", line).c_str(), stderr);
}

bool TerminalFront::reader_has_left() const { return ringsim::reader_has_left(); }

void TerminalFront::guard() {
  if (guard_) return;
  guard_.emplace();
  progress_.emplace();
}

const Host& TerminalFront::host() {
  guard();
  return host_;
}

void TerminalFront::busy(std::string activity, Int instructions) {
  guard();
  if (activity.empty()) progress_->clear();
  activity_ = std::move(activity);
  instructions_ = instructions;
}

void TerminalFront::require_memory(Int bytes, std::string_view what) const {
  require_host_memory(bytes, what);
}

}  // namespace ringsim
