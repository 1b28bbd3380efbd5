#include "sim/commands/options/front_end.hpp"

namespace ringsim {
namespace {

class MemoryOutput : public Output {
 public:
  MemoryOutput(FrontEnd& front, std::string path) : front_(front), path_(std::move(path)) {}

  void write(std::string_view bytes) override { text_ += bytes; }
  void write(const Matrix& array) override { array_ = std::make_shared<Matrix>(array); }
  void draw(const Chart& /*chart*/) override {}

  void commit() override {
    if (array_) {
      front_.arrays[path_] = array_;
    } else {
      front_.texts[path_] = std::move(text_);
    }
  }

 private:
  FrontEnd& front_;
  std::string path_;
  std::string text_;
  std::shared_ptr<const Matrix> array_;
};

}  // namespace

bool FrontEnd::exists(const std::string& path) const {
  return texts.contains(path) || arrays.contains(path);
}

bool FrontEnd::same_file(const std::string& a, const std::string& b) const { return a == b; }

std::string FrontEnd::beside(const std::string& path, const std::string& /*from*/) const {
  return path;
}

std::string FrontEnd::read_text(const std::string& path, Int /*most_bytes*/) const {
  if (!texts.contains(path)) throw input_error("no text named '{}' is given", path);
  return texts.at(path);
}

std::shared_ptr<const Matrix> FrontEnd::read_array(const std::string& path,
                                                   const ShapeCheck& /*check*/) {
  if (!arrays.contains(path)) throw input_error("no array named '{}' is given", path);
  return arrays.at(path);
}

std::unique_ptr<Output> FrontEnd::create(const std::string& path, Content content) {
  if (content == Content::plot) throw input_error("only the ringsim program draws plots");
  return std::make_unique<MemoryOutput>(*this, path);
}

void FrontEnd::each_point(Int count, const PointWork& work) {
  const RunPoint run = [this](const Request& request, std::vector<std::string>& warnings) {
    const Plan plan = make_plan(request, host());
    warnings = plan.program.warnings;
    if (!request.timing_only) require_memory(host_bytes(plan), "with --full, this run");
    return run_plan(request, plan, host()).report;
  };
  for (Int point = 0; point < count; ++point) work(point, run)();
}

}  // namespace ringsim
