"""The check passes right kernels and no wrong ones, and names numbers that binary32 cannot hold."""

import csv
import io
import itertools
import os

import numpy as np
import pytest
from posed import OWN, pose

ROOMY = "--set node.memory_words=1000000"
DOT = """problem matmul
layout grid 1, 1
param from = 0
reg a, b, c
for k in from..size_k
  load a, A[0][0][k]
  load b, B[0][k][0]
  madd c, a, b, c
end
store C, c
"""


def dot(ringsim, values, *more, status=0):
    np.save(ringsim.folder / "a.npy", values[None, :])
    np.save(ringsim.folder / "b.npy", values)
    line = "run --machine ape100-node --block 1 --a a.npy --b b.npy"
    return ringsim.json(line, ringsim.write("dot.ring", DOT), *more, status=status)["check"]


def test_a_users_integers_are_checked_exactly_while_they_cannot_round(ringsim):
    assert dot(ringsim, np.ones(5000))["exact"]
    assert "is 4999, and should be 5000" in dot(
        ringsim, np.ones(5000), "--param", "from=1", status=1)["message"]
    assert dot(ringsim, np.r_[4000.0, np.ones(99)])["exact"]
    assert not dot(ringsim, np.r_[4097.0, np.ones(99)])["exact"]


def test_a_check_that_cannot_see_a_term_says_so(ringsim):
    assert dot(ringsim, np.full(5000, 0.7))["blind"] is None
    assert dot(ringsim, np.linspace(0.5, 1, 20000))["blind"] is None
    assert "a missing term can pass" in dot(ringsim, np.full(20000, 0.7))["blind"]
    assert "scale the inputs up" in dot(ringsim, np.full(2, 3e-25))["blind"]
    assert "blind" in ringsim("run cannon --machine ring-4 --a a.npy --b b.npy --format csv").stderr
    assert "passed, blind" in ringsim("compare --machine ring-4 --a a.npy --b b.npy").stdout


def test_forces_that_underflow_fail_with_advice(ringsim):
    bodies = ringsim.write("far.csv", "0.0,0,0,1\n5e16,0,0,3\n")
    check = ringsim.json("run nbody/systolic --machine ring-4 --a", bodies, status=1)["check"]
    assert "should be 1.2" in check["message"] and "units" in check["message"] and check["blind"]


def test_the_error_share_is_the_largest_over_the_entries(ringsim):
    a, b = np.random.default_rng(3).normal(size=(2, 70, 70)).astype(np.float32)
    np.save(ringsim.folder / "a.npy", a)
    np.save(ringsim.folder / "b.npy", b)
    check = ringsim.json("run cannon --machine ring-4 --a a.npy --b b.npy --out c.npy")["check"]
    a, b = a.astype(float), b.astype(float)
    errors = abs(np.load(ringsim.folder / "c.npy") - a @ b)
    assert check["max_error"] == pytest.approx(errors.max())
    shares = errors / (check["bound"] * (abs(a) @ abs(b)))
    assert check["error_share"] == pytest.approx(shares.max(), rel=1e-3)


def test_a_sample_is_said_and_has_entries_from_every_node(ringsim):
    line = "run --machine ring-16 --size 8000"
    check = ringsim.json(line, "nbody/systolic")["check"]
    assert 16 <= check["compared"] < check["entries"] == 24000
    assert "from every node" in ringsim(line, "nbody/systolic").stdout
    (row,) = csv.DictReader(ringsim(line, "nbody/systolic", "--format", "csv").stdout.splitlines())
    assert (int(row["compared"]), row["entries"]) == (check["compared"], "24000")
    assert ringsim.json(line, "nbody/systolic", "--check", "all")["check"]["compared"] == 24000
    spoilt = ringsim("show nbody/systolic").stdout + (
        "reg me, one\nnode me\nset one, 11\nwhere me == one\nstore C, 0\nend\n")
    ringsim(line, ringsim.write("spoilt.ring", spoilt), status=1)


def test_a_large_transform_is_checked_in_full_and_its_mistake_is_not_excused(ringsim):
    line = f"run --machine ring-16 {ROOMY} --size {2**18}"
    check = ringsim.json(line, "fft/transpose")["check"]
    assert check["passed"] and check["compared"] == 2**18
    spoilt = ringsim("show fft/transpose").stdout + "store Y[5][3], 0\n"
    check = ringsim.json(line, ringsim.write("spoilt.ring", spoilt), status=1)["check"]
    assert check["verdict"] == "failed" and check["blind"] is None


def test_a_long_sort_is_checked_with_ties_and_both_signs(ringsim):
    x = np.round(np.random.default_rng(2).normal(size=6000), 2) * 10.0 ** (np.arange(6000) % 7)
    line = f"run --machine ring-4 {ROOMY} --a {saved(ringsim, 'x.npy', x)}"
    assert ringsim.json(line, "sort/bitonic")["check"]["exact"]


def test_without_a_check_the_result_is_still_written(ringsim):
    report = ringsim.json("run cannon --machine ring-4 --check none --out c.npy")
    assert report["check"] is None and np.load(ringsim.folder / "c.npy").shape == (24, 24)


def saved(ringsim, name, values):
    np.save(ringsim.folder / name, np.asarray(values, dtype=np.complex64 if np.iscomplexobj(values)
                                              else np.float32))
    return name


def test_a_result_beyond_the_likely_error_is_doubtful_everywhere(ringsim):
    pose(ringsim, "total")
    kernel = ringsim.write("idle.ring", "problem total\nlayout pieces\nstore S, 0\n")
    line = f"{kernel} --machine ring-4 --size 400000 {ROOMY}"
    check = ringsim.json(f"run {line} --out s.npy", status=1)["check"]
    assert (check["verdict"], check["passed"], check["blind"]) == ("doubtful", False, None)
    assert check["message"].startswith("s is 0, and should be") and "--prove" in check["message"]
    assert np.load(ringsim.folder / "s.npy") == 0
    done = ringsim(f"run {line}", status=1)
    assert "DOUBTFUL" in done.stdout and "doubtful result" in done.stderr
    assert "DOUBTFUL" in ringsim(f"compare total.ring {line}", status=1).stdout
    for command in "run", "compare", "sweep --full":
        table = ringsim(f"{command} {line} --format csv", status=1).stdout
        [row] = csv.DictReader(io.StringIO(table))
        assert (row["verdict"], row["passed"]) == ("doubtful", "false")
    assert "DOUBTFUL" in ringsim(f"debug {line}", input="continue\n").stdout


def test_a_long_sum_may_not_lack_one_term(ringsim):
    right = pose(ringsim, "total")
    text = (ringsim.folder / right).read_text()
    x = np.random.default_rng(1).choice([-1, 1], 400000) * np.linspace(0.3, 1, 400000)
    line = f"--machine ring-4 {ROOMY} --a {saved(ringsim, 'x.npy', x)}"
    assert ringsim.json(f"run {right} {line}")["check"]["blind"] is None
    wrong = ringsim.write("k.ring", text.replace(
        "store S", "load x, X[7]\nsub all, all, x\nstore S"))
    assert ringsim.json(f"run {wrong} {line}", status=1)["check"]["verdict"] == "doubtful"


@pytest.mark.parametrize("steps", [30, 38])
def test_an_elimination_that_stops_early_does_not_pass(ringsim, steps):
    line = f"run {pose(ringsim, 'elimination')} --machine ring-4"
    check = ringsim.json(line)["check"]
    assert check["verdict"] == "passed" and check["blind"] is None
    check = ringsim.json(line, "--param", f"steps={steps}", status=1)["check"]
    assert check["verdict"] == "doubtful" and "--prove" not in check["message"]
    assert check == ringsim.json(f"{line} --param steps={steps} --threads 1", status=1)["check"]


@pytest.mark.parametrize("number", [0, 1000])
def test_nothing_passes_where_rounding_has_lost_the_whole_result(ringsim, number):
    ringsim.write("chaos.problem", """param steps = 70
input x[p]
helper orbit[steps + 1, p]
output y[p]
orbit[t, i] = t == 0 ? x[i] : 1 - 1.9 * orbit[t - 1, i]^2
y[i] = orbit[steps, i]
generate x = random_fraction()
layout one
  X holds x[node]
  Y holds y[node]
end
""")
    ringsim.write("k.ring", f"problem chaos\nlayout one\nreg r\nset r, {number}\nstore Y, r")
    check = ringsim.json("run k.ring --machine ring-4", status=1)["check"]
    assert check["verdict"] == "doubtful" and "fewer steps" in check["message"]
    check = ringsim.json("run k.ring --machine ring-4 --param steps=3", status=1)["check"]
    assert check["verdict"] == "failed"


def test_a_doubt_names_underflow(ringsim):
    b = saved(ringsim, "b.npy", 1e-20 * np.random.default_rng(1).normal(size=(4, 4, 4)))
    check = ringsim.json(f"run cg/boxes --machine ring-4 --a {b}", status=1)["check"]
    assert "underflows binary32" in check["message"]


def test_a_bound_that_is_too_wide_does_not_serve_for_a_file(ringsim):
    line = f"run {pose(ringsim, 'elimination')} --machine ring-4"
    ringsim(line, "--out", "f.npy")
    ringsim(line, "--expect", "F=f.npy")
    other = saved(ringsim, "g.npy", 1.01 * np.load(ringsim.folder / "f.npy"))
    assert ringsim.json(line, "--expect", f"F={other}", status=1)["check"]["verdict"] == "failed"


def hard_numbers(kind, shape, numbers):
    """Terms whose errors do not cancel, or whose partial sums depend on the order."""
    index = np.indices(shape).sum(axis=0)
    uniform = numbers.uniform(0.1, 1, shape)
    return {
        "equal": np.full(shape, numbers.uniform(0.1, 1)),
        "nearly equal": numbers.uniform(0.1, 1) * (1 + 1e-4 * uniform),
        "two values": numbers.uniform(-1, 1, 2)[index % 2],
        "positive": uniform,
        "alternating": uniform * (-1) ** np.arange(shape[-1]),
        "wave": uniform * np.sin(1 + index * numbers.choice([0.001, 0.01, np.pi / 2, np.pi / 12])),
        "badly scaled": numbers.normal(size=shape) * 10 ** numbers.uniform(-6, 6, shape),
        "a few large": uniform * np.where(numbers.random(shape) < 3 / max(shape), 1e7, 1),
        "falling": uniform / (1 + index) ** 2,
    }[kind]


KINDS = ["equal", "nearly equal", "two values", "positive", "alternating", "wave", "badly scaled",
         "a few large", "falling"]
SHAPES = {
    "matmul": {"A": (3, 20000), "B": (20000, 3)}, "matvec": {"A": (3, 20000), "B": (20000,)},
    "pairs": {"A": (4,), "B": (20000,)}, "nearest": {"x": (9,), "z": (50,)},
    "nbody": {"A": (90, 4)}, "scan": {"x": (20000,)}, "allreduce": {"x": (4, 20)},
    "stencil": {"x": (9, 10)}, "fft": {"x": (240,)}, "cg": {"b": (6, 5, 7)},
    "attention": dict.fromkeys("QKV", (90, 5)), "chain": dict.fromkeys("ABE", (30, 30)),
    "total": {"x": (20000,)}, "swing": {"x": (200,)},
}


@pytest.mark.parametrize("kind", KINDS)
def test_right_kernels_pass_on_hard_numbers(ringsim, kind):
    """SEEDS=N tries N sets of numbers with every kernel, in place of one with a few."""
    seeds = int(os.environ.get("SEEDS", "0"))
    chooser = np.random.default_rng(KINDS.index(kind))
    names = [kernel["name"] for kernel in ringsim.json("list")["kernels"]]
    for problem, shapes in SHAPES.items():
        kernels = [pose(ringsim, problem)] if problem in OWN else [
            name for name in names if name.startswith(problem + "/")]
        for kernel in kernels * seeds or [chooser.choice(kernels)]:
            line = f"run {kernel} --machine ring-4 {ROOMY}"
            for name, shape in shapes.items():
                values = hard_numbers(kind, shape, chooser)
                line += f" --in {name}={saved(ringsim, name + '.npy', values)}"
            if problem in ("matmul", "matvec"):
                line += f" --block {chooser.integers(1, 4)}"
                line += f" --mapping {chooser.choice(['block', 'block-cyclic'])}"
            assert ringsim.json(line)["check"]["passed"]


@pytest.mark.parametrize("formula, step", [
    ("y[i - 1] + x[i]", lambda y, x: y + x),
    ("y[i - 1] + (x[i] - y[i - 1]) / 1024", lambda y, x: y + (x - y) / np.float32(1024)),
    ("sqrt(y[i - 1]^2 + x[i]^2)", lambda y, x: np.sqrt(y * y + x * x)),
])
def test_a_long_recurrence_passes_though_its_errors_do_not_cancel(ringsim, formula, step):
    ringsim.write("own.problem", "size n = 4\ninput x[n], z[n]\noutput y[n]\n"
                  f"y[i] = i == 0 ? 0.125 : {formula}\nlayout whole\nfor X in x, z, y\n"
                  "X[i in 0..n] holds X[i] if node == 0\nend\nend\n")
    kernel = ringsim.write("k.ring", "problem own\nlayout whole\nshift z by 0 into y\n")
    x = np.full(12000, 0.7, np.float32)
    y = np.array(list(itertools.accumulate(x[1:], step, initial=np.float32(0.125))))
    line = f"run {kernel} --machine ring-4 {ROOMY} --a {saved(ringsim, 'x.npy', x)} --b"
    assert ringsim.json(line, saved(ringsim, "z.npy", y))["check"]["passed"]
    y[9000:] *= 1.01
    ringsim(line, saved(ringsim, "z.npy", y), status=1)


@pytest.mark.parametrize("b, options", [
    (1e8 * np.cos(np.pi * np.arange(4) / 2) + np.zeros((2, 1, 4)),
     "--param mass=4 --param steps=120"),
    (np.random.default_rng(1).normal(size=(4, 5, 6)), "--param mass=0.0001 --param steps=40"),
])
def test_an_iteration_passes_long_after_its_residual_is_lost_in_rounding(ringsim, b, options):
    line = f"run cg/boxes --machine ring-4 --nodes 1 {options} --a {saved(ringsim, 'b.npy', b)}"
    assert ringsim.json(line)["check"]["passed"]


def test_a_bound_that_slopes_have_widened_hides_no_mistake(ringsim):
    """With this change a few keys of padding count, which moves the result a little."""
    kernel = ringsim.edited("attention/ring", "add owner, owner, 1", "sub owner, owner, 1")
    line = f"run {kernel} --machine ring-4 --size 400x16"
    assert ringsim.json(line, status=1)["check"]["verdict"] == "doubtful"


ONE_BY_ONE = """size n = 4000
input x[n]
output y[n]
y[i] = {}
generate x = 0.05 + 3 * random_fraction()
layout pieces
  X[e in 0..n / p] holds x[e * p + node]
  Y[e in 0..n / p] holds y[e * p + node]
end
"""


@pytest.mark.parametrize("formula, arithmetic", [
    ("sqrt(x[i])", "rsqrt t, x; mul y, x, t"),
    ("sqrt(x[i])", "rsqrt t, x; recip y, t"),
    ("1 / sqrt(x[i])", "rsqrt y, x"),
    ("x[i]^0.25", "rsqrt t, x; rsqrt y, t"),
    ("x[i]^-1.5", "rsqrt t, x; mul y, t, t; mul y, y, t"),
    ("1 / (x[i] * sqrt(x[i]))", "rsqrt t, x; mul y, t, t; mul y, y, t"),
    ("x[i]^-2", "recip t, x; mul y, t, t"),
    ("1 / x[i]^3", "recip t, x; mul y, t, t; mul y, y, t"),
    ("x[i] / 0.11", "set t, 0.11; recip t, t; mul y, x, t"),
    ("x[i] * sqrt(7)", "set y, 7; rsqrt t, y; mul t, t, y; mul y, x, t"),
    ("abs(x[i] + I)", "madd y, x, x, 1; rsqrt t, y; mul y, y, t"),
    ("exp(x[i])", "set y, 1; unroll k in 0..20; set t, 1.0 / (20 - k); mul t, t, x; "
                  "madd y, y, t, 1; end"),
])
def test_the_plain_ways_of_this_machine_pass(ringsim, formula, arithmetic):
    ringsim.write("own.problem", ONE_BY_ONE.format(formula))
    kernel = ("format 2; problem own; layout pieces; reg x, y, t; for e in 0..len(X); "
              f"load x, X[e]; {arithmetic}; store Y[e], y; end\n").replace("; ", "\n")
    assert ringsim.json("run --machine ring-4", ringsim.write("k.ring", kernel))["check"]["passed"]
    kernel = kernel.replace("store", "set t, 1.00001\nmul y, y, t\nstore")
    ringsim("run --machine ring-4", ringsim.write("k.ring", kernel), status=1)


@pytest.mark.parametrize("kernel, values, words", [
    ("fft/transpose", np.linspace(1e-41, 3e-41, 16) + 0j, "underflows binary32"),
    ("fft/transpose", np.full(16, 1e38 + 0j), "overflows binary32"),
    ("scan/ring", np.full(8, 1e38), "overflows binary32"),
    ("scan/doubling", np.array([0, -3e38, 3e38, 3e38, -3e38, 1, 1, 1]), "overflows binary32"),
    ("allreduce/ring", np.full((4, 8), 1e38), "overflows binary32"),
    ("allreduce/doubling", np.outer([1, 1, -1, -1], np.full(8, 3e38)), "overflows binary32"),
])
def test_numbers_that_leave_binary32_are_blamed(ringsim, kernel, values, words):
    line = f"run {kernel} --machine ring-4 --a {saved(ringsim, 'x.npy', values)}"
    assert words in ringsim.json(line, status=1)["check"]["message"]


@pytest.mark.parametrize("name, content, place", [
    ("a.csv", "1,0e-50\n3e-50,4e-60\n", "a.csv:2: '3e-50'"),
    ("a.txt", "1 0\n0 0.15-101\n", "a.txt:2: '0.15-101'"),
    ("a.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n0\n-1e-46\n1\n", "a.mtx:5:"),
    ("a.npy", np.array([[1, 0], [1e-50, 1e-60]]), "a.npy: the entry at index [1, 0]"),
])
def test_entries_that_vanish_on_reading_are_named_once(ringsim, name, content, place):
    if isinstance(content, str):
        ringsim.write(name, content)
    else:
        np.save(ringsim.folder / name, content)
    other = ringsim.write("b.csv", "1,0.0e5\n-0.000,1\n")
    [note] = ringsim(f"run cannon --machine ring-4 --a {name} --b {other}").stderr.splitlines()
    assert place in note and "too small for binary32" in note
