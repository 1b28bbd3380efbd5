"""ringsim debug, from a pipe and on a terminal."""

import os
import pty
import re
import select
import signal
import subprocess

import pytest
from conftest import ROOT, await_work
from planted import SMALL, planted


def answers(ringsim, run, *commands):
    """What each command prints."""
    text = ringsim(f"debug {run}", input="\n".join(commands)).stdout
    return [part.split("\n", 1)[1] for part in text.split("(ringsim) ")[1:]]


def position(answer):
    return int(re.search(r"next: instruction (\d+)", answer)[1])


def positions(ringsim, run, *commands):
    return [position(text) for text in answers(ringsim, run, *commands) if "next: " in text]


@pytest.fixture
def scalar(ringsim):
    return f"{planted(ringsim)} {SMALL}"


def test_moves(ringsim, scalar):
    # One store, and then 17 instructions for each j, with a shift between.
    moves = ["step", "s 4", "back", "back 2", "shift", "shift 2", "shift -1", "goto 7", "back 99"]
    assert positions(ringsim, scalar, *moves) == [1, 5, 4, 2, 19, 55, 37, 7, 0]
    early, late, end = answers(ringsim, scalar, "cycle 79", "cycle 80", "continue")
    assert "in cycle 80: shift A by 1" in early and position(late) == position(early) + 1
    assert "72 instructions, 392 cycles, 3 shifts" in end and "is right" in end


def test_next_goes_over_macros_and_step_into_them(ringsim):
    first, second, inside, out = answers(ringsim, f"systolic {SMALL}", "n", "n", "s", "bt")
    assert "shift A by 1" in first and "multiply p" in second and "step = 1" in second
    assert inside.startswith("block-routines.ring:") and "macro 'multiply'" in out


def test_breakpoints_stop_both_ways(ringsim, scalar):
    commands = ["break 8", "c", "c", "rc", "run", "delete 1", "b 15", "step 50", "c", "rc", "rc"]
    assert positions(ringsim, scalar, *commands) == [18, 36, 18, 18, 22, 26, 22, 16]
    hits = answers(ringsim, f"hyper-systolic {SMALL} --param K=2", "b backshift", "c", "c")
    assert "phase backshift" in hits[1] and "shift copies by 1" in hits[1] and "ended" in hits[2]


def test_reverse_continue_looks_far_back(ringsim):
    commands = ["b multiply", "c", "c", "rc", "rc"]
    there, _, again, start = answers(ringsim, "cannon --machine ring-16", *commands)[1:]
    assert again == there and position(there) > 0 and position(start) == 0


def test_a_watchpoint_shows_the_change(ringsim, scalar):
    _, first, second, third = answers(ringsim, scalar, "watch C[1] on 2", "c", "c", "c")
    assert "C[1] on node 2: unwritten -> 0" in first and "mine.ring:6" in first
    assert "(C[3,2] 1/4)" in second and position(second) == 10 and "(C[3,2] 2/4)" in third


def test_words_as_values_and_labels(ringsim, scalar):
    ringsim.write("A.csv", "1,2,3,4\n5,6,7,8\n9,10,11,12\n13,14,15,16\n")
    commands = ["goto 27", "print A[(l - j + 1) % p]", "print/l a", "label c on 1", "p c on 1",
                "p j + l"]
    _, values, labels, total, value, integer = answers(
        ringsim, f"{scalar} --a A.csv --b A.csv", *commands)
    assert values.split()[-5:] == ["A[1]", "10", "15", "4", "5"]
    assert labels.split()[-4:] == ["A[1,1]", "A[2,2]", "A[3,3]", "A[0,0]"]
    assert total == "c on node 1: C[2,1] 2/4 = A[2,1]·B[1,1] + A[2,2]·B[2,1]\n"
    assert value == f"c on node 1: {10 * 6 + 11 * 10}\n" and integer == "j + l = 2\n"


def test_the_sizes_of_the_problem_can_be_printed(ringsim):
    shown = answers(ringsim, "systolic --machine ring-4 --size 5x6x7 --block 1",
                    "print size_k", "print size_m * size_n + block")
    assert shown == ["size_k = 6\n", "size_m * size_n + block = 36\n"]


def test_going_back_restores_what_is_shown(ringsim):
    look = ["ring", "masks", "print memory", "info registers", "info counts", "result", "timeline"]
    shown = answers(ringsim, f"cannon {SMALL}", "shift", *look, "c", "shift -4", *look)
    assert "masked  masked  active  active" in shown[2]
    assert shown[:8] == shown[9:]


def test_prove_goes_to_the_mistake(ringsim):
    kernel = planted(ringsim, "by 1", "by -1")
    end, proof, factor = answers(ringsim, f"{kernel} {SMALL}", "c", "prove", "label a on 0")
    assert "WRONG" in end and position(proof) == 22 and factor == "a on node 0: A[2,3]\n"


def test_a_fault_can_be_looked_at(ringsim):
    kernel = planted(ringsim, "store C, 0", "")
    fault, label, before = answers(ringsim, f"{kernel} {SMALL}", "c", "label a on 1", "back")
    assert "mine.ring:14:5: error" in fault and "A[1,1]" in label and position(before) == 1


def test_a_large_run_has_values_only(ringsim):
    done = ringsim("debug systolic", input="step 9\nprint rb[0][0][0] on 5\nring\n", status=2)
    assert "values only" in done.stdout and re.search(r"on node 5: -?[1-8]\n", done.stdout)
    assert "labels follow at most" in done.stderr


def test_bad_commands_are_named_and_change_nothing(ringsim, scalar):
    bad = {
        "stpe": "did you mean 'step'", "re": "could be", "step 0": "at least 1",
        "step 99999999999999999999": "expected an integer", "print": "the form is",
        "print q": "not in sight", "print A[4]": "be from 0 to 3", "print A[a]": "no integer",
        "print a[0]": "0 dimensions", "print a on 4": "be from 0 to 3", "print 1 / 0": "zero",
        "print " + "(" * 999: "nest", "print A[0": "expected ']'", "break 99": "no instruction",
        "break nowhere": "the phases are", "break x.ring:1": "has no file", "watch 3": "not in",
        "delete 7": "no number 7", "finish": "in no macro", "up": "own line", "ring D": "no array",
        "continue 3": "takes nothing", "list 99": "18 lines", "info x": "'info' takes",
    }
    done = ringsim(f"debug {scalar}", input="\n".join([*bad, "step"]), status=2)
    for words, message in zip(bad.values(), done.stderr.splitlines(), strict=True):
        assert words in message
    assert position(done.stdout.split("(ringsim) ")[-1]) == 1


def test_help_and_the_manual_have_every_command(ringsim, scalar):
    table = answers(ringsim, scalar, "help", "quit", "step")
    assert len(table) == 2
    manual = (ROOT / "docs" / "debugging.md").read_text()
    for line in table[0].split("\n\n")[0].splitlines():
        assert f"`{line.split()[0]}" in manual


def test_on_a_terminal_an_empty_line_repeats_and_ctrl_c_stops_a_move(ringsim):
    kernel = ringsim.write("long.ring", "reg r\nfor i in 0..1000000000000\n  add r, r, 1\nend\n")
    near, far = pty.openpty()
    command = [ringsim.program, "debug", kernel, "--machine", "ring-4"]
    # libedit never frees the name of a key's function, which a sanitized program would report.
    process = subprocess.Popen(command, cwd=ringsim.folder, stdin=far, stdout=far, stderr=far,
                               env={**os.environ, "LSAN_OPTIONS": "detect_leaks=0"})

    def await_text(words):
        seen = b""
        for _ in range(600):
            if re.search(words, seen, re.S):
                return
            if select.select([near], [], [], 0.1)[0]:
                seen += os.read(near, 4096)
        pytest.fail(f"no {words} in {seen}")

    try:
        await_text(rb"\(ringsim\) ")
        os.write(near, b"step 2\n")
        await_text(rb"i = 2.*\(ringsim\) ")
        os.write(near, b"\n")
        await_text(rb"i = 4.*\(ringsim\) ")
        os.write(near, b"continue\n")
        await_work(process, 0.2)
        process.send_signal(signal.SIGINT)  # only once, since a second one ends the program
        await_text(rb"Interrupted.*\(ringsim\) ")
        os.write(near, b"quit\n")
        assert process.wait(60) == 0
    finally:
        process.kill()
        os.close(near)
        os.close(far)
