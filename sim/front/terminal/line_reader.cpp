#include "sim/front/terminal/line_reader.hpp"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>

#include "isa/base/text.hpp"
#include "sim/io/files.hpp"

#ifdef RINGSIM_LIBEDIT
#include <histedit.h>

#include <clocale>
#endif

namespace ringsim {

#ifdef RINGSIM_LIBEDIT
struct LineReader::Editor {
  Editor(std::string prompt, std::vector<std::string> words)
      : prompt(std::move(prompt)), words(std::move(words)) {
    constexpr int lines_kept = 1000;
    history(past, &event, H_SETSIZE, lines_kept);
    history(past, &event, H_SETUNIQUE, 1);
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, past);
    el_set(editor, EL_PROMPT, +[](EditLine* line) { return of(line).prompt.data(); });
    el_set(editor, EL_ADDFN, "complete", "Complete a command", complete);
    el_set(editor, EL_BIND, "^I", "complete", nullptr);
    el_source(editor, nullptr);
  }
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;
  ~Editor() {
    el_end(editor);
    history_end(past);
  }

  // libedit drops the letters that the locale lacks. Without a locale, the terminal is likely
  // UTF-8.
  static EditLine* start() {
    std::setlocale(LC_CTYPE, "");
    if (std::string_view(std::setlocale(LC_CTYPE, nullptr)) == "C") {
      std::setlocale(LC_CTYPE, "C.UTF-8");
    }
    return el_init("ringsim", stdin, stdout, stderr);
  }

  static Editor& of(EditLine* line) {
    void* self = nullptr;
    el_get(line, EL_CLIENTDATA, &self);
    return *static_cast<Editor*>(self);
  }

  static unsigned char complete(EditLine* line, int /*key*/) {
    const std::string typed(el_line(line)->buffer, el_line(line)->cursor);
    std::optional<std::string> common;
    for (const std::string& word : of(line).words) {
      if (!word.starts_with(typed)) continue;
      if (!common) common = word + " ";
      while (!(word + " ").starts_with(*common)) common->pop_back();
    }
    if (!common || *common == typed) return CC_ERROR;
    el_insertstr(line, common->c_str() + typed.size());
    return CC_REFRESH;
  }

  std::optional<std::string> read() {
    int count = 0;
    const char* text = el_gets(editor, &count);
    if (text == nullptr) {
      if (count == 0) errno = 0;
      return std::nullopt;
    }
    if (count > 1) history(past, &event, H_ENTER, text);
    const std::string line = text;
    return line.substr(0, line.find('\n'));
  }

  std::string prompt;
  std::vector<std::string> words;
  EditLine* editor = start();
  History* past = history_init();
  HistEvent event{};
};
#else
struct LineReader::Editor {
  Editor(const std::string& /*prompt*/, const std::vector<std::string>& /*words*/) {}
};
#endif

LineReader::LineReader(std::string prompt, std::vector<std::string> words)
    : prompt_(std::move(prompt)), interactive_(isatty(STDIN_FILENO) != 0) {
  if (interactive_ && isatty(STDOUT_FILENO) != 0) {
    editor_ = std::make_unique<Editor>(prompt_, std::move(words));
  }
}

LineReader::~LineReader() = default;

std::optional<std::string> LineReader::attempt() {
#ifdef RINGSIM_LIBEDIT
  if (editor_) return editor_->read();
#endif
  if (interactive_) write_standard_output(prompt_);
  if (unread_.empty() && !read_more()) return std::nullopt;
  std::string line = unread_.substr(0, unread_.find('\n'));
  unread_.erase(0, line.size() + 1);
  return line;
}

// One line, so that another program can answer what it sees. A script with a zero byte at its start
// is UTF-16 or UTF-32, and is decoded whole.
bool LineReader::read_more() {
  constexpr std::size_t longest = 100'000;
  std::clearerr(stdin);
  errno = 0;
  std::string bytes;
  for (bool wide = false; wide || !bytes.ends_with('\n');) {
    const int c = std::getchar();
    if (c == EOF && (bytes.empty() || errno == EINTR)) return false;
    if (c == EOF) break;
    if (bytes.size() > longest) {
      throw input_error("a command may have {} characters", longest);
    }
    bytes += static_cast<char>(c);
    wide = wide || (c == 0 && bytes.size() <= 4 && !interactive_);
  }
  unread_ = decode_text(bytes);
  return true;
}

std::optional<std::string> LineReader::read() {
  if (!interactive_) return attempt();
  // Without SA_RESTART, so that Ctrl-C ends the reading and nothing else.
  struct sigaction action = {};
  struct sigaction before = {};
  action.sa_handler = [](int /*signal*/) {};
  sigaction(SIGINT, &action, &before);
  std::optional<std::string> line;
  for (bool again = true; again;) {
    line = attempt();
    again = !line && errno == EINTR;
    if (!line) write_standard_output("\n");
  }
  sigaction(SIGINT, &before, nullptr);
  return line;
}

}  // namespace ringsim
