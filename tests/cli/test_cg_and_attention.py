"""Conjugate gradients and ring attention: against NumPy through files, and with mistakes."""

import numpy as np
import pytest


def operator(x, mass):
    return (6 + mass) * x - sum(np.roll(x, side, d) for side in (1, -1) for d in range(3))


def cg(b, steps=5, mass=0.5):
    x, r, s = 0 * b, b, b
    for _ in range(steps):
        q = operator(s, mass)
        alpha = (r * r).sum() / (s * q).sum()
        x, new = x + alpha * s, r - alpha * q
        r, s = new, new + (new * new).sum() / (r * r).sum() * s
    return x


def attention(Q, K, V):
    scores = Q @ K.T / np.sqrt(Q.shape[1])
    weights = np.exp(scores - scores.max(1, keepdims=True))
    return weights @ V / weights.sum(1, keepdims=True)


def normal(*shape):
    return np.random.default_rng(shape).normal(size=shape).astype(np.float32).astype(float)


def agrees(ringsim, line, inputs, wanted, within=1e-5):
    for name, values in inputs.items():
        np.save(ringsim.folder / f"{name}.npy", values)
        line += f" --in {name}={name}.npy"
    report = ringsim.json(f"run {line} --out out.npy")
    found = np.load(ringsim.folder / "out.npy")
    assert found.shape == wanted.shape
    assert abs(found - wanted).max() <= within * abs(wanted).max()
    assert report["check"]["passed"] and report["check"]["compared"] == wanted.size
    return report


@pytest.mark.parametrize("shape, options", [
    ((8, 8, 16), ""), ((5, 7, 3), ""), ((4, 6, 5), "--machine ape100-node"),
    ((9, 4, 7), "--machine ring-16 --nodes 12 --param px=2 --param py=3"),
    ((2, 3, 70), "--machine ring-4 --param px=4 --set node.registers=24"),
    ((6, 1, 11), "--machine chordal-32"), ((7, 7, 7), "--machine hypercube-64 --param py=8"),
    ((6, 5, 4), "--machine cluster-16 --nodes 7 --tune"),
])
def test_cg_agrees_with_numpy(ringsim, shape, options):
    b = normal(*shape)
    agrees(ringsim, f"cg/boxes {options}", {"b": b}, cg(b))


@pytest.mark.parametrize("steps, mass", [(0, 0.5), (1, 2), (12, 0.05)])
def test_cg_takes_its_steps_and_its_mass(ringsim, steps, mass):
    b = normal(6, 8, 5)
    line = f"cg/boxes --machine ape100-q4 --param steps={steps} --param mass={mass}"
    agrees(ringsim, line, {"b": b}, cg(b, steps, mass), 1e-4)


def test_cg_stays_at_the_solution(ringsim):
    line = "cg/boxes --machine ring-4 --param steps=120"
    x = np.round(normal(4, 4, 6) * 8)
    for solution in x, 0 * x, 0 * x + 2, x[:1, :1, :1] * 0 + 3:
        agrees(ringsim, line, {"b": operator(solution, 0.5)}, solution)


def test_cg_shifts_six_faces_and_two_sums_in_a_step(ringsim):
    line = "run cg/boxes --nodes 64 --size 8x12x16 --param px=4 --param py=4 --timing-only"
    shifts = ringsim.json(line)["shifts"]
    assert shifts["count"] == 5 * 6 + 11 * 6
    assert shifts["words"] == 5 * 2 * (2 * 3 + 2 * 4 + 3 * 4) + 11 * 6


@pytest.mark.parametrize("overlap", ["no", "yes"])
@pytest.mark.parametrize("n, d, options", [
    (64, 8, "--machine ring-4"), (101, 5, "--machine ring-16 --nodes 6"), (3, 1, ""),
    (1, 7, "--machine ring-4"), (19, 33, "--machine ape100-node"),
    (37, 4, "--machine ring-4 --block 8"), (50, 3, "--machine cluster-16 --set node.registers=24"),
])
def test_attention_agrees_with_numpy(ringsim, n, d, options, overlap):
    Q, K, V = normal(3, n, d)
    line = f"attention/ring {options} --param overlap={overlap}"
    agrees(ringsim, line, {"Q": Q, "K": K, "V": V}, attention(Q, K, V))


@pytest.mark.parametrize("offset", [0, 900, -900])
def test_attention_takes_scores_whose_exponential_is_not_finite(ringsim, offset):
    Q, K, V = np.round(normal(3, 30, 4) * 8)
    Q[:, 0], K[:, 0] = 2, offset
    agrees(ringsim, "attention/ring --machine ring-4", {"Q": Q, "K": K, "V": V}, attention(Q, K, V))


def test_attention_is_checked_without_a_table_of_all_weights(ringsim):
    line = "--machine ring-16 --size 4100x1"
    sample, whole = (ringsim.json(f"run attention/ring {line} --check {mode}")["check"]
                     for mode in ("auto", "all"))
    assert sample["passed"] and whole["passed"] and 0 < sample["max_error"] <= whole["max_error"]
    assert sample["compared"] < whole["compared"] == 4100
    wrong = ringsim.edited("attention/ring", "mul sum, sum, fade", "")
    assert not ringsim.json(f"run {wrong} {line}", status=1)["check"]["passed"]


@pytest.mark.parametrize("kernel", ["cg/boxes", "attention/ring"])
def test_the_check_sees_every_entry_at_the_default_size(ringsim, kernel):
    check = ringsim.json(f"run {kernel}")["check"]
    assert check["passed"] and not check["blind"] and check["compared"] == check["entries"]


def test_overlap_hides_the_shifts_of_attention_where_the_links_allow(ringsim):
    def run(links, overlap):
        options = f"--set interconnect.overlap={links} --param overlap={overlap}"
        return ringsim.json(f"run attention/ring --machine ring-16 --size 256x16 {options}")

    plain, hidden = run("true", "no"), run("true", "yes")
    assert (plain["shifts"]["count"], plain["shifts"]["words"]) == (15, 15 * 2 * 16 * 16)
    assert plain["cycles"] - hidden["cycles"] > 0.99 * plain["shifts"]["cycles"]
    assert run("false", "yes")["cycles"] == pytest.approx(plain["cycles"], rel=0.001)


@pytest.mark.parametrize("kernel, file, old, new", [
    ("cg/boxes", None, "madd_words S, beta, S, R", "shift R by 0 into S"),
    ("cg/boxes", None, "in 0..steps", "in 1..steps"),
    ("cg/boxes", None, "6 + mass", "6.001 + mass"),
    ("cg/boxes", None, "mul q, q, other[0]", ""),
    ("cg/boxes", "lib/lattice.ring", "by side * step", "by -side * step"),
    ("attention/ring", None, "by 1 into", "by 2 into"),
    ("attention/ring", None, "mul sum, sum, fade", ""),
    ("attention/ring", None, "set score[j], -inf", ""),
    ("attention/ring", None, "1 / sqrt(size_d)", "1.001 / sqrt(size_d)"),
])
def test_a_planted_mistake_fails(ringsim, kernel, file, old, new):
    ringsim.write("mine.ring", ringsim("show", kernel).stdout)
    line = "run mine.ring --machine ring-16 --nodes 12 --size 13"
    ringsim(line)
    ringsim.edited(file or kernel, old, new, name=file or "mine.ring")
    assert not ringsim.json(line, status=1)["check"]["passed"]
