"""Installs from a `meson dist` archive, and uses what it installed as a stranger would.

`meson dist` and `git clone` see only commits. So that the test is of the files as they are now,
also in a dirty work tree or without a checkout, it first commits them to a repository of its own.
The archive's build borrows the objects that the main build has made of the same files.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, files_in, run

COMPILER = os.environ.get("CXX", "c++")

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="meson dist needs git")


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """Holds `clone`, and `source`, which is the clone's archive unpacked."""
    work = tmp_path_factory.mktemp("install")
    run("git", "init", "--bare", "origin.git", cwd=work)
    git = ["git", f"--git-dir={work / 'origin.git'}", f"--work-tree={ROOT}"]
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Files", cwd=ROOT)
    run("git", "clone", (work / "origin.git").as_uri(), "clone", cwd=work)
    run("meson", "setup", "dist", "clone", "-Dauto_features=disabled", cwd=work)
    run("meson", "dist", "-C", "dist", "--no-tests", "--formats", "gztar", cwd=work)
    (archive,) = (work / "dist/meson-dist").glob("*.tar.gz")
    (work / "source").mkdir()
    run("tar", "-xf", archive, "-C", "source", "--strip-components=1", cwd=work)
    return work


@pytest.fixture(scope="module")
def installed(work):
    """Installs the Python package into `venv`, and then all else into `prefix`.

    The two share one build folder. It and the source are gone afterwards, so that nothing can lean
    on them.
    """
    copy = shutil.copytree(work / "source", work / "copy")
    borrowing = {"CXX": f"{shlex.quote(str(ROOT / 'tests/install/borrow.sh'))} {COMPILER}",
                 "RINGSIM_BUILD": str(BUILD)}
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv", cwd=work)
    settings = ["builddir=" + str(copy / "build"), "setup-args=-Doptimization=0"]
    run(work / "venv/bin/python", "-m", "pip", "install", "--no-build-isolation", "--no-index",
        *(f"--config-settings={setting}" for setting in settings), ".", cwd=copy, **borrowing)
    options = ["-Dpython=false", "-Dtests=disabled", f"--prefix={work / 'prefix'}", "--libdir=lib"]
    run("meson", "configure", "build", *options, cwd=copy)
    run("meson", "install", "-C", "build", cwd=copy, **borrowing)
    shutil.rmtree(copy)
    return work


@pytest.fixture(scope="module")
def prefix(installed):
    return installed / "prefix"


@pytest.fixture(scope="module")
def python(installed):
    return installed / "venv/bin/python"


def built_and_run(source, prefix, folder, **variables):
    search = os.pathsep.join([str(prefix / "lib/pkgconfig"), os.environ.get("PKG_CONFIG_PATH", "")])
    flags = run("pkg-config", "--cflags", "--libs", "ringsim", cwd=folder, PKG_CONFIG_PATH=search)
    strict = ["-std=c++17", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
    run(*shlex.split(COMPILER), *strict, source, *shlex.split(flags), "-o", "program", cwd=folder)
    return run("./program", cwd=folder, **variables)


def test_a_clone_has_the_files_of_the_archive_and_so_builds_alike(work):
    clone = files_in(work / "clone")
    assert "meson.build" in clone
    assert clone == files_in(work / "source")


def test_the_archive_has_every_file_of_which_the_borrowed_objects_are_made(work):
    read = {(BUILD / name).resolve()
            for name in re.findall(r"^    (.*)", run("ninja", "-t", "deps", cwd=BUILD), re.M)}
    ours = {path.relative_to(ROOT) for path in read
            if path.is_relative_to(ROOT) and not path.is_relative_to(BUILD) and path.exists()}
    assert Path("isa/instructions.def") in ours
    assert [path for path in ours if not (work / "source" / path).exists()] == []


def test_what_is_installed(work, prefix):
    shared = {
        f"share/ringsim/{folder}/{name}"
        for folder in ("configs", "docs", "kernels")
        for name in files_in(work / "source" / folder)
        if Path(name).name != "meson.build"
    }
    assert "share/ringsim/configs/machine.schema.json" in shared
    assert set(files_in(prefix)) == shared | {
        "bin/ringsim",
        "include/ringsim.hpp",
        "lib/libringsim.a",
        "lib/pkgconfig/ringsim.pc",
        "share/bash-completion/completions/ringsim",
        "share/man/man1/ringsim.1",
    }
    for path, option in [
        ("share/man/man1/ringsim.1", "--man-page"),
        ("share/bash-completion/completions/ringsim", "--bash-completion"),
    ]:
        assert (prefix / path).read_text() == run(prefix / "bin/ringsim", option, cwd=work)


def test_compare_runs_from_another_folder(prefix, tmp_path):
    copy = prefix / "share/ringsim/kernels/matmul/cannon.ring"
    machine = prefix / "share/ringsim/configs/ring-4.json"
    for more, count in [(["--machine", "ape100-q1"], 3), ([copy, "--machine", machine], 1)]:
        text = run(prefix / "bin/ringsim", "compare", "--format", "json", *more, cwd=tmp_path)
        assert [report["check"]["passed"] for report in json.loads(text)["runs"]] == [True] * count


def test_the_header_needs_only_the_standard_library(prefix):
    includes = re.findall(r"#include (.*)", (prefix / "include/ringsim.hpp").read_text())
    assert includes and all(re.fullmatch(r"<\w+>", name) for name in includes)


def test_the_ten_line_program_of_the_manual(prefix, tmp_path):
    page = (ROOT / "docs/installing.md").read_text()
    program, output = re.search(r"```cpp\n(.*?)```.*?```text\n(.*?)```", page, re.DOTALL).groups()
    assert len(program.splitlines()) <= 10
    (tmp_path / "product.cpp").write_text(program)
    assert built_and_run("product.cpp", prefix, tmp_path) == output


def test_the_library_answers_as_the_program_does(prefix, tmp_path):
    output = built_and_run(ROOT / "tests/install/library.cpp", prefix, tmp_path)
    lines, report, text = output.split("--\n")
    program = prefix / "bin/ringsim"
    assert lines.splitlines() == [
        run(program, "--version", cwd=tmp_path).strip(),
        "1 2x1 (23,0) (34,0)",
        "1 1x1 (-5,10)",
        "0 0x0",
        "1 2",
        "there is no built-in kernel 'canon'",
        "there is no built-in machine 'ring-5'",
        "a is 2x2, so it needs 4 values, not 1",
        "--type int: expected real or complex",
        "--nodes 0: expected a whole number from 1 to 1048576",
        "--param K=2: this run has no parameter 'K'",
        "the result is 4x4, so it has no entry (4, 0)",
        "the report has no number 'kernel'",
        "the run passes the limit of 1 cycles",
        "1 (7,0) 0",
        "2 4",
        "(9,0)",
        "2 2",
    ]
    same = (
        "run hyper-systolic --machine ape100-q1 --nodes 6 --set node.madd_latency=6 --param K=2 "
        "--size 7x8x9 --seed 3 --type complex --mapping block --restore"
    ).split()
    assert report == run(program, *same, "--format", "json", cwd=tmp_path)
    assert text == run(program, *same, cwd=tmp_path)


def test_the_library_minds_neither_the_callers_locale_nor_its_arithmetic(prefix, tmp_path):
    run("localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8", cwd=tmp_path)
    source = ROOT / "tests/install/habits.cpp"
    before, after = built_and_run(source, prefix, tmp_path, LOCPATH=str(tmp_path)).split("\n--\n")
    assert before.count('"passed": true') == 2
    assert before.endswith("\n200")  # the bits of 2^-140
    assert after == before


def test_as_a_subproject(work, tmp_path):
    """Only the user's own file is compiled, since the rest would be a second whole build."""
    shutil.copytree(work / "source", tmp_path / "subprojects/ringsim")
    shutil.copy(ROOT / "tests/install/habits.cpp", tmp_path)
    (tmp_path / "meson.build").write_text(
        "project('user', 'cpp', default_options: 'cpp_std=c++17')\n"
        "ringsim = dependency('ringsim', fallback: 'ringsim')\n"
        "executable('user', 'habits.cpp', dependencies: ringsim)\n"
    )
    run("meson", "setup", "build", "--force-fallback-for=ringsim", "-Dauto_features=disabled",
        cwd=tmp_path)
    run("ninja", "-C", "build", "user.p/habits.cpp.o", cwd=tmp_path)
    commands = run("ninja", "-C", "build", "-t", "commands", "user", cwd=tmp_path)
    *compiles, link = commands.splitlines()
    assert "libringsim.a" in link and "libhwy" in link
    (ours,) = [line for line in compiles if line.endswith("/isa/assembler/assembler.cpp")]
    assert "-std=c++20" in ours and "-ffp-contract=off" in ours


def test_dev_says_which_library_is_too_old(work, tmp_path):
    shutil.copytree(work / "source", tmp_path / "copy")
    (tmp_path / "libhwy.pc").write_text("Name: libhwy\nDescription: Old\nVersion: 0.9.1\n")
    done = subprocess.run([tmp_path / "copy/dev", "build"], capture_output=True, text=True,
                          env={**os.environ, "PKG_CONFIG_PATH": str(tmp_path)})
    assert done.returncode == 1
    assert done.stderr.endswith("dev: libhwy 0.9.1 is too old; need 1.0.3\n")


def test_missing_libraries_are_named_with_their_packages(work, tmp_path):
    hidden = {"PKG_CONFIG_LIBDIR": str(tmp_path), "PKG_CONFIG_PATH": "", "CMAKE": "false"}
    done = subprocess.run(["meson", "setup", tmp_path / "build", work / "source", "-Dpython=true"],
                          capture_output=True, text=True, env={**os.environ, **hidden})
    assert done.returncode == 1
    assert "apt-get install libfmt-dev nlohmann-json3-dev libhwy-dev\n" in done.stdout


def test_a_checkout_for_windows_keeps_the_line_ends(work, tmp_path):
    run("git", "clone", "-c", "core.autocrlf=true", work / "origin.git", ".", cwd=tmp_path)
    assert files_in(tmp_path) == files_in(work / "clone")


def test_the_python_package(python, prefix, tmp_path):
    run(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", ROOT / "tests/python", cwd=tmp_path,
        RINGSIM=str(prefix / "bin/ringsim"))


def test_the_package_has_the_programs_version_and_the_readme(python, prefix, tmp_path):
    script = (
        "import importlib.metadata, ringsim; about = importlib.metadata.metadata('ringsim');"
        "print(about['Version'], ringsim.__version__, about['Description'])"
    )
    *versions, readme = run(python, "-c", script, cwd=tmp_path).split(maxsplit=2)
    assert versions == run(prefix / "bin/ringsim", "--version", cwd=tmp_path).split()[1:] * 2
    assert readme.split() == (ROOT / "README.md").read_text().split()


def test_the_notebook(python, tmp_path):
    run(python, "-m", "ipykernel", "install", "--sys-prefix", "--name", "fresh", cwd=tmp_path)
    script = (
        "import sys, nbclient, nbformat; notebook = nbformat.read(sys.argv[1], 4);"
        "print(nbformat.writes(nbclient.execute(notebook, kernel_name='fresh')))"
    )
    homes = {name: str(tmp_path) for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR")}
    done = json.loads(run(python, "-c", script, ROOT / "docs/shifts.ipynb", cwd=tmp_path, **homes))
    outputs = [output for cell in done["cells"] for output in cell.get("outputs", [])]
    tables = ["".join(one["data"]["text/html"]) for one in outputs if "execution_count" in one]
    assert [table.count("<tr>") - 1 for table in tables] == [1, 3, 15]
    assert "<td>1,023</td>" in tables[2]
    assert "shifts: 13\n" in "".join("".join(one.get("text", "")) for one in outputs)
    assert "image/png" in outputs[-1]["data"]
