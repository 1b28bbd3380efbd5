#include "sim/commands/sweep/parameters.hpp"

#include "isa/base/spelling.hpp"
#include "isa/base/strings.hpp"
#include "isa/base/text.hpp"
#include "isa/parser/syntax.hpp"
#include "sim/task/problem/clause.hpp"
#include "sim/task/run/plan_assembler.hpp"

namespace ringsim {
namespace {

// Each call is scanned afresh, and files may call each other in a circle.
constexpr int most_scanned_files = 500;

// The other files that a kernel's lines name.
struct NamedFiles {
  std::set<std::string> includes;
  std::set<std::string> calls;
  std::set<std::string> problems;
};

void scan(const std::vector<Line>& lines, DeclaredParameters& declared, NamedFiles& named) {
  for (const Line& line : lines) {
    if (line.kind == Line::Kind::list_parameter) declared.lists.insert(line.name);
    if (line.kind == Line::Kind::list_parameter || line.kind == Line::Kind::parameter ||
        (line.kind == Line::Kind::option && line.operands.front().parts.size() > 1)) {
      declared.names.insert(line.name);
    }
    const bool is_call = line.kind == Line::Kind::use && lower_case(line.name) == "call";
    if (line.kind == Line::Kind::include || (is_call && !line.operands.empty())) {
      const Syntax& path = line.operands.front();
      if (path.kind == Syntax::Kind::text)
        (is_call ? named.calls : named.includes).insert(path.text);
      declared.complete = declared.complete && path.kind == Syntax::Kind::text;
    }
    if (line.kind == Line::Kind::problem) named.problems.insert(line.name);
    scan(line.body, declared, named);
    scan(line.otherwise, declared, named);
  }
}

void scan_problem(const std::vector<Clause>& clauses, DeclaredParameters& declared) {
  for (const Clause& clause : clauses) {
    for (std::size_t i = 0; i < clause.operands.size(); i += 2) {
      const std::string& name = clause.operands[i].text;
      if (clause.kind == Clause::Kind::parameter) declared.names.insert(name);
      if (clause.kind == Clause::Kind::size) add_once(declared.sizes, name);
    }
    scan_problem(clause.body, declared);
    scan_problem(clause.otherwise, declared);
  }
}

void scan_file(const SourceFile& source, const Request& request, int& files_left,
               std::set<std::string>& seen, DeclaredParameters& declared) {
  if (!seen.insert(source.name).second) return;
  if (--files_left < 0) {
    declared.complete = false;
    return;
  }
  try {
    Sources sources;
    sources.files.push_back({source.name, decode_text(source.text)});
    NamedFiles named;
    scan(parse(sources, 0, -1).lines, declared, named);
    for (const std::string& path : named.includes) {
      scan_file(included_file(request, path, source.name), request, files_left, seen, declared);
    }
    for (const std::string& name : named.calls) {
      const KernelCall call = called_kernel(request, name, source.name);
      DeclaredParameters inner;
      std::set<std::string> inner_seen{source.name};
      scan_file(call.source, request, files_left, inner_seen, inner);
      for (const std::string& prefix : {std::string(), call.name + "."}) {
        for (const std::string& one : inner.names) declared.names.insert(prefix + one);
        for (const std::string& one : inner.lists) declared.lists.insert(prefix + one);
      }
      declared.complete = declared.complete && inner.complete;
    }
    for (const std::string& name : named.problems) {
      const SourceFile problem = problem_file(request, name, source.name);
      scan_problem(parse_problem({{{problem.name, decode_text(problem.text)}}, {}}, 0), declared);
    }
  } catch (const Error&) {
    declared.complete = false;  // the kernel's points will each give the reason
  }
}

}  // namespace

DeclaredParameters declared_parameters(std::span<const Kernel> kernels, const Request& request) {
  DeclaredParameters declared;
  std::set<std::string> seen;
  Request own = request;
  for (const Kernel& kernel : kernels) {
    own.kernel = kernel;
    int files_left = most_scanned_files;
    scan_file(kernel.source, own, files_left, seen, declared);
  }
  return declared;
}

}  // namespace ringsim
