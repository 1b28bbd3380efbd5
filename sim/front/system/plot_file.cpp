#include "sim/front/system/plot_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "sim/commands/report/table.hpp"
#include "sim/commands/sweep/gnuplot.hpp"
#include "sim/io/reading.hpp"

extern char** environ;  // POSIX leaves the declaration to the program

namespace ringsim {
namespace {

ImageFormat image_format(const std::string& path) {
  const std::string extension = io::extension_of(path);
  if (extension == ".svg") return ImageFormat::svg;
  if (extension == ".png") return ImageFormat::png;
  if (extension == ".pdf") return ImageFormat::pdf;
  throw input_error("--plot {}: the name must end in .svg, .png or .pdf", path);
}

Error start_failure(int code) {
  if (code != ENOENT) {
    return input_error("cannot start gnuplot for --plot: {}",
                       std::generic_category().message(code));
  }
  return input_error(
      "--plot needs gnuplot, which is not on the PATH; install it (on Debian and Ubuntu: apt "
      "install gnuplot-nox), or plot the output of --format csv");
}

// One of a child's standard streams. Unlike a pipe, a socket can be written without SIGPIPE.
struct Channel {
  Channel() {
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) throw start_failure(errno);
    for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() {
    shut(ours);
    shut(theirs);
  }

  void shut(int end) {
    if (ends[end] >= 0) close(std::exchange(ends[end], -1));
  }

  // Both close our end when there is no more to do.
  void receive() {
    std::array<char, 1 << 14> chunk{};
    const ssize_t got = read(ends[ours], chunk.data(), chunk.size());
    if (got > 0) bytes.append(chunk.data(), got);
    if (got == 0 || (got < 0 && errno != EINTR)) shut(ours);
  }
  void send_some(std::string_view& rest) {
    const ssize_t sent = send(ends[ours], rest.data(), rest.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent > 0) rest.remove_prefix(sent);
    if (rest.empty() || (sent < 0 && errno != EINTR && errno != EAGAIN)) shut(ours);
  }

  static constexpr int ours = 0, theirs = 1;
  std::array<int, 2> ends{};
  std::string bytes;  // received
};
using Channels = std::array<Channel, 3>;

// There is no shell in between, and the user's start-up files are not read.
pid_t start_gnuplot(Channels& channels) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < std::ssize(channels); ++stream) {
    posix_spawn_file_actions_adddup2(&actions, channels[stream].ends[Channel::theirs], stream);
  }
  std::string name = "gnuplot";
  std::string flag = "--default-settings";
  const std::array<char*, 3> words{name.data(), flag.data(), nullptr};
  pid_t child = 0;
  const int code = posix_spawnp(&child, name.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (code != 0) throw start_failure(code);
  for (Channel& channel : channels) channel.shut(Channel::theirs);
  return child;
}

std::string last_line(std::string_view text) {
  text = trimmed(text);
  return printable(trimmed(text.substr(text.rfind('\n') + 1)));
}

// What gnuplot prints for the script.
std::string run_gnuplot(std::string_view script, const Host& host) {
  Channels channels;
  auto& [input, output, errors] = channels;
  const pid_t child = start_gnuplot(channels);
  while (output.ends[Channel::ours] >= 0 || errors.ends[Channel::ours] >= 0) {
    std::array<pollfd, 3> ready{{{input.ends[Channel::ours], POLLOUT, 0},
                                 {output.ends[Channel::ours], POLLIN, 0},
                                 {errors.ends[Channel::ours], POLLIN, 0}}};
    if (poll(ready.data(), ready.size(), -1) <= 0) continue;
    if (ready[0].revents != 0) input.send_some(script);
    if (ready[1].revents != 0) output.receive();
    if (ready[2].revents != 0) errors.receive();
  }
  input.shut(Channel::ours);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  host.poll(0);  // Ctrl-C ends gnuplot too
  if (status != 0) {
    const std::string cause = last_line(errors.bytes);
    throw input_error("gnuplot could not draw the plot: {}", cause.empty() ? "it stopped" : cause);
  }
  return std::move(output.bytes);
}

}  // namespace

void check_plot_possible(const std::string& path, const Host& host) {
  run_gnuplot(gnuplot_terminal(image_format(path)), host);
}

std::string plot_image(const Chart& chart, const std::string& path, const Host& host) {
  std::string image = run_gnuplot(gnuplot_script(chart, image_format(path)), host);
  if (image.empty()) throw input_error("gnuplot could not draw the plot: it gave no image");
  return image;
}

}  // namespace ringsim
