"""Help, includes, warnings, bad input and faults."""

import json
import re
import resource

import pytest
from planted import SMALL


def test_every_command_has_help_with_an_example(ringsim):
    commands = re.findall(r"^  ([a-z]+) .* [A-Z]", ringsim("--help").stdout, re.MULTILINE)
    assert {"run", "compare", "costs", "asm", "list", "show"} <= set(commands)
    for command in commands:
        text = ringsim(f"{command} --help").stdout
        assert f"Examples:\n  ringsim {command}" in text
        assert max(map(len, text.splitlines())) <= 100


def test_version(ringsim):
    assert re.fullmatch(r"ringsim \d+\.\d+\.\d+\n", ringsim("--version").stdout)


def test_all_that_is_listed_can_be_shown(ringsim):
    catalog = ringsim.json("list")
    for entry in catalog["kernels"] + catalog["libraries"] + catalog["machines"]:
        assert entry["description"] in ringsim("show", entry["name"]).stdout


def test_a_copy_runs_as_the_built_in_does(ringsim):
    kernel = ringsim.write("mine.ring", ringsim("show cannon").stdout)
    machine = ringsim.write("my.json", ringsim("show ape100-q1").stdout)
    builtin = ringsim.json("run cannon --machine ape100-q1")
    assert ringsim.json(f"run {kernel} --machine {machine}") == {**builtin, "kernel": kernel}


def test_a_file_beside_the_kernel_wins_over_the_library(ringsim):
    ringsim.edited("lib/blocks.ring", "count, c, a, b, first\n  else",
                   "count, c, b, a, first\n  else", name="work/lib/blocks.ring")
    kernel = ringsim.write("work/mine.ring", ringsim("show systolic").stdout)
    ringsim(f"run {kernel} --machine ring-4 --type complex", status=1)


def test_asm_prints_the_listing(ringsim):
    kernel = ringsim.write("k.ring", "array m[4]\nfor i in 0..4\n  shift m[i] by -i\nend\n")
    lines = [line.split() for line in ringsim(f"asm {kernel}").stdout.splitlines()]
    assert ["1", "k.ring:3", *"shift m[i] by 0 - i".split()] in lines


@pytest.mark.parametrize(
    "line, message",
    [
        ("compair", "did you mean 'compare'?"),
        ("run", "needs a KERNEL"),
        ("run systolic cannon", "unexpected 'cannon'"),
        ("run sistolic", "did you mean 'systolic'?"),
        ("run none.ring", "none.ring"),
        ("run systolic --machine ape100-qh2", "did you mean 'ape100-qh"),
        ("run systolic --sise 4", "did you mean '--size'?"),
        ("run systolic --size", "--size"),
        ("run systolic --size 4x4", "expected N or MxKxN"),
        ("run systolic --size 0", "expected N or MxKxN"),
        ("run systolic --size 4 --size 5", "given twice"),
        ("run systolic --nodes -1", "from 1 to"),
        ("run systolic --type quaternion", "expected real or complex"),
        ("run systolic --block 7", "the largest --block that fits is 6"),
        ("run systolic --mapping cyclic --block 2", "use --mapping block-cyclic"),
        ("run systolic --param K=4", "no parameter 'K'"),
        ("compare --param k=4", "it has bases, K and grid_rows"),
        ("run hyper-systolic --param K=129", "K must be an integer from 1 to 128"),
        ("run cannon --param grid_rows=3", "one of 1,2,4,8"),
        ("run systolic --set node.latency=6", "node.latency"),
        ("run systolic --timing-only --out C.csv", "leave out one"),
        ("compare --out C.csv", "it belongs to 'run'"),
        ("compare hyper-systolic --param K=200", "matmul/hyper-systolic: --param K=200"),
        ("run systolic --set node.registers=4", "at least 5 registers"),
        ("show cannnon", "did you mean 'cannon'?"),
    ],
)
def test_bad_usage_says_what_would_work(ringsim, line, message):
    assert message in ringsim.error(line)


@pytest.mark.parametrize(
    "line, message, status",
    [
        ("systolic --machine typo.json", "did you mean 'nodes'?", 2),
        ("systolic --a A.csv --b A.csv", "B needs as many rows as A has columns, 3", 2),
        ("systolic --a A.csv", "--b", 2),
        ("systolic --size 9000", "--size 6656 would fit", 2),
        ("systolic --max-cycles 1000", "limit of 1000 cycles", 3),
        ("broken.ring", "broken.ring:1:1: error", 2),
        ("wrong.ring --machine ring-4", "C.csv is not written", 1),
    ],
)
def test_a_failed_run_leaves_the_output_file_untouched(ringsim, line, message, status):
    ringsim.write("typo.json", '{"nodse": 4, "interconnect": {"topology": "ring"}}')
    ringsim.write("A.csv", "1,2,3\n4,5,6\n")
    ringsim.write("broken.ring", "oops")
    ringsim.edited("systolic", "by tour_stride(step)", "by 2", name="wrong.ring")
    ringsim.write("C.csv", "precious")
    before = sorted(ringsim.folder.iterdir())
    assert message in ringsim(f"run {line} --out C.csv", status=status).stderr
    assert (ringsim.folder / "C.csv").read_text() == "precious"
    assert sorted(ringsim.folder.iterdir()) == before


def test_the_size_that_is_said_to_fit_is_the_largest_that_does(ringsim):
    line = "run cannon --machine ape100-q1 --timing-only --size"
    size = int(re.search(r"--size (\d+) would fit", ringsim.error(line, 5000)).group(1))
    ringsim(line, size)
    ringsim.error(line, size + 1)


def test_more_nodes_are_advised_only_where_they_make_room(ringsim):
    options = "--machine ring-4 --set node.memory_words=10000 --timing-only --size"
    line = f"run systolic {options} 192"
    ringsim(line, *re.search(r"--nodes \d+", ringsim.error(line)).group().split())
    assert "--nodes" not in ringsim.error(f"run allreduce/ring {options} 100000")


@pytest.mark.parametrize(
    "text, message",
    [
        ("for i in 0..5\nstore m[i], 0\nend", "k.ring:4:1: error: index 4 is out of range"),
        ("for i in 0..999\nstore m[i], 0\nend", "k.ring:4:1: error: index 4 is out of range"),
        ("load x, m[0]\nstore m[4], 0", "k.ring:3:1: error"),
        ("store m[0], 0\nload x, m[1]", "k.ring:4:1: error"),
        ("shift m by 1", "k.ring:3:1: error"),
        ("node x\nwhere x < 1\nstore m, 0\nend\nload x, m[0]", "k.ring:7:1: error"),
    ],
)
def test_faults_name_the_source_line(ringsim, text, message):
    kernel = ringsim.write("k.ring", "array m[4]\nreg x\n" + text)
    assert message in ringsim.error(f"run {kernel} --machine ring-4", status=3)


def test_host_memory_does_not_grow_with_the_run(ringsim):
    """Nine million instructions in 48 MiB leave less than six bytes for each."""
    text = "reg x\narray m\nfor i in 0..3000000\nset x, i\nstore m, x\nshift m by i\nend"
    done = ringsim(
        f"run {ringsim.write('k.ring', text)} --machine ring-4 --threads 1",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (48 << 20, 48 << 20)),
    )
    assert "2,250,000 messages" in done.stdout


@pytest.mark.parametrize("text, options, line, option", [
    ('{"nodes": 4,\n"node": {"registers": 1}}', "", 2, None),
    ('{"nodes": 4,\n\n"interconnect": {"topology": "rnig"}}', "", 3, None),
    ('{"nodes": 4,\n}', "", 2, None),
    ('{"interconnect": {"topology": "ring"}}', "", None, None),
    ('{"nodes": 4, "interconnect": {"topology": "ring"}}', "--set node.x=1", None, "set"),
    ('{"nodes": 4, "interconnect": {"topology": "hypercube"}}', "--nodes 6", None, "nodes"),
])
def test_a_machines_error_carries_its_place_as_data(ringsim, text, options, line, option):
    error = ringsim.json(f"costs --machine {ringsim.write('m.json', text)} {options}", status=2)
    assert error["option"] == option
    assert error["where"] == ([] if option else [{"file": "m.json", "line": line, "column": None}])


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


@pytest.mark.parametrize("command", ["run", "compare", "asm", "debug"])
def test_no_include_tells_nothing_of_other_files(ringsim, command):
    for path in ["secret.ring", "lib/../secret.ring", ringsim.folder / "secret.ring"]:
        kernel = ringsim.write("mine.ring", f'include "{path}"\n')
        (ringsim.folder / "secret.ring").unlink(missing_ok=True)
        without = ringsim.error(f"{command} {kernel} --no-include")
        ringsim.write("secret.ring", "password\n")
        assert ringsim.error(f"{command} {kernel} --no-include") == without
        assert "password" in ringsim.error(f"{command} {kernel}")


def test_no_include_keeps_the_built_in_library(ringsim):
    kernel = ringsim.edited("systolic", "", "")
    ringsim.write("lib/blocks.ring", "a file that would hide the library\n")
    assert ringsim.json(f"run {kernel} {SMALL} --no-include")["check"]["passed"]
    ringsim.error(f"run {kernel} {SMALL}")
