"""Looking inside a run: --show-steps, --profile, --timeline and --budget."""

import pytest
from planted import SMALL, planted

# docs/timing.md counts this one by hand.
BY_HAND = """\
array x[4]
reg a[4], b[4]
set a, 3
store x, a
shift x by 2
load b, x
madd a, b, b, a
mul b[0], a[3], a[3]
store x[0], b[0]
"""


def cells(step):
    return {row["name"]: row["nodes"] for row in step["rows"]}


@pytest.mark.parametrize("block", [1, 3])
def test_steps_follow_the_systolic_product(ringsim, block):
    steps = ringsim.json(f"run systolic --machine ring-4 --block {block} --show-steps")["steps"]
    assert [step["at"] for step in steps] == ["start", "shift", "shift", "shift", "end"]
    for j, step in enumerate(steps[1:4], 1):
        for slot in range(4):
            rows = cells(step)
            assert rows[f"A[{slot}]"] == [f"A[{(slot + i) % 4},{i % 4}]" for i in range(j, j + 4)]
            assert rows[f"C[{slot}]"] == [f"C[{(slot + i) % 4},{i}] {j}/4" for i in range(4)]
    assert cells(steps[-1])["C[1]"][1] == "C[2,1] 4/4"


def test_steps_show_masks_padding_and_mistakes(ringsim):
    steps = ringsim.json(f"run cannon {SMALL} --show-steps")["steps"]
    assert steps[1]["active"] == [False, False, True, True]
    assert "masked  masked  active  active" in ringsim(f"run cannon {SMALL} --show-steps").stdout
    padded = ringsim.json(f"run systolic {SMALL} --size 3 --show-steps")["steps"]
    assert cells(padded[0])["A[1]"] == ["A[1,0]", "A[2,1]", "0", "0"]
    kernel = planted(ringsim, "by 1", "by -1")
    assert "1/4!" in ringsim(f"run {kernel} {SMALL} --show-steps", status=1).stdout


def test_steps_work_for_every_kernel_and_fit_the_width(ringsim):
    kernels = [kernel["name"] for kernel in ringsim.json("list")["kernels"]]
    for kernel in kernels:
        line = f"run {kernel} --machine ring-16 --block 1"
        line += " --size 4 --param steps=1" if kernel.startswith("cg/") else ""
        text = ringsim(line, "--show-steps").stdout
        shifts = ringsim.json(line)["shifts"]["count"]
        assert text.count("After shift") == shifts
        assert max(map(len, text.splitlines())) <= 100
    kernel = ringsim.write("none.ring", "array x\nreg r\nnode r\nstore x, r\nshift x by 1\n")
    steps = ringsim.json(f"run {kernel} --machine ring-4 --show-steps")["steps"]
    assert cells(steps[1]) == {"x": ["1", "2", "3", "0"]}


def test_steps_are_shown_up_to_a_fault(ringsim):
    kernel = planted(ringsim, "    shift A by 1\n", "    shift A by 1\n    load a, A[j + 2]\n")
    done = ringsim(f"run {kernel} {SMALL} --show-steps", status=3)
    assert "After shift 2" in done.stdout and "mine.ring:10" in done.stderr
    kernel = planted(ringsim, "store C, 0", "shift A by 4 - 1")
    done = ringsim(f"run {kernel} {SMALL} --show-steps", status=3)
    assert "After shift 1" in done.stdout and "never written" in done.stderr


def test_the_profile_of_a_program_counted_by_hand(ringsim):
    kernel = ringsim.write("hand.ring", BY_HAND)
    profile = ringsim.json(f"run {kernel} --machine ring-4 --profile")["profile"]
    assert [(line["line"], line["cycles"]) for line in profile] == [
        (3, 7), (4, 5), (5, 70), (6, 11), (7, 4), (8, 4), (9, 2)]
    stalls = [{cause: n for cause, n in line["stalls"].items() if n} for line in profile]
    assert stalls == [
        {}, {}, {"port": 10}, {"network": 69}, {"operand": 7}, {"pipeline": 3, "operand": 3}, {}]


def test_the_profile_charges_library_macros_to_the_calling_line(ringsim):
    report = ringsim.json("run systolic --machine ring-4 --profile --timing-only")
    own = [line for line in report["profile"] if line["in_kernel"]]
    library = [line for line in report["profile"] if line["file"].endswith("routines.ring")]
    assert sum(line["cycles"] for line in own) == report["cycles"]
    assert sum(line["instructions"] for line in own) == report["instructions"]
    shift, multiply = own
    assert shift["cycles"] == report["shifts"]["cycles"]
    assert multiply["cycles"] == sum(line["cycles"] for line in library)
    text = ringsim("run systolic --machine ring-4 --profile").stdout
    assert f"{multiply['cycles']:,}" in text and "builtin:lib/blocks.ring" in text
    assert max(map(len, text.splitlines())) <= 100


def test_each_stall_has_its_own_mark(ringsim):
    kernel = ringsim.write("marks.ring", """\
array x[2]
reg a[2], b
set a, 3
set b, 1
store x, a
shift x by 1
load a, x
set a[1], 0
add b, a[1], 1
shift x by 0
""")
    text = ringsim(f"run {kernel} --machine ring-4 --timeline :").stdout
    rows = [line.split() for line in text.splitlines()]
    assert [row[-1] for row in rows if row and row[0].isdigit()] == [
        "##...", "p#...", "=======", "mmmmmm" + ">" * 19, "n" * 18 + "=======", "www#...",
        "ooo#...", "-"]


@pytest.mark.parametrize("options", ["", "--set node.overlap=false"])
def test_the_timeline_has_the_causes_of_the_report(ringsim, options):
    run = f"run cannon --machine ring-4 --block 3 --size 6 {options}"
    report = ringsim.json(f"{run} --timeline 0:9999")
    causes = report["timeline"]["causes"]
    assert [causes.count(mark) for mark in ">#=.-"] == list(report["cycle_breakdown"].values())
    assert len(causes) == report["cycles"]
    assert ringsim.json(f"{run} --timeline 301:420")["timeline"]["causes"] == causes[301:420]


@pytest.mark.parametrize("options, words", [
    ("--timeline 5", "FROM:TO"),
    ("--timeline 9:9", "less than"),
    ("--timeline=-1:9", "FROM:TO"),
    ("--timeline 99999999:", "the run has only"),
    ("--timeline 0:", "at most 10000"),
    ("--profile --format csv", "--format text or json"),
    ("--budget shifts", "NAME=N"),
    ("--budget time=1", "shifts, words, cycles or memory"),
    ("--budget words=1.5", "whole number"),
    ("--budget words=-1", "whole number"),
    ("--budget words=1 --budget words=2", "twice"),
])
def test_bad_options_are_refused(ringsim, options, words):
    assert words in ringsim.error(f"run systolic --machine ring-16 {options}")


def test_steps_of_a_large_run_are_refused(ringsim):
    assert "ring-16" in ringsim.error("run systolic --show-steps", status=3)
    assert "ring-4" in ringsim.error("run systolic --block 1 --show-steps", status=3)


def test_looking_inside_changes_nothing_else(ringsim):
    report = ringsim.json(f"run cannon {SMALL} --show-steps --prove --profile --timeline 0:9")
    for key in ["steps", "proof", "profile", "timeline"]:
        del report[key]
    assert report == ringsim.json(f"run cannon {SMALL}")


def test_each_budget_is_met_at_its_limit_and_missed_below(ringsim):
    report = ringsim.json(f"run hyper-systolic {SMALL}")
    used = {"shifts": report["shifts"]["count"], "words": report["shifts"]["words"],
            "cycles": report["cycles"], "memory": report["memory_words"]}
    every = " ".join(f"--budget {name}={n}" for name, n in used.items())
    assert ringsim.json(f"run hyper-systolic {SMALL} {every}")["budget"]["passed"]
    for name, n in used.items():
        missed = ringsim.json(f"run hyper-systolic {SMALL} --budget {name}={n - 1}", status=1)
        assert missed["budget"] == {
            "passed": False, name: {"limit": n - 1, "used": n, "passed": False}}


def test_compare_holds_each_kernel_to_the_budget(ringsim):
    line = "compare systolic hyper-systolic --machine ring-16 --param K=4 --budget shifts=14"
    runs = ringsim.json(line, status=1)["runs"]
    assert [run["budget"]["passed"] for run in runs] == [False, True]
    done = ringsim(line, status=1)
    assert "MISSED: shifts 15 > 14" in done.stdout and "matmul/systolic misses" in done.stderr
    rows = ringsim(f"{line} --format csv", status=1).stdout.splitlines()
    place = rows[0].split(",").index("budget_passed")
    assert [row.split(",")[place] for row in rows[1:]] == ["false", "true"]


def test_arithmetic_behind_a_shift_is_shown_as_hidden(ringsim):
    kernel = ringsim.write("k.ring", "array X[500]\nreg r[100]\nstore X, 0\nshift X by 1\n"
                                     "for i in 0..8\nmadd r, r, r, r\nend\n")
    report = ringsim.json("run --machine ring-4", kernel)
    assert (report["cycle_breakdown"]["arithmetic"], report["hidden_arithmetic"]) == (0, 800)
    text = ringsim("run --machine ring-4", kernel).stdout
    assert "hiding arithmetic 800" in " ".join(text.split())
