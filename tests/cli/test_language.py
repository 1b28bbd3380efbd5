"""The kernel language from the command line: tables, the machine's shape, and the examples."""

import pytest


def test_the_debugger_sees_a_table(ringsim):
    kernel = ringsim.write("k.ring", "format 2\ntable T = node + 0.25\nreg x\nload x, T")
    shown = ringsim(f"debug {kernel} --machine ring-4", input="step\nprint x\n").stdout
    assert "3.25" in shown


@pytest.mark.parametrize("machine, dims", [
    ("ape100-qh1", [8, 4, 4]), ("ring-16", [16]), ("cluster-16", [16]), ("chordal-32", [32]),
    ("hypercube-64", [2] * 6), ("hypercube-64 --nodes 1", [1]),
])
def test_dims_is_the_shape_of_the_machine(ringsim, machine, dims):
    kernel = ringsim.write("k.ring", "format 2\nparam shape[] = dims")
    assert ringsim.json(f"run {kernel} --machine {machine}")["parameters"]["shape"] == dims


@pytest.mark.parametrize("example, p, more, shifts", [
    ("systolic", 1, "", 0), ("systolic", 5, "", 4), ("systolic", 5, "--restore", 5),
    ("hyper-systolic", 1, "", 0), ("hyper-systolic", 16, "", 7),
    ("hyper-systolic", 7, "--param K=3", 5),
    ("cannon", 1, "", 0), ("cannon", 9, "", 8), ("cannon", 16, "", 10),
])
def test_the_examples_are_proven(ringsim, example, p, more, shifts):
    size = round(p ** 0.5) if example == "cannon" else p
    line = f"run examples/{example} --machine cluster-16 --nodes {p} --block 1 --size {size}"
    report = ringsim.json(f"{line} --prove {more}")
    assert report["proof"]["passed"] and report["shifts"]["count"] == shifts
    assert "--block 1" in ringsim(f"show examples/{example}").stdout


@pytest.mark.parametrize("format_, second, warns", [
    (2, "const w = 2", True), (1, "const w = 2", False), (2, 'include "one.ring"', False),
])
def test_an_include_that_hides_a_name_of_another_is_pointed_out(ringsim, format_, second, warns):
    ringsim.write("one.ring", "const w = 1")
    ringsim.write("two.ring", second)
    kernel = ringsim.write("k.ring", f'format {format_}\ninclude "one.ring"\ninclude "two.ring"')
    said = ringsim(f"run {kernel} --machine ring-4").stderr
    assert ("two.ring hides the 'w' of" in said) == warns


def test_the_examples_stay_out_of_comparisons(ringsim):
    assert "examples" not in ringsim("compare matmul --machine ring-4").stdout


@pytest.mark.parametrize("operand", ["a", "b"])
def test_the_whole_transposed_product_of_the_library_is_the_built_in_one(ringsim, operand):
    text = 'problem matmul\nlayout skew\ninclude "lib/hyper-transpose.ring"'
    kernel = ringsim.write("k.ring", text)
    options = f"--machine cluster-16 --size 192 --transpose {operand} --restore"
    mine, builtin = (ringsim.json(f"run {name} {options}") for name in (kernel, "hyper-systolic"))
    assert mine["check"]["passed"] and mine["phases"] == builtin["phases"]


def test_a_product_that_is_scaled_by_a_table_is_proven_only_if_the_table_holds_ones(ringsim):
    for value, status in (("node >= 0", 0), ("node != 2", 1)):
        kernel = ringsim.edited("examples/systolic", "  load b, B[j]\n", f"""
            table T = {value}
            load a, T
            load b, B[j]
            mul b, b, a
            """)
        ringsim(f"run {kernel} --machine ring-4 --block 1 --prove", status=status)


def test_choosing_between_operands_holds_only_for_this_input(ringsim):
    kernel = ringsim.edited("examples/systolic", "    madd", "    max a, a, a\n    madd")
    report = ringsim.json(f"run {kernel} --machine ring-4 --block 1 --prove", status=1)
    assert report["check"]["passed"] and not report["proof"]["passed"]


@pytest.mark.parametrize("command, hint", [
    ("examples/cannon --block 1", "use --block 1 --size 2"),
    ("examples/systolic", "only with --block 1"),
    ("examples/systolic --block 1 --type complex", "a complex number is two words"),
    ("examples/systolic --block 1 --size 8", "at a larger --size"),
])
def test_an_example_names_the_option_that_gave_it_too_many_words(ringsim, command, hint):
    assert hint in ringsim.error(f"run {command} --machine ring-4")


def test_a_named_list_of_decimals_makes_a_parameter_of_decimals(ringsim):
    kernel = ringsim.write("k.ring", "format 2\nconst v = [0.5]\nparam w[] = v")
    assert ringsim.json(f"run {kernel} --param w=0.25,2")["parameters"]["w"] == [0.25, 2]
