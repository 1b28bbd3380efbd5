// Assembles a kernel with its problem and layout, as often as a plan needs.
#pragma once

#include "sim/task/problem/clause.hpp"
#include "sim/task/run/kernel_functions.hpp"
#include "sim/task/run/plan.hpp"

namespace ringsim {

// What `include "path"` means in the file named `from`.
SourceFile included_file(const Request& request, const std::string& path, const std::string& from);
// What `call "NAME"` means: NAME.ring beside the file `from`, or else the built-in kernel.
KernelCall called_kernel(const Request& request, std::string name, const std::string& from);
// What `problem NAME` means: NAME.problem beside the kernel, or else the built-in problem.
SourceFile problem_file(const Request& request, const std::string& name, const std::string& from);

// What the assemblies for one plan share, on any threads.
struct AssemblyCache {
  std::shared_ptr<ParseCache<ParsedFile>> kernels = std::make_shared<ParseCache<ParsedFile>>();
  ParseCache<std::vector<Clause>> problems;
  SearchedBases bases;
};

struct KernelSetup;

class PlanAssembler {
 public:
  // As Environment::offer. It also learns the problem, if the kernel has declared it by then.
  using Chooser =
      std::function<void(const Request& request, const Choice& choice, const Problem& problem)>;

  PlanAssembler(
      const Machine& machine, AssemblyCache& cache, const Host& host,
      FloorListener floor = [](Int /*cycles*/) {})
      : host_(host), cache_(cache), functions_(machine, cache.bases, host, std::move(floor)) {}

  // The program may need more memory than a node has.
  Plan assembled(const Request& request, const Chooser& choose);

  // One assembly has limits of its own. This one is on all that follow, together. Past it, they
  // throw an Error with the message, whose topic is `endless`.
  void limit_work(Int steps, std::string message);
  [[nodiscard]] Int work_done() const { return work_done_; }
  // By the last assembly, even if that failed.
  [[nodiscard]] const Reached& reached() const { return reached_; }
  [[nodiscard]] const Host& host() const { return host_; }

 private:
  // Of the kernel that is run, or one that it calls.
  Environment world_of(const std::shared_ptr<KernelSetup>& setup);
  Constants declare_problem(KernelSetup& setup, const std::string& name);
  void note_statement(const KernelSetup& setup, const Line& line, const std::string& file);
  void spend(Int steps);
  SourceFile read(SourceFile file);

  const Host& host_;
  AssemblyCache& cache_;
  KernelFunctions functions_;
  Reached reached_;
  Int work_done_ = 0;
  Int work_left_ = std::numeric_limits<Int>::max();
  std::string work_message_;
};

}  // namespace ringsim
