#include "sim/inspect/trace/profile.hpp"

#include <set>

namespace ringsim {

void LineCounts::add(const LineCounts& other) {
  instructions += other.instructions;
  cycles += other.cycles;
  for (std::size_t i = 0; i < stall_names.size(); ++i) stalls.cycles[i] += other.stalls.cycles[i];
}

Profile profile_of(const Program& program, const Machine& machine, const Host& host) {
  std::vector<LineCounts> statements(program.statements.size());
  each_event(program, machine, host, [&](const Event& event) {
    statements[event.step.statement].add({1, event.issue.added, event.issue.stalls});
    return true;
  });
  Profile profile;
  profile.files.resize(program.sources.files.size());
  for (std::size_t i = 0; i < statements.size(); ++i) {
    if (statements[i].instructions == 0) continue;
    profile.total.add(statements[i]);
    std::set<int> charged;
    for (const Position& at : call_chain(program.sources, program.statements[i].origin)) {
      if (charged.insert(at.file).second) profile.files[at.file][at.line].add(statements[i]);
    }
  }
  return profile;
}

}  // namespace ringsim
