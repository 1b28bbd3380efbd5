"""The speed targets of the course's kernels: faster than the APE100, in bounded memory."""

from typing import Any

# The size of each kernel at which a full run takes about a second, or else the largest that fits.
SIZES = {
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
ARGUMENTS = {kernel: f"{kernel} --size {size} --threads 1" for kernel, size in SIZES.items()}
HEADER = ["Kernel", "Size", "1 thread", "APE100", "APE100 ÷ ours", "Time", "Memory",
          "Allowed", "Bound"]


def operand_words(report: dict[str, Any]) -> int:
    """Of the inputs and the output. Every problem but these has as many entries of each."""
    problem, entries = report["problem"], report["check"]["entries"]
    inputs = {"allgather": 1 / report["machine"]["nodes"], "nearest": 2, "matmul": 2}
    parts = 2 if problem["type"] == "complex" else 1
    return int(parts * entries * (1 + inputs.get(problem["name"], 1)))


def row(kernel: str, seconds: float, peak_bytes: int, allowed: float,
        simulated: float) -> list[str]:
    return [
        kernel, f"{SIZES[kernel]:,}", f"{seconds:.2f} s", f"{simulated:.3f} s",
        f"{simulated / seconds:.2f}×", "met" if seconds < simulated else "MISSED",
        f"{peak_bytes / 1e6:.0f} MB", f"{allowed / 1e6:.0f} MB",
        "met" if peak_bytes <= allowed else "MISSED",
    ]
