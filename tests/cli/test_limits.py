"""Passes each limit under a cap of 2 GiB, and tries outputs that fail."""

import os
import re
import resource
import subprocess

import pytest
from conftest import ROOT

MILLION = "--nodes 1048576"


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def refusal(ringsim, line, files=None, status=2):
    """A file's content is a text, or the size of a file that takes no room."""
    for name, content in (files or {}).items():
        ringsim.write(name, "" if isinstance(content, int) else content)
        if isinstance(content, int):
            os.truncate(ringsim.folder / name, content)
    done = ringsim(line, status=status, preexec_fn=capped)
    assert done.stdout == ""
    return done.stderr


def kernel(text, options="", **more):
    return f"run k.ring --timing-only {options}", {"k.ring": text, **more}


def problem(text, words=""):
    layout = f"layout l\nX holds x if node == 0\nY holds y if node == 0\n{words}\nend\n"
    own = f"input x\noutput y\n{text}\n{layout}"
    return "run k.ring", {"k.ring": "problem own\nlayout l\n", "own.problem": own}


def machine(content):
    return "costs --machine m.json", {"m.json": content}


def repeated(line, count):
    return "".join(line.format(i=i, before=i - 1) + "\n" for i in range(1, count + 1))


def macros(body, count):
    return "macro m0\nend\n" + repeated(f"macro m{{i}}\n{body}\nend", count) + f"m{count}\n"


def functions(body, count, use="const c = {}(1)"):
    return "def f0(x) = x\n" + repeated(f"def f{{i}}(x) = {body}", count) + use.format(f"f{count}")


TWICE = "f{before}(x) + f{before}(x)"
IDLE = "for i in 0..pow(10, 12)\nif i < 0\nphase never\nend\nend\n"
HUGE_MATRIX = "%%MatrixMarket matrix coordinate real general\n40000 40000 0\n"

# For each limit: the message, with {} for its figure, and what passes the limit.
LIMITS = {
    "Nodes": ("from 1 to {}", "run systolic --nodes 1048577"),
    "A size of a problem": ("from 1 to {}", f"run systolic --size 1x{2**40 + 1}x1"),
    "Operations of a product": ("more than {} operations", f"run systolic {MILLION}"),
    "Entries of a matrix in a file or a full run": (
        "limit of {} entries", "run systolic --a a.mtx --b a.mtx", {"a.mtx": HUGE_MATRIX}),
    "The block edge": ("from 1 to {}", "run systolic --block 1025"),
    "Threads": ("from 1 to {}", "run systolic --threads 1025"),
    "A kernel file": ("limit of {}", *kernel((1 << 20) + 1)),
    "A machine file": ("limit of {}", *machine((16 << 20) + 1)),
    "A matrix file": ("limit of {}", "run systolic --a a.npy --b a.npy", {"a.npy": (16 << 30) + 1}),
    "A matrix from a pipe or device": ("limit of {}", "run systolic --a /dev/zero --b /dev/zero"),
    "Nesting of JSON": ("more than {} deep", *machine('{"nodes":' + "[" * 100_000)),
    "Values and brackets of a machine file, besides a table's costs": (
        "may have {} values", *machine('{"nodes":[' + "{}," * 1_000_000)),
    "Statements of a program, after macros and `unroll`": (
        "may have {} statements", *kernel("reg r\nunroll i in 0..200001\nmove r, 1\nend")),
    "Nesting of an expression": ("nest {} deep;", *kernel("const c = " + "(" * 9999 + ")" * 9999)),
    "Nesting of an expression with the functions that it calls": (
        "nest {} deep with the functions", *kernel(functions("f{before}(x)", 700))),
    "Nesting of blocks": ("blocks may nest {} deep\n", *kernel("if 1\n" * 9999)),
    "Nesting of blocks with the macros that they call": (
        "nest {} deep with the macros",
        *kernel(macros("if 1\n" * 50 + "m{before}" + "\nend" * 50, 20))),
    "Nesting of macros and includes": (
        "includes may nest {} deep", *kernel(macros("m{before}", 70))),
    "Terms of an expression that changes as the program runs": (
        "may have {} terms", *kernel(functions(TWICE, 13, "for i in 0..2\nlet x = {}(i)\nend"))),
    "Characters of a name or a number": ("may have {} characters", *kernel("reg " + "r" * 101)),
    "Bytes of a text": ("may have {} bytes", *kernel('const t = "' + "t" * 1001 + '"')),
    "Names that are visible at one place": (
        "more than {} names", *kernel(repeated("const c{i} = 1", 2001))),
    "Phases": ("may be {} phases", *kernel(repeated("phase p{i}", 64))),
    "Dimensions of an array": ("may be {} dimensions", *kernel("array X" + "[1]" * 17)),
    "Words of all arrays": ("limit of {} words", *kernel("array X[pow(2, 40)][pow(2, 40)]")),
    "Tables": ("may be {} tables", *kernel("format 2\nunroll i in 0..1001\ntable t = i\nend")),
    "Terms of a table's formula": (
        "may have {} terms",
        *kernel("format 2\n" + functions(TWICE, 13, "table t = {}(0.5 * node)"))),
    "Steps of filling the tables: one for each term of each word of each node": (
        "may take {} steps", "run k.ring",
        {"k.ring": "format 2\n" + functions(TWICE, 9, "table t[i in 0..9999] = {}(0.5 * node)")}),
    "Entries of a list, or turns of an `unroll`": (
        "may have {} entries", *kernel("unroll i in 0..pow(10, 18)\nend")),
    "Entries of all lists that are made or walked": (
        "walk {} entries", *kernel(repeated("const c{i} = positions([], p)", 1000), MILLION)),
    "Steps of assembly outside lists": (
        "more than {} steps", *kernel(functions(TWICE, 60), MILLION)),
    "Steps of assembly in all": (
        "more than {} steps",
        *kernel("const c = [sum([cost(i, j) for i in 0..9999]) for j in 0..9999]")),
    "Values that `fastest()` tries": (
        "try {} values", *kernel(repeated("param x{i} = fastest([1, 2])", 40))),
    "Steps of all the trials of `fastest()`": (
        "more than {} steps",
        *kernel("param x = fastest([i for i in 0..1999])\nconst c = positions([], 1000000)")),
    "Pairs that `meetings()` tries": (
        "try {} pairs", *kernel("const a = positions([], 100000)\nconst c = meetings(a, a, p)")),
    "Dimensions of a problem's array": (
        "may have {} dimensions", *problem("helper h[1" + ", 1" * 8 + "]")),
    "Entries of a problem's array": ("from 1 to {} entries", *problem("helper h[2^30, 2^30]")),
    "Indices in use at once": (
        "{} indices may be", *problem("y = sum(" + repeated("j{i} in 0..2,", 25) + "x)")),
    "Steps of reading the expressions, with the functions that they call": (
        "may take {} steps", *problem(functions(TWICE, 30))),
    "Nesting of a formula with the functions that it calls": (
        "{} deep", *problem(functions("f{before}(x)", 400))),
    "Different operations of all formulas": (
        "may have {} operations", *problem("const c = [i for i in 0..60000]")),
    "Operations in one chain, each of which uses the one before": (
        "{} in one chain",
        *problem(functions("sin(f{before}(f{before}(x)))", 11, "y = {}(x)"))),
    "Operations that one entry takes, with its totals": (
        "more than {} operations", *problem("y = sum(j in 0..10^12, x * j)")),
    "Operations that a layout takes for one word": (
        "may take {} operations", *problem("", "W holds sum(j in 0..10^9, j % (node + 1))")),
    "Cycles, or words moved": (
        "limit of {} cycles", *kernel("reg r\nfor i in 0..pow(2, 62)\nmove r, 1\nend"), 3),
    "Statements that the controller passes without an instruction": (
        "passed {} statements", *kernel(IDLE), 3),
    "Separate pieces of memory that one logical shift moves": (
        "more than {} separate pieces",
        *kernel("array m[2][600000][2]\nexchange\nfor i in 0..2\nfor j in 0..600000\n"
                "shift m[i][j][0] by 1\nend\nend\nend", "--set node.memory_words=1e7"), 3),
    "Points of a sweep": ("may have {} points", "sweep --nodes 1:1000 --size 1:334"),
    "Series of a plot": ("may have {} series", "sweep --nodes 1:9 --size 1:10 --plot p.svg"),
    "Groups of bars in a plot": (
        "may have {} groups", "sweep --plot p.svg --machine ring-4" + ",ring-4" * 40),
}

# The figures of those that only stop a runaway file. docs/running.md has the others.
GUARDS = {
    "Operations of a product": "2^63",
    "Threads": "1,024",
    "A machine file": "16 MiB",
    "Nesting of JSON": "16",
    "Values and brackets of a machine file, besides a table's costs": "1,000",
    "Nesting of an expression": "100",
    "Nesting of an expression with the functions that it calls": "600",
    "Nesting of blocks": "100",
    "Nesting of blocks with the macros that they call": "600",
    "Nesting of macros and includes": "64",
    "Terms of an expression that changes as the program runs": "4,000",
    "Characters of a name or a number": "100",
    "Bytes of a text": "1,000",
    "Names that are visible at one place": "2,000",
    "Phases": "64",
    "Dimensions of an array": "16",
    "Words of all arrays": "2^50",
    "Tables": "1,000",
    "Terms of a table's formula": "4,000",
    "Steps of filling the tables: one for each term of each word of each node": "2^31",
    "Entries of a list, or turns of an `unroll`": "4,194,304",
    "Entries of all lists that are made or walked": "33,554,432",
    "Steps of assembly outside lists": "4,000,000",
    "Steps of assembly in all": "4,000,000 + 400 p",
    "Values that `fastest()` tries": "2,000",
    "Steps of all the trials of `fastest()`": "12,000,000 + 1,200 p",
    "Pairs that `meetings()` tries": "50,000,000",
    "Dimensions of a problem's array": "8",
    "Entries of a problem's array": "2^52",
    "Indices in use at once": "24",
    "Steps of reading the expressions, with the functions that they call": "500,000",
    "Nesting of a formula with the functions that it calls": "300",
    "Different operations of all formulas": "50,000",
    "Operations in one chain, each of which uses the one before": "2,000",
    "Operations that one entry takes, with its totals": "2^32",
    "Operations that a layout takes for one word": "100,000",
    "Statements that the controller passes without an instruction": "50,000,000",
    "Separate pieces of memory that one logical shift moves": "1,048,576",
    "Groups of bars in a plot": "40",
}


def stated_limits():
    page = (ROOT / "docs/running.md").read_text().partition("\n## Limits\n")[2].partition("\n#")[0]
    return re.findall(r"^\| (.*) \| (\d.*) \|$", page, re.MULTILINE) + list(GUARDS.items())


def spellings(figure):
    """How a message may give a figure. The default machine has 128 nodes."""
    figure = figure.replace(",", "")
    if formula := re.fullmatch(r"(\d+) \+ (\d+) p", figure):
        return [int(formula[1]) + 128 * int(formula[2])]
    return [figure, 2 ** int(figure[2:])] if figure.startswith("2^") else [figure]


def test_each_limit_is_stated_once():
    assert sorted(name for name, _ in stated_limits()) == sorted(LIMITS)


@pytest.mark.parametrize("name, figure", stated_limits())
def test_past_a_limit_the_message_has_its_figure(ringsim, name, figure):
    form, *case = LIMITS[name]
    message = refusal(ringsim, *case)
    patterns = [re.escape(form.format(spelling)) for spelling in spellings(figure)]
    assert any(re.search(pattern + r"(?!\d)", message) for pattern in patterns), message


INCLUDES = {f"{i}.ring": f'include "{i + 1}.ring"\n' for i in range(70)}
NAMES = repeated("const c{i} = 1", 1900)
LONG_SUM = " + ".join(["(" + " + ".join(f"i % {n}" for n in range(2, 40)) + ")"] * 20)

OTHER_WAYS = {
    "deep includes": ("includes may nest", *kernel('include "0.ring"', **INCLUDES)),
    "an include of itself": ("includes itself", *kernel('include "./k.ring"')),
    "an endless include": ("limit of 1 MiB", *kernel('include "/dev/zero"')),
    "doubling macros": ("steps", *kernel(macros("m{before}\nm{before}", 60), MILLION)),
    "a doubling list": (
        "a list may have",
        *kernel("const c0 = [1]\n" + repeated("const c{i} = c{before} + c{before}", 60), MILLION)),
    "far names": ("steps", *kernel(NAMES + "const c = [c1 + p for i in 0..1000000]")),
    "deep trials": ("trials of fastest()", *kernel(repeated("param x{i} = fastest([1])", 1900))),
    "idle trials": (
        "without reaching", *kernel("param x = fastest(positions([], 999))\n" + IDLE), 3),
    "idle long sums": ("without reaching", *kernel(IDLE.replace("i < 0", LONG_SUM + " < 0")), 3),
    "a cost past 64 bits": ("64 bits", *kernel("const c = cost(1, pow(2, 62))")),
    "a node's memory": ("--size 6192 would fit", "run cannon --size 1000000"),
    "a million nodes": ("words of memory", f"run hyper-systolic {MILLION} --size 8 --block 1"),
    "a huge full run": (
        "a full run takes at most", "run cannon --size 40000 --set node.memory_words=1e9"),
    "an endless range": ("points", "sweep --size 1:9000000000000000000"),
}


@pytest.mark.parametrize("name", OTHER_WAYS)
def test_other_ways_past_a_limit(ringsim, name):
    message, *case = OTHER_WAYS[name]
    assert message in refusal(ringsim, *case)


@pytest.mark.parametrize("line, text", [
    ("run systolic --size 20000 --set node.memory_words=1e9", ""),
    ("compare --size 20000 --set node.memory_words=1e9", ""),
    (f"run k.ring {MILLION}", "array X[1000000]"),
    (f"run k.ring {MILLION} --set node.registers=4096", "reg r[4000]"),
    (f"run k.ring {MILLION}", "reg r\nunroll i in 1..5000\nnode r, i\nend"),
])
def test_the_hosts_memory_is_checked_before_it_is_taken(ringsim, line, text):
    message = refusal(ringsim, line, {"k.ring": text})
    assert re.search(r"needs [\d.]+ [GT]iB of host memory, but only", message)


def test_a_full_sweep_goes_on_past_a_point_that_is_too_large(ringsim):
    line = "sweep cannon --full --size 20000,8 --set node.memory_words=1e9"
    text = ringsim(line, preexec_fn=capped).stdout
    assert "of host memory" in " ".join(text.split()) and re.search(r"^ +8 .* passed$", text, re.M)


def test_large_full_runs_of_a_sweep_take_turns(ringsim):
    """Each takes 1.2 GiB of address space, and touches none of it."""
    busy = "reg r\nfor i in 0..999999\nmove r, 1\nend"
    ringsim.write("k.ring", f"param n = 0\narray X[2400000]\n{busy}")
    line = "sweep k.ring --full --threads 4 --param n=1:4 --set node.memory_words=1e9 --format json"
    assert '"error"' not in ringsim(line, preexec_fn=capped).stdout


@pytest.mark.parametrize("line", ["run cannon", "sweep --nodes 2:12 --full"])
def test_many_threads_fit_under_the_cap(ringsim, line):
    assert "passed" in ringsim(f"{line} --threads 1024", preexec_fn=capped).stdout


def test_work_at_the_limits_runs(ringsim):
    ringsim.write("long.ring", "reg r\nunroll i in 0..200000\nmove r, 1\nend")
    ringsim.write("wide.ring", "array X[2]\nstore X, 0\nshift X by 12345")
    assert "200,003" in ringsim("run long.ring --nodes 2", preexec_fn=capped).stdout
    assert "1 in 1 message" in ringsim(f"run wide.ring {MILLION}", preexec_fn=capped).stdout


@pytest.mark.parametrize("expression, message", [
    ("9223372036854775807 + N", "overflow"),
    ("-9223372036854775807 - 2 * N", "overflow"),
    ("4611686018427387904 * (N + N)", "overflow"),
    ("(-9223372036854775807 - N) / -N", "overflow"),
    ("-(-9223372036854775807 - N)", "overflow"),
    ("7 / (N - 1)", "division by zero"),
    ("7 % (N - 1)", "division by zero"),
    ("ceil_div(7, N - 1)", "division by zero"),
])
def test_overflow_and_division_by_zero_are_located(ringsim, expression, message):
    for text, options, status in [
        (f"const N = 1\n\nconst c = {expression}", "", 2),
        (f"reg r\nfor N in 1..2\nset r, {expression}\nend", "", 3),
        (f"reg r\nfor N in 1..2\nset r, {expression}\nend", "--timing-only", 3),
    ]:
        error = ringsim.error(f"run {ringsim.write('k.ring', text)} {options}", status=status)
        assert re.search(rf"^k.ring:3:\d+: error: .*{message}", error, re.MULTILINE)


@pytest.mark.parametrize("expression", [
    "pow(2, 63)", "lcm(pow(2, 62), 3)", "sum([pow(2, 62), pow(2, 62)])", "9223372036854775808",
])
def test_functions_and_numbers_past_64_bits_are_located(ringsim, expression):
    error = ringsim.error("asm", ringsim.write("k.ring", f"const c = {expression}"))
    assert re.match(r"k.ring:1:\d+: error: .*64 bits", error)


SMALL = "--machine ring-4 --block 1"
PRINTING = [
    "--help", "--version", "--man-page", "--bash-completion", "run --help", "list", "show systolic",
    f"asm systolic {SMALL}", f"debug systolic {SMALL}", f"run systolic {SMALL} --show-steps",
    f"run systolic {SMALL} --prove --profile", "grade 3 /dev/null",
    "fit times.csv --machine cluster-16",
] + [
    f"{line} --format {form}"
    for line in [f"run systolic {SMALL}", f"compare {SMALL}", f"sweep {SMALL}", "costs",
                 "bases --nodes 8"]
    for form in ["text", "json", "csv"]
]


@pytest.fixture
def printing(ringsim):
    """A command that is not listed above is tried without arguments."""
    ringsim.write("times.csv", "words,cycles\n1,11\n10,83\n100,803\n")
    commands = re.findall(r"^  ([a-z]+) .* [A-Z]", ringsim("--help").stdout, re.MULTILINE)
    return PRINTING + sorted(set(commands) - {line.split()[0] for line in PRINTING})


def into(ringsim, line, descriptor):
    try:
        return subprocess.run(
            [ringsim.program, *line.split()], cwd=ringsim.folder, input="step\n", stdout=descriptor,
            stderr=subprocess.PIPE, text=True, timeout=300,
        )
    finally:
        os.close(descriptor)


def test_a_full_disk_is_an_error(ringsim, printing):
    for line in printing:
        done = into(ringsim, line, os.open("/dev/full", os.O_WRONLY))
        assert done.returncode == 2, line
        assert "cannot write to standard output: the disk is full" in done.stderr, line


def test_a_closed_pipe_is_not(ringsim, printing):
    for line in printing:
        reader, writer = os.pipe()
        os.close(reader)
        done = into(ringsim, line, writer)
        assert done.returncode == 0 and "error:" not in done.stderr, line


@pytest.mark.parametrize("line", [
    f"run systolic {SMALL} --out full.csv", f"run systolic {SMALL} --trace full.json",
    f"compare {SMALL} --plot full.svg",
])
def test_a_file_that_cannot_be_finished_leaves_the_old_one(ringsim, line):
    name = ringsim.write(line.split()[-1], "old")
    nine_bytes = (resource.RLIMIT_FSIZE, (9, 9))
    done = ringsim(line, status=2, preexec_fn=lambda: resource.setrlimit(*nine_bytes))
    assert f"cannot write '{name}'" in done.stderr
    assert os.listdir(ringsim.folder) == [name] and (ringsim.folder / name).read_text() == "old"
