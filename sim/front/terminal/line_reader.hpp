// Reads commands from standard input: with editing, history and completion if that is a terminal
// and the program was built with libedit, and else as plain lines.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ringsim {

class LineReader {
 public:
  // The Tab key completes a line's first word to one of `words`.
  LineReader(std::string prompt, std::vector<std::string> words);
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  ~LineReader();

  [[nodiscard]] bool interactive() const { return interactive_; }
  // Without its line end; nothing at the end of the input. On a terminal it prompts, and Ctrl-C
  // drops what has been typed.
  std::optional<std::string> read();

 private:
  struct Editor;

  // Sets errno to EINTR if a signal ended it.
  std::optional<std::string> attempt();
  bool read_more();

  std::string prompt_;
  bool interactive_;
  std::string unread_;  // decoded lines that are not yet handed out
  std::unique_ptr<Editor> editor_;
};

}  // namespace ringsim
