"""Files as they are downloaded or saved: packed, with several arrays, or with named columns."""

import bz2
import gzip
import io
import lzma
import os
import resource
import struct
import subprocess
import tarfile
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from conftest import PROGRAM
from test_matrix_files import COMPLEX, REAL, RUN, assert_holds, limited, read_back

TABLE = b"1.5,-2,0.25\n4,1200,-6\n"
NBODY = "run nbody/systolic --machine ring-4"


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def tarred(members, mode="w:gz"):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=mode) as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return file.getvalue()


def refusal(ringsim, name):
    return read_back(ringsim, name, 3, status=2).stderr


PACKED = {
    "gzip": gzip.compress(saved(scipy.io.mmwrite, REAL)),
    "xz": lzma.compress(saved(np.save, REAL)),
    "bzip2": bz2.compress(TABLE),
    "zstd": b"\x28\xb5\x2f\xfd\x20" + struct.pack("<BHx", len(TABLE), len(TABLE) << 3 | 1) + TABLE,
    "gzip in parts": b"".join(map(gzip.compress, [TABLE[:7], b"", TABLE[7:]])) + bytes(9),
    "tar.xz": tarred({"m.csv": TABLE}, "w:xz"),
    "zip": zipped({"größe/": b"", "größe/ä.csv": TABLE, "__MACOSX/._ä.csv": b"\0"}),
    "tar": tarred({"m/README.txt": b"Hello", "m/m.csv.gz": gzip.compress(TABLE)}, "w"),
    "tar.gz": tarred({"m/m.mtx": saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(REAL))}),
    "npz": saved(np.savez_compressed, REAL),
    "mat": saved(scipy.io.savemat, {"note": "text", "M": REAL}, do_compression=True),
    "mat.gz": gzip.compress(saved(scipy.io.savemat, {"M": REAL})),
}


@pytest.mark.parametrize("kind", PACKED)
def test_a_packed_matrix_under_any_name(ringsim, kind):
    assert assert_holds(ringsim, ringsim.write("A", PACKED[kind]), REAL) == ""
    assert sorted(os.listdir(ringsim.folder)) == ["A", "C.npy", "identity.npy"]


@pytest.mark.parametrize("kind", [*PACKED, "plain mat"])
def test_a_file_that_is_cut_short_is_refused(ringsim, kind):
    whole = PACKED.get(kind) or saved(scipy.io.savemat, {"M": REAL})
    end = len(whole) - 20 if "mat" in kind else min(len(whole) // 3, 1550)
    assert "error: A" in refusal(ringsim, ringsim.write("A", whole[:end]))


def flipped(content, *places):
    changed = bytearray(content)
    for place in places:
        changed[place] ^= 4
    return bytes(changed)


@pytest.mark.parametrize(
    "content",
    [
        flipped(PACKED["gzip"], -6),
        flipped(PACKED["gzip"], -2),
        PACKED["gzip"][:-3],
        flipped(tarred({"m.csv": TABLE * 9999}), -6),
        lzma.compress(flipped(PACKED["gzip"], -6)),
        flipped(PACKED["bzip2"], -3),
        flipped(zipped({"a": TABLE}), 14, zipped({"a": TABLE}).rfind(b"PK\1\2") + 16),
        flipped(PACKED["mat"], -2),
    ],
    ids=["gzip", "gzip's length", "gzip's end", "tar.gz", "gz.xz", "bzip2", "zip", "mat"],
)
def test_a_wrong_checksum_is_refused(ringsim, content):
    message = refusal(ringsim, ringsim.write("A", content))
    assert "it cannot be unpacked" in message or "is damaged" in message


def test_damage_to_a_compressed_matlab_array_is_never_silent(ringsim):
    whole = saved(scipy.io.savemat, {"M": REAL * 1.37}, do_compression=True)
    np.save(ringsim.folder / "I.npy", np.eye(3))
    for place in range(len(whole) - 30, len(whole)):
        name = ringsim.write("A", flipped(whole, place))
        command = [PROGRAM, *f"{RUN} --a {name} --b I.npy --out C.npy".split()]
        done = subprocess.run(command, cwd=ringsim.folder, capture_output=True, text=True)
        assert done.returncode in (0, 2)
        if done.stderr == "":
            assert np.array_equal(np.load(ringsim.folder / "C.npy"), np.float32(REAL * 1.37))


def test_matrix_market_that_was_copied_from_a_web_page(ringsim):
    text = saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(REAL)).decode().replace(" ", "\u00a0")
    assert assert_holds(ringsim, ringsim.write("A", text), REAL) == ""


@pytest.mark.parametrize("number", ["１．５", "١٢", "۷"])
def test_a_number_in_other_digits_is_not_a_header(ringsim, number):
    message = refusal(ringsim, ringsim.write("A", f"{number}\n2\n3\n"))
    assert f"A:1: column 1: '{number}' is not written with the digits 0 to 9" in message


@pytest.mark.parametrize("place", [0, 1023, 1024, 1499])
def test_infinity_is_found_anywhere_in_a_float32_array(ringsim, place):
    values = np.ones(1500, "f4")
    values[place] = -np.inf
    message = refusal(ringsim, ringsim.write("A", saved(np.save, values.reshape(500, 3))))
    assert f"[{place // 3}, {place % 3}] is NaN or infinite" in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_debugger_script_in_any_encoding(ringsim, encoding, end):
    command = "debug systolic --machine ring-4 --block 1"
    script = "step\nshift\nring\n"
    ringsim.write("script", script.replace("\n", end).encode(encoding))
    with open(ringsim.folder / "script", "rb") as file:
        assert ringsim(command, stdin=file).stdout == ringsim(command, input=script).stdout


@pytest.mark.parametrize(
    "content, names, picks",
    [
        (saved(np.savez, first=REAL.T, M=REAL), "'first' and 'M'", ["M"]),
        (tarred({"m/m.csv": TABLE, "m/m_b.csv": b"1"}), "'m/m.csv' and 'm/m_b.csv'",
         ["m", "m.csv", "m/m", "m/m.csv"]),
        (saved(scipy.io.savemat, {"x": 1, "Problem": {"title": "t", "A": REAL}}),
         "'x' and 'Problem.A'", ["Problem.A"]),
        (zipped({"a.csv": b"1", "b.npz": saved(np.savez, x=1, y=REAL)}), "'a.csv' and 'b.npz'",
         ["b:y"]),
    ],
    ids=["npz", "tar", "mat", "nested"],
)
def test_one_of_several_arrays(ringsim, content, names, picks):
    ringsim.write("a:ll", content)
    assert f"it holds {names}; pick one as a:ll:NAME" in refusal(ringsim, "a:ll")
    assert f"nothing is named 'other'; it holds {names}" in refusal(ringsim, "a:ll:other")
    for pick in picks:
        assert_holds(ringsim, f"a:ll:{pick}", REAL)


@pytest.mark.parametrize("kind", ["gzip", "npz", "mat"])
def test_a_wrong_name_is_not_ignored(ringsim, kind):
    assert "it is not named 'B'" in refusal(ringsim, ringsim.write("A", PACKED[kind]) + ":B")


@pytest.mark.parametrize("matrix", [REAL, COMPLEX, REAL.astype("i2"), REAL.astype("f4"), REAL > 0])
@pytest.mark.parametrize("form", ["dense", "sparse"])
@pytest.mark.parametrize("version", ["4", "5"])
def test_every_kind_of_matlab_array(ringsim, matrix, form, version):
    array = scipy.sparse.csc_matrix(matrix) if form == "sparse" else matrix
    scipy.io.savemat(ringsim.folder / "A.mat", {"A": array}, format=version)
    assert_holds(ringsim, "A.mat", matrix)


def test_a_matlab_cell_is_not_skipped_silently(ringsim):
    cell = np.array([REAL.T, 1], object)
    scipy.io.savemat(ringsim.folder / "A.mat", {"data": cell, "M": REAL})
    assert "took 'M', and skipped 'data'" in assert_holds(ringsim, "A.mat", REAL)


def test_the_last_version_in_a_tar_file_counts(ringsim):
    first = tarred({"m.csv": b"1"}, "w")[:1024]
    assert_holds(ringsim, ringsim.write("A", first + tarred({"m.csv": TABLE}, "w")), REAL)


@pytest.mark.parametrize(
    "content, message",
    [
        (zipped({"[Content_Types].xml": b"", "xl/workbook.xml": b""}), "save the sheet as CSV"),
        (zipped({"mimetype": b"", "content.xml": b""}), "this is a workbook"),
        (saved(scipy.io.savemat, {"A": [[1, np.nan]]}), "[0, 1] is NaN"),
        (saved(scipy.io.savemat, {"A": "text"}), "no array of numbers"),
        (saved(scipy.sparse.save_npz, scipy.sparse.csr_matrix(REAL)), "scipy.io.mmwrite"),
        (gzip.compress(gzip.compress(gzip.compress(b"\1\2\0\0\0" * 10**6))), "neither text"),
        (b"Title\n 4 1 1 2\nRUA 2 2 2 0\n(40I2) (40I2) (3E25.16)\n 1 2 3\n 1 2\n 1. 2.\n",
         "Harwell-Boeing"),
    ],
    ids=["xlsx", "ods", "nan", "text", "sparse", "zeros", "rua"],
)
def test_what_is_not_read_is_named(ringsim, content, message):
    assert message in refusal(ringsim, ringsim.write("A", content))


def test_the_limits_hold_for_the_unpacked_data(ringsim):
    entry = tarfile.TarInfo("A.csv")
    entry.size = 17 << 30
    ringsim.write("A.tar.gz", gzip.compress(entry.tobuf() + b"1\n" * 9999))
    assert "unpacked, it is larger than the limit of 16 GiB" in refusal(ringsim, "A.tar.gz")
    ringsim.write("A.gz", gzip.compress(b"1,2\n" * (1 << 20)) * 200)
    done = read_back(ringsim, "A.gz", 2, status=2, preexec_fn=limited(resource.RLIMIT_AS, 1 << 28))
    assert "unpacking 'A.gz' needs" in done.stderr


def npy_header(shape):
    header = {"descr": "<f4", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


@pytest.mark.parametrize("command", ["run systolic", "compare", "sweep --nodes 2,4"])
@pytest.mark.parametrize(
    "content",
    [
        b"%%MatrixMarket matrix coordinate real general\n16000 16000 1\n2 2 5\n",
        b"16000 16000 1\n2 2 5\n",
        npy_header((16000, 16000)) + bytes(1 << 17),
        zipped({"A.npy": npy_header((16000, 16000)) + bytes(1 << 18)}),
        saved(scipy.io.savemat, {"A": scipy.sparse.eye(16000, format="csc")}),
    ],
    ids=["mtx", "coordinates", "npy", "npz", "mat"],
)
def test_too_large_for_the_nodes_is_refused_from_the_header(ringsim, command, content):
    """The host has no room for the numbers, and the .npy files do not even have them."""
    ringsim.write("A", content)
    done = ringsim(f"{command} --a A --b A", status=2,
                   preexec_fn=limited(resource.RLIMIT_AS, 1 << 29))
    assert "words of memory on each node for 16000x16000x16000" in done.stderr


def test_large_inputs_that_fit_are_read_in_their_order(ringsim):
    a, b = np.ones((2, 1 << 19)), np.ones((1 << 19, 2)) * [1, 2]
    scipy.io.savemat(ringsim.folder / "both.mat", {"A": a, "B": b})
    ringsim("run systolic --machine ape100-node --block 2 --set node.memory_words=3000000 "
            "--a both.mat:A --b both.mat:B --out C.npy")
    assert np.load(ringsim.folder / "C.npy").tolist() == (a @ b).tolist()


@pytest.mark.parametrize(
    "table, note",
    [
        ("mass,x,y,z\n3,1,0,0\n4,1,0,2\n", ""),
        ("Z;MASS (kg);y;x\n0;3;0;1\n2;4;0;1\n", ""),
        ("# mass x y z\n3 1 0 0\n4 1 0 2\n", ""),
        ("2\nmass x y z\nkg m m m\n3 1 0 0\n4 1 0 2\n", "skipped the sizes '2'"),
        ("name,vx,mass,x,y,z,kind\nSun,9,3,1,0,0,star\nIo,9,4,1,0,2,moon\n", "the column vx,"),
        ("2 4\n# mass x y z\n3 1 0 0\n4 1 0 2\n", "skipped the sizes"),
        ("# mass x y z\n" + "# a remark\n" * 20 + "3 1 0 0\n4 1 0 2\n", ""),
        ("# two bodies along z\n1 0 0 3\n1 0 2 4\n", ""),
        ("# given as mass, x, y and z here\n1 0 0 3\n1 0 2 4\n", "mentions mass, x, y and z"),
        ("%%MatrixMarket matrix array real general\n% mass x y z\n2 4\n1\n1\n0\n0\n0\n2\n3\n4\n",
         "mentions mass, x, y and z"),
        ("V1,V2,V3,V4\n1,0,0,3\n1,0,2,4\n", "no column is named x, y, z or mass"),
    ],
)
def test_columns_are_taken_by_name(ringsim, table, note):
    done = ringsim(f"{NBODY} --a {ringsim.write('A.csv', table)} --out F.npy")
    assert note in done.stderr
    assert np.allclose(np.load(ringsim.folder / "F.npy"), [[0, 0, 3], [0, 0, -3]], atol=1e-3)


@pytest.mark.parametrize("command", ["compare", "sweep"])
def test_a_skipped_column_is_noted_once(ringsim, command):
    ringsim.write("A.csv", "x,y,z,mass,radius\n1,0,0,3,9\n1,0,2,4,9\n")
    assert ringsim(f"{command} nbody --nodes 4 --a A.csv").stderr.count("column radius") == 1


@pytest.mark.parametrize(
    "header, message",
    [("m,x,y,z,w", "no column named 'mass'"), ("x,y,z,Mass,MASS", "several columns named 'mass'")],
)
def test_a_column_must_be_named_once(ringsim, header, message):
    ringsim.write("A.csv", f"{header}\n3,1,0,0,7\n4,1,0,2,7\n")
    assert message in ringsim.error(f"{NBODY} --a A.csv")


@pytest.mark.parametrize("text", ['{\n“nodes”: 4}', '{\n"name": "mine”,\n"nodes": 4}'])
def test_a_typographic_quote_in_json_is_named(ringsim, text):
    message = ringsim.error(f"costs --machine {ringsim.write('m.json', text)}")
    assert "m.json:2: not valid JSON: " in message and "is a typographic quote" in message
    ringsim.write("task/lesson.json", text)
    assert message.replace("m.json", "task/lesson.json") == ringsim.error("grade task m.json")
