"""Links a build's objects again, into a program and a Python module that need only glibc.

Every other library goes in from Debian's static archive of it. So only the code that ringsim calls
is taken: the shared libarchive and matio would bring some forty libraries with them, and 60 MB.
Debian has no static fmt or Highway, so a source file of each is fetched and compiled.
"""

import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[4]
NEWEST_GLIBC = (2, 34)
GLIBC_FILES = re.compile(r"libc\.so\.6|libm\.so\.6|ld-linux.*")

STATIC_LIBRARIES = [
    "asmjit", "boost_program_options", "edit", "tinfo", "archive", "z", "bz2", "lzma", "zstd",
    "matio", "hdf5_serial", "sz", "aec", "stdc++", "gcc",
    "bsd", "md",  # for libedit, and for libstdc++, whose arc4random glibc has only from 2.36
]
# The one file that we need of each source package, by the package that has its headers.
SOURCES = {"libfmt-dev": "fmtlib-*/src/format.cc", "libhwy-dev": "highway-*/hwy/targets.cc"}
# libarchive can decrypt, given a password, and HDF5 can read from Amazon's S3. ringsim asks for
# neither, so these functions are left out, and with them the libraries under the LGPL.
LEFT_OUT = re.compile(r"nettle_\w+|curl_\w+|EVP_sha256|HMAC|SHA256")


class Failure(Exception):
    """Why there is no release."""


def run(*command: str | Path, cwd: Path = ROOT) -> str:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if done.returncode != 0:
        raise Failure(f"{shlex.join(map(str, command))}\n{done.stdout}{done.stderr}")
    return done.stdout


def source_files(folder: Path) -> list[Path]:
    """Fetches the sources of the installed fmt and Highway, without a change to apt's own lists."""
    wanted = [run("dpkg-query", "-W", "-f", "${source:Package}=${source:Version}", package)
              for package in SOURCES]
    stamp = folder / "fetched"
    if not stamp.exists() or stamp.read_text().split() != wanted:
        shutil.rmtree(folder, ignore_errors=True)
        (folder / "apt/partial").mkdir(parents=True)
        mirror = run("apt-get", "indextargets", "--format", "deb-src $(REPO_URI) $(RELEASE) main",
                     "Codename: bookworm", "Origin: Debian")
        if not mirror:
            raise Failure("apt has no list of Debian 12's packages; run apt-get update")
        (folder / "sources.list").write_text(mirror.splitlines()[0] + "\n")
        options = {"Dir::Etc::SourceList": folder / "sources.list", "Dir::Etc::SourceParts": "-",
                   "Dir::State::Lists": folder / "apt", "Dir::Cache": folder / "apt",
                   "APT::Sandbox::User": run("id", "-un").strip(), "Acquire::Languages": "none"}
        apt = ["apt-get", "-qq", *(f"-o{key}={value}" for key, value in options.items())]
        run(*apt, "update")
        run(*apt, "source", *wanted, cwd=folder)
        shutil.rmtree(folder / "apt")
        stamp.write_text(" ".join(wanted))
    return [next(folder.glob(pattern)) for pattern in SOURCES.values()]


def require_only_glibc(path: Path) -> None:
    needed = re.findall(r"NEEDED +(\S+)", run("objdump", "--private-headers", path))
    flaws = [name for name in needed if not GLIBC_FILES.fullmatch(name)]
    for line in run("nm", "--dynamic", "--undefined-only", path).splitlines():
        kind, symbol = line.split()
        if version := re.search(r"@GLIBC_(\d+)\.(\d+)", symbol):
            is_there = (int(version[1]), int(version[2])) <= NEWEST_GLIBC
        else:
            is_there = kind == "w" or symbol.startswith(("Py", "_Py"))
        if not is_there:
            flaws.append(symbol)
    if flaws:
        newest = ".".join(map(str, NEWEST_GLIBC))
        raise Failure(f"{path.name} needs more than glibc {newest}: {', '.join(flaws)}")


class Linker:
    """Reads how Meson made the program in `build`, and puts its own files in `work`."""

    def __init__(self, build: Path, work: Path) -> None:
        self.build = build
        self.work = work
        units = json.loads((build / "compile_commands.json").read_text())
        (packed,) = [unit for unit in units if "libpacked.a.p/" in unit["output"]]
        self.packed_source = build / packed["file"]
        command = shlex.split(packed["command"])
        self.compiler = command[:next(i for i, word in enumerate(command) if word[0] == "-")]
        self.flags = command[len(self.compiler):command.index("-MD")]
        link = shlex.split(run("ninja", "-t", "commands", "-s", "ringsim", cwd=build))
        self.main = [word for word in link if word.endswith(".o")]
        self.archives = [word for word in link if word.endswith(".a")]
        self.archives.remove("sim/io/packed/libpacked.a")
        for mark in "-O2", "-DRINGSIM_LIBARCHIVE", "-DRINGSIM_ZLIB", "-DRINGSIM_MATIO", "libedit":
            if mark not in packed["command"] + " ".join(link):
                raise Failure(f"{build} was made without {mark}; remove it, and try again")
        self.libraries = [self.file_of(f"lib{name}.a") for name in STATIC_LIBRARIES]
        # The unwinder of GCC 12 needs glibc 2.35, and that of GCC 11 does not.
        self.libraries.append(self.file_of("../11/libgcc_eh.a"))

    def file_of(self, library: str) -> Path:
        path = Path(run(*self.compiler, f"-print-file-name={library}").strip())
        if not path.is_absolute():
            raise Failure(f"{library} is missing; ./dev dist installs it on Debian 12")
        return path.resolve()

    def compile(self, source: Path, name: str, *flags: str) -> Path:
        output = self.work / f"{name}.o"
        run(*self.compiler, *self.flags, *flags, "-c", source, "-o", output, cwd=self.build)
        return output

    def common_objects(self) -> list[Path]:
        """What the program and the module both need, and the build lacks."""
        own = [self.compile(self.packed_source, "packed", "-DRINGSIM_LINKED"),
               self.compile(Path(__file__).with_name("left_out.cpp"), "left_out")]
        return own + [self.compile(source, source.stem, "-w")
                      for source in source_files(self.work / "sources")]

    def module_object(self, python: Path, name: str, version: str) -> Path:
        includes = shlex.split(run(python, "-m", "pybind11", "--includes"))
        return self.compile(ROOT / "sim/front/python/core.cpp", name, *includes, "-w",
                            "-fvisibility=hidden", f'-DRINGSIM_VERSION="{version}"',
                            "-DRINGSIM_WRAP_STREAMS")

    def link(self, output: Path, objects: Iterable[str | Path], *flags: str) -> Path:
        called = set(run("nm", "--undefined-only", "--just-symbols", *self.libraries).split())
        left_out = [f"-Wl,--defsym={name}=ringsim_left_out"
                    for name in sorted(called) if LEFT_OUT.fullmatch(name)]
        run(*self.compiler, "-o", output, "-s", "-nodefaultlibs", "-Wl,--gc-sections", *flags,
            *objects, *left_out, "-Wl,--start-group", *self.archives, *self.libraries,
            "-Wl,--end-group", "-lm", "-lc", cwd=self.build)
        require_only_glibc(output)
        return output

    def program(self, common: list[Path]) -> Path:
        return self.link(self.work / "ringsim", [*self.main, *common])

    def module(self, core: Path, common: list[Path]) -> Path:
        # Other modules of the process may have other versions of our libraries.
        exports = self.work / "exports.map"
        exports.write_text("{ global: PyInit__core; local: *; };\n")
        return self.link(core.with_suffix(".so"), [core, *common], "-shared",
                         f"-Wl,--version-script={exports}",
                         "-Wl,--wrap=stdin,--wrap=stdout,--wrap=stderr")
