"""Measures ringsim against its speed targets, beside OpenBLAS and SimGrid.

A ratio is against OpenBLAS's product of size 3072, unless its row names something else.
docs/contributing.md has the method.
"""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

from jobs import HERE, Bench, Job, Package, Sample, processor
from targets import SGEMM, Row, all_rows


def best_samples(bench: Bench, rows: list[Row], rounds: int) -> dict[Job, Sample]:
    """The least time and the greatest memory of each job. Rounds keep the samples side by side."""
    jobs = list(dict.fromkeys(job for row in rows for job in row.jobs))
    best: dict[Job, Sample] = {}
    for number in range(rounds):
        print(f"round {number + 1} of {rounds}", file=sys.stderr)
        for job in jobs:
            sample = job(bench)
            kept = best.setdefault(job, sample)
            kept.seconds = min(kept.seconds, sample.seconds)
            kept.peak_bytes = max(kept.peak_bytes, sample.peak_bytes)
    return best


def cells_of(row: Row, best: dict[Job, Sample]) -> list[str]:
    figure, met = row.judge(*(best[job] for job in row.jobs))
    return [row.name, figure, row.target, "" if not row.target else "met" if met else "MISSED"]


def print_table(header: list[str], rows: list[list[str]]) -> None:
    widths = [max(len(cell) for cell in column) for column in zip(header, *rows)]
    for cells in [header, ["-" * width for width in widths], *rows]:
        print("| " + " | ".join(map(str.ljust, cells, widths)) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="measure only the rows whose names hold one of these")
    parser.add_argument("--list", action="store_true", help="name the rows and their targets")
    parser.add_argument("--program", type=Path, default=HERE.parents[1] / "build" / "ringsim")
    parser.add_argument("--python", default="",
                        help="also time the Python package, as installed for this interpreter")
    parser.add_argument("--rounds", type=int, default=3, choices=range(1, 21), metavar="N",
                        help="take the best of N rounds (default: 3)")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a target is missed")
    options = parser.parse_args()
    rows = [row for row in all_rows() if options.python or Package() not in row.jobs]
    for word in options.words:
        if not any(word in row.name for row in rows):
            parser.error(f"no row's name holds '{word}'; --list names them")
    rows = [row for row in rows if any(word in row.name for word in options.words or [""])]
    if options.list:
        print_table(["Row", "Target"], [[row.name, row.target] for row in rows])
        return

    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(str(options.program.resolve()), options.python, Path(folder))
        best = best_samples(bench, rows, options.rounds)
    blas = f"; OpenBLAS core type {best[SGEMM].report['core']}" if SGEMM in best else ""
    print(f"{processor().get('model name', platform.machine())}, {os.cpu_count()} cores{blas}; "
          f"best of {options.rounds}\n")
    table = [cells_of(row, best) for row in rows]
    print_table(["Row", "Measured", "Target", ""], table)
    if options.check and any("MISSED" in cells for cells in table):
        sys.exit(1)


if __name__ == "__main__":
    main()
