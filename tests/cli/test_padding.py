"""A size that needs padding gets the fastest block, and every report shows the padding."""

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
