// ringsim as a library: runs a kernel on a simulated machine, and gives the report and the result.
//
// This is the only public header. Later versions add to it, and change nothing that is here. Bad
// input and faults of the kernel throw a std::runtime_error whose message is meant for the user.
// The library opens none of your files, starts no threads and prints nothing. Any number of threads
// may each run a simulation at once.
#pragma once

#include <complex>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace ringsim {
inline namespace v1 {

// Such as "0.1.0".
std::string version();

// A finished run. Copies share their data.
class Run {
 public:
  [[nodiscard]] std::int64_t cycles() const;
  [[nodiscard]] std::int64_t shifts() const;
  // Whether the result was checked and is right.
  [[nodiscard]] bool passed() const;
  // Any number of the JSON report, by a path such as "efficiency.of_peak" or "phases.0.cycles".
  [[nodiscard]] double number(const std::string& path) const;

  // What `ringsim run` prints, with --format json and without.
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string text() const;

  // The result. It has no rows if the run was for timing only, or the kernel declares no problem.
  [[nodiscard]] std::int64_t rows() const;
  [[nodiscard]] std::int64_t columns() const;
  // Rows and columns count from 0. A real result has imaginary parts of 0.
  [[nodiscard]] std::complex<float> at(std::int64_t row, std::int64_t column) const;

 private:
  friend class Simulation;
  struct Data;
  explicit Run(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

// What to run. Each setter does what the option of `ringsim run` with its name does, with the same
// default, and replaces an earlier value. A copy is independent of the original.
class Simulation {
 public:
  // A built-in kernel, such as "hyper-systolic".
  explicit Simulation(const std::string& kernel);
  // A kernel of your own. The name is for reports and messages.
  Simulation(const std::string& name, const std::string& text);
  Simulation(const Simulation& other);
  Simulation& operator=(const Simulation& other);
  ~Simulation();

  // What `include "path"` means in your kernel. The built-in library is there without this.
  Simulation& include(const std::string& path, const std::string& text);

  Simulation& machine(const std::string& builtin);
  Simulation& machine(const std::string& name, const std::string& json);
  Simulation& nodes(std::int64_t count);
  Simulation& set(const std::string& path, const std::string& value);
  Simulation& param(const std::string& name, const std::string& value);

  Simulation& size(const std::string& size);  // "768" or "1000x300x700"
  Simulation& size(std::int64_t edge);
  Simulation& seed(std::uint64_t seed);
  // The operands, row by row.
  Simulation& a(std::int64_t rows, std::int64_t columns, const std::vector<float>& values);
  Simulation& b(std::int64_t rows, std::int64_t columns, const std::vector<float>& values);
  Simulation& complex_a(std::int64_t rows, std::int64_t columns,
                        const std::vector<std::complex<float>>& values);
  Simulation& complex_b(std::int64_t rows, std::int64_t columns,
                        const std::vector<std::complex<float>>& values);

  Simulation& type(const std::string& type);
  Simulation& block(std::int64_t edge);
  Simulation& mapping(const std::string& mapping);
  Simulation& transpose(const std::string& operand);  // "a", "b" or "none"
  Simulation& restore(bool wanted = true);
  Simulation& timing_only(bool wanted = true);
  Simulation& max_cycles(std::int64_t cycles);

  // A wrong result throws nothing; see Run::passed.
  [[nodiscard]] Run run() const;

 private:
  struct Data;

  std::unique_ptr<Data> data_;
};

}  // namespace v1
}  // namespace ringsim
