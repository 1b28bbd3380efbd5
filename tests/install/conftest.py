"""These tests use ringsim as a stranger gets it: installed from source, or as a release.

They take their objects from the build folder in RINGSIM_BUILD. The release is the one in the folder
RINGSIM_RELEASE, or else they make one. It runs in a bare root: a file system with only glibc 2.34,
BusyBox and bash, and no network.
"""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RINGSIM_BUILD", ROOT / "build")).resolve()
GIVEN_RELEASE = os.environ.get("RINGSIM_RELEASE")


def run(*command, cwd, **variables):
    environment = {name: value for name, value in os.environ.items() if name[:4] != "GIT_"}
    environment.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CONFIG_NOSYSTEM="1", **variables)
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def files_in(folder):
    return {
        str(path.relative_to(folder)): (path.read_bytes(), os.access(path, os.X_OK))
        for path in folder.rglob("*")
        if path.is_file() and ".git" not in path.relative_to(folder).parts
    }


@pytest.fixture(scope="session", autouse=True)
def fresh_objects():
    """Old objects beside newly compiled ones would crash. Under Meson they are up to date."""
    if "RINGSIM_BUILD" not in os.environ and not GIVEN_RELEASE:
        work = run("ninja", "-n", "ringsim", "sim/front/library/libringsim.a", cwd=BUILD)
        assert "no work to do" in work, f"first run ninja in {BUILD}"


def conda_packages(name, *wanted):
    """The folder of these packages from conda-forge. It stays for the next time."""
    if not shutil.which("micromamba"):
        pytest.skip(f"{name} comes from conda-forge, and there is no micromamba")
    folder = BUILD / "release" / name
    if not (folder / "whole").exists():
        run("micromamba", "create", "--quiet", "--yes", "--prefix", folder, "--override-channels",
            "-c", "conda-forge", *wanted, cwd=ROOT)
        (folder / "whole").touch()
    return folder


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """The folder of the release. One that is made here has a stand-in for the page."""
    if GIVEN_RELEASE:
        return Path(GIVEN_RELEASE).resolve()
    system = platform.freedesktop_os_release() if sys.platform == "linux" else {}
    if system.get("VERSION_CODENAME") != "bookworm" or platform.machine() != "x86_64":
        pytest.skip("a release is made on Debian 12 on x86-64")
    folder = tmp_path_factory.mktemp("release")
    (folder / "page.html").write_text("<!doctype html>")
    run(sys.executable, ROOT / "sim/front/install/release/release.py", BUILD, "page.html", "dist",
        cwd=folder)
    return folder / "dist"


class BareRoot:
    def __init__(self, folder, glibc, tools):
        self.folder = folder
        self.mounts = ["--ro-bind", glibc, "/lib64", "--proc", "/proc", "--dev", "/dev"]
        for name in "bin", "usr", "tmp":
            (folder / name).mkdir()
        (folder / "usr/bin").symlink_to("../bin")
        (folder / "usr/lib64").symlink_to("../lib64")
        shutil.copy(tools / "busybox", folder / "bin/busybox")
        shutil.copy(tools / "bash-static", folder / "bin/bash")
        for tool in set(run(tools / "busybox", "--list", cwd=folder).split()) - {"busybox"}:
            (folder / "bin" / tool).symlink_to("busybox")

    def lend(self, path):
        """Makes a folder of this machine readable under its own name."""
        self.mounts += ["--ro-bind", path, path]

    def __call__(self, script, status=0):
        command = ["bwrap", "--bind", self.folder, "/", *self.mounts, "--unshare-net",
                   "--chdir", "/", "/bin/bash", "-ec", script]
        done = subprocess.run(command, executable=shutil.which("bwrap"), env={"PATH": "/bin"},
                              capture_output=True, text=True, stdin=subprocess.DEVNULL)
        assert done.returncode == status, f"{script}\n{done.stdout}\n{done.stderr}"
        return done


@pytest.fixture(scope="session")
def old_glibc(release):
    if not shutil.which("bwrap"):
        pytest.skip("a bare root needs bubblewrap")
    trial = ["bwrap", "--ro-bind", "/", "/", "--proc", "/proc", "--unshare-net", "true"]
    if refusal := subprocess.run(trial, capture_output=True, text=True).stderr:
        pytest.skip(f"a bare root needs the right to make namespaces: {refusal}")
    folder = conda_packages("glibc", "--no-deps", "sysroot_linux-64=2.34")
    return folder / "x86_64-conda-linux-gnu/sysroot/lib64"


@pytest.fixture(scope="session")
def static_tools():
    """They are only unpacked, since to install this BusyBox would remove the system's."""
    folder = BUILD / "release/tools"
    if not (folder / "bin/busybox").exists():
        folder.mkdir(parents=True, exist_ok=True)
        run("apt-get", "download", "bash-static", "busybox-static", cwd=folder)
        for package in sorted(folder.glob("*.deb")):
            run("dpkg-deb", "--extract", package, folder, cwd=folder)
    return folder / "bin"


@pytest.fixture
def bare(old_glibc, static_tools, tmp_path_factory):
    return BareRoot(tmp_path_factory.mktemp("root"), old_glibc, static_tools)
