"""What reports say, and that their three forms say the same."""

import csv
import io
import json
import os
import pty
import subprocess

import pytest


def test_json_keys_and_their_definitions(ringsim):
    report = ringsim.json("run hyper-systolic --machine ape100-q1 --size 100x30x70 --type complex")
    assert report["format"] == 1
    assert report["flops"] == 8 * 100 * 30 * 70
    assert report["problem"]["padded"] == {"m": 128, "k": 32, "n": 96}
    assert report["seconds"] == report["cycles"] / 25e6
    assert sum(report["cycle_breakdown"].values()) == report["cycles"]
    assert sum(phase["cycles"] for phase in report["phases"]) == report["cycles"]
    assert sum(phase["shifts"] for phase in report["phases"]) == report["shifts"]["count"]
    assert report["shifts"]["cycles"] == report["cycle_breakdown"]["shift"]
    assert report["shifts"]["matrices"] == report["shifts"]["words"] / (128 * 32 * 2 / 8)
    peak = report["flops"] / (2 * 8 * report["cycles"])
    ceiling = report["flops"] / (2 * 8 * max(report["busy"].values()))
    assert report["efficiency"] == pytest.approx(
        {"of_peak": peak, "ceiling": ceiling, "of_ceiling": peak / ceiling}
    )


def test_a_report_holds_all_that_repeats_it(ringsim):
    first = ringsim.json("run hyper-systolic --nodes 12 --set clock_mhz=40 --size 9x8x7 --seed 3")
    problem = first["problem"]
    again = ringsim.json(
        "run {kernel} --size {m}x{k}x{n} --type {type} --block {block} --mapping {mapping} "
        "--seed {seed} --machine".format(kernel=first["kernel"], **problem),
        ringsim.write("saved.json", json.dumps(first["machine"])),
        *(f"--param={name}={value}" for name, value in first["parameters"].items()),
    )
    assert again == first


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_the_same_command_gives_the_same_bytes(ringsim, form):
    line = f"compare --machine ape100-q4 --format {form} --threads"
    assert ringsim(line, 1).stdout == ringsim(line, 3).stdout


def test_text_json_and_csv_agree(ringsim):
    line = "compare --machine ape100-q1 --size 50"
    rows = list(csv.DictReader(io.StringIO(ringsim(line, "--format", "csv").stdout)))
    table = {row.split()[0]: row.split() for row in ringsim(line).stdout.splitlines()[5:8]}
    runs = ringsim.json(line)["runs"]
    assert len(rows) == len(runs) == 3
    for run, row in zip(runs, rows):
        counts = [run["shifts"]["count"], run["shifts"]["words"], run["cycles"]]
        cells = table[run["kernel"].removeprefix("matmul/")]
        assert [int(row[name]) for name in ("shifts", "words", "cycles")] == counts
        matrices, steps = run["shifts"]["matrices"], run["shifts"]["matrix_steps"]
        assert cells[1:5] == [
            f"{matrices:.1f}", f"{steps / matrices:.2f}", f"{counts[0]:,}", f"{counts[2]:,}"]
        assert float(row["of_peak"]) == run["efficiency"]["of_peak"]
        assert f"{100 * run['efficiency']['of_peak']:.1f}" in cells[6:8]
        assert (row["passed"], cells[-1]) == ("true", "passed")


@pytest.mark.parametrize("kernel", ["systolic", "hyper-systolic", "cannon"])
def test_timing_only_changes_nothing_but_the_check(ringsim, kernel):
    line = f"run {kernel} --nodes 12 --size 150x80x100 --restore"
    assert ringsim.json(line, "--timing-only") == {**ringsim.json(line), "check": None}


@pytest.mark.parametrize(
    "line",
    [
        "compare",
        "compare --nodes 4096 --set node.memory_words=99999999 --timing-only",
        "run cannon --size 1000x300x700 --timing-only",
        "compare --size 3000 --timing-only --set interconnect.startup=9999",
        "sweep --size 768,6144",
        "run hyper-systolic --timing-only --what-if",
        "costs --machine ape100-qh4",
        "list",
    ],
)
def test_text_fits_in_100_columns(ringsim, line):
    assert max(map(len, ringsim(line).stdout.splitlines())) <= 100


def test_padding_is_said(ringsim):
    line = "run systolic --machine ring-4 --size 25x3x24 --block 6"
    assert "padded to 48x24x24" in ringsim(line).stdout
    assert "padded" not in ringsim("run systolic --machine ring-4").stdout


@pytest.mark.parametrize("environment, coloured", [({}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_only_on_a_terminal_that_wants_it(ringsim, environment, coloured):
    line = "compare --machine ring-4"
    assert "\x1b" not in ringsim(line).stdout
    ours, theirs = pty.openpty()
    subprocess.run([ringsim.program, *line.split()], stdout=theirs, env=environment, check=True)
    assert (b"\x1b[" in os.read(ours, 1 << 16)) == coloured
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize("kind", ["real", "complex"])
def test_efficiency_stays_below_one_for_the_smallest_run(ringsim, kind):
    line = f"compare --machine ape100-node --size 1 --block 1 --type {kind}"
    for run in ringsim.json(line)["runs"]:
        assert 0 < run["efficiency"]["of_peak"] <= run["efficiency"]["ceiling"] <= 1


def test_a_kernel_that_skips_its_work_gets_no_credit_for_it(ringsim):
    name = ringsim.write("lazy.ring", "problem matmul\nlayout skew\nreg x\nset x, 1")
    report = ringsim.json(f"run {name} --machine ring-4", status=1)
    assert report["efficiency"]["of_peak"] <= report["efficiency"]["ceiling"] <= 1
    assert "never written" in report["check"]["message"]


@pytest.mark.parametrize(
    "setting",
    [
        "nodes=4",
        "clock_mhz=50",
        "node.registers=64",
        "node.madd_latency=9",
        "node.madd_cycles=2",
        "node.overlap=false",
        "node.memory_words=900",
        "node.memory_startup=4",
        "node.memory_cycles_per_word=3",
        "interconnect.topology=constant",
        "interconnect.dims=[8,1,1]",
        "interconnect.startup=4",
        "interconnect.cycles_per_word=7",
    ],
)
def test_every_machine_key_changes_a_run(ringsim, setting):
    line = "run hyper-systolic --machine ape100-q1 --size 48"
    assert ringsim.json(line, "--set", setting)["seconds"] != ringsim.json(line)["seconds"]


def test_very_large_and_very_small_figures_keep_their_digits(ringsim):
    line = "run systolic --machine ring-4 --timing-only --set clock_mhz=1e6 " \
           "--set interconnect.startup=100000000"
    text = ringsim(line).stdout
    assert "1,000,000 MHz" in text and "e+" not in text
    shown = float(text.split("efficiency")[1].split()[0])
    assert 0 < shown == pytest.approx(100 * ringsim.json(line)["efficiency"]["of_peak"], rel=0.05)


def test_no_line_of_a_comparison_starts_with_a_per_cent_sign(ringsim):
    text = ringsim("show systolic").stdout
    names = [ringsim.write("k" * length + ".ring", text) for length in range(20, 50)]
    report = ringsim("compare --machine ring-4 --timing-only", *names).stdout
    assert "\n  ceiling" in report and "\n  %" not in report


def test_a_mapping_is_reported_only_where_it_moves_data(ringsim):
    idle = ringsim("run scan/ring --machine ring-4 --mapping cyclic")
    assert "scan has no mappings" in idle.stderr and "mapping" not in idle.stdout
    for kernel in ("systolic", "chain/systolic", "nbody/systolic"):
        done = ringsim(f"run {kernel} --machine ring-4 --mapping block")
        assert "block mapping" in done.stdout and done.stderr == ""
