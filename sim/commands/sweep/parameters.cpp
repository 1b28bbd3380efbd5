#include "sim/commands/sweep/parameters.hpp"

#include "isa/base/text.hpp"
#include "isa/limits.hpp"
#include "isa/syntax.hpp"
#include "sim/task/run/plan.hpp"

namespace ringsim {
namespace {

void scan(const std::vector<Line>& lines, DeclaredParameters& declared,
          std::set<std::string>& includes) {
  for (const Line& line : lines) {
    if (line.kind == Line::Kind::list_parameter) declared.lists.insert(line.name);
    if (line.kind == Line::Kind::list_parameter || line.kind == Line::Kind::parameter) {
      declared.names.insert(line.name);
    }
    if (line.kind == Line::Kind::include) {
      const Syntax& path = line.operands.front();
      if (path.kind == Syntax::Kind::text) includes.insert(path.text);
      declared.complete = declared.complete && path.kind == Syntax::Kind::text;
    }
    scan(line.body, declared, includes);
    scan(line.otherwise, declared, includes);
  }
}

void scan_file(const SourceFile& source, const Request& request, int depth,
               std::set<std::string>& seen, DeclaredParameters& declared) {
  if (!seen.insert(source.name).second) return;
  if (depth > most_call_depth) {
    declared.complete = false;
    return;
  }
  try {
    Sources sources;
    sources.files.push_back({source.name, decode_text(source.text)});
    std::set<std::string> includes;
    scan(parse(sources, 0, -1).lines, declared, includes);
    for (const std::string& path : includes) {
      scan_file(included_file(request, path, source.name), request, depth + 1, seen, declared);
    }
  } catch (const Error&) {
    declared.complete = false;  // the kernel's points will each give the reason
  }
}

}  // namespace

DeclaredParameters declared_parameters(std::span<const Kernel> kernels, const Request& request) {
  DeclaredParameters declared;
  std::set<std::string> seen;
  for (const Kernel& kernel : kernels) scan_file(kernel.source, request, 0, seen, declared);
  return declared;
}

}  // namespace ringsim
