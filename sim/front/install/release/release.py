"""Makes a release that needs no build, from the objects of a finished build. `./dev dist` runs it.

A release is an archive with the program and the page, a wheel for each Python, and a zip file for
Gradescope. linking.py makes the program and the Python module, and this file packs them.
"""

import argparse
import json
import platform
import re
import shutil
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from linking import NEWEST_GLIBC, ROOT, SOURCES, Failure, Linker, run
from pyproject_metadata import StandardMetadata
from wheel.wheelfile import WheelFile  # type: ignore

HEADER_PACKAGES = ["nlohmann-json3-dev", "libfast-float-dev", "libutfcpp-dev", "pybind11-dev"]
Files = dict[str, bytes]  # by their names in a package


def notices(libraries: list[Path]) -> Files:
    """Debian's notice of each package that has code in the release, and the licences they cite."""
    packages = {*HEADER_PACKAGES, *SOURCES}
    packages.update(line.split(":")[0] for line in run("dpkg", "-S", *libraries).splitlines())
    found = {f"{name}.txt": Path("/usr/share/doc", name, "copyright").read_bytes()
             for name in sorted(packages)}
    cited = set(re.findall(rb"common-licenses/([\w.-]*\w)", b"".join(found.values())))
    for licence in sorted(Path("/usr/share/common-licenses").iterdir()):
        if licence.name.encode() in cited:
            found[f"common-licenses/{licence.name}"] = licence.read_bytes()
    found["README"] = (
        b"These are the notices of the libraries in ringsim, by the names of Debian's packages.\n"
        b"Each covers its whole package, of which ringsim holds a part. The licences that they\n"
        b"cite are in common-licenses. None of this is a licence for ringsim itself.\n")
    return found


def write_archive(path: Path, program: Path, page: Path, licences: Files) -> None:
    """The files of an installation, without the C++ library, and with the page."""
    def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid = entry.gid = 0
        entry.uname = entry.gname = ""
        entry.mode = 0o755 if entry.mode & 0o100 else 0o644
        return entry

    files = {
        "bin/ringsim": program.read_bytes(),
        "ringsim.html": page.read_bytes(),
        "share/man/man1/ringsim.1": run(program, "--man-page").encode(),
        "share/bash-completion/completions/ringsim": run(program, "--bash-completion").encode(),
        "share/ringsim/README.md": (ROOT / "README.md").read_bytes(),
        **{f"share/ringsim/notices/{name}": text for name, text in licences.items()},
    }
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch)
        for name, content in files.items():
            (top / name).parent.mkdir(parents=True, exist_ok=True)
            (top / name).write_bytes(content)
        (top / "bin/ringsim").chmod(0o755)
        for folder in "configs", "docs", "kernels":
            shutil.copytree(ROOT / folder, top / "share/ringsim" / folder,
                            ignore=shutil.ignore_patterns("meson.build", ".*"))
        with tarfile.open(path, "w:gz", compresslevel=6) as tar:
            tar.add(top, path.name.removesuffix(".tar.gz"), filter=without_owner)


def write_wheel(folder: Path, version: str, python: str, module: Path, licences: Files) -> None:
    """`python` is a tag such as cp313."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    project["project"].update(version=version, dynamic=[])
    tag = "{0}-{0}-manylinux_{1}_{2}_{3}".format(python, *NEWEST_GLIBC, platform.machine())
    info = f"ringsim-{version}.dist-info"
    with WheelFile(folder / f"ringsim-{version}-{tag}.whl", "w") as wheel:
        for source in sorted((ROOT / "sim/front/python/ringsim").glob("*.*")):
            wheel.write(source, f"ringsim/{source.name}")
        wheel.write(module, "ringsim/_core.so")
        for name, text in licences.items():
            wheel.writestr(f"{info}/notices/{name}", text)
        metadata = StandardMetadata.from_pyproject(project, ROOT)
        wheel.writestr(f"{info}/METADATA", bytes(metadata.as_rfc822()))
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nGenerator: ringsim\n"
                                        f"Root-Is-Purelib: false\nTag: {tag}\n")


def write_autograder(path: Path, archive: Path) -> None:
    with zipfile.ZipFile(path, "w") as autograder:
        for file in *sorted((ROOT / "sim/front/install/gradescope").iterdir()), archive:
            autograder.write(file, file.name)


def make_release(build: Path, page: Path, folder: Path, pythons: list[Path]) -> None:
    version = json.loads((build / "meson-info/intro-projectinfo.json").read_text())["version"]
    work = build / "release"
    work.mkdir(exist_ok=True)
    linker = Linker(build, work)
    ask = "import sys; print('cp%d%d' % sys.version_info[:2])"
    by_tag = {run(python, "-c", ask).strip(): python for python in pythons}
    with ThreadPoolExecutor() as pool:
        cores = {tag: pool.submit(linker.module_object, python, tag, version)
                 for tag, python in by_tag.items()}
        common = linker.common_objects()
    program = linker.program(common)
    modules = {tag: linker.module(core.result(), common) for tag, core in cores.items()}
    licences = notices(linker.libraries)

    folder.mkdir(parents=True, exist_ok=True)
    for earlier in folder.glob("ringsim-*.*"):
        if earlier.is_file():
            earlier.unlink()
    archive = folder / f"ringsim-{version}-linux-{platform.machine()}.tar.gz"
    write_archive(archive, program, page, licences)
    write_autograder(folder / f"ringsim-{version}-gradescope.zip", archive)
    for tag, module in modules.items():
        write_wheel(folder, version, tag, module, licences)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("page", type=Path, help="the classroom page")
    parser.add_argument("folder", type=Path, help="where the release goes")
    parser.add_argument("pythons", type=Path, nargs="*", help="further Pythons, each with pybind11")
    given = parser.parse_args()
    pythons = [Path(sys.executable), *(python.absolute() for python in given.pythons)]
    try:
        make_release(given.build.resolve(), given.page, given.folder, pythons)
    except (Failure, OSError) as error:
        sys.exit(f"release: {error}")


if __name__ == "__main__":
    main()
