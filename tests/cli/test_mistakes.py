"""The mistakes that students make in the lessons. Each sends them to the line to change."""

import pytest
from conftest import ROOT
from planted import SCALAR, SMALL

LESSONS = ROOT / "docs" / "lessons"

# Lessons are edited from time to time, so the kernels to spoil stand here.
HOPS = """\
format 1
reg hops, back
node hops
set back, p
sub back, back, hops
where back < hops
  move hops, back
end
"""


def spoiled(ringsim, text, old, new):
    """Writes mine.ring, and returns the number of the first line that differs."""
    assert old in text
    ringsim.write("mine.ring", text.replace(old, new, 1))
    return text[:text.index(old)].count("\n") + 1


def solution(lesson):
    return (next(LESSONS.glob(f"{lesson}-*")) / "solution.ring").read_text()


def missed_goal(ringsim, lesson):
    goals = ringsim.json(f"grade {lesson} mine.ring")["submissions"][0]["goals"]
    return next(goal for goal in goals if not goal["passed"])


@pytest.mark.parametrize("lesson, old, new, words", [
    (1, "sub back, back, hops", "back = p - hops", "'sub back, a, b'"),
    (1, "set back, p", "back = p", "'set back, 2'"),
    (1, "sub back, back, hops", "div back, back, hops", "'recip t, b'"),
    (1, "move hops, back", "min hops, hops, back", "'min'"),
    (2, "shift A by 1", "shift A by -1", "brought there in place of"),
    (2, "load a, A[(l - j) % p]", "load a, A[l]", "lay on the same node"),
    (2, "for l in 0..p", "for l in 0..p - 1", "3 turns and not 4"),
    (2, "for j in 0..p", "for j in 0..p - 1", "3 turns and not 4"),
    (2, "for j in 0..p", "for j in 0..1000000000", "makes 1000000000 turns"),
    (2, "madd c, a, b, c", "c += a * b", "only an instruction changes"),
    (2, "store C[l], c", "C[l] = c", "'store X, a'"),
    (2, "if j > 0\n    shift A by 1\n  end", "if j > 0\n    shift A by 1", "has no 'end'"),
    (2, "load b, B[j]", "load b, B[j % 4 + j / 4 * 9]", "out of range"),  # only on 7 nodes
    (3, "shift A by -1", "shift A by 1", "by the shift"),
    (4, "shift A by K", "shift A by -K", "by the shift"),
    (4, "shift copy[s] by 1", "shift copy[s] by -1", "by the shift"),
    (4, "shift B[j] by -(j % K)", "shift B[j] by j % K", "by the shift"),
    (5, "shift B by q", "shift B by -q", "by the shift"),
    (5, "shift X by distance", "shift X by -distance", "by the shift"),  # in a macro
    (7, "shift X by pow(2, step)", "shift X by step + 1", "by the shift"),
    (8, "move x, next", "swap x, next", "three 'move's"),
    (9, "for k in 0..n", "for k in 0..n - 1", "23 turns and not 24"),
    (10, "load theirs, slot[step % 2]", "load theirs, slot[(step + 1) % 2]", "wait"),
])
def test_a_missed_goal_names_the_line_to_change(ringsim, lesson, old, new, words):
    text = {1: HOPS, 2: SCALAR}.get(lesson) or solution(lesson)
    line = spoiled(ringsim, text, old, new)
    goal = missed_goal(ringsim, lesson)
    assert words in goal["reason"]
    assert (goal["where"][0]["file"], goal["where"][0]["line"]) == ("mine.ring", line)


def test_a_missed_figure_is_told_in_words(ringsim):
    start = next(LESSONS.glob("6-*")) / "start.json"
    reasons = ringsim("grade 6", start).stdout
    assert "% of peak, and should be at least" in " ".join(reasons.split())
    assert "efficiency." not in reasons


def test_a_shift_in_a_macro_is_shown_with_its_call(ringsim):
    macro = "macro pass_on\n  shift A by -1\nend\nstore C, 0"
    spoiled(ringsim, SCALAR.replace("shift A by 1", "pass_on"), "store C, 0", macro)
    proof = ringsim.json(f"run mine.ring {SMALL} --prove", status=1)["proof"]
    assert [place["line"] for place in proof["cause"]] == [7, 12]
    assert [place["line"] for place in proof["where"]] == [18]
    text = ringsim(f"run mine.ring {SMALL} --prove", status=1).stdout
    assert "7 |   shift A by -1" in text and "12 |     pass_on" in text


@pytest.mark.parametrize("old, new, words, line", [
    ("    shift A by 1\n", "", "no shift had brought", 14),
    ("store C, 0\nfor j in 0..p", "store C, 0\nfor j in 0..0", "look at what is written", 6),
])
def test_what_is_left_out_has_a_place_to_start_from(ringsim, old, new, words, line):
    spoiled(ringsim, SCALAR, old, new)
    proof = ringsim.json(f"run mine.ring {SMALL} --prove", status=1)["proof"]
    assert words in proof["message"] and proof["where"][0]["line"] == line


@pytest.mark.parametrize("text, line", [
    ("for i in 0..2\n  for j in 0..2\n    set x, j\nend\n", 3),
    ("for i in 0..2\n  if i > 0\n    set x, 1\n  set x, 2\nend\n", 3),
    ("if p > 1\n  for j in 0..2\n    set x, j\nelse\n  set x, 1\nend\n", 3),
    ("for i in 0..2\n  if i > 0\n    set x, 1\n  else if i > 1\n    set x, 2\n  end\n", 2),
    ("for i in 0..2\nfor j in 0..2\nset x, j\nend\n", 2),  # nothing is indented
    ("for i in 0..2\n  set x, 1\n  end\n  set x, 2\nend\n", 4),  # one too many
])
def test_the_indentation_shows_which_end_is_wrong(ringsim, text, line):
    ringsim.write("mine.ring", "reg x\n" + text)
    error = ringsim.error("run mine.ring")
    assert f"mine.ring:{line}:" in error and "'end'" in error


def test_the_indentation_counts_in_a_problem_file_too(ringsim):
    ringsim.write("p.problem", "format 1\nif p > 1\n  if p > 2\n    const a = 1\nend\n")
    ringsim.write("mine.ring", "problem p\n")
    assert "p.problem:3:" in ringsim.error("run mine.ring")


@pytest.mark.parametrize("text, words", [
    ("unroll i in 3..0\n  set x, i\nend", "only counts up"),
    ("for i in p - 1..-1\n  set x, i\nend", "only counts up"),
    ("store X[0..4][3], 0", "no column"),
    ("for i in p..3\n  set x, i\nend\nstore X[3][0..4][1], 0", ""),
])
def test_what_cannot_be_meant_gets_a_warning(ringsim, text, words):
    ringsim.write("mine.ring", "reg x\narray X[4][4]\n" + text)
    warning = ringsim("run mine.ring --machine ring-4").stderr
    assert (words in warning and "mine.ring:3:" in warning) if words else warning == ""


def test_a_long_loop_is_named_before_it_runs_and_at_the_limit(ringsim):
    spoiled(ringsim, SCALAR, "for l in 0..p", "for l in 0..1000000000")
    kernel = (ringsim.folder / "mine.ring").read_text().replace("[l]", "[l % p]")
    ringsim.write("mine.ring", kernel)
    told = ringsim(f"run mine.ring {SMALL} --max-cycles 1000000", status=3).stderr
    assert "mine.ring:12:3: warning: this loop makes 1000000000 turns" in told
    assert "mine.ring:12:3: error: the run passes the limit of 1000000 cycles" in told


def test_the_advice_on_exp_works(ringsim):
    ringsim.write("mine.ring", "reg a\nexp a, a\n")
    assert 'include "lib/arithmetic.ring"' in ringsim.error("run mine.ring")
    ringsim.write("mine.ring", 'include "lib/arithmetic.ring"\nreg a\nexp a, a\n')
    assert ringsim.json("run mine.ring")["cycles"] > 0
