#include "sim/front/terminal/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "isa/base/error.hpp"
#include "sim/commands/report/table.hpp"

namespace ringsim {
namespace {

std::atomic<bool> interrupted = false;
int interrupt_guards = 0;

bool is_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

void note_interrupt(int signal) {
  interrupted = true;
  std::signal(signal, SIG_DFL);
}

void handle_interrupts(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, handler);
}

}  // namespace

bool use_colour() {
  const char* refused = std::getenv("NO_COLOR");
  return is_terminal(STDOUT_FILENO) && (refused == nullptr || *refused == '\0');
}

int terminal_width() {
  winsize size{};
  const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return known ? std::max<int>(size.ws_col, 40) : report_width;
}

InterruptGuard::InterruptGuard() {
  if (interrupt_guards++ > 0) return;
  interrupted = false;
  handle_interrupts(note_interrupt);
}

InterruptGuard::~InterruptGuard() {
  if (--interrupt_guards == 0) handle_interrupts(SIG_DFL);
}

void stop_if_interrupted() {
  if (interrupted) throw Error(Error::Kind::stopped, "interrupted");
}

void Progress::show(std::string_view what, double fraction) {
  const Time::time_point now = Time::now();
  if (now < due_) return;
  due_ = now + std::chrono::milliseconds(100);
  if (!is_terminal(STDERR_FILENO)) return;
  constexpr int width = 20;
  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(now - start_).count();
  const std::string bar =
      fraction < 0 ? ""
                   : fmt::format(" [{:<{}}] {:3.0f} %",
                                 std::string(static_cast<std::size_t>(fraction * width), '#'),
                                 width, 100 * fraction);
  std::fputs(fmt::format("\r{:.40}{} {} s\x1b[K", printable(what), bar, seconds).c_str(), stderr);
  shown_ = true;
}

void Progress::clear() {
  if (!shown_) return;
  std::fputs("\r\x1b[K", stderr);
  shown_ = false;
  due_ = Time::now();  // so that a line cleared for other output comes straight back
}

}  // namespace ringsim
