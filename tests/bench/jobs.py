"""The things that the benchmark times: ringsim, OpenBLAS, SimGrid and the Python package."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
SIZES = {"real": 3072, "complex": 2048}
NODES = 128


@dataclass
class Sample:
    seconds: float
    peak_bytes: int = 0
    report: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Bench:
    program: str
    python: str  # an interpreter that has the package, or empty
    folder: Path  # for the files that jobs make

    def operands(self, number_type: str) -> list[str]:
        """A user's two files."""
        paths = [self.folder / f"{name}-{number_type}.npy" for name in "ab"]
        for seed, path in enumerate(paths):
            if not path.exists():
                subprocess.run([sys.executable, HERE / "operands.py", path,
                                str(SIZES[number_type]), number_type, str(seed)], check=True)
        return [str(path) for path in paths]


def processor() -> dict[str, str]:
    path = Path("/proc/cpuinfo")
    lines = path.read_text().splitlines() if path.exists() else []
    return {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}


def blas_environment() -> dict[str, str]:
    environment = dict(os.environ, OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    # On a processor newer than itself, OpenBLAS falls back to SSE3 and would flatter us.
    flags = processor().get("flags", "").split()
    if "avx512vl" in flags:
        environment.setdefault("OPENBLAS_CORETYPE", "SkylakeX")
    elif "avx2" in flags:
        environment.setdefault("OPENBLAS_CORETYPE", "Haswell")
    return environment


def timed(command: list[str], folder: Path, typed: str = "") -> tuple[Sample, str]:
    """The whole process, and its output. It runs twice in a row, and the quicker time counts: a
    virtual machine is slow to get idle memory back."""
    samples = []
    for _ in range(2):
        (folder / "typed").write_text(typed)
        with open(folder / "typed") as stdin, open(folder / "errors", "w") as stderr:
            start = time.perf_counter()
            with subprocess.Popen(command, cwd=folder, env=blas_environment(), text=True,
                                  stdin=stdin, stdout=subprocess.PIPE, stderr=stderr) as process:
                assert process.stdout
                output = process.stdout.read()
                _, status, usage = os.wait4(process.pid, 0)
            samples.append(Sample(time.perf_counter() - start, usage.ru_maxrss * 1024))
        if status != 0:
            sys.exit(f"{' '.join(command)} failed:\n{output}{(folder / 'errors').read_text()}")
    return min(samples, key=lambda sample: sample.seconds), output


@dataclass(frozen=True)
class Run:
    """A command of ringsim, on ape100-qh1 unless it names another machine."""
    arguments: str  # "{bench}" stands for this folder
    threads: int = 1
    files: str = ""  # the type of a user's operands, if it takes those
    action: str = "run"

    def __call__(self, bench: Bench) -> Sample:
        command = [bench.program, self.action, "--threads", str(self.threads), "--format", "json"]
        command += [word.format(bench=HERE) for word in self.arguments.split()]
        if self.files:
            a, b = bench.operands(self.files)
            command += ["--a", a, "--b", b]
        sample, output = timed(command, bench.folder)
        sample.report = json.loads(output)
        return sample


@dataclass(frozen=True)
class Debug:
    """The debugger, from its start to the end of the run."""
    kernel: str

    def __call__(self, bench: Bench) -> Sample:
        sample, output = timed([bench.program, "debug", self.kernel], bench.folder, "continue\n")
        if "The result is right" not in output:
            sys.exit(f"the debugger did not end with a right result:\n{output}")
        return sample


@dataclass(frozen=True)
class Blas:
    """Only the call of SGEMM or CGEMM."""
    number_type: str

    def __call__(self, bench: Bench) -> Sample:
        command = [sys.executable, str(HERE / "sgemm.py"), str(SIZES[self.number_type]),
                   self.number_type]
        seconds, core = subprocess.check_output(command, env=blas_environment(), text=True).split()
        return Sample(float(seconds), 0, {"core": core})


@dataclass(frozen=True)
class SimGrid:
    """smpi_systolic.cpp on torus.xml."""
    mode: str  # "data" or "timing"

    def __call__(self, bench: Bench) -> Sample:
        peer, hosts = bench.folder / "smpi_systolic", bench.folder / "hosts"
        if not peer.exists():
            subprocess.run(["smpicxx", "-std=c++20", "-O2", HERE / "smpi_systolic.cpp", "-ldl",
                            "-o", peer], check=True)
            hosts.write_text("".join(f"node{number}\n" for number in range(NODES)))
        # The program declares its flops and has no global variables, which spares SMPI some work.
        sample, output = timed(
            ["smpirun", "-np", str(NODES), "-platform", str(HERE / "torus.xml"),
             "-hostfile", str(hosts), "--cfg=smpi/simulate-computation:no",
             "--cfg=smpi/privatization:no", str(peer), str(SIZES["real"]), self.mode], bench.folder)
        report = json.loads(output)
        if self.mode == "data" and report["ranks_right"] != NODES:
            sys.exit("SimGrid's product is wrong")
        if self.mode == "data" and "libopenblas" not in report["sgemm_from"]:
            sys.exit(f"SimGrid's local product came from {report['sgemm_from']}, not OpenBLAS")
        return sample


@dataclass(frozen=True)
class Package:
    """Only the Python package's call, on a user's arrays."""

    def __call__(self, bench: Bench) -> Sample:
        command = [bench.python, str(HERE / "package.py"), *bench.operands("real")]
        return Sample(float(subprocess.check_output(command)))


Job = Run | Debug | Blas | SimGrid | Package
