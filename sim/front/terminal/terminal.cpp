#include "sim/front/terminal/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "isa/base/error.hpp"
#include "sim/commands/report/table.hpp"

namespace ringsim {
namespace {

constexpr std::array stopping_signals{SIGINT, SIGTERM, SIGHUP};

std::atomic<bool> interrupted = false;
std::atomic<int> owed_signal = 0;  // that the program is to end by
int interrupt_guards = 0;

bool is_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

bool is_from_terminal(const siginfo_t& sent) {
#ifdef SI_KERNEL
  return sent.si_code == SI_KERNEL;
#else
  return sent.si_pid == 0;
#endif
}

void note_interrupt(int signal, siginfo_t* sent, void* /*context*/) {
  interrupted = true;
  if (signal == SIGHUP || is_from_terminal(*sent)) owed_signal = signal;
}

// A signal that the parent ignores stays ignored, as under nohup or in a script's background job.
void set_action(int signal, const struct sigaction& action) {
  struct sigaction before = {};
  sigaction(signal, nullptr, &before);
  if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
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
  struct sigaction action = {};
  action.sa_sigaction = note_interrupt;
  for (const int signal : stopping_signals) {
    // A terminal that closes may send two hang-ups: the kernel's and the shell's.
    action.sa_flags =
        static_cast<int>(SA_SIGINFO | (signal == SIGHUP ? 0 : SA_RESETHAND | SA_RESTART));
    set_action(signal, action);
  }
}

InterruptGuard::~InterruptGuard() {
  if (--interrupt_guards > 0) return;
  struct sigaction action = {};
  action.sa_handler = SIG_DFL;
  for (const int signal : stopping_signals) set_action(signal, action);
}

void stop_if_interrupted() {
  if (interrupted) throw Error(Error::Kind::stopped, "interrupted");
}

void forget_interrupt() {
  if (owed_signal == SIGHUP) return;
  interrupted = false;
  owed_signal = 0;
}

void pass_on_signal() {
  if (owed_signal == 0) return;
  std::fflush(nullptr);
  std::raise(owed_signal);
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
  std::fputs(
      fmt::format("\r{:.{}}{} {} s\x1b[K", printable(what), 68 - bar.size(), bar, seconds).c_str(),
      stderr);
  shown_ = true;
}

void Progress::clear() {
  if (!shown_) return;
  std::fputs("\r\x1b[K", stderr);
  shown_ = false;
  due_ = Time::now();  // so that a line cleared for other output comes straight back
}

}  // namespace ringsim
