#include "sim/inspect/trace/profile.hpp"

#include <set>

namespace ringsim {

Profile profile_of(const Program& program, const Machine& machine, const Host& host) {
  const std::vector<LineCounts> statements = time_statements(program, machine, host);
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
