// All that a command needs of its surroundings. This class keeps everything in memory, which is
// what the library and the page need. The terminal puts files, streams and threads in its place.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "sim/commands/report/table.hpp"
#include "sim/task/run/run.hpp"

namespace ringsim {

struct Chart;

// A file that is written whole or not at all.
class Output {
 public:
  virtual ~Output() = default;
  virtual void write(std::string_view bytes) = 0;
  virtual void write(const Matrix& array) = 0;  // in the format that its name asks for
  virtual void draw(const Chart& chart) = 0;
  virtual void commit() = 0;
};

class FrontEnd {
 public:
  FrontEnd() = default;
  FrontEnd(const FrontEnd&) = delete;
  FrontEnd& operator=(const FrontEnd&) = delete;
  virtual ~FrontEnd() = default;

  // The user's texts. A kernel or a machine here comes before a built-in one of its name.
  std::map<std::string, std::string> kernels, machines;
  // What the functions below read and write, unless they are overridden.
  std::map<std::string, std::string> texts;
  std::map<std::string, std::shared_ptr<const Matrix>> arrays;
  std::string printed;
  std::vector<std::string> remarks;
  // If it is set, a command adds its report as CSV here, whatever format it prints.
  std::optional<std::string> table;

  [[nodiscard]] virtual bool exists(const std::string& path) const;
  [[nodiscard]] virtual bool same_file(const std::string& a, const std::string& b) const;
  // What a path means when it stands in the file `from`.
  [[nodiscard]] virtual std::string beside(const std::string& path, const std::string& from) const;
  [[nodiscard]] virtual std::string read_text(const std::string& path, Int most_bytes) const;
  // Visits all that a folder or a zip file holds, and says whether the path is one. `read` gives a
  // file's bytes or throws. A folder's path ends in '/'.
  using Read = std::function<std::string(Int most_bytes)>;
  using Visit = std::function<void(const std::string& path, const Read& read)>;
  virtual bool each_file_in(const std::string& /*path*/, const Visit& /*visit*/) { return false; }
  virtual std::shared_ptr<const Matrix> read_array(const std::string& path,
                                                   const ShapeCheck& check = {});

  // Refuses what could not be written, so make it before the work whose result it takes.
  enum class Content : std::uint8_t { text, array, plot };
  virtual std::unique_ptr<Output> create(const std::string& path, Content content);

  virtual void print(std::string_view text) { printed += text; }  // of the report
  virtual void remark(const std::string& line) { remarks.push_back(line); }
  void note(std::string_view text) { remark(fmt::format("note: {}", text)); }
  // These leave out a line if one on the same subject has been given. By default the line is that.
  void remark_once(const std::string& line, const std::string& subject = "") {
    if (remarked_.insert(subject.empty() ? line : subject).second) remark(line);
  }
  void note_once(const std::string& text, const std::string& subject = "") {
    remark_once("note: " + text, subject);
  }
  [[nodiscard]] virtual Style style() const { return {}; }
  [[nodiscard]] virtual bool reader_has_left() const { return false; }

  virtual const Host& host() { return host_; }
  // Says what the host's polls are for, and how many instructions that takes if it is known. An
  // empty text ends it.
  virtual void busy(const std::string& /*activity*/, Int /*instructions*/) {}
  virtual void require_memory(Int /*bytes*/, std::string_view /*what*/) const {}

  // Does work(0) to work(count - 1), perhaps side by side. Each returns what the calling thread is
  // to do with its outcome, and those are done in order.
  using RunPoint =
      std::function<Report(const Request& request, std::vector<std::string>& warnings)>;
  using PointWork = std::function<std::function<void()>(Int point, const RunPoint& run)>;
  virtual void each_point(Int count, const PointWork& work);

 protected:
  Host host_;

 private:
  std::set<std::string> remarked_;
};

}  // namespace ringsim
