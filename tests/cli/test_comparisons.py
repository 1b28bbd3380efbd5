"""Comparisons that neither a default block nor a broken kernel decides, and errors as reports."""

import json

import pytest
from conftest import ROOT


@pytest.mark.parametrize("kernel", ["systolic", "hyper-systolic", "cannon", "pairs/systolic"])
def test_a_padded_size_gets_the_fastest_block(ringsim, kernel):
    line = f"run {kernel} --size 1000 --timing-only"
    report = ringsim.json(line)
    cycles = [ringsim.json(line, "--block", block)["cycles"] for block in range(1, 7)]
    assert report["cycles"] <= min(cycles)
    assert ringsim.json(line, "--block", report["problem"]["block"]) == report
    assert "the fastest for this size" in " ".join(ringsim(line).stdout.split())


def test_format_1_and_sizes_without_padding_keep_their_block(ringsim):
    old = ROOT / "tests/released/1/wide/matmul/hyper-systolic.ring"
    runs = ringsim.json("compare hyper-systolic --size 1000 --timing-only", old)["runs"]
    assert [run["problem"]["block"] for run in runs] == [4, 6]
    assert [run["padding"] for run in runs] == pytest.approx(
        [1 - (1000 / 1024)**3, 1 - (1000 / 1536)**3])
    assert ringsim.json("run systolic --timing-only --type complex")["problem"]["block"] == 4


def test_padding_is_shown_in_tables_bars_and_plots(ringsim):
    assert "(drawn as o)" in ringsim("run systolic --size 769 --timing-only").stdout
    table = ringsim("compare --size 769 --timing-only --plot c.svg").stdout
    assert "57.6" in table and "o arithmetic on padding" in table and "% of  % of" not in table
    table = ringsim("sweep --size 768,769 --plot s.svg").stdout
    assert "57.6" in table and "ceiling" not in table
    assert "on padding" in (ringsim.folder / "c.svg").read_text()
    assert "with the padding" in (ringsim.folder / "s.svg").read_text()


def test_arithmetic_behind_a_shift_is_shown_as_hidden(ringsim):
    kernel = ringsim.write("k.ring", "array X[500]\nreg r[100]\nstore X, 0\nshift X by 1\n"
                                     "for i in 0..8\nmadd r, r, r, r\nend\n")
    report = ringsim.json("run --machine ring-4", kernel)
    assert (report["cycle_breakdown"]["arithmetic"], report["hidden_arithmetic"]) == (0, 800)
    text = ringsim("run --machine ring-4", kernel).stdout
    assert "hiding arithmetic 800" in " ".join(text.split())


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


@pytest.mark.parametrize("line, key, value", [
    ("run systolic --block 0", "option", "block"),
    ("run systolic --nonsense", "kind", "input"),
    ("run systolic --max-cycles 1", "kind", "fault"),
    ("run systolic --a bad.csv --b bad.csv", "where",
     [{"file": "bad.csv", "line": 2, "column": None}]),
])
def test_errors_come_as_json_too(ringsim, line, key, value):
    ringsim.write("bad.csv", "1,2\n3,x\n")
    done = ringsim(line, "--format=json", status=3 if value == "fault" else 2)
    error = json.loads(done.stdout)
    assert error[key] == value and error["error"] in done.stderr


def test_warnings_are_printed_and_built_in_kernels_have_none(ringsim):
    assert "1.0" in ringsim("run", ringsim.write("k.ring", "reg a\nset a, 1/6\n")).stderr
    for kernel in ringsim.json("list")["kernels"]:
        assert ringsim("asm --machine cluster-16", kernel["name"]).stderr == ""
