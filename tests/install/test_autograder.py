"""The zip file for Gradescope, used as its "Autograder Specifications" describe.

Gradescope unpacks the zip file into /autograder/source, copies run_autograder to /autograder, and
runs setup.sh once. For each student it fills /autograder/submission, runs run_autograder in
/autograder, and reads /autograder/results/results.json.
"""

import json
import shutil
import zipfile

import pytest
from conftest import ROOT, files_in

LESSON = ROOT / "docs/lessons/3-systolic"
RIGHT = (LESSON / "solution.ring").read_text()
WRONG = (LESSON / "start.ring").read_text()


def assignment(folder="week 3", **last_goal):
    """Lesson 3, whose last goal is hidden and worth two points."""
    files = {name: text for name, (text, _) in files_in(LESSON).items()}
    manifest = json.loads(files["lesson.json"])
    manifest["goals"][-1].update(hidden=True, points=2, **last_goal)
    files["lesson.json"] = json.dumps(manifest)
    return {f"{folder}/{name}".lstrip("/"): text for name, text in files.items()}


class Gradescope:
    def __init__(self, bare, autograder):
        self.bare = bare
        self.home = bare.folder / "autograder"
        shutil.copy(autograder, bare.folder / "upload.zip")

    def upload(self, files, status=0):
        with zipfile.ZipFile(self.bare.folder / "upload.zip", "a") as upload:
            for name, text in files.items():
                upload.writestr(name, text)
        return self.bare("""mkdir -p /autograder/source /autograder/results
            unzip -q upload.zip -d /autograder/source
            cp /autograder/source/run_autograder /autograder
            bash /autograder/source/setup.sh""", status)

    def hand_in(self, files, status=0):
        shutil.rmtree(self.home / "submission", ignore_errors=True)
        (self.home / "submission").mkdir()
        (self.home / "results/results.json").unlink(missing_ok=True)
        for name, text in files.items():
            (self.home / "submission" / name).parent.mkdir(exist_ok=True)
            (self.home / "submission" / name).write_text(text, errors="surrogateescape")
        self.bare("cd /autograder; ./run_autograder", status)
        return json.loads((self.home / "results/results.json").read_text())


@pytest.fixture
def gradescope(bare, release):
    (autograder,) = release.glob("ringsim-*-gradescope.zip")
    return Gradescope(bare, autograder)


def test_a_right_answer_under_any_name(gradescope):
    assert gradescope.upload(assignment()).stdout.endswith("The autograder is ready.\n")
    for name in "start.ring", "My Answer (2).RING", "mine.ring.txt", "week 3/mine.ring":
        results = gradescope.hand_in({name: RIGHT, "notes.pdf": ""})
        assert results["score"] == 4
        assert [(test["score"], test["max_score"], test["status"], test["visibility"])
                for test in results["tests"]] == [
            (1, 1, "passed", "visible"), (1, 1, "passed", "visible"),
            (2, 2, "passed", "after_published")]


def test_what_is_no_right_answer_is_told_why(gradescope):
    gradescope.upload(assignment())
    for files, reason in [
        ({"mine.ring": WRONG}, "C["),
        ({"mine.ring": RIGHT + "\nmad x, x\n"}, "mad"),
        ({"mine.ring": "\0\udcff\udcfe\"\\"}, "mine.ring"),
        ({"mine.ring": 'include "../source/week 3/solution.ring"'}, "solution.ring"),
        ({"mine.ring": 'include "solution.ring"'}, "solution.ring"),
        ({"mine.zip": "PK, and no more"}, "cannot be unpacked"),
        ({"mine.txt": RIGHT}, "there is no .ring file, only mine.txt"),
        ({}, "there is no .ring file"),
    ]:
        results = gradescope.hand_in(files)
        assert [results["score"], *(test["score"] for test in results["tests"])] == [0, 0, 0, 0]
        assert reason in results["tests"][0]["output"]


def test_a_hidden_goal_counts_and_shows_nowhere_else(gradescope):
    gradescope.upload(assignment(text="Secret", expect={"report.shifts.words": {"atMost": 41}}))
    results = gradescope.hand_in({"a.ring": WRONG, "b.ring": RIGHT})
    hidden = results["tests"].pop()
    assert (results["score"], hidden["name"], hidden["score"]) == (2, "Secret", 0)
    assert "41" in hidden["output"] and hidden["visibility"] == "after_published"
    assert "Secret" not in str(results) and "41" not in str(results)


@pytest.mark.parametrize("folder", ["", "3", "course/week-3"])
def test_where_the_assignment_may_lie(gradescope, folder):
    gradescope.upload({**assignment(folder), "__MACOSX/week-3/._lesson.json": "\0"})
    assert gradescope.hand_in({"mine.ring": RIGHT})["score"] == 4


@pytest.mark.parametrize("files, reason", [
    ({}, "has no assignment"),
    ({**assignment("a"), **assignment("b")}, "may have one: ./a ./b"),
    ({**assignment(), "week 3/lesson.json": '{"goals": "\\ü\n'}, "lesson.json"),
    (assignment(pionts=1), "pionts"),
    (assignment(machine="ring-5"), "ring-5"),
    ({"week 3/lesson.json": assignment()["week 3/lesson.json"]}, "start.ring"),
])
def test_a_broken_assignment_is_named_at_the_upload_and_in_the_results(gradescope, files, reason):
    assert reason in gradescope.upload(files, status=1).stderr
    results = gradescope.hand_in({"mine.ring": RIGHT}, status=1)
    assert results["score"] == 0
    assert results["output"].startswith("Your work was not marked") and reason in results["output"]


def test_there_are_results_even_if_the_program_is_killed(gradescope):
    gradescope.upload(assignment())
    (gradescope.home / "ringsim/bin/ringsim").write_text("#!/bin/bash\nkill -KILL $$\n")
    assert "status 137" in gradescope.hand_in({"mine.ring": RIGHT}, status=1)["output"]
