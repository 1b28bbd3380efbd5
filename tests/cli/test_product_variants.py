"""Register tiles, the torus's own group, the 3D product and the lower bound."""

import itertools
import math
import random

import numpy as np
import pytest

TILES = "--param routine=tiles"
TORUS = "--param group=torus"
SHAPES = [(3, 2, 5), (2, 2, 2), (4, 3), (1, 3, 2), (6, 1, 1), (2, 3, 2, 2), (5, 4), (1,)]


def torus(dims):
    return f"--machine ape100-qh1 --set interconnect.dims=[{','.join(map(str, dims))}]"


def steps(report):
    """Matrices moved times the steps that they take, on a machine without start-ups."""
    shifts = report["shifts"]
    return shifts["cycles"] / 8 / shifts["words"] * shifts["matrices"]


@pytest.mark.parametrize("kind", ["real", "complex"])
def test_tiles_keep_one_node_busy(ringsim, kind):
    report = ringsim.json(f"run systolic --machine ape100-node --size 240 --type {kind} {TILES}")
    assert report["check"]["exact"] and report["efficiency"]["of_peak"] >= 0.97


def test_tiles_pad_only_to_the_layout_and_keep_the_default_size(ringsim):
    line = f"run hyper-systolic --timing-only {TILES}"
    assert ringsim.json(f"{line} --size 1000x129x7")["problem"]["padded"] == {
        "m": 1024, "k": 256, "n": 128}
    assert ringsim.json(line)["problem"]["m"] == 768


@pytest.mark.parametrize("kernel, options, expected", [
    ("systolic", "", 381), ("systolic", TORUS, 127), ("hyper-systolic", "", 54.75),
    ("hyper-systolic", TORUS, 24), ("3d", "", 13),
    ("systolic", f"{TORUS} --machine hypercube-64", 63),
    ("hyper-systolic", f"{TORUS} --machine hypercube-64", 7 + 7 + 1.5),
])
def test_steps_on_the_torus(ringsim, kernel, options, expected):
    report = ringsim.json(f"run {kernel} {options} --timing-only --set interconnect.startup=0")
    assert steps(report) == pytest.approx(expected)


def random_options(dice, kernel):
    """A random form of a built-in kernel, on an odd shape and at a size that divides nothing."""
    dims = dice.choice([(2, 2), (3, 3), (4, 4)] if "semi" in kernel else SHAPES)
    while kernel == "3d" and len(dims) > 3:
        dims = dice.choice(SHAPES)
    machine, p = torus(dims), math.prod(dims)
    if kernel != "3d" and dice.random() < 0.15:
        machine, p = "--machine hypercube-64 --nodes 16", 16
    problem = kernel.split("/")[0] if "/" in kernel else "matmul"
    extents = {"matmul": 3, "nbody": 1, "transpose": 1}.get(problem, 2)
    size = "x".join(str(dice.randint(1, dice.choice([2, 5, 17]) * p)) for _ in range(extents))
    options = [machine, f"--size {size}", dice.choice(["", "--restore"]),
               dice.choice(["", "--mapping block", "--mapping cyclic", "--block 2"])]
    if problem == "transpose":
        options.pop()
    if problem in ("matmul", "matvec"):
        options.append(dice.choice(["", "--type complex"]))
    if problem == "matmul":
        options.append(dice.choice([TILES, TILES, f"{TILES} --set node.registers=30", ""]))
    if kernel.split("/")[-1] in ("systolic", "hyper-systolic"):
        options.append(dice.choice([TORUS, TORUS, TORUS, ""]))
        transposes = {"matmul": "ab", "matvec": "a"}.get(problem, "")
        options.append(dice.choice(["", *(f"--transpose {which}" for which in transposes)]))
    if kernel.split("/")[-1] == "hyper-systolic":
        searched = "--param bases=optimal" if p <= 8 and problem != "transpose" else ""
        options.append(dice.choice(["", f"--param K={dice.randint(1, p)}", searched]))
    return " ".join(options)


@pytest.mark.parametrize("kernel, trials", [
    ("systolic", 25), ("hyper-systolic", 50), ("cannon", 10), ("3d", 20), ("semi-systolic", 5),
    ("semi-hyper-systolic", 5), ("fox", 5), ("summa", 5),
    ("matvec/systolic", 10), ("matvec/hyper-systolic", 20),
    ("nbody/systolic", 15), ("nbody/hyper-systolic", 20), ("pairs/systolic", 5),
    ("pairs/hyper-systolic", 15), ("nearest/systolic", 5), ("nearest/hyper-systolic", 10),
    ("transpose/hyper-systolic", 15),
])
def test_random_forms_are_right(ringsim, kernel, trials):
    dice = random.Random(kernel)
    for _ in range(trials):
        line = f"run {kernel} {random_options(dice, kernel)}"
        assert ringsim.json(line)["check"]["passed"], line


@pytest.mark.parametrize("line", [
    f"systolic {TORUS} {TILES}", f"hyper-systolic {TORUS} {TILES} --type complex",
    f"hyper-systolic {TORUS} {TILES} --transpose a", f"systolic {TORUS} {TILES} --transpose b",
    f"hyper-systolic {TORUS} --transpose b --restore", f"cannon {TILES}", "3d", f"3d {TILES}",
    f"3d {TILES} --block 2", f"matvec/systolic {TORUS}", f"matvec/hyper-systolic {TORUS}",
])
def test_new_forms_are_proven(ringsim, line):
    report = ringsim.json(f"run {line} {torus((3, 2, 2))} --size 13 --prove")
    assert report["proof"]["verdict"] == "proven"


def test_a_wrong_direction_on_the_torus_fails_the_proof(ringsim):
    kernel = ringsim.edited("3d", "by [0, 0, 1]", "by [0, 0, -1]")
    report = ringsim.json(f"run {kernel} {torus((2, 2, 3))} --block 1 --prove", status=1)
    assert report["proof"]["verdict"] != "proven"


@pytest.mark.parametrize("line", [f"hyper-systolic {TORUS} {TILES}", f"3d {TILES}"])
def test_a_users_matrices_on_an_odd_shape(ringsim, line):
    dice = np.random.default_rng(5)
    a, b = dice.normal(size=(67, 131)), dice.normal(size=(131, 41)) * (1 + 2j)
    np.save(ringsim.folder / "A.npy", a)
    np.save(ringsim.folder / "B.npy", b)
    ringsim(f"run {line} {torus((3, 2, 5))} --a A.npy --b B.npy --out C.npy")
    assert np.allclose(np.load(ringsim.folder / "C.npy"), a @ b, atol=1e-3)


def test_the_cube_is_left_out_of_a_comparison_on_a_hypercube(ringsim):
    done = ringsim("compare matmul --machine hypercube-64 --timing-only")
    assert "left out: 3d needs a machine of at most three dimensions" in done.stderr


@pytest.mark.parametrize("nodes", [2, 4, 8])
def test_the_cube_follows_the_addresses_of_a_small_hypercube(ringsim, nodes):
    report = ringsim.json(f"run 3d --machine hypercube-64 --nodes {nodes} --size 17x9x13 --block 1",
                          "--prove")
    assert report["check"]["exact"] and report["proof"]["passed"]


def test_a_run_below_the_bound_says_why(ringsim):
    line = "run systolic --machine ring-4 --timing-only"
    assert "evenly shared" not in ringsim(line).stdout
    idle = ringsim.write("idle.ring", "problem matmul\nlayout skew\n")
    assert "evenly shared" in ringsim(line.replace("systolic", idle)).stdout


def least_data(m, k, n, p):
    """The least x + y + z with xyz >= (mkn / p)^2 and each at least a node's share."""
    shares = sorted([m * k / p, k * n / p, m * n / p])
    for free in (3, 2, 1):
        level = ((m * k * n / p) ** 2 / math.prod(shares[free:])) ** (1 / free)
        if level >= shares[free - 1]:
            return free * level + sum(shares[free:])
    return sum(shares)


def test_no_kernel_moves_less_than_the_bound(ringsim):
    dice = random.Random(3)
    for dims in SHAPES * 3:
        m, k, n = (dice.choice([1, 2, 7, 60, 360, 2000]) for _ in range(3))
        p, parts = math.prod(dims), dice.choice([1, 2])
        runs = ringsim.json(
            f"compare matmul {torus(dims)} --size {m}x{k}x{n} --block 1 --timing-only",
            "--set", "node.memory_words=100000000",
            "--type", ["real", "complex"][parts - 1])["runs"]
        bound = parts * (least_data(m, k, n, p) - (m * k + k * n + m * n) / p)
        for shifts in (run["shifts"] for run in runs):
            assert shifts["words"] >= shifts["lower_bound"] == pytest.approx(bound, abs=1e-6)


def test_the_cube_meets_the_bound_on_equal_sides(ringsim):
    for edge in (2, 3, 5):
        shifts = ringsim.json(f"run 3d {torus([edge] * 3)} --timing-only")["shifts"]
        assert shifts["words"] == shifts["lower_bound"]


def test_the_bound_in_reports_and_plots(ringsim):
    assert round(ringsim.json("run 3d --timing-only")["shifts"]["lower_bound"], 1) == 55844.6
    text = ringsim("compare cannon 3d --timing-only --plot c.svg").stdout
    assert "words against the lower bound of 55,845: cannon 2.39x, 3d 1.07x" in text
    assert "1.07x" in (ringsim.folder / "c.svg").read_text()
    ringsim("sweep 3d --nodes 8,27,64 --size 720 --plot s.svg --plot-y words")
    assert "lower bound" in (ringsim.folder / "s.svg").read_text()


def test_costs_along_the_dimensions(ringsim):
    costs = ringsim.json(f"costs {torus((3, 2, 5))} --group torus")["costs"]
    assert costs == [min(x, 3 - x) + y + min(z, 5 - z)
                     for z in range(5) for y in range(2) for x in range(3)]
    costs = ringsim.json("costs --machine hypercube-64 --group torus")["costs"]
    assert costs == [bin(a ^ a >> 1).count("1") for a in range(64)]


def stops(strides, dims):
    """The coordinates that a walk reaches."""
    points = [np.zeros(len(dims), int)]
    for stride in strides:
        step = np.sign(stride) * np.array(np.unravel_index(abs(stride), dims, order="F"))
        points.append((points[-1] + step) % dims)
    return points


@pytest.mark.parametrize("dims", [(3, 2, 5), (4, 4), (2, 2, 3)])
@pytest.mark.parametrize("purpose", ["definition", "matmul", "pairs", "nbody"])
def test_bases_cover_the_torus(ringsim, dims, purpose):
    found = ringsim.json(f"bases {torus(dims)} --group torus --for {purpose}")
    assert found["lower_bound"] <= found["cost"] <= found["regular"]["cost"]
    for base in (found, found["regular"]):
        a, b = stops(base["a"], dims), stops(base["a" if purpose == "nbody" else "b"], dims)
        assert len({tuple((x - y) % dims) for x, y in itertools.product(a, b)}) == math.prod(dims)


def test_a_found_base_costs_the_kernel_what_the_search_says(ringsim):
    machine = torus((3, 2, 5)) + " --set interconnect.startup=0"
    found = ringsim.json(f"bases {machine} --group torus --for matmul")
    a, b = (",".join(map(str, found[name])) for name in "ab")
    report = ringsim.json(f"run hyper-systolic {machine} {TORUS} --param a={a} --param b={b}")
    assert report["check"]["passed"] and steps(report) == pytest.approx(found["cost"])


@pytest.mark.parametrize("machine", ["--machine ape100-qh1", "--machine hypercube-64"])
def test_a_unit_vector_is_one_step(ringsim, machine):
    kernel = ringsim.write("k.ring", "format 2\narray x[5]\nstore x, 1\nshift x by [0, 0, 1]\n")
    assert ringsim.json(f"run {kernel} {machine}")["shifts"]["cycles"] == 3 + 5 * 8
    assert "shift x by [0, 0, 1" in ringsim(f"asm {kernel} {machine}").stdout


def test_steps_and_traces_name_the_vector(ringsim):
    line = f"run 3d {torus((2, 1, 2))} --block 1"
    assert "by [0, 0, 1]" in ringsim(f"{line} --show-steps --trace t.json").stdout
    assert "by [1, 0, 0]" in (ringsim.folder / "t.json").read_text()


@pytest.mark.parametrize("statement, message", [
    ("shift x by [0, 0, 0, 1]", "goes along dimension 4, and the machine has 3"),
    ("shift x by [1] within 8", "takes no 'within'"),
    ("shift x by 1 within [4, 32]", "expected the machine's own 'dims', or [p]"),
    ("shift x by [0.5]", "a list of integers"),
    ("const c = tour(129, dims)", "at most 128"),
    ("const c = cost(1, 1, [2])", "the machine's own 'dims'"),
])
def test_bad_shifts_are_refused(ringsim, statement, message):
    kernel = ringsim.write("k.ring", f"format 2\narray x[5]\n{statement}\n")
    error = ringsim(f"run {kernel}", status=2).stderr
    assert "k.ring:3:" in error and message in error


@pytest.mark.parametrize("dims", [(4, 2), (2, 2, 2), (3, 3)])
@pytest.mark.parametrize("purpose", ["definition", "pairs", "nbody"])
def test_the_search_on_a_small_torus_equals_brute_force(ringsim, dims, purpose):
    def apart(x, y):
        return tuple((u - v) % d for u, v, d in zip(x, y, dims))

    origin, *others = itertools.product(*map(range, dims))
    walks = {}  # the fewest steps for each set of points
    for order in (order for count in range(5) for order in itertools.permutations(others, count)):
        hops = map(apart, order, (origin, *order))
        length = sum(min(u, d - u) for hop in hops for u, d in zip(hop, dims))
        points = frozenset((origin, *order))
        walks[points] = min(length, walks.get(points, length))
    pairs = zip(walks, walks) if purpose == "nbody" else itertools.product(walks, walks)
    weights = {"definition": 1, "pairs": 2, "nbody": 1}
    costs = sorted(((weights[purpose] * walks[a] + walks[b], a, b) for a, b in pairs),
                   key=lambda entry: entry[0])
    least = next(cost for cost, a, b in costs
                 if len({apart(x, y) for x in a for y in b}) == 1 + len(others))
    found = ringsim.json(f"bases {torus(dims)} --group torus --for {purpose}")
    assert found["optimal"] and found["cost"] == min(least, found["regular"]["cost"])
