#include "sim/inspect/debug/frames.hpp"

#include <algorithm>

namespace ringsim {
namespace {

// The calls that led to a statement, outermost first.
std::vector<int> calls_to(const Program& program, int statement) {
  std::vector<int> calls;
  const std::vector<Call>& all = program.sources.calls;
  for (int call = program.statements[statement].origin.call; call >= 0;
       call = all[call].from.call) {
    calls.push_back(call);
  }
  std::reverse(calls.begin(), calls.end());
  return calls;
}

// The `loop` and `let` statements whose blocks hold a statement, outermost first.
std::vector<int> definitions_around(const Program& program, int statement) {
  using enum Statement::Kind;
  std::vector<int> found;
  for (int i = statement - 1; i >= 0; --i) {
    const Statement& at = program.statements[i];
    if (at.kind == loop || at.kind == let) found.push_back(i);
    if (at.kind == end) i = at.partner;
    if (program.statements[i].kind != otherwise) continue;
    const int second_half = i;
    while (program.statements[i].kind != branch || program.statements[i].partner != second_half)
      --i;
  }
  std::reverse(found.begin(), found.end());
  return found;
}

}  // namespace

std::vector<Frame> frames_of(const Program& program, int statement) {
  std::vector<Frame> frames;
  std::string inside;
  for (const int call : calls_to(program, statement)) {
    frames.push_back({program.sources.calls[call].from.position, inside});
    inside = program.sources.calls[call].what;
  }
  frames.push_back({program.statements[statement].origin.position, inside});
  return frames;
}

std::vector<int> loops_around(const Program& program, int statement) {
  std::vector<int> loops = definitions_around(program, statement);
  std::erase_if(loops, [&](int i) { return program.statements[i].kind != Statement::Kind::loop; });
  return loops;
}

std::vector<Counter> counters_of(const Program& program, int statement,
                                 std::span<const Int> variables) {
  const std::vector<int> calls = calls_to(program, statement);
  std::vector<Counter> counters;
  for (const int i : definitions_around(program, statement)) {
    const std::vector<int> own = calls_to(program, i);
    if (own.size() > calls.size() || !std::equal(own.begin(), own.end(), calls.begin())) continue;
    const int variable = program.statements[i].variable;
    counters.push_back({program.expressions.variables[variable], variables[variable],
                        static_cast<int>(own.size()),
                        program.statements[i].kind == Statement::Kind::loop});
  }
  return counters;
}

int shared_frames(const Program& program, const Moment& from, const Moment& to) {
  if (from.statement < 0 || to.statement < 0) return 0;
  const std::vector<int> before = calls_to(program, from.statement);
  const std::vector<int> after = calls_to(program, to.statement);
  auto shared = std::mismatch(before.begin(), before.end(), after.begin(), after.end()).first -
                before.begin();
  for (const int i : loops_around(program, to.statement)) {
    const Statement& loop = program.statements[i];
    if (from.statement < i || from.statement > loop.partner) break;
    if (from.variables[loop.variable] == to.variables[loop.variable]) continue;
    shared = std::min(shared, std::ssize(calls_to(program, i)));
    break;
  }
  return static_cast<int>(shared);
}

}  // namespace ringsim
