"""`ringsim grade` on whole classes: folders and zip files, Gradescope's results, and signals."""

import csv
import io
import json
import os
import signal
import subprocess
import zipfile

import pytest
from conftest import PROGRAM, ROOT, await_work

RIGHT = (ROOT / "docs/lessons/2-skew/solution.ring").read_text()
WRONG = (ROOT / "docs/lessons/2-skew/start.ring").read_text()
Files = dict[str, str | bytes]


def zipped(files: Files) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def unpacked(ringsim, files: Files) -> str:
    for name, content in files.items():
        if name.endswith("/"):
            (ringsim.folder / "class" / name).mkdir(parents=True)
        else:
            ringsim.write(f"class/{name}", content)
    return "class"


def marks(ringsim, *paths: str, status: int = 0) -> list[dict]:
    return ringsim.json("grade 2", *paths, status=status)["submissions"]


def gradebook(rows: list[dict]) -> list[tuple[str, float]]:
    return [(row["name"], row["score"]) for row in rows if row["best"]]


CLASSES: dict[str, tuple[Files, list[tuple[str, int]]]] = {
    "moodle": ({
        "Ann Ås_11_assignsubmission_file/mine.ring": RIGHT,
        "Ann Ås_11_assignsubmission_onlinetext/onlinetext.html": "see the file",
        "Bo Li_12_assignsubmission_file_/draft.ring": WRONG,
        "Bo Li_12_assignsubmission_file_/mine.RING.txt": RIGHT,
        "Bo Li_13_assignsubmission_file/report.pdf": "%PDF",
        "Cy_14_assignsubmission_file/work.zip":
            zipped({"src/mine.ring": RIGHT, "__MACOSX/src/._mine.ring": "\0"}),
        "Di_15_assignsubmission_file/": "",
        "__MACOSX/Di_15_assignsubmission_file/._mine.ring": "\0",
        ".DS_Store": "\0",
    }, [("Ann Ås", 2), ("Bo Li", 2), ("Bo Li", 0), ("Cy", 2), ("Di", 0)]),
    "moodle without folders": ({
        "Ann_11_assignsubmission_file_mine.ring": RIGHT,
        "Ann_11_assignsubmission_file_notes.txt": "",
        "Bo_12_assignsubmission_onlinetext_onlinetext.html": "",
    }, [("Ann", 2), ("Bo", 0)]),
    "canvas": ({
        "asann_1011_5001_mine.ring-1.txt": RIGHT,
        "asann_1011_5002_plot.png": "",
        "libo_LATE_1012_5003_work.zip": zipped({"mine.ring": RIGHT}),
        "libo_LATE_1012_5004_old.ring": WRONG,
        "nocy_1013_text.html": "",
    }, [("asann", 2), ("libo", 2), ("nocy", 0)]),
    "gradescope": ({
        "assignment_7_export/submission_21/mine.ring": RIGHT,
        "assignment_7_export/submission_22/photo.jpg": "",
        "assignment_7_export/submission_metadata.yml":
            "---\nsubmission_21:\n  :submitters:\n  - :name: Ann\n    :sid: '1'\n"
            "  - :sid: '2'\n    :name: 'Bo: B'\n  :results:\n    :name: no\n"
            "submission_22:\n  :submitters:\n  - :name: Cy\n",
    }, [("Ann; Bo: B", 2), ("Cy", 0)]),
    "folders": ({
        "week/ann/src/mine.ring": RIGHT, "week/bo.zip": zipped({"a.ring": WRONG, "b.ring": RIGHT}),
        "week/cy/": "", "week/di.zip": "broken", "week/index.html": "",
    }, [("ann", 2), ("bo.zip", 2), ("cy", 0), ("di.zip", 0)]),
    "files": ({"ann.pdf": "", "ann.ring": RIGHT, "bo.ring.txt": WRONG, "cy.docx": ""},
              [("ann.ring", 2), ("bo.ring.txt", 0), ("cy.docx", 0)]),
    "one student": ({"ann/mine.ring": RIGHT, "ann/notes.pdf": ""}, [("ann", 2)]),
}


@pytest.mark.parametrize("form", CLASSES)
def test_each_student_gets_one_best_row_packed_or_not(ringsim, form: str) -> None:
    files, expected = CLASSES[form]
    assert gradebook(marks(ringsim, ringsim.write("class.zip", zipped(files)))) == expected
    assert gradebook(marks(ringsim, unpacked(ringsim, files))) == expected
    passed = sum(score == 2 for _, score in expected)
    assert f"{passed} of {len(expected)} student" in ringsim("grade 2 class").stdout


def test_a_row_names_the_folder_the_file_and_what_is_missing(ringsim) -> None:
    rows = marks(ringsim, unpacked(ringsim, CLASSES["moodle"][0]))
    assert len(rows) == 6
    assert rows[0]["student"] == "Ann Ås_11_assignsubmission_file"
    assert rows[4]["file"] == "class/Cy_14_assignsubmission_file/work.zip/src/mine.ring"
    assert rows[3]["error"] == "no answer: there is no .ring file, only report.pdf"


def test_students_may_be_named_one_by_one(ringsim) -> None:
    unpacked(ringsim, {"ann/a.ring": WRONG, "ann/b.ring": RIGHT, "bo/a.ring": WRONG, "cy/": ""})
    both = [("ann", 2), ("bo", 0)]
    assert gradebook(marks(ringsim, "class/ann", "class/bo/", "class/cy")) == [*both, ("cy", 0)]
    files = ["class/ann/a.ring", "class/ann/b.ring", "class/bo/a.ring"]
    assert gradebook(marks(ringsim, *files)) == both
    assert [row["student"] for row in marks(ringsim, *files[:2])] == ["a.ring", "b.ring"]


def test_a_machine_as_the_answer_is_a_json_file(ringsim) -> None:
    machine = (ROOT / "docs/lessons/6-ceilings/solution.json").read_text()
    unpacked(ringsim, {"ann/mine.json.txt": machine, "bo/mine.ring": RIGHT})
    ann, bo = ringsim.json("grade 6 class")["submissions"]
    assert ann["passed"] and "no .json file" in bo["error"]


def test_what_cannot_be_read_spoils_only_its_own_row(ringsim) -> None:
    nested = zipped({"mine.ring": RIGHT})
    for _ in range(5):
        nested = zipped({"again.zip": nested})
    unpacked(ringsim, {"deep.zip": nested, "huge.zip": zipped({"a.ring": "#" * 2**21}), "link/": "",
                       "many.zip": zipped({f"{i}": "" for i in range(17000)}), "pipe/": "",
                       "right/a.ring": RIGHT})
    os.symlink("../right/a.ring", ringsim.folder / "class/link/a.ring")
    os.mkfifo(ringsim.folder / "class/pipe/a.ring")
    *bad, good = marks(ringsim, "class")
    causes = ["nested too deep", "limit of 1 MiB", "a link", "too many files", "a pipe"]
    for row, cause in zip(bad, causes, strict=True):
        assert cause in row["error"]
    assert good["passed"]


def test_a_download_that_is_cut_short_or_has_no_answer_is_an_error(ringsim) -> None:
    cut = ringsim.write("cut.zip", zipped(CLASSES["moodle"][0])[:-200])
    assert "cannot be unpacked" in marks(ringsim, cut, status=2)[0]["error"]
    done = ringsim("grade 2", unpacked(ringsim, {"ann/a.pdf": "", "bo/b.pdf": ""}), status=2)
    assert "no student has a .ring file" in done.stderr


def test_the_csv_is_utf8_whatever_the_names(ringsim) -> None:
    unpacked(ringsim, {os.fsdecode(b"J\xfcrgen/l\xf6sung.ring"): "mad\n", "=1+1/a,\n.ring": RIGHT})
    rows = list(csv.DictReader(io.StringIO(ringsim("grade 2 class --format csv").stdout)))
    assert [row["student"] for row in rows] == ["'=1+1", "Jürgen"]
    assert "lösung.ring:1" in rows[1]["error"]


def gradescope(ringsim, *more: str, status: int = 0) -> dict:
    return json.loads(ringsim("grade --format gradescope", *more, status=status).stdout)


def test_gradescope_counts_the_best_file_and_has_results_for_none(ringsim) -> None:
    unpacked(ringsim, {"a.ring": WRONG, "b.ring": RIGHT, "c/b.ring": RIGHT, "d/": ""})
    results = gradescope(ringsim, "2", "class")
    assert (results["score"], len(results["tests"])) == (2, 2) and "b.ring" in results["output"]
    for paths, status in (([], 0), (["class/d"], 0), (["class/d/*.ring"], 2)):
        results = gradescope(ringsim, "2", *paths, status=status)
        assert results["score"] == 0
        assert [test["status"] for test in results["tests"]] == ["failed"] * 2


def test_a_hidden_goal_counts_but_waits_for_the_marks_to_be_published(ringsim) -> None:
    ringsim.write("task/start.ring", WRONG)
    ringsim.write("task/lesson.json", json.dumps({
        "exercise": {"kernel": "start.ring", "machine": "ring-4", "options": {"block": 1}},
        "goals": [{"text": "4"}, {"text": "5", "hidden": True, "options": {"nodes": 5}}]}))
    results = gradescope(ringsim, "task", ringsim.write("mine.ring", RIGHT))
    assert [test["visibility"] for test in results["tests"]] == ["visible", "after_published"]
    assert results["score"] == 2 and "goal 2 (hidden)" in ringsim("grade task mine.ring").stdout


ENDLESS = "problem matmul\nlayout skew\nreg x\nfor i in 0..{}\n  set x, i * i % 7\nend\n"


def started(ringsim, *words: str, stdout: int = subprocess.PIPE) -> subprocess.Popen:
    return subprocess.Popen([PROGRAM, "grade", *words], cwd=ringsim.folder, stdout=stdout,
                            stderr=subprocess.PIPE, text=True)


def test_sigterm_ends_the_wait_for_a_named_pipe(ringsim) -> None:
    os.mkfifo(ringsim.folder / "mine.ring")
    process = started(ringsim, "2", ringsim.write("b.zip", zipped({})), "mine.ring")
    with open(ringsim.folder / "mine.ring", "w"):
        process.terminate()
        process.communicate(timeout=60)
    assert process.returncode not in (0, 1, 2)


def test_sigterm_ends_the_wait_for_a_full_pipe(ringsim) -> None:
    unpacked(ringsim, {f"{i}/a.ring": "" for i in range(500)})
    reading, writing = os.pipe()
    process = started(ringsim, "2", "class", "--format", "json", stdout=writing)
    os.read(reading, 1)
    process.terminate()
    assert "interrupted" in process.communicate(timeout=60)[1]
    os.close(reading)
    os.close(writing)


def test_ctrl_c_keeps_the_finished_rows(ringsim) -> None:
    unpacked(ringsim, {"ann/a.ring": RIGHT, "bo/a.ring": ENDLESS.format(10**12)})
    process = started(ringsim, "2", "class", "--format", "csv", "--max-cycles", str(10**15),
                      "--seconds", "1000")
    await_work(process, 1)
    process.send_signal(signal.SIGINT)
    printed, errors = process.communicate(timeout=60)
    assert [row["student"] for row in csv.DictReader(io.StringIO(printed))] == ["ann"]
    assert "only 1 of 2 rows" in errors and process.returncode != 0
