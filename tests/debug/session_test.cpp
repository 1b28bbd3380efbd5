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

// A long run that has open masks, a shift in flight and partly written words for most of its way.
const std::string long_kernel = R"(format 2
array x[3], y[2], z
reg r, odd, t[9]
node odd
store y, 1
for i in 0..700
  start shift y by i
  where odd < 1
    unroll k in 0..9
      add t[k], t[k], 1
    end
    store x[i / 300], t[0]
  else
    add r, r, odd
  end
  wait
  if i == 600
    phase late
    store z, r
  end
end
)";

std::string whole_snapshot(const Session& session) {
  return fmt::format("{} {} {} {}", snapshot(session), session.nodes().in_flight().shifts(),
                     session.previous_shift().value,
                     session.fault() ? session.fault()->what() : "no fault");
}

TEST_CASE("a leap gives the state that stepping gives, in both directions") {
  using enum Goal::Kind;
  Request limited = request_of_text(long_kernel);
  limited.max_cycles = 12'000;
  Request product = request_for("hyper-systolic", 4, 3);
  product.size = {72};
  for (const Request& request :
       {request_of_text(long_kernel), limited, product,
        request_of_text(long_kernel + "load r, x[0]\nfor i in 0..2000\nadd r, r, r\nend\n"),
        request_of_text(long_kernel + "for i in 0..2000\nstore x[i / 300], r\nend\n")}) {
    const Plan plan = make_plan(request);
    Session stepping(request, plan, {.labels = false});
    Session leaping(request, plan, {.labels = false});
    leaping.leap(end_of_run, {});
    CHECK(leaping.position() > 2000);
    for (const Goal goal :
         {end_of_run, {instruction, 3001}, {cycle, 9000}, {shift, 5}, end_of_run}) {
      leaping.leap(goal, {});
      stepping.seek(leaping.position());
      if (!leaping.fault()) REQUIRE(whole_snapshot(leaping) == whole_snapshot(stepping));
      leaping.seek(goal);
      stepping.seek(goal);
      REQUIRE(whole_snapshot(leaping) == whole_snapshot(stepping));
      REQUIRE(leaping.timing() == stepping.timing());
    }
  }
}

TEST_CASE("a leap passes no breakpoint and no watch") {
  const Request request = request_of_text(long_kernel);
  const Plan plan = make_plan(request);
  const Int z = plan.program.arrays.back().address;
  for (const Stop& stop :
       {Stop{.line = 19},
        Stop{.kind = Stop::Kind::phase, .phase = static_cast<int>(plan.program.phases.size()) - 1},
        Stop{.kind = Stop::Kind::watch, .words = {false, z, 1, 0, 4}}}) {
    Session stepping(request, plan);
    Session leaping(request, plan);
    leaping.seek(end_of_run);  // which leaves checkpoints beyond the stop
    leaping.seek(0);
    leap_to_stop(leaping, end_of_run, {&stop, 1}, {});
    CHECK(leaping.position() > 2000);
    for (Session* session : {&stepping, &leaping}) {
      while (!step_to_stop(*session, {&stop, 1})) REQUIRE(!session->ended());
    }
    CHECK(whole_snapshot(leaping) == whole_snapshot(stepping));
  }
}

TEST_CASE("an interrupted leap stays as far as it has come") {
  Request request = request_of_text("reg r, t[99]\nfor i in 0..1000000000\nadd t, t, 1\nend\n");
  request.machine.nodes = 64;
  const Plan plan = make_plan(request);
  Session session(request, plan);
  const Host host{.poll = [](Int instructions) {
    if (instructions > 5000) throw Error(Error::Kind::stopped, "stopped");
  }};
  CHECK_THROWS_AS(session.leap(end_of_run, host), Error);
  CHECK(session.position() > 5000);
  CHECK(session.in_register(3, 63).value == static_cast<float>(session.position()));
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
