"""What users stored with a release still opens, and still gives what it gave."""

import csv
import io
import json
import shutil

import pytest
from conftest import ROOT

VERSIONS = sorted((ROOT / "tests" / "released").iterdir())
each_version = pytest.mark.parametrize("version", VERSIONS, ids=lambda folder: folder.name)
RUN = "run kernel.ring --size 30x7x11 --machine"
# A corrected result: the kernel of version 1 sends the same words twice in one exchange, in its
# first phase. That release counted the two as one shift.
FURTHER_SHIFTS = {"1": 1}


def within(old, new):
    """`new`, without the keys that `old` does not have."""
    if isinstance(old, dict):
        return {key: within(old[key], new[key]) for key in old}
    if isinstance(old, list) and len(old) == len(new):
        return [within(*pair) for pair in zip(old, new)]
    return new


@each_version
def test_kernel_and_machine_give_the_stored_report(ringsim, version):
    shutil.copytree(version, ringsim.folder, dirs_exist_ok=True)
    stored = json.loads((version / "report.json").read_text())
    assert stored["check"]["passed"]
    stored["shifts"]["count"] += FURTHER_SHIFTS.get(version.name, 0)
    stored["phases"][0]["shifts"] += FURTHER_SHIFTS.get(version.name, 0)
    for machine in "machine.json", ringsim.write("saved.json", json.dumps(stored["machine"])):
        assert within(stored, ringsim.json(RUN, machine)) == stored


WIDE = ROOT / "tests" / "released" / "1" / "wide"
RUNS = [json.loads(line) for line in (WIDE / "reports.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("stored", RUNS, ids=lambda stored: stored["command"])
def test_a_wide_set_of_commands_gives_the_stored_reports(ringsim, stored):
    """The kernels in the folder are the built-in ones as they were released, in format 1."""
    shutil.copytree(WIDE, ringsim.folder, dirs_exist_ok=True)
    assert within(stored["report"], ringsim.json(stored["command"])) == stored["report"]


@pytest.mark.parametrize("lesson", sorted(VERSIONS[0].glob("lessons/*")), ids=lambda one: one.name)
def test_a_stored_lesson_opens_and_its_answer_passes_todays_too(ringsim, lesson):
    files = [*lesson.glob("start.*"), *lesson.glob("solution.*")]
    for assignment in lesson, lesson.name:
        marks = ringsim.json("grade --seconds 1000000", assignment, *files)["submissions"]
        assert [row["passed"] for row in marks] == [False, True]


def test_a_parameter_may_be_hexadecimal(ringsim):
    report = ringsim.json("run nbody/systolic --machine ring-4 --param softening=0x1.8p-3")
    assert report["parameters"]["softening"] == 0.1875


@each_version
def test_csv_columns_keep_their_places(ringsim, version):
    shutil.copytree(version, ringsim.folder, dirs_exist_ok=True)
    stored = list(csv.reader(io.StringIO((version / "report.csv").read_text())))
    shifts = stored[0].index("shifts")
    stored[1][shifts] = str(int(stored[1][shifts]) + FURTHER_SHIFTS.get(version.name, 0))
    rows = csv.reader(io.StringIO(ringsim(RUN, "machine.json", "--format", "csv").stdout))
    assert [row[: len(stored[0])] for row in rows] == stored
