"""The benchmark's rows: what each one times, and its target."""

from dataclasses import dataclass, replace
from typing import Callable

from jobs import SIZES, Blas, Debug, Job, Package, Run, Sample, SimGrid

MB = 1e6
SGEMM, CGEMM = Blas("real"), Blas("complex")
SIZE = f"--size {SIZES['real']}"
MAIN = Run(f"hyper-systolic {SIZE}")
FILES = Run("hyper-systolic", files="real")
SEARCH = "--timing-only --tune"
PACKED_CG = Run("{bench}/packed-cg.ring --machine ring-4 --set node.memory_words=1000000")

# The size of each kernel at which a full run takes up to a second, or else the largest that fits.
COURSE = {
    "allgather/ring": 8000,
    "allgather/doubling": 8000,
    "allreduce/ring": 327680,
    "allreduce/doubling": 327680,
    "transpose/direct": 5760,
    "transpose/doubling": 5760,
    "transpose/hyper-systolic": 5760,
    "scan/ring": 16777216,
    "scan/doubling": 16777216,
    "sort/odd-even": 2097152,
    "sort/bitonic": 2097152,
    "stencil/strips": 7168,
    "stencil/tiles": 7168,
    "fft/transpose": 1048576,
    "nearest/systolic": 49152,
    "nearest/hyper-systolic": 49152,
    "fox": 2688,
    "summa": 2688,
}
# Other kernels whose check is timed.
CHECKED = {
    "nbody/hyper-systolic": 49152,
    "pairs/hyper-systolic": 49152,
    "matvec/systolic": 7168,
    "chain/hyper-systolic": 1536,
    "attention/ring": "8192x64",
    "cg/boxes": 128,
}


@dataclass
class Row:
    name: str
    jobs: list[Job]
    target: str  # empty for a figure that is only reported
    # Takes a sample of each job. Gives the figure, and whether the target is met.
    judge: Callable[..., tuple[str, bool]]


def plus(run: Run, arguments: str) -> Run:
    return replace(run, arguments=f"{run.arguments} {arguments}")


def ratio_text(a: float, b: float) -> str:
    return f"{a / b:.2f}× ({a:.3f} s / {b:.3f} s)"


def at_most(name: str, job: Job, yardstick: Job, most: float) -> Row:
    return Row(name, [job, yardstick], f"at most {most:.2g}×",
               lambda a, b: (ratio_text(a.seconds, b.seconds), a.seconds <= most * b.seconds))


def at_least(name: str, job: Job, yardstick: Job, least: float) -> Row:
    return Row(name, [job, yardstick], f"at least {least:g}×",
               lambda a, b: (ratio_text(a.seconds, b.seconds), a.seconds >= least * b.seconds))


def operand_words(sample: Sample) -> float:
    """Of the inputs and the output. Every problem but these has as many entries of each."""
    problem, entries = sample.report["problem"], sample.report["check"]["entries"]
    inputs = {"allgather": 1 / sample.report["machine"]["nodes"], "nearest": 2, "matmul": 2}
    parts = 2 if problem["type"] == "complex" else 1
    return float(parts * entries * (1 + inputs.get(problem["name"], 1)))


def memory(name: str, *jobs: Job) -> Row:
    def judge(*samples: Sample) -> tuple[str, bool]:
        report = samples[0].report
        words = report["memory_words"] * report["machine"]["nodes"] + operand_words(samples[0])
        allowed = 2 * 4 * words + 32 * MB
        peak = max(sample.peak_bytes for sample in samples)
        return f"{peak / MB:.0f} MB of {allowed / MB:.0f} MB", peak <= allowed
    return Row(f"memory: {name}", list(jobs), "twice the data, and 32 MB", judge)


def product_rows() -> list[Row]:
    def check_alone(checked: Sample, unchecked: Sample, blas: Sample) -> tuple[str, bool]:
        seconds = checked.seconds - unchecked.seconds
        return ratio_text(seconds, blas.seconds), seconds <= 1.5 * blas.seconds

    unchecked = plus(FILES, "--check none")
    tiles = plus(MAIN, "--param routine=tiles")
    return [
        at_most("files: the whole run", FILES, SGEMM, 8),
        at_most("files: --check none", unchecked, SGEMM, 2.8),
        Row("files: the check alone", [FILES, unchecked, SGEMM], "at most 1.5×", check_alone),
        at_most("files: complex, against CGEMM", replace(FILES, files="complex"), CGEMM, 8),
        at_most("files: Python's arrays against them", Package(), FILES, 1.15),
        at_most("generated: the whole run", MAIN, SGEMM, 4),
        at_most("generated: --check all", plus(MAIN, "--check all"), SGEMM, 8),
        at_most("generated: --check none", plus(MAIN, "--check none"), SGEMM, 4),
        # Both have whole blocks on all nodes, so that padding does not blur the ratio.
        at_most("generated: ten times the multiply-adds",
                Run("hyper-systolic --size 3072x3840x3072"), Run("hyper-systolic --size 1536"), 12),
        at_most("tiles: against blocks", tiles, MAIN, 1.3),
        at_most("tiles: with group=torus and --mapping block",
                plus(tiles, "--param group=torus --mapping block"), MAIN, 1.2),
        at_least("threads: one against two", MAIN, replace(MAIN, threads=2), 1.6),
        at_least("threads: the same on files", FILES, replace(FILES, threads=2), 1.6),
        memory("the product", MAIN, FILES, replace(MAIN, threads=2), replace(FILES, threads=2)),
    ]


def timing_rows() -> list[Row]:
    timing = plus(MAIN, "--timing-only")
    huge = Run("hyper-systolic --nodes 65536 --param K=256 --timing-only "
               "--set node.memory_words=1073741824")
    complex_profile = f"--size {SIZES['complex']} --type complex --timing-only --profile"
    return [
        at_least("timing: a full run against it", MAIN, timing, 50),
        at_most("timing: a profile", plus(timing, "--profile"), SGEMM, 0.5),
        at_most("timing: a complex profile", Run(f"hyper-systolic {complex_profile}"), CGEMM, 0.5),
        *(at_most(f"timing: a trace of {detail}",
                  plus(timing, f"--trace trace.json --trace-detail {detail}"), SGEMM, 0.5)
          for detail in ("phases", "shifts")),
        at_most("timing: 65,536 nodes against a full run", huge, MAIN, 1),
        Row("memory: timing 65,536 nodes", [huge], "under 100 MB",
            lambda a: (f"{a.peak_bytes / MB:.0f} MB", a.peak_bytes < 100 * MB)),
        Row("tune: compare --tune", [Run("--tune", threads=2, action="compare")], "under 5 s",
            lambda a: (f"{a.seconds:.2f} s", a.seconds < 5)),
        at_most("tune: the three products", Run(f"{SIZE} {SEARCH}", action="compare"), SGEMM, 1),
        at_most("tune: apemille at size 13,312",
                Run(f"hyper-systolic --machine apemille --size 13312 {SEARCH}"), SGEMM, 3),
    ]


def simgrid_rows() -> list[Row]:
    systolic = Run(f"systolic {SIZE}")
    return [
        at_most("simgrid: ringsim against it, with data", systolic, SimGrid("data"), 2 / 3),
        Row("simgrid: ringsim against it, without data",
            [plus(systolic, "--timing-only"), SimGrid("timing")], "",
            lambda a, b: (ratio_text(a.seconds, b.seconds), True)),
    ]


def all_rows() -> list[Row]:
    runs = {kernel: Run(f"{kernel} --size {size}") for kernel, size in (COURSE | CHECKED).items()}
    return [
        *product_rows(),
        *(at_most(f"{name}: 49,152 items", runs[f"{name}/hyper-systolic"], SGEMM, 12)
          for name in ("nbody", "pairs")),
        *timing_rows(),
        at_most("debug: continue against run", Debug("hyper-systolic"), Run("hyper-systolic"), 5),
        *simgrid_rows(),
        *(at_most(f"check: {kernel} against --check none", run, plus(run, "--check none"), 2)
          for kernel, run in runs.items()),
        # Twice the edge is four times the work. The smaller runs are mostly the program's start.
        *(at_most(f"check: packed cg, size {2 * size} against {size}",
                  plus(PACKED_CG, f"--size {2 * size}"), plus(PACKED_CG, f"--size {size}"), 5)
          for size in (16, 128)),
        *(memory(kernel, runs[kernel]) for kernel in COURSE),
    ]
