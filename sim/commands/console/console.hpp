// This folder has the debugger's commands. A Console takes a line such as "break 14", moves or
// reads a Session (sim/inspect/debug), and returns the text to print. It does no input or output
// itself, so the terminal only has to read the lines. The table of commands is in console.cpp.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/commands/console/operands.hpp"

namespace ringsim {

class Console {
 public:
  // The plan must outlive the console. If host.poll() throws, a move stops where it is.
  Console(const Request& request, const Plan& plan, Host host);

  std::string greeting(Style style);
  // Refuses a bad command with an Error, and then changes nothing.
  std::string execute(std::string_view line, Style style);
  [[nodiscard]] bool closed() const { return closed_; }
  // Whether an empty line after this one should repeat it.
  [[nodiscard]] static bool repeats(std::string_view line);
  [[nodiscard]] static std::vector<std::string> command_names();

 private:
  using Text = std::string_view;

  struct Entry {
    Text name;
    Text short_name;
    Text operands;
    Text help;
    std::string (Console::*run)(Text operands);
    bool repeats = false;
  };
  static std::span<const Entry> entries();
  static const Entry& entry_for(Text word);

  // console.cpp
  std::string help(Text operands);
  std::string quit(Text operands);
  [[nodiscard]] std::string wrap(Text line, int indent = 0) const {
    return line_broken(line, indent, style_.width);
  }
  [[nodiscard]] OperandReader reader(Text operands) const { return {session_, operands, depth_}; }

  // moving.cpp
  std::string step(Text operands);
  std::string next(Text operands);
  std::string finish(Text operands);
  std::string back(Text operands);
  std::string go_on(Text operands);
  std::string go_back(Text operands);
  std::string restart(Text operands);
  std::string shift(Text operands);
  std::string cycle(Text operands);
  std::string go_to(Text operands);
  std::string prove(Text operands);
  std::string moved_to(Goal goal);    // and shows the line of the user's own file
  std::string stepped_to(Goal goal);  // and shows the instruction's line, even inside a macro
  void travel(Goal goal);
  // Steps until `arrived` holds, and gives the text for a stop that is hit before that.
  std::optional<std::string> run_until(const std::function<bool()>& arrived);
  void select_own_frame();

  // points.cpp
  std::string set_break(Text operands);
  std::string set_watch(Text operands);
  std::string remove(Text operands);
  std::string add_stop(const Stop& stop, std::string what, Selection watched = {});
  std::string stopped_by(int index);
  [[nodiscard]] std::string points_text() const;

  // showing.cpp
  std::string print(Text operands);
  std::string label(Text operands);
  std::string ring(Text operands);
  std::string masks(Text operands);
  std::string result(Text operands);
  std::string timeline(Text operands);
  std::string info(Text operands);
  [[nodiscard]] std::string words_text(const Selection& selection, bool labels) const;
  [[nodiscard]] std::string registers_text() const;
  void require_labels() const;

  // place.cpp
  std::string list(Text operands);
  std::string backtrace(Text operands);
  std::string up(Text operands);
  std::string down(Text operands);
  [[nodiscard]] std::string place_text() const;
  [[nodiscard]] std::string end_text() const;

  struct Point {
    Int number = 0;
    std::string what;
    Selection watched;
  };

  Session session_;
  Machine machine_;
  Host host_;
  Style style_;
  std::vector<Stop> stops_;
  std::vector<Point> points_;  // one for each stop
  Int points_made_ = 0;
  int depth_ = 0;  // the frame that is shown, and that `next` moves in
  bool closed_ = false;
};

}  // namespace ringsim
