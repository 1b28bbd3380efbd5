// This folder is the Python package. Its Python code turns a call's keywords into a command's
// options, and the reports into objects. This file is the module ringsim._core, which runs the
// command on the caller's texts and arrays. It does so on another thread, so that Ctrl-C works.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <cmath>
#include <cstdio>
#include <future>

#include "sim/commands/actions/run_command.hpp"
#include "sim/commands/report/json.hpp"
#include "sim/front/library/arithmetic.hpp"
#include "sim/front/system/system_front.hpp"
#include "sim/io/files.hpp"
#include "sim/io/matrix_file.hpp"
#include "sim/io/reading.hpp"

#ifdef RINGSIM_WRAP_STREAMS  // see meson.build
extern "C" {
extern std::FILE *__real_stdin, *__real_stdout, *__real_stderr;
std::FILE* __wrap_stdin = __real_stdin;
std::FILE* __wrap_stdout = __real_stdout;
std::FILE* __wrap_stderr = __real_stderr;
}
#endif

namespace ringsim {
namespace {

namespace py = pybind11;

// The caller's binary32 numbers in C order, which stay where they are during the call.
struct GivenArray {
  py::buffer_info buffer;
  std::vector<std::string> columns;  // their names, if it has any
};

// An output in its problem's shape, which NumPy takes over without a copy.
struct OutputArray {
  Matrix matrix;
  std::vector<Int> extents;
};

struct Reply {
  int status = 0;
  std::string printed;
  std::string table;
  std::string text;   // of a run
  std::string error;  // as JSON
  std::vector<std::string> remarks;
  std::vector<std::pair<std::string, std::shared_ptr<OutputArray>>> outputs;
};

// The caller's texts and arrays come before files of their names.
class PythonFront : public SystemFront {
 public:
  using SystemFront::SystemFront;

  std::map<std::string, GivenArray> given;
  std::atomic<bool> stopping = false;

  [[nodiscard]] bool exists(const std::string& path) const override {
    return texts.contains(path) || given.contains(path) || SystemFront::exists(path);
  }

  [[nodiscard]] std::string read_text(const std::string& path, Int most_bytes) const override {
    return texts.contains(path) ? texts.at(path) : SystemFront::read_text(path, most_bytes);
  }

  std::shared_ptr<const Matrix> read_array(const std::string& path,
                                           const ShapeCheck& check) override {
    if (texts.contains(path)) {
      std::vector<std::string> notes;
      auto matrix =
          std::make_shared<const Matrix>(parse_matrix(texts.at(path), path, notes, check));
      for (const std::string& text : notes) note(text);
      return matrix;
    }
    if (!given.contains(path)) return SystemFront::read_array(path, check);
    const auto& [buffer, columns] = given.at(path);
    const io::Reading reading(path, remarks, check);
    const int parts = static_cast<int>(buffer.itemsize / sizeof(float));
    auto matrix = std::make_shared<Matrix>(
        reading.allocate(reading.outline({buffer.shape.begin(), buffer.shape.end()}, parts)));
    std::copy_n(static_cast<const float*>(buffer.ptr), matrix->values.size(),
                matrix->values.data());
    std::vector<bool> flawed(matrix->columns);
    for (Int i = 0; i < std::ssize(matrix->values); ++i) {
      if (std::isfinite(matrix->values[i])) continue;
      const Int column = i / parts % matrix->columns;
      if (flawed[column]) continue;
      flawed[column] = true;
      matrix->flaws.push_back(
          {column, std::make_shared<Error>(reading.error(
                       "the entry at index [{}, {}] is NaN, infinite or too large for binary32",
                       i / parts / matrix->columns, column))});
      if (columns.empty()) matrix->require_numbers();
    }
    if (!columns.empty()) matrix->headings = {{columns}};
    return matrix;
  }

  void stop_if_asked() const override {
    if (stopping) throw Error(Error::Kind::stopped, "interrupted");
  }
};

void perform(const Command& command, const Arguments& arguments, PythonFront& front, Reply& reply) {
  check_while_waiting([&front] { front.stop_if_asked(); });
  const StandardArithmetic arithmetic;
  if (command.name != "run") {
    reply.status = command.run(arguments, front);
    return;
  }
  FinishedRun run = perform_run(load_request_with_kernel(arguments, front), arguments, front);
  reply.status = print_run(run, Format::json, arguments, front);
  reply.text = report_of(run, Format::text, {});
  for (auto& [number, matrix] : run.outcome.outputs) {
    const Variable& array = run.plan.problem.variable(number);
    reply.outputs.emplace_back(
        array.name, std::make_shared<OutputArray>(OutputArray{std::move(matrix), array.extents}));
  }
}

// The work has a thread of its own, since Python runs its signal handlers only in the main one.
void await(std::future<void> work, PythonFront& front) {
  const auto finished = [&] {
    const py::gil_scoped_release others_go_on;
    return work.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!finished()) {
    if (PyErr_CheckSignals() == 0) continue;
    front.stopping = true;
    while (!finished()) continue;
    throw py::error_already_set();
  }
  work.get();
}

// A file's name, and so a message, may hold any bytes.
py::object decoded(const std::string& text) {
  return py::bytes(text).attr("decode")("utf-8", "replace");
}

py::dict dictionary_of(const Reply& reply) {
  py::list remarks;
  for (const std::string& remark : reply.remarks) remarks.append(decoded(remark));
  using py::literals::operator""_a;
  return py::dict("status"_a = reply.status, "printed"_a = decoded(reply.printed),
                  "table"_a = decoded(reply.table), "text"_a = decoded(reply.text),
                  "error"_a = reply.error, "remarks"_a = remarks, "outputs"_a = reply.outputs);
}

py::dict call(
    const std::string& name, const std::vector<std::string>& operands,
    const std::vector<std::pair<std::string, std::string>>& options,
    const std::map<std::string, std::string>& texts,
    const std::map<std::string, std::pair<py::buffer, std::vector<std::string>>>& arrays) {
  Arguments arguments{operands, {}};
  for (const auto& [option, value] : options) arguments.options[option].push_back(value);
  Reply reply;
  std::optional<PythonFront> front;
  try {
    const Command command = command_named(name, commands());
    check_arguments(command, arguments);
    front.emplace(threads_for(arguments));
    front->table.emplace();
    front->texts = texts;
    for (const auto& [file, array] : arrays) {
      front->given[file] = {array.first.request(), array.second};
    }
    await(std::async(std::launch::async, [&] { perform(command, arguments, *front, reply); }),
          *front);
    reply.printed = std::move(front->printed);
    reply.table = std::move(*front->table);
  } catch (const Error& error) {
    reply.status = status_of(error);
    reply.error = error_report(error);
  }
  if (front) reply.remarks = std::move(front->remarks);
  return dictionary_of(reply);
}

// For each option: whether it is a flag, and whether this command takes a list of values for it.
std::map<std::string, std::pair<bool, bool>> options_of(const std::string& name) {
  std::map<std::string, std::pair<bool, bool>> kinds;
  for (const Command& command : commands()) {
    for (const Option& option : command.name == name ? command.options : Options()) {
      kinds[option.name] = {option.type == Option::Type::flag, option.swept && name == "sweep"};
    }
  }
  return kinds;
}

py::buffer_info buffer_of(OutputArray& output) {
  const auto item = static_cast<py::ssize_t>(output.matrix.parts * sizeof(float));
  std::vector<py::ssize_t> strides(output.extents.size(), item);
  for (std::size_t i = strides.size(); i > 1; --i) {
    strides[i - 2] = strides[i - 1] * output.extents[i - 1];
  }
  return {output.matrix.values.data(), item,           output.matrix.parts == 2 ? "Zf" : "f",
          std::ssize(strides),         output.extents, strides};
}

}  // namespace
}  // namespace ringsim

PYBIND11_MODULE(_core, core) {
  using namespace ringsim;
  py::class_<OutputArray, std::shared_ptr<OutputArray>>(core, "Output", py::buffer_protocol())
      .def_buffer(buffer_of);
  core.attr("version") = RINGSIM_VERSION;
  core.def("call", call);
  core.def("options_of", options_of);
}
