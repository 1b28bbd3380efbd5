"""An exchange cannot talk the count of shifts down. See docs/timing.md."""

import pytest

WHOLE_PRODUCT = """
problem matmul
layout skew
include "lib/blocks.ring"
exchange
  for step in 0..p
    shift A by min(step, 1)
    multiply p, l => C[l], l => A[(l - step) % p], l => B[step], step == 0
  end
end
"""


@pytest.mark.parametrize("options", ["", "--timing-only"])
def test_a_whole_product_in_one_exchange_keeps_its_count(ringsim, options):
    ringsim.write("all.ring", WHOLE_PRODUCT)
    line = f"run all.ring --machine ring-16 {options}"
    assert ringsim.json(line)["shifts"]["count"] == 15
    assert "15 against 7" in ringsim(f"{line} --budget shifts=7", status=1).stderr


@pytest.mark.parametrize("k, rungs", [(2, 1), (3, 2), (5, 3), (8, 3)])
def test_the_ladder_of_the_semi_hyper_systolic_preshift_is_one_shift(ringsim, k, rungs):
    report = ringsim.json(f"run semi-hyper-systolic --nodes 64 --param K={k} --block 1")
    assert [phase["shifts"] for phase in report["phases"] if phase["name"] == "preshift"] == [1]
    assert report["shifts"]["messages"] - report["shifts"]["count"] == rungs - 1
