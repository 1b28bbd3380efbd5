"""The archive and the wheels of `./dev dist`."""

import bz2
import ctypes
import ctypes.util
import email
import gzip
import lzma
import re
import shutil
import struct
import sys
import tarfile
import zipfile

import numpy as np
import pytest
import scipy.io
from conftest import BUILD, GIVEN_RELEASE, ROOT, conda_packages, files_in, run

MATRIX = np.arange(6.0).reshape(2, 3) - 1.5
PRODUCT = (MATRIX @ MATRIX.T).tolist()
TABLE = b"-1.5,-0.5,0.5\n1.5,2.5,3.5\n"
VERSION = run(BUILD / "ringsim", "--version", cwd=ROOT).split()[1]


def save_matlab_73(path, matrix):
    """SciPy cannot write this version, which is HDF5 inside, so the system's matio does."""
    matio = ctypes.CDLL(ctypes.util.find_library("matio"))
    matio.Mat_CreateVer.restype = matio.Mat_VarCreate.restype = ctypes.c_void_p
    version, double_class, double_type, compressed = 0x200, 6, 9, 1
    file = ctypes.c_void_p(matio.Mat_CreateVer(bytes(path), None, version))
    variable = matio.Mat_VarCreate(b"M", double_class, double_type, 2,
                                   (ctypes.c_size_t * 2)(*matrix.shape), matrix.tobytes("F"), 0)
    assert matio.Mat_VarWrite(file, ctypes.c_void_p(variable), compressed) == 0
    matio.Mat_Close(file)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """Holds b.npy, and in `packed` MATRIX in each form that needs a library."""
    folder = tmp_path_factory.mktemp("data")
    np.save(folder / "b.npy", MATRIX.T)
    (folder / "a.csv").write_bytes(TABLE)
    packed = folder / "packed"
    packed.mkdir()
    for module in gzip, bz2, lzma:
        (packed / f"a.csv.{module.__name__}").write_bytes(module.compress(TABLE))
    block = struct.pack("<BHx", len(TABLE), len(TABLE) << 3 | 1) + TABLE
    (packed / "a.csv.zst").write_bytes(b"\x28\xb5\x2f\xfd\x20" + block)
    np.savez_compressed(packed / "a.npz", MATRIX)
    scipy.io.savemat(packed / "4.mat", {"M": MATRIX}, format="4")
    scipy.io.savemat(packed / "7.mat", {"M": MATRIX}, do_compression=True)
    save_matlab_73(packed / "7.3.mat", MATRIX)
    with tarfile.open(packed / "a.tar.xz", "w:xz") as tar:
        tar.add(packed / "7.mat", "a.mat")
    with zipfile.ZipFile(packed / "a.zip", "w", zipfile.ZIP_LZMA) as archive:
        archive.writestr("größe.csv", TABLE)
    return folder


@pytest.fixture(scope="module")
def unpacked(release, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    run("tar", "-xf", release / f"ringsim-{VERSION}-linux-x86_64.tar.gz", cwd=folder)
    (top,) = folder.iterdir()
    return top


@pytest.fixture
def wheels(release):
    found = sorted(release.glob("*.whl"))
    assert found
    return found


@pytest.fixture
def bare(bare, unpacked):
    """With the program, and nothing else of the archive."""
    shutil.copy(unpacked / "bin/ringsim", bare.folder / "bin")
    return bare


def test_what_the_archive_holds(unpacked):
    files = files_in(unpacked)
    assert [name for name, (_, runs) in files.items() if runs] == ["bin/ringsim"]
    assert set(files) >= {
        "share/bash-completion/completions/ringsim",
        "share/man/man1/ringsim.1",
        "share/ringsim/configs/machine.schema.json",
        "share/ringsim/docs/lessons/3-systolic/lesson.json",
        "share/ringsim/kernels/matmul/cannon.ring",
    }
    page = files["ringsim.html"][0]
    assert page == ((BUILD / "ringsim.html").read_bytes() if GIVEN_RELEASE else b"<!doctype html>")


def test_each_library_has_its_notice(wheels, unpacked):
    notices = files_in(unpacked / "share/ringsim/notices")
    for library in ("aec archive asmjit boost bsd bz2 edit fast-float fmt gcc hdf5 hwy json lzma "
                    "matio md ncurses pybind11 stdc++ utfcpp zlib zstd").split():
        texts = [text for name, (text, _) in notices.items() if library in name]
        assert texts and b"copyright" in texts[0].lower(), library
    assert "common-licenses/Apache-2.0" in notices
    for wheel in wheels:
        archive = zipfile.ZipFile(wheel)
        for name, (text, _) in notices.items():
            assert archive.read(f"ringsim-{VERSION}.dist-info/notices/{name}") == text


def test_the_release_is_small(release):
    assert max(file.stat().st_size for file in release.iterdir()) < 10e6


def test_the_root_is_bare(bare):
    assert "version 2.34." in bare("/lib64/libc.so.6").stdout
    assert bare("find /lib64/ -name 'libstdc++*' -o -name 'libgcc*' -o -name 'libz*'").stdout == ""
    shutil.copy(BUILD / "ringsim", bare.folder / "built")
    assert "error while loading shared libraries" in bare("/built", status=127).stderr


@pytest.mark.parametrize("line", [
    "compare --machine ape100-q1 --format json",
    "run nbody/systolic --machine ring-16 --threads 2",
    "run hyper-systolic --machine ring-4 --type complex --prove --profile",
    "sweep cannon --nodes 4,16 --machine cluster-16 --format csv",
])
def test_the_program_answers_as_the_built_one_does(bare, line):
    assert bare(f"ringsim {line}").stdout == run(BUILD / "ringsim", *line.split(), cwd=ROOT)


def test_the_manuals_first_steps(bare, release):
    shutil.copy(next(release.glob("*.tar.gz")), bare.folder)
    steps = re.search(r"```sh\n(.*?)```", (ROOT / "docs/installing.md").read_text(), re.DOTALL)[1]
    assert bare(steps).stdout.count(" passed\n") == 3


def test_an_error_is_reported(bare):
    assert "did you mean 'cannon'" in bare("ringsim run canon", status=2).stderr


def test_the_program_reads_packed_and_matlab_files(bare, data):
    bare.lend(data)
    for file in (data / "packed").iterdir():
        bare(f"ringsim run systolic --machine ring-4 --a {file} --b {data}/b.npy --out c.npy")
        assert np.load(bare.folder / "c.npy").tolist() == PRODUCT, file
        (bare.folder / "c.npy").unlink()


def test_an_encrypted_zip_file_does_not_reach_what_is_left_out(bare):
    entry = zipfile.ZipInfo("a.csv")
    entry.extra = struct.pack("<HHH2sBH", 0x9901, 7, 2, b"AE", 3, 0)  # WinZip's AES-256
    with zipfile.ZipFile(bare.folder / "a.zip", "w") as archive:
        archive.writestr(entry, bytes(100))
    whole = bytearray((bare.folder / "a.zip").read_bytes())
    for flags in 6, whole.index(b"PK\1\2") + 8:
        whole[flags:flags + 4] = struct.pack("<HH", 1, 99)  # encrypted, and by that method
    (bare.folder / "a.zip").write_bytes(whole)
    assert "Passphrase" in bare("ringsim run systolic --a a.zip --b a.zip", status=2).stderr


def test_the_wheels_metadata(wheels):
    for wheel in wheels:
        text = zipfile.ZipFile(wheel).read(f"ringsim-{VERSION}.dist-info/METADATA").decode()
        metadata = email.message_from_string(text)
        assert metadata["Version"] == VERSION
        assert metadata.get_payload().startswith("# ringsim")
        assert metadata["Requires-Dist"].startswith("numpy")


def test_the_modules_find_all_that_they_need_in_the_bare_root(bare, release, wheels):
    bare.lend(release)
    for wheel in wheels:
        listed = bare(f"unzip -qo {wheel}; /lib64/ld-linux-x86-64.so.2 --list /ringsim/_core.so")
        assert "libc.so.6 => /lib64/libc.so.6" in listed.stdout
        assert "not found" not in listed.stdout + listed.stderr


READ_ALL = f"""
import pathlib, sys, ringsim
data = pathlib.Path(sys.argv[1])
for file in (data / "packed").iterdir():
    run = ringsim.run("systolic", a=file, b=data / "b.npy", machine="ring-4")
    assert run.result.tolist() == {PRODUCT}, file
print(ringsim.__version__, open("/proc/self/maps").read())
"""


def test_this_pythons_wheel_reads_packed_files_by_itself(release, data, tmp_path):
    (wheel,) = release.glob("*-cp{}{}-*.whl".format(*sys.version_info))
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", ".", wheel,
        cwd=tmp_path)
    version, loaded = run(sys.executable, "-c", READ_ALL, data, cwd=tmp_path).split(maxsplit=1)
    assert version == VERSION and f"{tmp_path}/ringsim/_core.so" in loaded
    assert not re.search("libarchive|libmatio|libhdf5|libfmt|libhwy", loaded)


@pytest.mark.skipif(not GIVEN_RELEASE, reason="only ./dev dist fetches Pythons for the bare root")
def test_each_wheel_passes_the_packages_tests_in_the_bare_root(bare, release, wheels, data):
    for folder in ROOT / "tests/python", ROOT / "docs", release, data:
        bare.lend(folder)
    (bare.folder / "read_all.py").write_text(READ_ALL)
    for wheel in wheels:
        version = "3." + re.search(r"-cp3(\d+)-", wheel.name)[1]
        home = conda_packages(f"testing-{version}", f"python={version}", "pip", "numpy", "scipy",
                              "pandas", "pytest")
        bare.lend(home)
        bare(f"""{home}/bin/python -m venv --system-site-packages --without-pip {version}
            {version}/bin/python -m pip install --no-index {wheel}
            {version}/bin/python read_all.py {data}
            RINGSIM=/bin/ringsim {version}/bin/python -m pytest -q {ROOT}/tests/python \
                -p no:cacheprovider""")
