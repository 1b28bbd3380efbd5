"""Matrix files as NumPy and SciPy write and read them, and the limits on files."""

import os
import resource
import subprocess

import numpy as np
import pytest
import scipy.io
import scipy.sparse

RUN = "run systolic --machine ring-4 --block 1"
REAL = np.array([[1.5, -2, 0.25], [4, 1200, -6]])
COMPLEX = REAL + 1j * REAL[::-1]


def read_back(ringsim, name, columns, out="C.npy", **options):
    """Multiplies the file's matrix by the identity, and returns the run."""
    np.save(ringsim.folder / "identity.npy", np.eye(columns))
    return ringsim(f"{RUN} --a {name} --b identity.npy --out {out}", **options)


def assert_holds(ringsim, name, matrix):
    done = read_back(ringsim, name, matrix.shape[1])
    expected = matrix.astype(np.complex64 if np.iscomplexobj(matrix) else np.float32)
    result = np.load(ringsim.folder / "C.npy")
    assert result.dtype == expected.dtype
    assert result.tolist() == expected.tolist()
    return done.stderr


def limited(kind, most):
    return lambda: resource.setrlimit(kind, (most, most))


@pytest.mark.parametrize("code", "?bBhHiIqQefdgFDG")
@pytest.mark.parametrize("endian, order, version", [("<", "C", 1), (">", "F", 2), ("<", "F", 3)])
def test_every_numeric_npy_type(ringsim, code, endian, order, version):
    kind = np.dtype(code).newbyteorder(endian)
    if kind.kind in "iu":
        matrix = np.array([[np.iinfo(code).min, np.iinfo(code).max, 0], [1, 2, 100]], kind)
    else:
        matrix = (COMPLEX if kind.kind == "c" else REAL - 4).astype(kind)
    with open(ringsim.folder / "A.npy", "wb") as file:
        np.lib.format.write_array(file, np.asarray(matrix, order=order), (version, 0))
    assert assert_holds(ringsim, "A.npy", matrix) == ""


@pytest.mark.parametrize("code", "fdFD")
@pytest.mark.parametrize("order", "CF")
def test_an_array_of_several_strips(ringsim, code, order):
    numbers = np.arange(5 * 70).reshape(5, 70) / 8
    matrix = np.asarray(numbers - 3j * numbers if code.isupper() else numbers, code, order)
    np.save(ringsim.folder / "A.npy", matrix)
    scipy.io.savemat(ringsim.folder / "A.mat", {"A": matrix})
    assert assert_holds(ringsim, "A.npy", matrix) == assert_holds(ringsim, "A.mat", matrix) == ""
    matrix[3, 68] = np.inf
    np.save(ringsim.folder / "A.npy", matrix)
    assert "[3, 68] is NaN or infinite" in read_back(ringsim, "A.npy", 70, status=2).stderr


@pytest.mark.parametrize("code", "fdFD")
def test_a_long_npy_file_is_read_in_pieces(ringsim, code):
    numbers = np.arange(1, 1 + 701 * 67).reshape(701, 67) / 7
    matrix = np.asarray(numbers - 3j * numbers if code.isupper() else numbers, code)
    np.save(ringsim.folder / "A.npy", matrix)
    assert assert_holds(ringsim, "A.npy", matrix) == ""
    ringsim.write("short.npy", (ringsim.folder / "A.npy").read_bytes()[:-4])
    assert "cut short" in read_back(ringsim, "short.npy", 67, status=2).stderr
    for row, column in (300, 5), (700, 66):
        flawed = matrix.copy()
        flawed[row, column] = np.nan
        np.save(ringsim.folder / "A.npy", flawed)
        assert f"[{row}, {column}] is NaN" in read_back(ringsim, "A.npy", 67, status=2).stderr
    if code in "dD":
        matrix[600, 1] = 1e-60
        np.save(ringsim.folder / "A.npy", matrix)
        assert "[600, 1]" in assert_holds(ringsim, "A.npy", matrix)


def test_a_vector_is_a_column(ringsim):
    np.save(ringsim.folder / "A.npy", REAL[0])
    assert_holds(ringsim, "A.npy", REAL[:1].T)


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_matrix])
@pytest.mark.parametrize("kind", [int, float, complex])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_every_matrix_market_field_and_symmetry(ringsim, layout, kind, symmetry):
    lower = np.tril((COMPLEX if kind is complex else REAL).T @ REAL, -1).astype(kind)
    upper = {"general": 2 * lower, "skew-symmetric": -lower, "hermitian": lower.conj()}
    matrix = lower + upper.get(symmetry, lower).T
    scipy.io.mmwrite(ringsim.folder / "A.mtx", layout(matrix), symmetry=symmetry)
    assert_holds(ringsim, "A.mtx", matrix)


@pytest.mark.parametrize("matrix", [REAL / 7, COMPLEX / 7], ids=["real", "complex"])
@pytest.mark.parametrize(
    "options",
    [{}, {"delimiter": ",", "header": "a,b,c"}, {"delimiter": "\t", "encoding": "utf-16"},
     {"delimiter": ";", "newline": "\r\n", "fmt": "%s"}],
)
def test_savetxt(ringsim, matrix, options):
    np.savetxt(ringsim.folder / "A.txt", matrix, **options)
    assert assert_holds(ringsim, "A.txt", matrix) == ""


@pytest.mark.parametrize("matrix", [REAL, COMPLEX], ids=["real", "complex"])
@pytest.mark.parametrize("form", [str, repr, lambda matrix: str(matrix.tolist())])
def test_printed_arrays(ringsim, matrix, form):
    assert_holds(ringsim, ringsim.write("A.txt", form(matrix)), matrix)


def test_what_is_skipped_is_said_on_standard_error(ringsim):
    ringsim.write("A.csv", b"Gr\xf6\xdfen\r\n;a;b;c\r\n0;1,5;-2;0,25\r\n1;4;1.200;-6\r\n")
    notes = assert_holds(ringsim, "A.csv", REAL)
    assert "A.csv:1: skipped the title 'Größen'" in notes
    assert "A.csv:2: took ';a;b;c' as the header" in notes
    assert "A.csv:3: skipped the first column" in notes


@pytest.mark.parametrize("kind", [np.float32, np.complex64])
@pytest.mark.parametrize("extension", ["npy", "mtx", "csv", "tsv", "txt", "dat"])
def test_numpy_and_scipy_read_every_bit_of_a_result(ringsim, kind, extension):
    bits = np.random.default_rng(1).integers(0, 2**32, (6, 8), dtype=np.uint32)
    matrix = (bits & np.uint32(0xFEFFFFFF)).view(kind)  # a clear exponent bit keeps them finite
    np.save(ringsim.folder / "A.npy", matrix)
    path = ringsim.folder / f"C.{extension}"
    read_back(ringsim, "A.npy", matrix.shape[1], path.name)
    if extension in ("npy", "mtx"):
        result = np.load(path) if extension == "npy" else scipy.io.mmread(path)
    else:
        result = np.loadtxt(path, kind, delimiter={"csv": ",", "tsv": "\t"}.get(extension))
    assert result.astype(kind).tolist() == matrix.tolist()


def test_an_operand_from_a_pipe(ringsim):
    read_back(ringsim, "/dev/stdin", 2, "C.csv", input="1 2\n3 4.5\n")
    assert (ringsim.folder / "C.csv").read_text() == "1.0,2.0\n3.0,4.5\n"


def test_a_result_into_a_pipe(ringsim):
    done = read_back(ringsim, ringsim.write("A", "1 2\n3 4.5\n"), 2, "/dev/stdout")
    assert done.stdout.startswith("1.0 2.0\n3.0 4.5\n")


@pytest.mark.parametrize("sizes, note", [
    ("2 2 3", "3 should follow, and not 2"), ("2 1 2", "they do not fit into those sizes")])
def test_coordinates_that_contradict_their_sizes_get_a_note(ringsim, sizes, note):
    name = ringsim.write("A", f"{sizes}\n1 1 0.5\n2 2 1.5\n")
    assert note in read_back(ringsim, name, 3).stderr


@pytest.mark.parametrize(
    "content, message",
    [
        ("%%MatrixMarket matrix coordinate real general\n30000 30000 0\n", "needs 3.35 GiB"),
        ("%%MatrixMarket matrix coordinate real general\n99999 99999 0\n", "past the limit"),
        ("# name: a\n# type: diagonal matrix\n# rows: 30000\n# columns: 30000\n1\n", "ulimit -v"),
        ("1000000000*0.5\n", "of host memory"),
        (3 << 30, "needs 3 GiB of host memory"),
        (17 << 30, "larger than the limit of 16 GiB"),
    ],
)
def test_too_large_a_matrix_is_refused_under_a_memory_cap(ringsim, content, message):
    ringsim.write("A", content if isinstance(content, str) else "1,2\n" * 20000)
    if isinstance(content, int):
        os.truncate(ringsim.folder / "A", content)  # a hole, which takes no disk space
    done = read_back(ringsim, "A", 1, status=2, preexec_fn=limited(resource.RLIMIT_AS, 2 << 30))
    os.remove(ringsim.folder / "A")
    assert message in done.stderr


@pytest.mark.parametrize(
    "line", [f"{RUN} --a /dev/zero --b /dev/zero", "run /dev/zero", "costs --machine /dev/zero"]
)
def test_an_endless_file_is_refused_under_a_memory_cap(ringsim, line):
    done = ringsim(line, status=2, preexec_fn=limited(resource.RLIMIT_AS, 2 << 30))
    assert "'/dev/zero': it is larger than the limit" in done.stderr


def test_a_result_that_does_not_fit_on_the_disk_leaves_the_old_one(ringsim):
    ringsim.write("C.csv", "old")
    done = ringsim(f"{RUN} --size 50 --out C.csv", status=2,
                   preexec_fn=limited(resource.RLIMIT_FSIZE, 1000))
    assert "cannot write 'C.csv'" in done.stderr
    assert os.listdir(ringsim.folder) == ["C.csv"]
    assert (ringsim.folder / "C.csv").read_text() == "old"


def test_a_full_disk_and_a_closed_pipe_on_standard_output(ringsim):
    def run_into(descriptor):
        with os.fdopen(descriptor, "w") as output:
            done = subprocess.run([ringsim.program, *RUN.split()], stdout=output,
                                  stderr=subprocess.PIPE, text=True, timeout=60)
        return done.returncode, done.stderr

    status, message = run_into(os.open("/dev/full", os.O_WRONLY))
    assert status == 2 and "the disk is full" in message
    reader, writer = os.pipe()
    os.close(reader)
    assert run_into(writer) == (0, "")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_kernels_and_machines_in_any_encoding(ringsim, encoding, line_end):
    for name, comment in [("systolic", "# Größe\n"), ("ring-4", "// Größe\n")]:
        text = comment + ringsim("show", name).stdout
        ringsim.write(f"my-{name}", text.replace("\n", line_end).encode(encoding))
    saved = ringsim.json("run my-systolic --machine my-ring-4")
    assert saved["cycles"] == ringsim.json("run systolic --machine ring-4")["cycles"]


def test_the_arabic_decimal_mark(ringsim):
    ringsim.write("A.csv", "1\u066b5;-2\r\n0\u066b25;4\r\n")
    ringsim.write("I.csv", "1,0\n0,1\n")
    ringsim("run systolic --machine ring-4 --a A.csv --b I.csv --out C.npy")
    assert np.load(ringsim.folder / "C.npy").tolist() == [[1.5, -2], [0.25, 4]]


def test_large_files_are_refused_by_their_start(ringsim):
    with open(ringsim.folder / "zeros.csv", "wb") as file:
        file.truncate(3 << 30)
    done = ringsim(
        "run systolic --a zeros.csv --b zeros.csv",
        status=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30)),
    )
    assert "neither text nor .npy" in done.stderr
    ringsim.write("repeats.txt", "1000000*1.0\n" * 2000)
    message = ringsim.error("run systolic --a repeats.txt --b repeats.txt")
    assert "a 2000x1000000 matrix is past the limit" in message
