"""A user's problem files: fed, checked against NumPy, proven, and refused where they are bad."""

import json

import numpy as np
import pytest

LAYOUT = """
layout pieces
  const w = ceil_div(n, p)
  X[e in 0..w] holds x[node * w + e]
  Y[e in 0..w] holds y[node * w + e]
end
"""
HEAD = "size n = 4 * p\ninput x[n]\noutput y[n]\n"
SCAN = HEAD + "y[i] = sum(j in 0..i + 1, x[j])\nflops n - 1\n" + LAYOUT
SCAN_KERNEL = """format 2
problem own
layout pieces
array carry[1]
reg s, x, me, step, before
for e in 0..len(X)
  load x, X[e]
  add s, s, x
  store Y[e], s
end
store carry, s
node me
for t in 1..p
  shift carry by -1
  set step, t
  load x, carry
  where me >= step
    add before, before, x
  end
end
for e in 0..len(Y)
  load x, Y[e]
  add x, x, before
  store Y[e], x
end
"""
COPY = "problem own\nlayout pieces\nshift X by 0 into Y\n"
RUN = "run k.ring --machine ring-4"


def pose(ringsim, problem=SCAN, kernel=SCAN_KERNEL):
    ringsim.write("own.problem", problem)
    ringsim.write("k.ring", kernel)


def save(ringsim, name, values):
    np.save(ringsim.folder / name, values)
    return name


@pytest.mark.parametrize("nodes, size", [(1, 5), (3, 100), (7, 3), (16, 1001)])
def test_a_scan_is_fed_checked_written_and_proven(ringsim, nodes, size):
    pose(ringsim)
    x = np.random.default_rng(size).normal(size=size).astype(np.float32)
    report = ringsim.json(RUN, "--nodes", nodes, "--a", save(ringsim, "x.npy", x), "--out", "y.npy",
                          "--prove")
    y = np.load(ringsim.folder / "y.npy")[:, 0]
    assert np.allclose(y, np.cumsum(x, dtype=float), atol=1e-4)
    assert report["check"]["passed"] and 0 <= report["check"]["error_share"] <= 1
    assert report["proof"]["passed"]
    assert report["problem"]["sizes"] == {"n": size}
    assert report["problem"]["padded_sizes"] == {"n": -(-size // nodes) * nodes}
    assert report["problem"]["inputs"] == {"x": "x.npy"}


def test_a_mistake_is_told_in_the_problems_own_names(ringsim):
    pose(ringsim, kernel=SCAN_KERNEL.replace("me >= step", "me > step"))
    text = ringsim(RUN, "--size", 8, "--prove", "--show-steps", status=1).stdout
    assert "FAILED: y[2] is" in text and "y[2] lacks x[0]" in text
    assert "y[5] 4/6" in text and "sum x[0..2]" in text
    session = ringsim("debug k.ring --machine ring-4 --size 8", input="continue\nlabel Y[1] on 0\n")
    assert "x[0] + x[1]" in session.stdout


def test_compare_and_sweep_take_them(ringsim):
    pose(ringsim, SCAN.replace("input", "param twice = 0\ninput"))
    runs = ringsim.json("compare k.ring k.ring --size 4096 --param twice=1")["runs"]
    assert [run["check"]["passed"] for run in runs] == [True, True]
    assert runs[0]["parameters"] == {"twice": 1}
    runs = ringsim.json("sweep k.ring --nodes 4:16:x2 --param twice=0,1 --plot p.svg")["runs"]
    assert [run["shifts"]["count"] for run in runs] == [3, 3, 7, 7, 15, 15]


X = np.random.default_rng(5).uniform(0.5, 2, size=11).astype(np.float32).astype(float)
FORMULAS = [
    ("y = sort(x)", np.sort(X)),
    ("y[i] = x[i] - sort(x)[n / 2]", X - np.median(X)),
    ("y[i] = max(j in 0..i + 1, x[j])", np.maximum.accumulate(X)),
    ("y[i] = product(j in i..n, x[j])", np.cumprod(X[::-1])[::-1]),
    ("y[i] = i > 0 and x[i - 1] > x[i] ? 1 : 0", np.r_[0, X[:-1] > X[1:]]),
    ("y[i] = sum(j in 0..n, x[j] < x[i])", X.argsort().argsort()),
    ("y[i] = i == n - 1 ? x[i] : x[i] + y[i + 1]", np.cumsum(X[::-1])[::-1]),
    ("y[i] = sum(t in -1..2, [0.25, 0.5, 0.25][t + 1] * x[(i + t) % n])",
     (np.roll(X, 1) + 2 * X + np.roll(X, -1)) / 4),
    ("y[k] = abs(sum(j in 0..n, x[j] * exp(-2 * pi * I * j * k / n)))", abs(np.fft.fft(X))),
    ("y[i] = im((x[i] + I) / (2 - I * x[0]))", ((X + 1j) / (2 - 1j * X[0])).imag),
    ("y[i] = re((I * (x[i] - x[0]))^i)", ((1j * (X - X[0])) ** np.arange(11)).real),
    ("y[i] = log(x[i]) + tan(x[i] / 2) + x[i]^-1.5 + atan2(x[i], 2) + ceil(x[i])",
     np.log(X) + np.tan(X / 2) + X**-1.5 + np.arctan2(X, 2) + np.ceil(X)),
    ("helper mean\nmean = sum(j in 0..n, x[j]) / n\n"
     "y[i] = (x[i] - mean) / sqrt(sum(j in 0..n, (x[j] - mean)^2) / n)", (X - X.mean()) / X.std()),
]


@pytest.mark.parametrize("formula, wanted", FORMULAS, ids=[f[0][:30] for f in FORMULAS])
def test_formulas_agree_with_numpy(ringsim, formula, wanted):
    """The kernel copies a second input, which is NumPy's answer."""
    problem = (HEAD.replace("x[n]", "x[n], answer[n]") + formula +
               LAYOUT.replace("end", "Z[e in 0..w] holds answer[node * w + e]\nend"))
    pose(ringsim, problem, COPY.replace("X", "Z"))
    line = f"{RUN} --in answer=z.npy --in x={save(ringsim, 'x.npy', X)}"
    save(ringsim, "z.npy", wanted.astype(float))
    assert ringsim.json(line)["check"]["passed"]
    save(ringsim, "z.npy", wanted + 0.01 * (np.arange(11) == 9))
    assert ringsim.json(line, status=1)["check"]["message"].startswith("y[9] is")


def test_without_a_formula_a_file_is_the_check(ringsim):
    pose(ringsim, HEAD + LAYOUT, COPY)
    line = f"{RUN} --in x={save(ringsim, 'x.npy', X)}"
    assert ringsim.json(line, "--out", "y=y.csv")["check"] is None
    assert "the problem has no formula" in ringsim(line).stdout
    assert ringsim.json(line, "--expect", "y=y.csv")["check"]["expected"] == ["y.csv"]
    wrong = save(ringsim, "w.npy", X + 0.001 * (np.arange(11) == 4))
    assert "y[4] is" in ringsim.json(line, "--expect", wrong, status=1)["check"]["message"]
    assert "must have 11 entries" in ringsim.error(line, "--expect", save(ringsim, "s.npy", X[1:]))
    assert "no output named 'v'" in ringsim.error(line, "--expect", "v=y.csv")


def test_the_verdict_names_what_each_output_was_held_to(ringsim):
    def verdict(*more):
        return " ".join(ringsim(RUN, "--a", save(ringsim, "x.npy", X), *more).stdout.split())

    pose(ringsim, HEAD + "y[i] = 1.001 * x[i]\ntolerance 0.01\n" + LAYOUT, COPY)
    assert "every entry is within the problem's tolerance" in verdict()
    both = LAYOUT.replace("end", "  Z[e in 0..w] holds z[node * w + e]\nend")
    pose(ringsim, HEAD + "output z[n]\ny = x\nz = x\n" + both, COPY + "shift X by 0 into Z\n")
    assert "of its largest, or for z as in the formula" in verdict("--expect", "y=x.npy")


def test_a_matrix_that_must_be_square_is_told_so(ringsim):
    file = save(ringsim, "x.npy", np.ones((2, 3)))
    assert "is 2x3, but it must be square" in ringsim.error("run transpose/direct --a", file)


def test_arrays_of_any_rank_and_several_outputs(ringsim):
    pose(ringsim, """
        type real, complex
        size a = 2, b = 3, c = 4
        input T[a, b, c]
        output U[c, b, a], first
        U[i, j, k] = T[k, j, i]
        first = T[0, 0, 0]
        layout pieces
          X[i in 0..a][k in 0..c] holds T[i, node, k]
          X[i in 0..a][k in 0..c] holds U[k, node, i]
          F holds first if node == 0
        end""", "problem own\nlayout pieces\nshift X[0][0] by 0 into F\n")
    t = np.asfortranarray(np.arange(30).reshape(2, 3, 5) * (1 + 2j))
    report = ringsim.json(RUN, "--a", save(ringsim, "t.npy", t), "--out", "U=u.npy", "--out",
                          "first=f.csv", "--prove")
    assert np.array_equal(np.load(ringsim.folder / "u.npy"), t.T)
    assert report["proof"]["passed"] and report["check"]["entries"] == 31
    assert [report["problem"][key] for key in "mkn"] == [2, 3, 5]


def test_a_layout_holds_constants(ringsim):
    pose(ringsim, HEAD + "y[i] = x[i] * cos(i)" + LAYOUT.replace(
        "end", "W[e in 0..w] holds cos(node * w + e)\nend"),
        "problem own\nlayout pieces\nreg a[len(X)], b[len(X)]\nload a, X\nload b, W\n"
        "mul a, a, b\nstore Y, a\n")
    report = ringsim.json(RUN, "--prove")
    assert report["check"]["passed"] and report["proof"]["passed"]


def test_a_kernel_brings_its_own_layout_only_where_that_is_allowed(ringsim):
    dealt = LAYOUT.replace("pieces", "dealt").replace("node * w + e", "e * p + node")
    ringsim.write("dealt.layout", dealt)
    pose(ringsim, HEAD + "y = x" + LAYOUT, COPY.replace("pieces", "dealt"))
    assert "allow own layouts" in ringsim.error(RUN)
    pose(ringsim, HEAD + "y = x\nallow own layouts\n", COPY.replace("pieces", "dealt"))
    assert ringsim.json(RUN)["problem"]["layout"] == "dealt"
    assert "--no-include hides problem files" in ringsim.error(RUN, "--no-include")


@pytest.mark.parametrize("problem", ["matmul", "matvec", "pairs", "nbody"])
def test_a_renamed_copy_of_a_problem_is_treated_alike(ringsim, problem):
    ringsim.write("my-copy.problem", ringsim("show", problem).stdout)
    kernel = ringsim.edited(f"{problem}/hyper-systolic", f"problem {problem}", 'problem "my-copy"')
    line = "run --machine ring-16 --size 301"
    own, builtin = ringsim.json(line, kernel), ringsim.json(line, f"{problem}/hyper-systolic")
    assert own["problem"].pop("name") == "my-copy" and builtin["problem"].pop("name") == problem
    assert {**own, "kernel": ""} == {**builtin, "kernel": ""}


@pytest.mark.parametrize("old, new, line, message", [
    ("x[node * w + e]", "x[node + e]", 9, "x[1] is placed twice: in X[1] of node 0 and in X[0] of"),
    ("Y[e in 0..w]", "Y[e in 0..w - 1]", 10, "y[3] is not placed on any of the 4 nodes"),
    ("x[node * w + e]", "x[node * w + e - 1]", 9, "an index of 'x' is below 0"),
    ("  Y[", "  Z[e in 0..w] holds x[node * w + e]\n  Y[", 10, "'x' is placed twice"),
    ("  Y[", "  Z[e in 0..w] holds 2 * x[e]\n  Y[", 10, "only the formula of an output"),
    ("  Y[e in 0..w] holds y[node * w + e]\n", "", 7, "does not place 'y'"),
    ("0..i + 1, x[j]", "0..i + 2, x[j]", 4, "index 16 is out of range for 'x'"),
    ("sum(j in 0..i + 1, x[j])", "y[(i + 1) % n]", 4, "reads in a circle: y[15] needs y[0]"),
    ("y[i] = sum(j in 0..i + 1, x[j])", "helper h[n]\ny = h\nh = y", 6,
     "h[0] needs y[0], which needs it"),
    ("x[j])", "x[j] * (1 / n))", 4, "write 1.0 * a / b for the fraction"),
    ("x[j])", "x[j] * I)", 4, "this is complex, and 'y' is real"),
    ("x[j])", "x[j, 0])", 4, "'x' has 1 dimension, and this gives 2"),
    ("x[j])", "x[x[j]])", 4, "expected an integer"),
    ("x[j])", "sqr(x[j]))", 4, "did you mean 'sqrt'"),
    ("y[i] =", "y[0] =", 4, "a name of its own"),
    ("flops", "flop", 5, "did you mean 'flops'"),
    ("input x[n]", "input x[n - 16]", 2, "an extent of 0"),
    ("size", "format 2\nsize", 1, "problem files of format 1"),
    ("end\n", "", 7, "has no 'end'"),
])
def test_bad_problems_get_located_errors(ringsim, old, new, line, message):
    assert old in SCAN
    pose(ringsim, SCAN.replace(old, new, 1))
    done = ringsim(RUN, "--format", "json", status=2)
    assert done.stderr.startswith(f"own.problem:{line}:") and message in done.stderr
    error = json.loads(done.stdout)
    assert (error["kind"], error["where"][0]["line"]) == ("input", line)


def test_files_that_contradict_the_sizes_are_named(ringsim):
    pose(ringsim, SCAN.replace("x[n]", "x[n], z[n], w[2 * n]", 1))
    files = f"--in x={save(ringsim, 'x.npy', X)} --in w=x.npy --in z="
    error = ringsim.error(f"{RUN} {files}{save(ringsim, 'z.npy', X[1:])}")
    assert error.startswith("own.problem:2:") and "z needs as many entries as x has" in error
    assert "w (x.npy) is 11x1, but it must have 22 entries" in ringsim.error(f"{RUN} {files}x.npy")
    assert "no file for z and w" in ringsim.error(RUN, "--a", "x.npy")


SCALED = "problem own\nlayout pieces\nreg r[len(X)], k\nload r, X\n{}\nstore Y, r\n"


@pytest.mark.parametrize("formula, arithmetic, verdict", [
    ("x[i] / 3", "set k, 0.33333334\nmul r, r, k", "proven"),
    ("x[i] / 3", "set k, 0.3333\nmul r, r, k", "wrong"),
    ("200000 * x[i] + x[0]", "set k, 200000\nmul r, r, k", "wrong"),
    ("x[i] + 1e-8 * x[0]", "", "wrong"),
    ("x[i] + 1000000", "set r, 1000000", "wrong"),
    ("x[i]", "set k, 1e30\nadd r, r, k\nsub r, r, k", "cannot prove"),
    ("x[i]", "reg s[len(X)]\nset k, 500.001\nmul s, r, k\nset k, -499\nmadd r, r, k, s",
     "cannot prove"),
])
def test_a_proof_weighs_each_term_by_itself(ringsim, formula, arithmetic, verdict):
    pose(ringsim, f"{HEAD}y[i] = {formula}{LAYOUT}", SCALED.format(arithmetic))
    report = ringsim.json(RUN, "--prove", "--timing-only", status=int(verdict != "proven"))
    assert report["proof"]["verdict"] == verdict


def test_a_users_file_never_passes_for_a_built_in_problem(ringsim):
    ringsim.write("matmul.problem", HEAD + "y = x" + LAYOUT)
    pose(ringsim, kernel=COPY.replace("own", "matmul"))
    runs = ringsim.json("compare k.ring systolic --machine ring-4")["runs"]
    assert [run["problem"]["name"] for run in runs] == ["matmul.problem", "matmul"]


def test_a_bound_that_is_wider_than_the_result_leaves_a_doubt(ringsim):
    swing = "y[i] = i < 2 ? x[i] : 1.9 * y[i - 1] - y[i - 2] + x[i]\n"
    pose(ringsim, HEAD.replace("x[n]", "x[n], z[n]") + swing +
         LAYOUT.replace("end", "Z[e in 0..w] holds z[node * w + e]\nend"), COPY.replace("X", "Z"))
    x = np.ones(100)
    y = x.copy()
    for i in range(2, 100):
        y[i] = 1.9 * y[i - 1] - y[i - 2] + 1
    line = f"{RUN} --a {save(ringsim, 'x.npy', x)} --b"
    cut = save(ringsim, "cut.npy", np.where(np.arange(100) < 60, y, 0))
    assert ringsim.json(line, cut, status=1)["check"]["verdict"] == "doubtful"
    assert ringsim.json(line, save(ringsim, "y.npy", y))["check"]["blind"] is None
    ringsim.write("own.problem", "tolerance 1e-4 of largest\n" +
                  (ringsim.folder / "own.problem").read_text())
    assert ringsim.json(line, cut, status=1)["check"]["message"].startswith("y[60] is 0")
    assert ringsim.json(line, save(ringsim, "y.npy", y))["check"]["blind"] is None


def test_a_count_is_exact_for_any_inputs(ringsim):
    """The rounding bound of so many terms would hide one that is missing."""
    pose(ringsim, HEAD.replace("x[n]", "x[n], z[n]") + "y[i] = sum(j in 0..n, x[j] < x[i])" +
         LAYOUT.replace("end", "Z[e in 0..w] holds z[node * w + e]\nend"), COPY.replace("X", "Z"))
    ranks = np.random.default_rng(3).permutation(6000)
    line = f"{RUN} --check all --a {save(ringsim, 'x.npy', ranks + 0.5)} --b"
    check = ringsim.json(line, save(ringsim, "z.npy", ranks))["check"]
    assert check["exact"] and check["blind"] is None
    ringsim(line, save(ringsim, "z.npy", ranks + (ranks == 5999)), status=1)


@pytest.mark.parametrize("term, provable", [("x[j] / 3", True), ("sqrt(x[j])", False)])
def test_a_blind_check_offers_a_proof_only_where_there_is_one(ringsim, term, provable):
    pose(ringsim, f"{HEAD}y[i] = sum(j in 0..n, {term})\ntolerance 2{LAYOUT}", COPY)
    check = ringsim.json(RUN, "--a", save(ringsim, "x.npy", np.ones(8)))["check"]
    assert ("--prove" in check["blind"]) == provable


def test_a_share_near_the_whole_is_written_out(ringsim):
    pose(ringsim, f"{HEAD}y[i] = 2 * x[i]\ntolerance 0.501{LAYOUT}", COPY)
    assert "over 99.8 % of what" in ringsim(RUN, "--a", save(ringsim, "x.npy", X)).stdout


def test_an_input_on_every_node_is_refused_at_any_size(ringsim):
    everywhere = SCAN.replace("X[e in 0..w] holds x[node * w + e]", "X[e in 0..n] holds x[e]")
    pose(ringsim, everywhere, "problem own\nlayout pieces\n")
    assert "placed twice" in ringsim.error(RUN, "--size", 100000, "--timing-only")
