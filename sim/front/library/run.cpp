#include "sim/front/library/run.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/commands/report/json.hpp"
#include "sim/commands/report/text.hpp"

namespace ringsim::inline v1 {

std::string version() { return RINGSIM_VERSION; }

Run::Run(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

std::int64_t Run::cycles() const { return data_->report.total.cycles; }
std::int64_t Run::shifts() const { return data_->report.total.shifts.count; }
bool Run::passed() const { return data_->report.check && data_->report.check->passed; }

double Run::number(const std::string& path) const {
  std::string pointer = "/" + path;
  std::replace(pointer.begin(), pointer.end(), '.', '/');
  try {
    return to_json(data_->report).at(Json::json_pointer(pointer)).get<double>();
  } catch (const Json::exception&) {
    throw input_error("the report has no number '{}'; json() shows those that it has", path);
  }
}

std::string Run::json() const { return run_json(data_->report); }
std::string Run::text() const { return run_text(data_->report, false); }

std::int64_t Run::rows() const { return data_->result.rows; }
std::int64_t Run::columns() const { return data_->result.columns; }

std::complex<float> Run::at(std::int64_t row, std::int64_t column) const {
  const Matrix& result = data_->result;
  if (row < 0 || row >= result.rows || column < 0 || column >= result.columns) {
    throw input_error("the result is {}x{}, so it has no entry ({}, {})", result.rows,
                      result.columns, row, column);
  }
  return {result.at(row, column), result.parts == 2 ? result.at(row, column, 1) : 0};
}

}  // namespace ringsim::inline v1
