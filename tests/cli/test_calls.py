"""The statement `call`, and the problem `chain` that is built with it."""

import csv
import json

import numpy as np
import pytest

PRODUCT = "format 2\nproblem matmul\nlayout skew\n"
BARE = "format 2\n"
SMALL = "--machine ring-4 --block 1"
CHAINS = ["chain/systolic", "chain/hyper-systolic", "chain/cannon"]

# For 16 nodes: a layout, its arrays, and the options under which the kernels take it.
LAYOUTS = [
    ("matmul/systolic matmul/hyper-systolic matvec/systolic matvec/hyper-systolic", "skew",
     "A, B, C", "--restore"),
    ("matmul/systolic matmul/hyper-systolic", "torus_skew", "A, B, C",
     "--param group=torus --param routine=tiles --param overlap=yes --type complex"),
    ("matmul/cannon matmul/fox matmul/summa", "grid 2, 8", "A, B, C", "--param grid_rows=2"),
    ("matmul/semi-systolic matmul/semi-hyper-systolic", "square", "A, B, C", ""),
    ("matmul/3d", "cube", "A, B, C", ""),
    ("pairs/systolic pairs/hyper-systolic nbody/systolic nbody/hyper-systolic nearest/systolic "
     "nearest/hyper-systolic", "items", "A, B, C", ""),
    ("allgather/ring allgather/doubling allreduce/ring transpose/direct transpose/doubling "
     "transpose/hyper-systolic", "skew", "X, Y", ""),
    ("allreduce/doubling", "rows", "X, Y", ""),
    ("scan/ring scan/doubling sort/odd-even sort/bitonic", "pieces", "X, Y", ""),
    ("stencil/strips", "tiles 16, 1", "X, Y", ""),
    ("stencil/tiles", "tiles 4, 4", "X, Y", "--param grid_rows=4"),
    ("fft/transpose", "columns", "X, Y", ""),
    ("chain/systolic chain/hyper-systolic", "skew", "A, B, E, D", ""),
    ("chain/cannon", "grid 4, 4", "A, B, E, D", "--param grid_rows=4"),
    ("cg/boxes", "boxes 4, 2, 2", "B, X", "--param px=4 --param py=2 --param steps=2"),
    ("attention/ring", "rows", "Q, K, V, O", ""),
]
EVERY = [(kernel, *rest) for kernels, *rest in LAYOUTS for kernel in kernels.split()]
SIXTEEN = "--machine ape100-q4 --set nodes=16 --set interconnect.dims=[4,2,2]"


def test_every_built_in_kernel_is_called_here(ringsim):
    assert {row[0] for row in EVERY} == {one["name"] for one in ringsim.json("list")["kernels"]}


@pytest.mark.parametrize("kernel, layout, arrays, options", EVERY)
def test_a_call_costs_what_the_kernel_costs_alone(ringsim, kernel, layout, arrays, options):
    problem = kernel.partition("/")[0]
    ringsim.write("k.ring", f'{BARE}problem {problem}\nlayout {layout}\ncall "{kernel}" {arrays}')
    alone = ringsim.json(f"run {kernel} {SIXTEEN} {options} --timing-only")
    called = ringsim.json(f"run k.ring {SIXTEEN} {options}")
    assert called["check"]["passed"]
    for key in "cycles", "shifts", "memory_words", "instructions", "parameters":
        assert called[key] == alone[key], key


@pytest.mark.parametrize("kernel", CHAINS)
@pytest.mark.parametrize("options, n, kind", [
    ("--machine ring-4", 7, float), ("--machine ape100-q1 --restore", 33, complex),
    ("--machine ring-4 --nodes 6 --mapping block", 20, float),
    ("--machine ring-4 --nodes 12 --tune", 13, float), ("--machine ape100-node", 5, float)])
def test_a_chain_equals_numpys(ringsim, kernel, options, n, kind):
    random = np.random.default_rng(n)
    A, B, E = random.normal(size=(3, n, n, 2)).view(complex)[..., 0]
    files = []
    for name, matrix in zip("ABE", (A, B, E)):
        np.save(ringsim.folder / name, matrix if kind is complex else matrix.real)
        files.append(f"--in {name}={name}.npy")
    assert ringsim.json(f"run {kernel} {options} {' '.join(files)} --out D.npy")["check"]["passed"]
    expected = A @ B @ E if kind is complex else A.real @ B.real @ E.real
    np.testing.assert_allclose(np.load(ringsim.folder / "D.npy"), expected, atol=1e-4 * n)


@pytest.mark.parametrize("kernel", CHAINS)
def test_a_chain_in_the_wrong_order_fails(ringsim, kernel):
    mine = ringsim.edited(kernel, "T, E, D", "E, T, D")
    assert not ringsim.json(f"run {mine} --machine ring-4", status=1)["check"]["passed"]


def test_a_users_kernel_can_be_called_and_can_call(ringsim):
    ringsim.write("work/parts/product.ring", ringsim("show hyper-systolic").stdout)
    ringsim.write("work/parts/both.ring", ringsim("show chain/systolic").stdout.replace(
        '"matmul/systolic"', '"product"'))
    ringsim.write("work/k.ring", 'format 2\nproblem chain\nlayout skew\nphase all\n'
                                 'call "parts/both.ring", A, B, E, D')
    report = ringsim.json(f"run work/k.ring {SMALL} --param parts/both.product.K=2")
    assert report["check"]["passed"] and report["parameters"]["parts/both.product.K"] == 2
    assert [phase["name"] for phase in report["phases"]] == [
        f"all.parts/both.product.{name}" for name in ("preshift", "multiply", "backshift")]


def test_parameters_reach_the_called_kernel(ringsim):
    def shifts(kernel, options=""):
        report = ringsim.json(f"run {kernel} --machine ring-16 --block 1 {options}")
        return report["shifts"]["count"]

    assert shifts("chain/hyper-systolic", "--param K=4") == 2 * 7
    assert shifts("chain/hyper-systolic", "--param hyper-systolic.K=2") == 2 * 9
    mine = ringsim.edited("chain/hyper-systolic", "T, E, D", "T, E, D with K = 2")
    assert shifts(mine, "--param K=4") == 7 + 9
    for name in "K", "hyper-systolic.K":
        rows = ringsim(f"sweep chain/hyper-systolic --machine ring-16 --param {name}=2,4",
                       "--format", "csv")
        assert [row["shifts"] for row in csv.DictReader(rows.stdout.splitlines())] == ["18", "14"]
    fixed = ringsim.write("k.ring", PRODUCT + 'call "hyper-systolic" A, B, C with K = 2')
    message = ringsim.error(f"run {fixed} --param K=4")
    assert "no parameter 'K'" in message and "a 'call' in k.ring sets K itself" in message


@pytest.mark.parametrize("kernel", ["systolic", "hyper-systolic"])
def test_a_chain_is_tuned_as_its_product_is(ringsim, kernel):
    options = "--machine ape100-q1 --size 48 --set interconnect.overlap=true"
    alone = ringsim.json(f"run {kernel} {options} --tune --timing-only")
    both = ringsim.json(f"run chain/{kernel} {options} --tune")
    assert both["check"]["passed"] and both["cycles"] <= 2 * alone["cycles"]
    again = ringsim.json(f"run chain/{kernel} {options} --timing-only", *both["tuned"])
    assert again["cycles"] == both["cycles"]


def test_tuning_never_changes_a_layout_that_the_caller_does_not_follow(ringsim):
    own = ringsim("show matmul").stdout
    ringsim.write("own.problem", own)
    for problem in "matmul", "own":
        ringsim.write("k.ring", PRODUCT.replace("matmul", problem) + 'call "systolic" A, B, C')
        report = ringsim.json("run k.ring --machine ape100-q4 --size 32 --tune")
        assert report["check"]["passed"] and report["parameters"].get("group", "ring") == "ring"


def test_a_kernel_finds_zeros_in_its_registers_every_time(ringsim):
    ringsim.write("sum.ring", "format 2\nproblem allreduce\nlayout rows\nreg x[3], sum[3]\n"
                              "for j in 0..p\n load x, X\n add sum, sum, x\n shift X by 1\nend\n"
                              "store Y, sum")
    ringsim.write("k.ring", 'format 2\nproblem allreduce\nlayout rows\nfor turn in 0..2\n'
                            ' call "sum" X, Y\nend')
    assert ringsim.json("run k.ring --machine ring-4 --size 3")["check"]["passed"]


def test_the_callers_registers_and_arrays_survive(ringsim):
    ringsim.write("k.ring", """format 2
problem allreduce
layout rows
reg kept[len(X)], total[len(X)]
array rows[2][len(X)], sums[2][len(X)]
load kept, X
for i in 0..2
  store rows[i], kept
  call "allreduce/doubling" rows[i], sums[i]
end
load total, sums[0]
add total, total, total
load kept, sums[1]
sub total, total, kept
store Y, total
""")
    assert ringsim.json("run k.ring --machine ring-4 --nodes 6 --size 5")["check"]["passed"]


@pytest.mark.parametrize("text, place, words", [
    (PRODUCT + 'array T[4][2][words(A[0])]\ncall "systolic" A, B, T', "5:23",
     "has the shape [4][2][1], but the C of systolic has [4][1][1][1][1][1] at size 4x4x4"),
    (PRODUCT + 'call "systolic" A, B', "4:1", "takes the arrays A, B and C, and this call gives 2"),
    (PRODUCT + 'call "systolic" A, A, C', "4:20", "overlaps an earlier operand"),
    (PRODUCT + 'reg r\ncall "systolic" A, B, r', "5:23", "expected memory"),
    (PRODUCT + 'call "sistolic" A, B, C', "4:6", "did you mean 'systolic'?"),
    (PRODUCT + 'call systolic A, B, C', "4:6", "in quotes"),
    (PRODUCT + 'call "k" A, B, C', "4:6", "calls itself"),
    (PRODUCT + 'call "cannon" A, B, C', "4:1", "grid 2, 2', but these lie in 'layout skew'"),
    (PRODUCT + 'call "systolic" A, B, C with K = 2', "4:1", "systolic has no parameter 'K'"),
    (PRODUCT + 'call "hyper-systolic" A, B, C with K = 9', "4:1", "K must be an integer from 1"),
    (PRODUCT + 'call "systolic" A, B, C with size = 0', "4:1", "size must be"),
    (PRODUCT + 'call "systolic" A, B, C with size = 4, size = 4', "4:40", "set twice"),
    (PRODUCT + 'call "systolic" A, B, C with mapping = "round"', "4:1", "mapping must be"),
    (PRODUCT + "call", "4:1", "the form is"),
    ('problem matmul\nlayout skew\ncall "systolic" A, B, C', "3:1", "needs 'format 2'"),
])
def test_a_bad_call_is_refused_at_its_place(ringsim, text, place, words):
    message = ringsim.error(f"run {ringsim.write('k.ring', text)} {SMALL}")
    assert message.startswith(f"k.ring:{place}: error:") and words in message


def test_a_wrong_shape_is_traced_to_blocks_or_padding(ringsim):
    calls = 'array T[shape(A)]\ncall "transpose/direct" A, T'
    ringsim.write("k.ring", PRODUCT + calls)
    message = ringsim.error("run k.ring --machine ring-4 --size 10")
    assert "prefer block = 1" in message and "padded to 24x24x24" in message
    ringsim.write("k.ring", PRODUCT.replace("layout", "prefer block = 1\nlayout") + calls)
    ringsim("run k.ring --machine ring-4 --size 10 --timing-only")


def test_a_called_kernel_says_what_it_needs(ringsim):
    ringsim.write("k.ring", BARE + 'array X[16], Y[16]\ncall "sort/bitonic" X, Y with size = 48')
    message = ringsim.error("run k.ring --machine ring-4 --nodes 3")
    assert "k.ring calls sort/bitonic, which needs" in message


def test_profiles_traces_and_the_debugger_name_the_called_kernel(ringsim):
    run = f"chain/hyper-systolic {SMALL} --param K=2"
    report = ringsim.json(f"run {run} --profile --trace t.json")
    calls = [line["cycles"] for line in report["profile"] if line["in_kernel"]]
    assert len(calls) == 2 and sum(calls) == report["cycles"]
    assert "builtin:matmul/hyper-systolic.ring" in {line["file"] for line in report["profile"]}
    events = json.loads((ringsim.folder / "t.json").read_text())["traceEvents"]
    assert [event["name"] for event in events].count("hyper-systolic.backshift") == 2
    session = ringsim(f"debug {run}", input="break hyper-systolic.backshift\nc\nc\nbt\n").stdout
    assert "phase hyper-systolic.backshift" in session
    assert " chain/hyper-systolic.ring:8" in session and " matmul/hyper-systolic.ring:" in session
    assert "the kernel 'hyper-systolic' (with T as A, E as B and D as C)" in session


def test_an_assignment_forbids_calling_a_built_in_kernel_unless_it_says_so(ringsim):
    def marks(**keys):
        lesson = {"exercise": {"kernel": "start.ring", "machine": "ring-4"},
                  "goals": [{"text": "Right"}], **keys}
        ringsim.write("task/lesson.json", json.dumps(lesson))
        return ringsim.json("grade task short.ring long.ring")["submissions"]

    ringsim.write("task/README.md", "# A product")
    ringsim.write("task/start.ring", PRODUCT)
    ringsim.write("short.ring", PRODUCT + 'call "systolic" A, B, C')
    ringsim.write("long.ring", PRODUCT + 'call "matmul/systolic" A, B, C')
    assert all("does not allow" in row["error"] for row in marks())
    assert all(row["passed"] for row in marks(includes=["matmul/systolic.ring"]))
