#include "sim/inspect/debug/session.hpp"

#include <algorithm>

#include "sim/inspect/debug/stops.hpp"
#include "sim/model/timing/timing.hpp"
#include "sim/task/problem/operands.hpp"
#include "sim/task/run/catalog.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

Request request_for(const std::string& kernel, Int nodes, Int block) {
  Request request;
  request.kernel = builtin_kernel(kernel).value();
  request.machine.nodes = nodes;
  request.block = block;
  return request;
}

Request request_of_text(const std::string& text) {
  Request request;
  request.kernel = {"test.ring", {"test.ring", text}};
  request.machine.nodes = 4;
  return request;
}

// All that a session shows.
std::string snapshot(const Session& session) {
  const Program& program = session.plan().program;
  std::string text =
      fmt::format("{} {} {} {} {} {}", session.position(), session.cycle(), session.shifts(),
                  session.statement(), session.entered_depth(), session.timing().total.cycles);
  const auto add = [&](const WordView& word) {
    text += fmt::format(" {}={}", word.label, word.value);
  };
  for (Int node = 0; node < program.nodes; ++node) {
    for (int i = 0; i < program.registers; ++i) add(session.in_register(i, node));
    for (Int i = 0; i < program.memory_words; ++i) add(session.in_memory(i, node));
    for (const auto& mask : session.nodes().masks()) text += mask[node] ? "+" : "-";
  }
  for (const Event& event : session.events()) text += fmt::format(" {}", event.issue.cycle);
  for (const Counter& counter : session.counters()) text += fmt::format(" {}", counter.value);
  for (const Int formed : session.result().formed) text += fmt::format(" {}", formed);
  return text;
}

TEST_CASE("going back restores all state, across loops, masks and shifts") {
  for (const char* kernel : {"cannon", "hyper-systolic"}) {
    const Request request = request_for(kernel, 4, 1);
    const Plan plan = make_plan(request);
    Session session(request, plan, {.checkpoint_bytes = 0, .events = 4});
    std::vector<std::string> seen{snapshot(session)};
    while (!session.ended()) {
      session.step();
      seen.push_back(snapshot(session));
    }
    CHECK(session.checkpoints() > 1);
    CHECK(session.checkpoints() <= 4);
    while (session.position() > 0) {
      session.step(-1);
      REQUIRE(snapshot(session) == seen[session.position()]);
    }
    Random random(1);
    for (int jump = 0; jump < 20; ++jump) {
      const auto target = static_cast<Int>(random.next() % seen.size());
      while (!session.advance({Goal::Kind::instruction, target}, 100)) {
      }
      REQUIRE(snapshot(session) == seen[target]);
    }
  }
}

TEST_CASE("a session ends with the counts of the timing model, a check and a proof") {
  const Request request = request_for("hyper-systolic", 4, 3);
  const Plan plan = make_plan(request);
  for (const bool labels : {true, false}) {
    Session session(request, plan, {.labels = labels});
    CHECK(!session.check());
    CHECK(!session.advance(end_of_run, 1));
    CHECK(session.position() == 1);
    session.seek(end_of_run);
    CHECK(session.timing() == time_program(plan.program, request.machine));
    CHECK(session.check().value().passed);
    REQUIRE(session.verdict().has_value() == labels);
    if (!labels) continue;
    CHECK(session.verdict()->kind == Verdict::Kind::proven);
    CHECK(session.result().formed == std::vector<Int>(16, 3 * 3 * 12));
    CHECK(session.result().due == session.result().formed);
  }
}

TEST_CASE("a session seeks to shifts and cycles") {
  Request request = request_for("hyper-systolic", 4, 1);
  request.parameters["K"] = "2";
  const Plan plan = make_plan(request);
  Session session(request, plan);
  std::vector<Int> positions;
  for (int shift = 0; shift < 3; ++shift) {
    positions.push_back(session.position());
    session.seek(session.next_shift());
  }
  CHECK(positions[1] == 4);  // the whole pre-shift, one instruction a slot
  for (int shift = 2; shift >= 0; --shift) {
    session.seek(session.previous_shift());
    CHECK(session.position() == positions[shift]);
  }
  for (const Int cycle : {200, 0, 57, 58}) {
    session.seek({Goal::Kind::cycle, cycle});
    CHECK(session.events().back().issue.cycle <= cycle);
    CHECK(session.next()->issue.cycle > cycle);
  }
}

TEST_CASE("a session stops after each of the shifts that an exchange counts as") {
  const Request request = request_of_text(
      "array m[2]\nreg r\nstore m, 1\nexchange\nshift m[0] by 1\nshift m[1] by 1\n"
      "shift m by 1\nload r, m[0]\nadd r, r, r\nshift m by 1\nend\nset r, 1\n");
  const Plan plan = make_plan(request);
  Session session(request, plan);
  for (const Int position : {3, 4, 7}) {
    session.seek(session.next_shift());
    CHECK(session.position() == position);
  }
  CHECK(session.shifts() == 3);
}

TEST_CASE("the picture shows blocks where the skew layout has them") {
  const Request request = request_for("systolic", 4, 2);
  const Plan plan = make_plan(request);
  Session session(request, plan);
  CHECK(session.picture().rows[8].nodes[0].kind == Piece::Kind::unwritten);
  session.seek(session.next_shift());
  const Picture picture = session.picture();
  REQUIRE(picture.rows.size() == 12);
  CHECK(picture.rows[1].name == "A[1]");
  CHECK(picture.rows[1].nodes[0].text == "A[2,1]");
  CHECK(picture.rows[5].nodes[3].text == "B[0,3]");
  CHECK(picture.rows[9].nodes[1].text == "C[2,1] 1/4");
}

TEST_CASE("a fault ends a session before its instruction, and can be left backwards") {
  const Request request = request_of_text("array x[2]\nreg r\nstore x[0], 1\nload r, x[1]\n");
  const Plan plan = make_plan(request);
  Session session(request, plan);
  session.seek(end_of_run);
  CHECK(session.position() == 1);
  CHECK(session.fault().value().where[0].line == 4);
  CHECK(session.frames()[0].position.line == 4);
  session.step(-1);
  CHECK(!session.fault());
}

TEST_CASE("a breakpoint on a macro call is hit once for each round of its loop") {
  const Request request = request_of_text(
      "macro twice\n reg r\n for i in 0..2\n  add r, r, 1\n end\nend\n"
      "for j in 0..3\n twice\nend\n");
  const Plan plan = make_plan(request);
  CHECK(breakable_line(plan.program, 0, 7) == 8);
  for (const auto& [line, expected] :
       {std::pair(8, std::vector<Int>{2, 4}), {4, {1, 2, 3, 4, 5}}}) {
    Session session(request, plan);
    const std::vector<Stop> stops{{.line = line}};
    CHECK(breakpoint_here(session, stops) == 0);
    CHECK(session.register_names().size() == 1);
    std::vector<Int> hits;
    while (!session.ended()) {
      if (step_to_stop(session, stops)) hits.push_back(session.position());
    }
    CHECK(hits == expected);
    CHECK(session.register_names().empty());
  }
}

}  // namespace
}  // namespace ringsim
