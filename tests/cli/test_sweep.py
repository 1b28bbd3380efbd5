"""Lists and ranges, the order and formats of the rows, points that cannot run, and shards."""

import csv
import io
import itertools
import json
import os
import pty
import select
import signal
import subprocess

import pytest

ECHO = "param n = 0\nparam x = 0.5\nparam list[] = []\nreg r\nmove r, 1\n"
# The timing model cannot skip a loop whose condition depends on the counter.
SLOW = "param n = 1\nreg r\nfor i in 0..pow(10, n)\nif i % 2 == 0\nmove r, 1\nend\nend\n"
MIXED = "sweep --machine ring-4,hypercube-64 --nodes 3,4 --type real,complex --param K=2,4"


def table(ringsim, line, *more, status=0):
    text = ringsim(line, *more, "--format", "csv", status=status).stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    assert all(None not in row and None not in row.values() for row in rows)
    return rows


def parameter_values(ringsim, setting):
    runs = ringsim.json("sweep", ringsim.write("echo.ring", ECHO), "--param", setting)["runs"]
    return [run["parameters"][setting.split("=")[0]] for run in runs]


@pytest.mark.parametrize("setting, values", [
    ("n=9,25,49", [9, 25, 49]),
    ("n=2:5", [2, 3, 4, 5]),
    ("n=-4:4:4", [-4, 0, 4]),
    ("n=1:10:4", [1, 5, 9]),
    ("n=4:4096:x2", [2**i for i in range(2, 13)]),
    ("n=3:100:x3", [3, 9, 27, 81]),
    ("n=96:768:x1.5", [96, 144, 216, 324, 486, 729]),
    ("n=1:4:x1.2", [1, 2, 3, 4]),
    ("n=96:384:x1.4142", [96, 136, 192, 272, 384]),
    ("n=1e3:1M:x10", [10**3, 10**4, 10**5, 10**6]),
    ("n=1.5k:2.5k:5e2", [1500, 2000, 2500]),
    ("n=4:16:*2", [4, 8, 16]),
    ("n=7, 1:2 ,-1", [7, 1, 2, -1]),
    ("n=9223372036854775806:9223372036854775807", [2**63 - 2, 2**63 - 1]),
    ("x=0.25,1e-3,-2.5", [0.25, 0.001, -2.5]),
    ("list=4,4,4", [[4, 4, 4]]),
    ("list=[4,4,4],[8, -1],[]", [[4, 4, 4], [8, -1], []]),
])
def test_lists_and_ranges(ringsim, setting, values):
    assert parameter_values(ringsim, setting) == values


@pytest.mark.parametrize("setting, shapes", [
    ("4,2", [[4, 2]]),
    ("4x2,2x2x2", [[4, 2], [2, 2, 2]]),
    ("[4,2],[8]", [[4, 2], [8]]),
])
def test_values_of_set_that_are_lists(ringsim, setting, shapes):
    runs = ringsim.json(f"sweep systolic --set interconnect.dims={setting}")["runs"]
    assert [run["machine"]["interconnect"]["dims"] for run in runs] == shapes


def test_commas_in_tables_names_and_files(ringsim):
    ringsim.write("a,b.json", ringsim("show chordal-32").stdout)
    runs = ringsim.json(
        "sweep systolic --machine a,b.json --machine chordal-32 --set name=x,y",
        "--set", 'interconnect.costs={"1":1,"-1":2},{"1":3}',
    )["runs"]
    assert [run["machine"]["name"] for run in runs] == ["x,y"] * 4
    assert [run["machine"]["interconnect"]["costs"]["1"] for run in runs] == [1, 3, 1, 3]


@pytest.mark.parametrize("options, message", [
    ("--nodes 4..64", "a range is FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR"),
    ("--nodes 4-64", "a range is FROM:TO"),
    ("--nodes 4:64:2x", "a range is FROM:TO"),
    ("--set clock_mhz=0.5:2:0.5", "in whole numbers"),
    ("--nodes 4:4:64", "the step comes last, as in 4:64:4"),
    ("--nodes 8:2:64", "the step comes last, as in 8:64:2"),
    ("--nodes 64:4", "a range goes upwards"),
    ("--nodes 4:64:0", "a range goes upwards"),
    ("--nodes 4:64:x1", "x1.001 or more"),
    ("--nodes 4:64:x0.5", "x1.001 or more"),
    ("--size 1.2345k", "--size 1.2345k: expected"),
    ("--size 1e30", "--size 1e30: expected"),
    ("--size 4m", "--size 4m: expected"),
    ("--nodes 4,,8", "--nodes 4,,8: a value is missing"),
    ("--nodes 4,0", "--nodes 0: expected a whole number"),
    ("--size 8,big", "--size big: expected"),
    ("--type real,int", "--type int: expected real or complex"),
    ("--param a=[1,2", "not closed"),
    ("--param K", "expected NAME=VALUES"),
    ("--param k=1,2", "no parameter 'k'"),
    ("--set node.latency=1,2", "unknown key 'node.latency'"),
    ("--machine ring-4,ring-5", "no built-in machine and no file named 'ring-5'"),
    ("--shard 0/4", "I from 1 to N"),
    ("--shard 5/4", "I from 1 to N"),
    ("--shard 2", "expected I/N"),
    ("--full --timing-only", "opposites"),
])
def test_bad_usage_is_refused_before_any_row(ringsim, options, message):
    assert message in ringsim.error(f"sweep --format csv {options}")


@pytest.mark.parametrize("options", [
    "--machine ring-4 --type complex --size 9x8x7 --restore --seed 4",
    "hyper-systolic --machine ring-16 --param a=4,4,4 --param b=1,1,1",
    "nbody --machine ring-4",
])
def test_one_point_gives_the_bytes_of_compare(ringsim, options):
    line = f"{options} --format json"
    assert ringsim(f"sweep {line}").stdout == ringsim(f"compare {line} --timing-only").stdout
    assert ringsim(f"sweep {line} --full").stdout == ringsim(f"compare {line}").stdout


def test_each_point_is_the_run_with_its_values_in_a_fixed_order(ringsim):
    axes = [
        ("--machine ", ["ring-4", "ape100-q1"]),
        ("--set node.madd_latency=", ["9", "2"]),
        ("--size ", ["30", "5x6x7"]),
        ("--param K=", ["2", "1"]),
    ]
    line = " ".join(option + ",".join(values) for option, values in reversed(axes))
    expected = [
        ringsim.json("run hyper-systolic --timing-only "
                     + " ".join(axis[0] + value for axis, value in zip(axes, point)))
        for point in itertools.product(*(values for _, values in axes))
    ]
    assert ringsim.json(f"sweep hyper-systolic {line}") == {"format": 1, "runs": expected}


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_threads_change_no_byte(ringsim, form):
    line = f"{MIXED} --full --format {form} --threads"
    assert ringsim(line, 1).stdout == ringsim(line, 5).stdout


def test_the_three_formats_agree(ringsim):
    runs = ringsim.json(MIXED)["runs"]
    rows = table(ringsim, MIXED)
    text = ringsim(MIXED).stdout
    lines = iter(text.splitlines()[4:])
    assert len(runs) == len(rows) == 48
    for run, row in zip(runs, rows):
        assert row["kernel"] == run["kernel"]
        if "error" in run:
            assert row["error"].lstrip("'") == run["error"]
            assert " ".join(text.split()).count(run["error"]) == 1
            assert row["cycles"] == "" and row["nodes"] == run["point"]["nodes"]
            assert row["param.K"] == run["point"]["param.K"]
        else:
            assert row["error"] == "" and int(row["cycles"]) == run["cycles"]
            assert f" {run['cycles']:,} " in next(lines)


def test_a_point_that_cannot_run_is_a_row_and_the_rest_go_on(ringsim):
    line = "sweep hyper-systolic --machine hypercube-64 --nodes 3,2,4 --param K=4"
    reasons = [row["error"] for row in table(ringsim, line)]
    assert "power of two" in reasons[0] and "from 1 to 2" in reasons[1] and reasons[2] == ""
    assert "2 of 3 points could not run" in ringsim(line).stderr


def test_a_broken_kernel_spoils_only_its_own_rows(ringsim):
    broken = ringsim.write("broken.ring", "param q = 1\nfor\n")
    rows = table(ringsim, f"sweep {broken} systolic --machine ring-4 --param q=1")
    assert rows[0]["error"].startswith("broken.ring:2:4: error:") and rows[1]["error"] == ""


def test_exit_status(ringsim):
    assert "from 1 to 4" in ringsim("sweep hyper-systolic --nodes 4 --param K=5,6", status=2).stderr
    assert "limit of 1 cycles" in ringsim("sweep --nodes 4 --max-cycles 1", status=3).stderr
    wrong = ringsim.write("wrong.ring", "problem matmul\nlayout skew\nstore C, 0\n")
    rows = table(ringsim, f"sweep {wrong} systolic --nodes 4 --full", status=1)
    assert [row["passed"] for row in rows] == ["false", "true"]


def test_budgets(ringsim):
    line = "sweep systolic --machine hypercube-64 --nodes 2:4 --budget shifts=2"
    assert [row["budget_passed"] for row in table(ringsim, line, status=1)] == ["true", "", "false"]
    assert ringsim(line, status=1).stdout.count("over budget") == 1


def test_every_option_of_compare_is_one_of_sweep(ringsim):
    def options(command):
        return {word for word in ringsim(f"{command} --help").stdout.split() if word[:2] == "--"}

    assert options("compare") <= options("sweep")


def test_csv_has_a_column_for_each_setting_and_keeps_names_as_text(ringsim):
    ringsim.write("=1+1.ring", ECHO)
    ringsim.write("@m.json", '{"nodes": 2, "interconnect": {"topology": "ring"}}')
    rows = table(ringsim, "sweep =1+1.ring --machine @m.json --set clock_mhz=50 --param n=-1,=A1")
    assert [row["param.n"] for row in rows] == ["-1", "'=A1"]
    for row in rows:
        assert (row["kernel"], row["machine"]) == ("'=1+1.ring", "'@m")
        assert (row["machine_source"], row["set.clock_mhz"]) == ("'@m.json", "50")
    assert rows[1]["error"].startswith("'--param n==A1")


@pytest.mark.parametrize("command", ["run", "compare", "sweep"])
def test_sizes_take_exponents_and_suffixes_and_have_columns_of_their_own(ringsim, command):
    [row] = table(ringsim, f"{command} cannon --timing-only --nodes 4 --size 1e2x0.2kx30")
    assert list(row.items())[-3:] == [("size.m", "100"), ("size.k", "200"), ("size.n", "30")]


def test_each_row_fills_the_columns_of_its_own_sizes(ringsim):
    ringsim.write("own.problem", "size rows = 8\ninput x[rows]\noutput y[rows]\ny[i] = x[i]\n")
    ringsim.write("own.ring", "problem own\nlayout missing\n")
    rows = table(ringsim, "sweep own.ring allreduce/ring --machine ring-4 --size 2k")
    assert rows[0]["error"] and rows[0]["size.rows"] == "2000"
    assert (rows[1]["size.rows"], rows[1]["size.m"]) == ("", "2000")


def test_operand_files_are_read_once(ringsim):
    ringsim.write("b.csv", "1,0\n0,1\n")
    done = ringsim("sweep --nodes 1:3 --a /dev/stdin --b b.csv --full", input="1,2\n3,4\n")
    assert done.stdout.count("passed") == 9


@pytest.mark.parametrize("words", ["9,9999999", "9999999,9"])
def test_a_large_operand_is_read_if_it_fits_at_one_point(ringsim, words):
    ringsim.write("A.mtx", "%%MatrixMarket matrix coordinate real general\n1024 1024 0\n")
    line = f"sweep systolic --machine ring-4 --a A.mtx --b A.mtx --set node.memory_words={words}"
    assert [row["error"] == "" for row in table(ringsim, line)] == [
        count != "9" for count in words.split(",")]


@pytest.mark.parametrize("shard, rows, status", [("1/1", 2, 2), ("2/2", 1, 0)])
def test_a_large_operand_that_fits_nowhere_still_gives_its_rows(ringsim, shard, rows, status):
    ringsim.write("A.mtx", "%%MatrixMarket matrix coordinate real general\n1024 1024 0\n")
    line = "sweep systolic --machine ring-4 --a A.mtx --b A.mtx --set node.memory_words=9,99"
    done = ringsim(f"{line} --shard {shard} --format csv", status=status)
    assert done.stdout.count("words of memory") == rows


@pytest.mark.parametrize("count", [1, 5])
def test_the_shards_together_equal_the_whole(ringsim, count):
    shards = [f"{MIXED} --shard {i}/{count}" for i in range(1, count + 1)]
    rows = [row for shard in shards for row in table(ringsim, shard)]
    assert sorted(rows, key=lambda row: int(row["point"])) == table(ringsim, MIXED)
    turns = itertools.zip_longest(*(ringsim.json(shard)["runs"] for shard in shards))
    assert [run for turn in turns for run in turn if run] == ringsim.json(MIXED)["runs"]


def test_a_shard_may_be_empty_or_have_only_points_that_cannot_run(ringsim):
    line = "sweep systolic --machine hypercube-64 --nodes 3,4 --shard"
    assert ["error" in run for run in ringsim.json(line, "1/3")["runs"]] == [True]
    assert ringsim.json(line, "3/3") == {"format": 1, "runs": []}


def test_more_points_than_may_wait_for_a_slow_one(ringsim):
    rows = table(ringsim, f"sweep {ringsim.write('slow.ring', SLOW)} --param n=6{',0' * 1500}")
    assert [int(row["point"]) for row in rows] == list(range(1, 1502))


def test_progress_shows_on_a_terminal_and_ctrl_c_keeps_the_finished_rows(ringsim):
    ours, theirs = pty.openpty()
    line = f"sweep {ringsim.write('slow.ring', SLOW)} --param n=1,15 --format json"
    with subprocess.Popen(
        [ringsim.program, *line.split()], cwd=ringsim.folder, stdout=subprocess.PIPE,
        stderr=theirs, text=True, env={**os.environ, "TERM": "xterm"},
    ) as process:
        shown = b""
        while b"1 of 2 points" not in shown and select.select([ours], [], [], 60)[0]:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        output = process.stdout.read()
    os.close(ours)
    os.close(theirs)
    assert b"1 of 2 points" in shown and process.returncode == 130
    assert [run["parameters"] for run in json.loads(output + "]}")["runs"]] == [{"n": 1}]


def test_a_sweep_stops_when_its_reader_leaves(ringsim):
    command = f"'{ringsim.program}' sweep --machine ring-4 --nodes 2:300000 --format csv | head -2"
    shell = ["bash", "-o", "pipefail", "-c", command]
    done = subprocess.run(shell, capture_output=True, timeout=200)
    assert (done.returncode, len(done.stdout.splitlines())) == (0, 2)


def test_each_warning_of_the_points_is_given_once(ringsim):
    kernel = ringsim.write("k.ring", "reg a\nset a, 1/6\n")
    warning = ringsim("run", kernel).stderr
    assert "warning" in warning
    assert ringsim("sweep --nodes 2,4,8", kernel).stderr.count(warning) == 1
    said = ringsim("sweep scan/ring --nodes 2,4 --mapping block,cyclic").stderr
    assert said.count("--mapping cyclic moves no data") == 1
