"""Runs the built program, whose path is in RINGSIM, in a folder of each test's own."""

import inspect
import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("RINGSIM", ROOT / "build" / "ringsim")).resolve()

# A background job inherits Ctrl-C as ignored, and would hand that on to the program.
signal.signal(signal.SIGINT, signal.default_int_handler)

# The tests of the commands and the file readers, which the unit tests hardly reach.
FOR_SANITIZERS = """conclusions debugger fit grade grade_classes inspect man_page mistakes padding
    plots reports saved_files surroundings sweep trace usage what_if""".split()


def pytest_addoption(parser):
    parser.addoption("--sanitized", action="store_true", help="the program has ASan in it")


def pytest_collection_modifyitems(config, items):
    """Such a program is some 20 times slower, so it gets one case of each test.

    It cannot start under a limit on memory.
    """
    if not config.getoption("sanitized"):
        return
    first = {}
    for item in items:
        chosen = item.path.stem.removeprefix("test_") in FOR_SANITIZERS
        if chosen and "RLIMIT_" not in inspect.getsource(item.function):
            first.setdefault(item.function, item)
    items[:] = first.values()


def await_work(process, seconds):
    """Waits until a running program has used so much more of the processor's time."""
    def used():
        fields = Path(f"/proc/{process.pid}/stat").read_text().split()
        return sum(map(int, fields[13:15])) / os.sysconf("SC_CLK_TCK")

    goal = used() + seconds
    while used() < goal:
        assert process.poll() is None
        os.sched_yield()


class Ringsim:
    """Arguments are one string that is split at spaces, and then any further ones as they are."""

    program = PROGRAM

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, line, *more, status=0, **options):
        command = [str(PROGRAM), *line.split(), *map(str, more)]
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=300, **options
        )
        assert done.returncode == status, f"{command}\n{done.stdout}\n{done.stderr}"
        return done

    def json(self, line, *more, status=0):
        return json.loads(self(line, *more, "--format", "json", status=status).stdout)

    def error(self, line, *more, status=2):
        """The message of a command that must fail and print no result."""
        done = self(line, *more, status=status)
        assert done.stdout == ""
        return done.stderr

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def edited(self, builtin, old, new, name="mine.ring"):
        """Writes a copy of a built-in file with one change, and returns its name."""
        text = self("show", builtin).stdout
        assert old in text
        return self.write(name, text.replace(old, new, 1))


@pytest.fixture
def ringsim(tmp_path):
    return Ringsim(tmp_path)
