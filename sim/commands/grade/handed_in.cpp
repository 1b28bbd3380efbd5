// A class is a folder or a zip file. Below any folders that merely wrap it, each student has a
// folder, a zip file or plain files. The platforms name those as follows.
//
//   Moodle      NAME_ID_assignsubmission_file/mine.ring, or NAME_ID_assignsubmission_file_mine.ring
//   Canvas      name_ID_FILEID_mine.ring, with LATE before the ID if it was late
//   Gradescope  submission_ID/mine.ring, with the names in submission_metadata.yml
#include "sim/commands/grade/handed_in.hpp"

#include <algorithm>
#include <regex>
#include <sstream>

#include "isa/base/spelling.hpp"
#include "isa/base/text.hpp"
#include "isa/parser/limits.hpp"

namespace ringsim::grading {
namespace {

using Steps = std::vector<std::string>;  // of a path

constexpr std::string_view gradescope_names = "submission_metadata.yml";
constexpr Int most_names_bytes = Int{256} << 20;

Steps steps_of(const std::string& path) {
  Steps steps = split_at('/', path);
  std::erase_if(steps, [](const std::string& step) { return step.empty() || step == "."; });
  return steps;
}

std::string last_step(const std::string& path) {
  const Steps steps = steps_of(path);
  return steps.empty() ? path : steps.back();
}

// What operating systems and editors leave beside the files.
bool is_litter(const std::string& step) {
  const std::string name = lower_case(step);
  return (name.starts_with('.') && name != "..") || name == "__macosx" || name == "thumbs.db" ||
         name == "desktop.ini";
}

// An editor may add .txt, and a platform may put a number before that, as in mine.ring-1.txt.
bool is_answer_name(const std::string& step, std::string_view extension) {
  const std::string name = lower_case(step);
  return name.ends_with(extension) ||
         (name.ends_with(".txt") && name.find(extension) != std::string::npos);
}

std::optional<Student> by_pattern(const std::string& step, const std::regex& pattern) {
  constexpr std::size_t longest_name = 500;
  std::smatch parts;
  if (step.size() > longest_name || !std::regex_search(step, parts, pattern)) return std::nullopt;
  return Student{step, parts.length(1) > 0 ? parts.str(1) : step,
                 parts.str(1) + "_" + parts.str(2)};
}

std::optional<Student> moodle_student(const Steps& steps) {
  static const std::regex pattern(R"(^(.*?)(?:_(\d+))?_assignsubmission_)");
  for (const std::string& step : steps) {
    if (auto student = by_pattern(step, pattern)) return student;
  }
  return std::nullopt;
}

std::optional<Student> canvas_student(const std::string& step) {
  static const std::regex pattern(
      R"(^([^.]*?)_??(?:LATE_)?(anon_[A-Za-z0-9]+|\d{3,})_(?:\d{3,}_.|text\.html$|link\.html$))");
  return by_pattern(step, pattern);
}

// Gradescope's names by folder. Those of a group are joined.
std::map<std::string, std::string> names_in_metadata(const std::string& text) {
  constexpr std::string_view key = ":name: ";
  std::map<std::string, std::string> names;
  std::string folder;
  bool in_submitters = false;
  std::istringstream lines(decode_text(text));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("submission_")) folder = line.substr(0, line.find(':'));
    if (line.starts_with("  :")) in_submitters = line == "  :submitters:";
    if (!in_submitters || line.find(key) != 4) continue;
    std::string name = line.substr(4 + key.size());
    const bool quoted = name.size() > 1 && name.find_first_of("'\"") == 0;
    if (quoted) name = name.substr(1, name.size() - 2);
    append(names[folder], "; ", name);
  }
  return names;
}

// A folder or a zip file that the lecturer has named.
class Bundle {
 public:
  Bundle(std::string path, std::string_view extension)
      : path_(std::move(path)), extension_(extension) {}

  // Says whether the path is a folder or a zip file.
  bool read(FrontEnd& front) {
    const auto visit = [&](const std::string& path, const FrontEnd::Read& read) {
      front.host().poll(0);
      add(path, read);
    };
    if (!front.each_file_in(path_, visit)) return false;
    std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
      return std::tie(a.steps, a.text, a.is_folder) < std::tie(b.steps, b.text, b.is_folder);
    });
    skip_wrappers();
    return true;
  }

  // Gives each entry its student. The whole bundle is one student's if it has a single answer and
  // no folders. If the lecturer has named several paths, it is so unless two of its folders have
  // answers.
  void hand_in(bool among_others, std::vector<HandedIn>& all) const {
    std::set<std::string> folders_with_answers;
    for (const Entry& entry : entries_) {
      if (entry.is_answer && in_folder(entry)) folders_with_answers.insert(entry.steps[level_]);
    }
    const auto answers =
        std::count_if(entries_.begin(), entries_.end(), std::mem_fn(&Entry::is_answer));
    const bool has_folders = std::any_of(entries_.begin(), entries_.end(),
                                         [&](const Entry& entry) { return in_folder(entry); });
    const bool one_student =
        among_others ? folders_with_answers.size() < 2 : !has_folders && answers < 2;

    for (const Entry& entry : entries_) {
      std::optional<Student> student = on_platform(entry);
      if (!student && one_student) student = sole_student(among_others);
      if (!student && (in_folder(entry) || entry.is_answer || !has_folders))
        student = at_top(entry);
      if (student) all.push_back(handed_in(entry, *student));
    }
    if (entries_.empty()) all.push_back({sole_student(among_others), path_, {}, "", false});
  }

 private:
  struct Entry {
    Steps steps;
    bool is_folder = false;
    bool is_answer = false;
    std::string text{};
    std::string error{};
  };

  void add(const std::string& path, const FrontEnd::Read& read) {
    Entry entry{steps_of(path), path.ends_with('/')};
    if (entry.steps.empty() || std::any_of(entry.steps.begin(), entry.steps.end(), is_litter))
      return;
    const std::string& name = entry.steps.back();
    // A zip file comes here only if it cannot be opened.
    entry.is_answer = !entry.is_folder &&
                      (is_answer_name(name, extension_) || lower_case(name).ends_with(".zip"));
    try {
      if (name == gradescope_names && !entry.is_folder) {
        names_.merge(names_in_metadata(read(most_names_bytes)));
        return;
      }
      if (entry.is_answer) entry.text = read(most_source_bytes);
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped) throw;
      entry.error = error.what();
    }
    entries_.push_back(std::move(entry));
  }

  [[nodiscard]] bool in_folder(const Entry& entry) const {
    return entry.steps.size() > level_ + (entry.is_folder ? 0 : 1);
  }

  // Goes down while all there is lies in one folder.
  void skip_wrappers() {
    while (!entries_.empty()) {
      const std::string first = entries_.front().steps[level_];
      const auto inside = [&](const Entry& entry) {
        return in_folder(entry) && entry.steps[level_] == first;
      };
      const auto is_wrapper = [&](const Entry& entry) { return entry.steps.size() == level_ + 1; };
      if (!std::all_of(entries_.begin(), entries_.end(), inside) ||
          std::all_of(entries_.begin(), entries_.end(), is_wrapper) ||
          on_platform(entries_.front())) {
        return;
      }
      std::erase_if(entries_, is_wrapper);
      wrapper_ = first;
      ++level_;
    }
  }

  [[nodiscard]] std::optional<Student> on_platform(const Entry& entry) const {
    const std::string& top = entry.steps[level_];
    if (names_.contains(top)) return Student{top, names_.at(top), top};
    if (auto student = moodle_student({last_step(path_), top})) return student;
    return canvas_student(top);
  }

  [[nodiscard]] Student sole_student(bool among_others) const {
    const std::string label = among_others || wrapper_.empty() ? last_step(path_) : wrapper_;
    const Student plain{label, label, path_};
    return moodle_student({label}).value_or(canvas_student(label).value_or(plain));
  }

  // ann.ring and ann.pdf are one student's.
  [[nodiscard]] Student at_top(const Entry& entry) const {
    const std::string& top = entry.steps[level_];
    std::string stem = top;
    if (entry.is_answer && !in_folder(entry))
      stem.resize(std::min(stem.size(), lower_case(top).rfind(extension_)));
    if (stem == top && (!in_folder(entry) || lower_case(top).ends_with(".zip")))
      stem = top.substr(0, top.rfind('.'));
    return {top, top, path_ + "/" + stem};
  }

  [[nodiscard]] HandedIn handed_in(const Entry& entry, const Student& student) const {
    std::string file = path_.ends_with('/') ? path_.substr(0, path_.size() - 1) : path_;
    for (const std::string& step : entry.steps) file += "/" + step;
    const std::string name = entry.is_folder ? "" : entry.steps.back();
    return {student, file, {name, entry.text}, entry.error, entry.is_answer};
  }

  std::string path_;
  std::string_view extension_;
  std::vector<Entry> entries_;
  std::map<std::string, std::string> names_;
  std::size_t level_ = 0;  // the step of a path that tells the students apart
  std::string wrapper_;    // the step before it
};

// Files that are named one by one belong to their folders, unless all lie in the same.
HandedIn named_file(const std::string& path, bool by_folder, FrontEnd& front) {
  const Steps steps = steps_of(path);
  const std::string name = last_step(path);
  Student student = canvas_student(name).value_or(Student{name, name, path});
  if (by_folder && steps.size() > 1) {
    const std::string& folder = steps[steps.size() - 2];
    student = {folder, folder, path.substr(0, path.rfind('/'))};
  }
  HandedIn one{moodle_student(steps).value_or(student), path, {path, ""}};
  try {
    one.answer.text = front.read_text(path, most_source_bytes);
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped) throw;
    one.error = error.what();
    one.bad_path = !front.exists(path);
  }
  return one;
}

// Leaves the answers, and one entry for each student who has none.
std::vector<HandedIn> without_other_files(std::vector<HandedIn> all, std::string_view extension) {
  constexpr std::size_t most_named = 3;
  std::set<std::string> served;
  std::map<std::string, Steps> others;
  for (const HandedIn& one : all) {
    if (one.found) served.insert(one.student.key);
    Steps& names = others[one.student.key];
    if (!one.answer.name.empty() && names.size() <= most_named) {
      names.push_back(names.size() < most_named ? one.answer.name : "more");
    }
  }
  std::vector<HandedIn> kept;
  for (HandedIn& one : all) {
    if (!one.found && !served.insert(one.student.key).second) continue;
    if (const Steps& names = others[one.student.key]; !one.found) {
      one.error = fmt::format("no answer: there is no {} file{}", extension,
                              names.empty() ? "" : ", only " + listed(names, "and"));
    }
    kept.push_back(std::move(one));
  }
  return kept;
}

}  // namespace

std::vector<HandedIn> find_handed_in(std::span<const std::string> paths, std::string_view extension,
                                     FrontEnd& front) {
  const auto folder_of = [](const std::string& path) {
    return path.substr(0, path.rfind('/') + 1);
  };
  const bool by_folder = std::any_of(paths.begin(), paths.end(), [&](const std::string& path) {
    return folder_of(path) != folder_of(paths.front());
  });
  std::vector<HandedIn> all;
  for (const std::string& path : paths) {
    if (last_step(path) == "__MACOSX") continue;
    Bundle bundle(path, extension);
    try {
      if (bundle.read(front)) {
        bundle.hand_in(paths.size() > 1, all);
        continue;
      }
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped) throw;
      all.push_back({{last_step(path), last_step(path), path}, path, {}, error.what(), true, true});
      continue;
    }
    all.push_back(named_file(path, by_folder, front));
  }
  if (all.empty()) all.push_back({{}, "", {}, "", false});
  return without_other_files(std::move(all), extension);
}

}  // namespace ringsim::grading
