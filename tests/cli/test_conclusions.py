"""What `compare` and `sweep` conclude: who wins, why, and where the lead changes."""

import csv
import io
import re

import pytest

HEAD = "format 2\narray X[1000]\nreg r[8]\n"
MACHINE = "--machine ring-16 --timing-only"


def prose(done):
    return " ".join(done.stdout.split())


def compared(ringsim, best, rival, options=""):
    """The closing words on two kernels, and their reports."""
    ringsim.write("best.ring", HEAD + best)
    ringsim.write("rival.ring", HEAD + rival)
    line = f"compare rival.ring best.ring {MACHINE} {options}"
    text = prose(ringsim(line))
    return text[text.index("best.ring is fastest."):], ringsim.json(line)["runs"]


def repeated(times, body):
    return f"for i in 0..{times}\n{body}\nend\n"


@pytest.mark.parametrize("best, rival, options, reason", [
    ("shift X by 1", repeated(3, "shift X by 1"), "", "(it moves 3.0 times as much data)"),
    ("shift X by 1", "shift X by 4", "", "(it moves its data 4.0 times as far)"),
    (repeated(2, "shift X by 1"), "shift X by 6", "",
     "(it moves 50 % less data, but 6.0 times as far)"),
    ("shift X by 1", repeated(500, "shift X[i] by 1"), "--set interconnect.startup=100",
     "(it starts 500 messages against 1)"),
    ("start shift X by 1\n" + repeated(500, "add r, 1, 1") + "wait",
     "shift X by 1\n" + repeated(500, "add r, 1, 1"),
     "--set interconnect.overlap=true --set node.overlap=false",
     "(it hides less behind other work)"),
])
def test_the_reason_for_slower_shifts(ringsim, best, rival, options, reason):
    text, _ = compared(ringsim, best, rival, options)
    assert f"cycles on shifts {reason}" in text


def test_the_cycles_that_are_named_are_the_differences_of_the_reports(ringsim):
    text, (rival, best) = compared(ringsim, "shift X by 1", repeated(5000, "store X[0], 0"))
    lost = rival["cycle_breakdown"]["memory"] - best["cycle_breakdown"]["memory"]
    assert (f"rival.ring takes {rival['cycles'] / best['cycles']:.1f} times as long: it loses "
            f"{lost:,} cycles on loads and stores, and wins back "
            f"{best['shifts']['cycles']:,} on shifts.") in text


def test_a_phase_is_blamed_only_for_arithmetic_that_is_its_own(ringsim):
    work = repeated(100, "add r, 1, 1")
    text, _ = compared(ringsim, work, work + "phase tidy\n" + work)
    assert "800 cycles on arithmetic (the extra work of its phase 'tidy')" in text
    text, _ = compared(ringsim, work, work + work + "phase tidy\n" + work)
    assert "1,600 cycles on arithmetic." in text


def test_kernels_that_are_level_are_not_set_apart(ringsim):
    ringsim.write("copy.ring", ringsim("show systolic").stdout)
    text = prose(ringsim(f"compare systolic copy.ring {MACHINE}"))
    assert "systolic and copy.ring are fastest, with the same cycles." in text
    text = prose(ringsim(f"compare {MACHINE}"))
    assert "systolic and hyper-systolic are fastest" in text and "cannon takes 44 % longer" in text


@pytest.mark.parametrize("line", ["compare", "sweep --full --nodes 4,8"])
def test_a_wrong_kernel_wins_nothing(ringsim, line):
    ringsim.write("lazy.ring", "problem matmul\nlayout skew\nstore C, 0\n")
    done = ringsim(f"{line} lazy.ring systolic cannon --machine ape100-q1", status=1)
    assert "cannon is fastest" in done.stdout
    assert not any("lazy" in row and "fastest" in row for row in done.stdout.splitlines())


@pytest.mark.parametrize("command", ["compare", "sweep"])
def test_different_problems_are_not_ranked(ringsim, command):
    assert "fastest" not in ringsim(f"{command} scan/ring sort/bitonic --machine ring-4").stdout


@pytest.mark.parametrize("command", ["compare", "sweep --nodes 2,4"])
def test_tuning_is_mentioned_once_unless_it_was_done(ringsim, command):
    line = f"{command} --machine ring-4"
    assert prose(ringsim(line)).count("the paper's settings") == 1
    assert "may change the order" not in prose(ringsim(line, "--tune"))
    assert "the default settings" in prose(ringsim(line, "scan"))


def test_matrices_lead_and_words_stand_in_where_no_whole_one_moves(ringsim):
    for command in "compare", "sweep":
        text = ringsim(f"{command} {MACHINE}").stdout
        assert re.search(r"^systolic +15\.0 +1\.00 +15 ", text, re.M)
    assert "15.0 matrices the size of A" in ringsim(f"run systolic {MACHINE}").stdout
    for command in "run", "compare", "sweep":
        text = ringsim(f"{command} stencil/tiles {MACHINE}").stdout
        assert "words" in text and not re.search("matrices|share|block|mapping", text)


def test_messages_are_shown_where_start_ups_matter(ringsim):
    assert "messages" not in ringsim(f"compare {MACHINE}").stdout
    assert "messages" in ringsim(f"compare {MACHINE} --set interconnect.startup=1000").stdout


def test_steps_and_start_ups_follow_the_distance(ringsim):
    ringsim.write("far.ring", "problem matmul\nlayout skew\nshift A by 3\nshift A by -1\n")
    line = f"run far.ring {MACHINE}"
    shifts = ringsim.json(line)["shifts"]
    assert (shifts["matrices"], shifts["matrix_steps"], shifts["startup_cycles"]) == (2, 4, 4 * 3)
    [row] = csv.DictReader(io.StringIO(ringsim(line, "--format", "csv").stdout))
    assert (row["matrix_steps"], row["startup_cycles"]) == ("4", "12")


def test_a_kernels_note_is_in_every_form_and_never_repeated(ringsim):
    for name in "one.ring", "two.ring":
        ringsim.write(name, HEAD + 'note "mind the ", p, " gaps"\nshift X by 1\n')
    assert ringsim.json(f"run one.ring {MACHINE}")["notes"] == ["mind the 16 gaps"]
    for line in ("run one.ring", "run one.ring --format csv", "compare one.ring two.ring",
                 "sweep one.ring two.ring --nodes 16:24"):
        done = ringsim(f"{line} {MACHINE}")
        assert (done.stdout + done.stderr).count("mind the") == 1, line


def race(ringsim):
    """rising.ring is faster up to n = 9, level at 10, and slower from there."""
    ringsim.write("rising.ring", HEAD + "param n = 1\n" + repeated("n", "shift X by 1"))
    ringsim.write("flat.ring", HEAD + repeated(10, "shift X by 1"))
    return f"sweep rising.ring flat.ring {MACHINE}"


@pytest.mark.parametrize("values, between", [
    ("2:32:x2", "n=8 and n=16"), ("32,2,16,8", "n=8 and n=16"), ("9:12", "n=10 and n=11"),
])
def test_a_sweep_names_the_neighbours_between_which_the_lead_changes(ringsim, values, between):
    done = ringsim(race(ringsim), f"--param=n={values}")
    assert f"Between {between}, the lead passes from rising.ring to flat.ring." in prose(done)
    assert done.stdout.count("the lead passes") == 1
    for n, kernel, rest in re.findall(r"^ *(\d+)  (\w+)\.ring(.*)", done.stdout, re.M):
        assert ("fastest" in rest) == (int(n) == 10 or (int(n) < 10) == (kernel == "rising"))


def test_the_lead_is_followed_along_whichever_axis_changes_it(ringsim):
    text = prose(ringsim(f"{race(ringsim)} --nodes 2:4 --param n=5,20"))
    assert "Between n=5 and n=20 (3 nodes), the lead passes" in text
    assert "flat.ring is fastest throughout" in ringsim(race(ringsim), "--param=n=20,30").stdout


def test_a_lead_that_is_lost_by_a_refusal_says_so(ringsim):
    ringsim.write("picky.ring", HEAD + 'require p < 5, "wants few nodes"\nshift X by 1\n')
    text = prose(ringsim(f"{race(ringsim)} picky.ring --param n=5 --nodes 4,5"))
    assert "to rising.ring; picky.ring has no result to rank with 5 nodes" in text
    text = prose(ringsim("sweep sort --machine cluster-16 --nodes 2:9"))
    assert "sort/bitonic is fastest wherever more than one" in text and "lead" not in text


def test_a_shard_marks_no_winner(ringsim):
    assert "fastest" not in ringsim(f"{race(ringsim)} --param n=2:32:x2 --shard 1/2").stdout


@pytest.mark.parametrize("options, points", [("--nodes 6 --size 6:96:6", 16), ("--nodes 2:16", 11)])
def test_a_refusal_is_said_once(ringsim, options, points):
    text = prose(ringsim(f"sweep sort --machine cluster-16 {options}"))
    assert text.count("power of two") == 1
    assert f"cannot run at {points} points with sort/bitonic" in text


@pytest.mark.parametrize("problem, size, share", [
    ("stencil", 32, 32), ("stencil", 33, 33 * 33 / 32), ("allreduce", 33, 33),
])
def test_the_unit_of_matrices_moved_has_no_frame_and_is_one_for_all(ringsim, problem, size, share):
    runs = ringsim.json(f"sweep {problem} --machine ape100-q4 --size {size}")["runs"]
    units = [run["shifts"]["words"] / run["shifts"]["matrices"] for run in runs]
    assert units == pytest.approx([share, share])


def test_an_order_that_overheads_decide_is_called_unsettled(ringsim):
    plain = "--machine ring-4 --size 96 --timing-only"
    wide = f"{plain} --set node.madd_cycles=0.125 --set node.memory_cycles_per_word=0.125"
    wide += " --set interconnect.cycles_per_word=0.5"
    text = prose(ringsim(f"compare {wide}"))
    winner, share = re.search(r"not settled: even (\S+) spends (\d+) %", text).groups()
    assert "8 multiply-adds a cycle" in text and "ceiling: the % of peak" in text
    run = ringsim.json(f"run {winner} {wide}")
    rest = run["flops"] / 2 / 4 * 0.125 + run["cycle_breakdown"]["shift"]
    lost = int(share) / 100 * run["cycles"]
    assert run["cycle_breakdown"]["latency"] < lost < run["cycles"] - rest
    assert f"spends {share} %" in prose(ringsim(f"run {winner} {wide}"))
    for options in plain, f"{wide} --tune":
        assert "not settled" not in prose(ringsim(f"compare {options}"))


def test_a_lone_kernels_fastest_parameter_is_marked_under_each_setting(ringsim):
    line = "sweep hyper-systolic --machine cluster-16 --nodes 9,16 --param K=2:5"
    runs = ringsim.json(line)["runs"]
    best = [min(part, key=lambda run: run["cycles"]) for part in (runs[:4], runs[4:])]
    done = ringsim(line)
    marked = [row for row in done.stdout.splitlines() if row.endswith("fastest")]
    assert len(marked) == 2 and all(f"{run['cycles']:,}" in row for run, row in zip(best, marked))
    assert "from K={} to K={}".format(*(run["parameters"]["K"] for run in best)) in prose(done)
    # These runs do different work.
    assert "fastest" not in ringsim("sweep cg --machine ring-4 --size 4 --param steps=1,2").stdout


@pytest.mark.parametrize("command, checked", [("compare", ""), ("sweep", "--full")])
def test_a_users_kernel_that_wins_unchecked_is_said_to_be_so(ringsim, command, checked):
    caveat = "But nothing has checked the result of mine.ring"
    line = f"{command} mine.ring systolic --machine ring-4 --block 1"
    ringsim.write("mine.ring", "problem matmul\nlayout skew\nstore C[0], 0\n")
    assert f"mine.ring is fastest. {caveat}" in prose(ringsim(line, "--timing-only"))
    assert caveat not in prose(ringsim(f"{line} {checked}", status=1))
    ringsim.write("mine.ring", "problem matmul\nlayout skew\n" + repeated(99, "shift A by 1"))
    assert caveat not in prose(ringsim(line, "--timing-only"))


def test_the_words_are_held_against_the_bound_that_is_printed(ringsim):
    line = "compare systolic cannon --machine ring-4 --block 1"
    shifts = ringsim.json(line)["runs"][0]["shifts"]
    assert (shifts["words"], round(shifts["lower_bound"])) == (12, 7)
    assert "lower bound of 8: systolic 1.50x" in prose(ringsim(line))


def test_speed_never_passes_the_peak_and_needs_a_flop_count(ringsim):
    idle = ringsim.write("idle.ring", "problem matmul\nlayout skew\nstore C[0], 0\n")
    assert ringsim.json("run --timing-only", idle)["gflops"] == 0
    plain = ringsim.write("plain.ring", "reg r\nset r, 1\n")
    for command in "compare", "sweep":
        assert "% of" not in ringsim(command, plain).stdout
        text = ringsim(f"{command} {plain} systolic --machine ring-4").stdout
        row = next(x for x in text.splitlines() if x.startswith(plain))
        assert " - " in row + " " and " 0.0 " not in row + " "


def test_a_kernel_that_cannot_run_is_a_row(ringsim):
    broken = ringsim.write("broken.ring", "problem matmul\nlayout skew\nshoft A\n")
    faulty = ringsim.write("faulty.ring", "problem matmul\nlayout skew\nreg r\nload r, C[0]\n")
    line = f"compare --machine ring-4 --block 1 {broken} systolic"
    assert "cannot run: broken.ring:3:1" in ringsim(line, status=2).stdout
    runs = ringsim.json(line, faulty, status=3)["runs"]
    assert [run.get("kind") for run in runs] == ["input", None, "fault"]
    assert runs[1]["check"]["passed"] and runs[0]["where"][0]["line"] == 3
    rows = ringsim(line, "--format", "csv", status=2).stdout.splitlines()
    assert ",error,verdict," in rows[0] and "shoft" in rows[1]
    assert ",,passed," in rows[2]
