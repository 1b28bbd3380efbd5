"""`ringsim grade`: the lessons, a lecturer's own assignments, and shortcuts."""

import csv
import io
import json
import re

import pytest
from conftest import ROOT

LESSONS = ROOT / "docs" / "lessons"
NAMES = sorted(path.parent.name for path in LESSONS.glob("*/lesson.json"))
SYSTOLIC = (LESSONS / "2-skew/solution.ring").read_text()
PROVEN = {"proof.verdict": {"equals": "proven"}}
GRADE = "grade --seconds 1000000"  # so that a slow host gives the same marks


def rows(ringsim, assignment, *files, options="", status=0):
    return ringsim.json(f"{GRADE} {options}", assignment, *files, status=status)["submissions"]


def row_of(ringsim, assignment, text, name="mine.ring", options=""):
    return rows(ringsim, assignment, ringsim.write(name, text), options=options)[0]


def reasons(row):
    return " ".join(goal["reason"] or "" for goal in row["goals"])


def task(ringsim, start="problem matmul\nlayout skew\n", **keys):
    ringsim.write("task/start.ring", start)
    ringsim.write("task/lesson.json", json.dumps({
        "exercise": {"kernel": "start.ring", "machine": "ring-4", "options": {"block": 1}},
        "goals": [{"text": "It is right"}],
        **keys}))
    return "task"


@pytest.mark.parametrize("name", NAMES)
def test_a_lessons_start_fails_and_its_solution_passes(ringsim, name):
    [start], [solution] = (LESSONS / name).glob("start.*"), (LESSONS / name).glob("solution.*")
    done = ringsim(f"{GRADE} --format json", name, start, solution)
    first, second = json.loads(done.stdout)["submissions"]
    assert not first["passed"] and reasons(first).strip()
    assert second["passed"] and second["error"] is None and second["score"] == second["max_score"]
    assert done.stderr == ""  # so each goal on shifts also bounds the words
    for other in (name.split("-")[0], LESSONS / name):
        assert rows(ringsim, other, solution) == [second]
    assert solution.read_bytes() not in ringsim.program.read_bytes()


@pytest.mark.parametrize("name", [path.parent.name for path in LESSONS.glob("*/start.ring")])
def test_no_example_and_no_earlier_answer_solves_a_lesson(ringsim, name):
    files = [*LESSONS.glob("*/example.ring"), *LESSONS.glob("*/start.ring")]
    files += [path for path in LESSONS.glob("*/solution.ring")
              if int(path.parent.name.split("-")[0]) < int(name.split("-")[0])]
    if name == "3-systolic":
        # Its released answer, which must go on passing, does just what lesson 2's does.
        files.remove(LESSONS / "2-skew/solution.ring")
    assert [row["file"] for row in rows(ringsim, LESSONS / name, *files) if row["passed"]] == []


def test_no_start_or_example_answers_an_earlier_lesson_word_for_word():
    for path in LESSONS.glob("[23]-*/[se][tx]*.ring"):
        assert "(l - j) % p" not in path.read_text(), path


@pytest.mark.parametrize("name", [path.parent.name for path in LESSONS.glob("*/start.ring")])
def test_no_shortcut_solves_a_lesson(ringsim, name):
    builtin = [kernel["name"] for kernel in ringsim.json("list")["kernels"]]
    builtin += ["examples/systolic", "examples/hyper-systolic", "examples/cannon"]
    texts = [f'format 2\ninclude "{kernel}.ring"\n' for kernel in builtin]
    texts += ['include "solution.ring"\n', f'include "{LESSONS / name}/solution.ring"\n']
    texts.append(SYSTOLIC.replace("for j", "exchange\nfor j") + "end\n")
    files = [ringsim.write(f"{i}.ring", text) for i, text in enumerate(texts)]
    files.append(ringsim.write("builtin:mine.ring", texts[0]))
    assert [row["file"] for row in rows(ringsim, LESSONS / name, *files) if row["passed"]] == []


def test_one_large_shift_does_not_stand_for_many(ringsim):
    gathering = SYSTOLIC.replace("phase multiply", """array all[p][p]
exchange
  for j in 0..p
    for l in 0..p
      shift A[l] by j into all[j][l]
    end
  end
end""").replace("shift A by 1", "").replace("A[(l - j) % p]", "all[j][(l - j) % p]")
    goals = [{"text": "Few", "expect": {"report.shifts.count": {"atMost": 20}}}]
    done = ringsim(GRADE, task(ringsim, goals=goals), ringsim.write("mine.ring", gathering))
    assert "1 of 1 file passed" in done.stdout and "bounds shifts but not words" in done.stderr
    goals[0]["expect"]["report.shifts.words"] = {"atMost": 11}
    row = row_of(ringsim, task(ringsim, goals=goals), gathering)
    assert "words that a node sends is 12, and may be at most 11" in reasons(row)


ON_ONE_NODE = """format 2
problem matmul
{}
layout skew
reg a, b, c
store C, 0
for i in 0..size_n
  for j in 0..size_n
    set c, 0
    for k in 0..size_n
      load a, A[0][0][0][k][0][i]
      load b, B[0][0][0][j][0][k]
      madd c, a, b, c
    end
    store C[0][0][0][j][0][i], c
  end
end
"""


@pytest.mark.parametrize("size, line", [(8, "prefer block = 8"), (8, "tune block in [8]"), (4, "")])
def test_the_block_is_the_assignments(ringsim, size, line):
    text = ON_ONE_NODE.format(line).replace("format 2", "format 2" if line else "format 1")
    run = ringsim.json(f"run --machine ring-4 --size {size} --tune", ringsim.write("a.ring", text))
    assert run["check"]["passed"] and run["shifts"]["count"] == 0
    exercise = {"kernel": "start.ring", "machine": "ring-4",
                "options": {"size": size, "tune": True}}
    assert not row_of(ringsim, task(ringsim, exercise=exercise), text)["passed"]
    assert f"marked with --block {size // 4}," in ringsim("grade task a.ring").stderr


def test_the_mapping_and_a_layouts_arguments_are_the_assignments(ringsim):
    goals = [{"text": "", "expect": {"report.problem.mapping": {"equals": "block-cyclic"}}}]
    preferring = SYSTOLIC.replace("format 1", "format 2").replace(
        "layout skew", 'prefer mapping = "block"\nlayout skew')
    assert row_of(ringsim, task(ringsim, goals=goals), preferring)["passed"]
    ringsim.write("task/next.problem", "input x[p]\noutput y[p]\ny[i] = x[(i + 1) % p]\n"
                  "layout turned by\n  X holds x[(node + by) % p]\n  Y holds y[node]\nend\n")
    start = "problem next\nlayout turned 0\n"
    assignment = task(ringsim, start, exercise={"kernel": "start.ring", "machine": "ring-4"})
    assert row_of(ringsim, assignment, start + "shift X by 1 into Y\n")["passed"]
    turned = start.replace("0", "1") + "shift X by 0 into Y\n"
    assert "(layout turned 1)" in row_of(ringsim, assignment, turned)["error"]


def test_a_copy_of_the_goals_lists_does_not_solve_lesson_1(ringsim):
    text = ("reg hops, me, k\nnode me\nunroll i in 0..min(p, 8)\n  set k, i\n  where me == k\n"
            "    set hops, (p == 5 ? [0, 1, 2, 2, 1] : [0, 1, 2, 3, 4, 3, 2, 1])[i]\n  end\nend\n")
    assert [goal["passed"] for goal in row_of(ringsim, "1", text)["goals"]] == [True, True, False]


def test_a_call_of_a_built_in_kernel_is_allowed_only_by_name(ringsim):
    head = "format 2\nproblem matmul\nlayout skew\n"
    calling = head + 'call "systolic" A, B, C\n'
    assert "or calling it" in row_of(ringsim, task(ringsim), calling)["error"]
    assert row_of(ringsim, task(ringsim, includes=["matmul/systolic.ring"]), calling)["passed"]
    start = head + 'call "matmul/systolic" A, B, C\n'
    assert row_of(ringsim, task(ringsim, start), calling)["passed"]


def test_an_assignment_keeps_the_files_that_its_start_needs(ringsim):
    ringsim.write("task/lender.problem", ringsim("show matmul").stdout)
    ringsim.write("task/own.problem",
                  "place A, C like lender\ninput A[p, p]\noutput C[p, p]\nC = A\n")
    ringsim.write("task/Solution.ring", SYSTOLIC)
    start = "problem own\nlayout skew\n"
    assert row_of(ringsim, task(ringsim, start), start + "shift A by 0 into C\n")["passed"]
    assert "never handed out" in ringsim.error(
        "grade", task(ringsim, example={"kernel": "Solution.ring"}), "mine.ring")


@pytest.mark.parametrize("name, text", [
    ("README.md", "\n\n## Week 3 ##\ntext\n"), ("readme.md", "Week 3\n======\n# Other\n"),
    ("README.MD", "```\n# code\n```\n#1\n\n---\n# Week 3\n")])
def test_the_title_is_the_first_heading(ringsim, name, text):
    ringsim.write(f"task/{name}", text)
    printed = ringsim(GRADE, task(ringsim), ringsim.write("mine.ring", SYSTOLIC)).stdout
    assert printed.startswith("Week 3\n")


def test_an_answer_for_a_known_seed_fails(ringsim):
    assignment = task(ringsim, exercise={
        "kernel": "start.ring", "machine": "ape100-node",
        "options": {"block": 1, "size": 3, "seed": 1}})
    ringsim("run systolic --machine ape100-node --block 1 --size 3 --out c.txt")
    entries = (ringsim.folder / "c.txt").read_text().split()
    text = "problem matmul\nlayout skew\nreg x\n" + "".join(
        f"set x, {entry}\nstore split(C, 1)[{i}], x\n" for i, entry in enumerate(entries))
    ringsim("run --machine ape100-node --block 1 --size 3", ringsim.write("mine.ring", text))
    first, second = (reasons(row_of(ringsim, assignment, text)) for _ in range(2))
    assert "the result is wrong" in first and first != second
    seed = re.search(r"--seed \d+", first)[0]
    assert reasons(row_of(ringsim, assignment, text, options=seed)) == first
    assert "--seed 2:" in reasons(row_of(ringsim, assignment, text, options="--seed 1"))


@pytest.mark.parametrize("text, reason", [
    ("reg x\n", "declares no problem"),
    ((LESSONS / "2-skew/example.ring").read_text(), "declares the problem 'matvec'"),
    ("problem matmul\nlayout grid 2, 2\n", "has the layout '2x2 grid'"),
    # An answer to another task is told so, and not of its other mistakes.
    ("problem scan\nlayout skew\n", "declares the problem 'scan', and this assignment has the"),
    ("reg [\nproblem matvec\n", "declares the problem 'matvec'"),
    ("problem matmul\nlayout grid 2, 2\nmad a\n", "has the layout '2x2 grid'"),
    ("problem matmul\nlayout skew\nmad a\n", "mine.ring:3:1: error:"),
    ("mad a\n", "mine.ring:1:1: error:"),
    ('include "matmul/systolic.ring"\n', "mine.ring:1:9: error: this assignment does not allow"),
    ('include "beside.ring"\n', "does not allow including 'beside.ring'"),
])
def test_the_start_fixes_the_problem_and_the_layout(ringsim, text, reason):
    ringsim.write("beside.ring", SYSTOLIC)
    ringsim.write("task/beside.ring", SYSTOLIC)
    row = row_of(ringsim, task(ringsim), text)
    assert not row["passed"] and reason in row["error"]


def test_a_goals_parameter_does_not_hide_a_mistake_in_the_answer(ringsim):
    start = "format 2\nproblem cg\nlayout boxes 4, 1, 1\n"
    ringsim.write("task/start.ring", start)
    ringsim.write("task/lesson.json", json.dumps({
        "exercise": {"kernel": "start.ring", "machine": "ring-4", "parameters": {"steps": 2}},
        "goals": [{"text": "Right"}]}))
    answer = ringsim.write("mine.ring", start + "mad a\n")
    assert "mine.ring:4:1: error:" in ringsim("grade task", answer).stdout


def test_a_students_problem_file_and_parameters_do_not_count(ringsim):
    ringsim.write("matmul.problem", ringsim("show matmul").stdout.replace("A[i, l] * B[l, j]", "0"))
    zeros = "problem matmul\nlayout skew\nstore C, 0\n"
    assert "the result is wrong" in reasons(row_of(ringsim, task(ringsim), zeros))
    soft = "problem nbody\nlayout items\nparam softening = 1e15\nstore C, 0\n"
    row = row_of(ringsim, task(ringsim, "problem nbody\nlayout items\n"), soft)
    assert "changes a parameter" in row["error"]


def test_what_an_assignment_allows_and_forbids(ringsim):
    cannon = (LESSONS / "5-cannon/solution.ring").read_text()
    exercise = {"kernel": "start.ring", "machine": "ring-4", "options": {"block": 1, "size": 2}}
    either = task(ringsim, "", exercise=exercise, problem="matmul",
                  layouts=["skew", "grid isqrt(p), isqrt(p)"])
    assert row_of(ringsim, either, cannon)["passed"]
    assert "'1x4 grid'" in row_of(ringsim, either, "problem matmul\nlayout grid 1, p\n")["error"]

    library = ringsim("show systolic").stdout
    assert row_of(ringsim, task(ringsim), library)["passed"]
    assert "including 'lib/" in row_of(ringsim, task(ringsim, includes=[]), library)["error"]
    assert "allow 'madd'" in row_of(ringsim, task(ringsim, forbid=["madd"]), SYSTOLIC)["error"]
    assert "allow 'madd', which 'add' stands for" in row_of(
        ringsim, task(ringsim, forbid=["madd"]), "problem matmul\nlayout skew\nreg r\nadd r, r, r"
    )["error"]


def test_a_whole_algorithm_of_the_library_is_allowed_only_by_name(ringsim):
    whole = (ROOT / "tests/released/2/wide/matmul/hyper-systolic.ring").read_text()
    assert "including 'lib/hyper-steps.ring'" in row_of(ringsim, task(ringsim), whole)["error"]
    assert row_of(ringsim, task(ringsim, start=whole), whole)["passed"]


def test_needless_shifts_do_not_count_as_hidden_ones(ringsim):
    start = (LESSONS / "10-hiding/solution.ring").read_text()
    wasteful = start.replace("store Y", "start shift X by 1\nwait\nstore Y")
    assert "number of shifts is 8, and may be at most 7" in reasons(row_of(ringsim, "10", wasteful))


def test_a_lecturers_own_problem_library_machine_and_points(ringsim):
    ringsim.write("task/next.problem",
                  "size n = p\ninput x[n]\noutput y[n]\ny[i] = x[(i + 1) % n]\n"
                  "layout one\n  X[1] holds x[node]\n  Y[1] holds y[node]\nend\n")
    ringsim.write("task/given.ring", "macro fetch a, b, n\n  shift a by n into b\nend\n")
    ringsim.write("task/slow.json",
                  '{"nodes": 7, "interconnect": {"topology": "ring", "startup": 99}}')
    start = 'problem next\nlayout one\ninclude "given.ring"\n'
    exercise = {"kernel": "start.ring", "machine": "ring-4"}
    assignment = task(ringsim, start, exercise=exercise, goals=[
        {"text": "Right", "points": 2.5, "expect": PROVEN},
        {"text": "Quick", "machine": "slow.json", "expect": {"report.cycles": {"atMost": 50}}}])
    row = row_of(ringsim, assignment, start + "fetch X, Y, 1\n")
    assert (row["score"], row["max_score"], row["error"]) == (2.5, 3.5, None)
    assert re.search(r"cycles is 1\d\d, and may be at most 50", reasons(row))
    assert "y[0] lacks x[1]" in reasons(row_of(ringsim, assignment, start + "fetch X, Y, 2\n"))


@pytest.mark.parametrize("old, new, reason", [
    ('"4": 1', '"3": 1', ""),
    ('"4": 1', '"4": 1, "8": 1', "at most 3 entries"),
    ('"-1": 1', '"-2": 1', "costs.-1"),
    ('"4": 1', '"4": 0.1', "each entry should be at least 1"),
    ('"registers": 128', '"registers": 128, "overlap": false', "changes 'node.overlap'"),
    ('"topology"', '"cycles_per_word": 1, "topology"', "changes 'interconnect.cycles_per_word'"),
    ('"nodes": 16', '"nodes": 1024', "changes 'nodes'"),
    ("}\n}", "}", "mine.json:"),
])
def test_a_machine_as_the_answer(ringsim, old, new, reason):
    text = (LESSONS / "6-ceilings/solution.json").read_text().replace(old, new)
    row = row_of(ringsim, "6", text, "mine.json")
    assert row["passed"] == (reason == "") and reason in reasons(row)


@pytest.mark.parametrize("key, bounds, reason", [
    ("efficiency.of_peak", {"atLeast": 0.55}, r"is \d\.\d+ % of peak, and should be at least 55 %"),
    ("padding", {"equals": 1}, "padding is 0 %, and should be 100 %"),
    ("phases.0.shifts", {"atMost": 0}, "phases.0.shifts is 3, and may be at most 0"),
    ("phases.9.shifts", {"atMost": 1}, "the report has no 'phases.9.shifts'"),
])
def test_a_reason_gives_the_reports_value_and_shares_in_per_cent(ringsim, key, bounds, reason):
    assignment = task(ringsim, goals=[{"text": "", "expect": {f"report.{key}": bounds}}])
    assert re.search(reason, reasons(row_of(ringsim, assignment, SYSTOLIC)))


def test_bad_submissions_get_their_rows_and_the_rest_go_on(ringsim):
    head = "problem matmul\nlayout skew\nreg x\n"
    bad = {
        "": "the file is empty",
        "\0\xff\x1b[2J": "error",
        "madd\n": "1:1: error",
        "#" * 2**21: "limit of 1 MiB",
        head + "for i in 0..1000000000000\n  add x, x, x\nend\n": "makes 1000000000000 turns",
        head + "for i in 0..10000000\n  add x, x, x\nend\n": "10000000 cycles, in this loop",
        head + "for i in 0..90000000\n  assert i * i % 7 < 9\nend\n": "without reaching",
        head + "load x, C[0]\n": "error",
    }
    files = [ringsim.write(f"{i}.ring", text) for i, text in enumerate(bad)]
    *missed, last = rows(ringsim, task(ringsim), *files, ringsim.write("good.ring", SYSTOLIC))
    assert last["passed"]
    for row, reason in zip(missed, bad.values(), strict=True):
        assert not row["passed"] and reason in row["error"]
    assert "\x1b" not in ringsim(f"{GRADE} task", *files[:3]).stdout

    gone, good = rows(ringsim, "task", "gone.ring", "good.ring", status=2)
    assert "gone.ring" in gone["error"] and good["passed"]

    line = f"grade --max-cycles {10**18} --seconds 1 task"
    endless, empty = ringsim.json(line, files[4], files[0])["submissions"]
    assert "more than 1 s" in endless["error"] and empty["error"] == "the file is empty"


def test_the_formats_agree(ringsim):
    files = [ringsim.write("=a,b.ring", (LESSONS / "4-hyper-systolic/start.ring").read_text()),
             ringsim.write("slow.ring", SYSTOLIC)]
    marks = rows(ringsim, "4", *files)
    assert [[goal["passed"] for goal in row["goals"]] for row in marks] == [
        [False] * 3, [True, False, False]]
    table = list(csv.DictReader(io.StringIO(ringsim(f"{GRADE} 4 --format csv", *files).stdout)))
    assert not table[0]["file"].startswith("=")
    assert [row["reason_2"] for row in table] == [row["goals"][1]["reason"] for row in marks]
    assert re.search(r"^slow.ring +1/3  missed goal 2: the number of shifts is 15, .*; goal 3",
                     ringsim(f"{GRADE} 4", *files).stdout, re.M)
    results = json.loads(ringsim(f"{GRADE} 4 slow.ring --format gradescope").stdout)
    assert results["score"] == 1
    tests = results["tests"]
    assert [(test["name"], test["status"] == "passed", test["output"]) for test in tests] == [
        (goal["text"], goal["passed"], goal["reason"] or "") for goal in marks[1]["goals"]]


@pytest.mark.parametrize("keys, message", [
    ({"format": 2}, "reads format 1"),
    ({"goal": []}, "did you mean 'goals'"),
    ({"goals": []}, "goals: expected from 1 to 100 goals"),
    ({"goals": [{}]}, "goals[0]: key 'text' is missing"),
    ({"goals": [{"text": "", "expect": {"cycles": {"atMost": 1}}}]}, "expected report.KEY"),
    ({"goals": [{"text": "", "expect": {"report.cycles": {"atmost": 1}}}]}, "mean 'atMost'"),
    ({"goals": [{"text": "", "expect": {"report.cycles": {"atMost": "1"}}}]}, "expected a number"),
    ({"goals": [{"text": "", "options": {"nodes": 0}}]}, "goals[0].options.nodes: --nodes 0"),
    ({"goals": [{"text": "", "options": {"out": "x"}}]}, "unknown option 'out'"),
    ({"goals": [{"text": "", "options": {"size": "2x2"}}]}, "goals[0] cannot be run"),
    ({"goals": [{"text": "", "points": -1}]}, "goals[0].points: expected"),
    ({"exercise": {"kernel": "../task/start.ring"}}, "the folder has no file"),
    ({"exercise": {"kernel": "systolic"}}, "needs a file to start from"),
    ({"example": {"kernel": "solution.ring"}}, "never handed out"),
    ({"includes": ["lib/block.ring"]}, "did you mean 'lib/blocks.ring'"),
    ({"forbid": ["mni"]}, "did you mean 'min'"),
    ({"layouts": ["skew"]}, "together"),
    ({"trials": 0}, "trials: expected"),
    ({"goals": [{"text": "", "hidden": "yes"}]}, "goals[0].hidden: expected true or false"),
    ({"machine_changes": 0}, "a whole number from 1 up"),
    ({"machine_keys": ["node.register"]}, "did you mean 'registers'"),
    *(({"goals": [{"text": "", "expect": {path: bounds}}]}, message) for path, bounds, message in [
        ("report.cyles", {"atMost": 1}, "report has no 'cyles'; did you mean 'cycles'"),
        ("report.shifts.word", {"atMost": 1}, "did you mean 'words'"),
        ("report.phases.0.shift", {"atMost": 1}, "did you mean 'shifts'"),
        ("report.phases.-1", {"atMost": 1}, "has no '-1'"),
        ("report.cycles.x", {"atMost": 1}, "has no 'x'"),
        ("report.tuned", {"entriesAtMost": 1}, "has no 'tuned'"),
        ("report.shifts.count", {"equals": "3"}, "leave out the quotes"),
        ("report.shifts", {"atMost": 3}, "the value is an object"),
        ("report.cycles", {"entriesAtMost": 3}, "the value is a number"),
        ("report.check.passed", {"equals": 1}, "true or false"),
        ("report.cycles", {"atLeast": 9, "atMost": 8}, "no value lies within"),
        ("report.efficiency.of_peak", {"atLeast": 55}, "a share is a fraction"),
        ("proof.verdict", {"equals": "Proven"}, "did you mean 'proven'"),
        ("proof.verdict", {"equals": True}, "the value is a text"),
        ("registers.x", {"equals": [1, 2]}, "each of the 4 nodes"),
        ("registers.x", {"atMost": 2}, "the value is a list"),
    ]),
])
def test_a_bad_assignment_is_refused_with_its_place(ringsim, keys, message):
    error = ringsim.error("grade", task(ringsim, **keys), ringsim.write("mine.ring", SYSTOLIC))
    assert "task/lesson.json" in error and message in error


def test_a_parameter_that_nothing_reads_is_an_error(ringsim):
    assignment = task(ringsim, goals=[{"text": "It is right", "parameters": {"m": 13}}])
    assert "no parameter 'm'" in row_of(ringsim, assignment, SYSTOLIC)["error"]


def test_bad_usage(ringsim):
    assert "needs an ASSIGNMENT and a FILE" in ringsim.error("grade 3")
    assert "did you mean '2-skew'" in ringsim.error("grade 2-skwe mine.ring")
    assert "gradescope" in ringsim.error("grade 2 mine.ring --format xml")
    ringsim.write("task/lesson.json", '{\n"goals": [,]}')
    assert ringsim.json("grade task mine.ring", status=2)["where"][0]["line"] == 2
