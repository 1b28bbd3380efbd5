"""The program among shells, terminals and other people's files."""

import json
import os
import pty
import select
import shlex
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import ROOT

SMALL = "run systolic --machine ring-4 --block 1"
ENDLESS = "problem matmul\nlayout skew\nreg x\nfor i in 0..pow(10, 15)\nmadd x, x, x, x\nend"
on_linux = pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="needs Linux's /proc")


def wait_until(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.01)
    pytest.fail("it never happened")


def signals_of(process, kind):
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    mask = int(dict(line.split(":", 1) for line in lines)[kind], 16)
    return {number for number in range(1, 32) if mask >> (number - 1) & 1}


class Terminal:
    """A command with a terminal of its own."""

    def __init__(self, command, folder, **variables):
        self.process, self.keys = pty.fork()
        if self.process == 0:
            os.chdir(folder)
            os.execvpe(command[0], command, {"PATH": os.environ["PATH"], **variables})
        self.screen = b""
        self.status = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.status is None:
            os.killpg(self.process, signal.SIGKILL)
            os.waitpid(self.process, 0)
        os.close(self.keys)

    def shows(self, text):
        if select.select([self.keys], [], [], 0)[0]:
            self.screen += os.read(self.keys, 4096)
        return text.encode() in self.screen

    def has_ended(self):
        ended, status = os.waitpid(self.process, os.WNOHANG)
        if ended:
            self.status = os.waitstatus_to_exitcode(status)
        return ended


def started(ringsim, **options):
    command = [ringsim.program, "run", ringsim.write("k.ring", ENDLESS), "--out", "C.csv"]
    process = subprocess.Popen(command, cwd=ringsim.folder, stderr=subprocess.PIPE, **options)
    wait_until(lambda: signal.SIGTERM in signals_of(process.pid, "SigCgt"))
    return process


@on_linux
@pytest.mark.parametrize("step", ["madd x, x, x, x", "shift C by i"], ids=["executing", "timing"])
def test_ctrl_c_ends_the_loop_of_a_shell(ringsim, step):
    ringsim.write("k.ring", ENDLESS.replace("madd x, x, x, x", step))
    run = f"{shlex.quote(str(ringsim.program))} run k.ring --nodes 7 --out C.csv"
    loop = f"for i in 1 2; do {run}; touch went-on; done"
    with Terminal(["bash", "-c", loop], ringsim.folder, TERM="xterm") as terminal:
        wait_until(lambda: terminal.shows("running k.ring"))
        os.write(terminal.keys, b"\x03")
        wait_until(lambda: terminal.shows("ringsim: interrupted"))
        wait_until(lambda: terminal.has_ended() or (ringsim.folder / "went-on").exists())
    assert terminal.status == -signal.SIGINT
    assert os.listdir(ringsim.folder) == ["k.ring"]


@on_linux
@pytest.mark.parametrize("sent, status", [("SIGINT", 130), ("SIGTERM", 130), ("SIGHUP", -1)])
def test_a_signal_from_another_program_leaves_no_file(ringsim, sent, status):
    with started(ringsim) as process:
        process.send_signal(getattr(signal, sent))
        assert b"interrupted" in process.communicate(timeout=60)[1]
    assert process.returncode == status
    assert os.listdir(ringsim.folder) == ["k.ring"]


@on_linux
def test_an_ignored_signal_stays_ignored(ringsim):
    ignored = {signal.SIGINT, signal.SIGHUP}

    def ignore():
        for number in ignored:
            signal.signal(number, signal.SIG_IGN)

    with started(ringsim, preexec_fn=ignore) as process:
        still = signals_of(process.pid, "SigIgn")
        process.kill()
    assert ignored <= still


@pytest.mark.parametrize("locale", [{}, {"LANG": "C.UTF-8"}])
def test_the_debugger_keeps_letters_outside_ascii(ringsim, locale):
    command = [str(ringsim.program), "debug", "systolic", "--machine", "ring-4"]
    with Terminal(command, ringsim.folder, TERM="xterm", **locale) as terminal:
        wait_until(lambda: terminal.shows("(ringsim) "))
        os.write(terminal.keys, "größe\n".encode())
        wait_until(lambda: terminal.shows("error: ") and terminal.screen.endswith(b"(ringsim) "))
    assert "größe" in terminal.screen.decode().split("error: ")[1]


def test_an_option_is_not_taken_for_the_value_of_another(ringsim):
    assert "--trace needs a value" in ringsim.error(f"{SMALL} --trace --timing-only")
    assert os.listdir(ringsim.folder) == []
    ringsim(f"{SMALL} --trace=--odd")
    assert os.listdir(ringsim.folder) == ["--odd"]


def test_a_trace_and_the_report_share_standard_output(ringsim):
    with open(ringsim.folder / "both", "w") as both:
        subprocess.run([ringsim.program, *SMALL.split(), "--trace", "/dev/stdout"], stdout=both)
    text = (ringsim.folder / "both").read_text()
    trace, end = json.JSONDecoder().raw_decode(text)
    assert trace["traceEvents"]
    assert ringsim(SMALL).stdout in text[end:]


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can make a file of another owner")
def test_a_replaced_file_keeps_its_owner_and_group(ringsim):
    path = ringsim.folder / ringsim.write("C.csv", "old")
    os.chown(path, 1234, 5678)
    ringsim(f"{SMALL} --out C.csv")
    assert path.read_text() != "old"
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


def test_dev_says_that_node_is_too_old(ringsim):
    for tool in ("node", "npm"):
        (ringsim.folder / ringsim.write(tool, "#!/bin/sh\necho v12.22.9\n")).chmod(0o755)
    script = "root=.; source .ci/packages.sh; need_npm tests/trace"
    path = f"{ringsim.folder}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(["bash", "-c", script], cwd=ROOT, env={"PATH": path},
                          capture_output=True, text=True)
    assert done.returncode == 1
    assert "Node.js 12.22.9 is too old; need 18.18" in done.stderr
