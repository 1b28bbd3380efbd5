// .npy, Matrix Market and Octave files, and writing. tests/cli holds them against NumPy and SciPy.
#include <rapidcheck.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "tests/io/support.hpp"

namespace ringsim {
namespace {

std::string npy(std::string_view type, std::string_view shape, std::string_view hex,
                std::string_view order = "False") {
  const std::string header =
      fmt::format("{{'descr': {}, 'fortran_order': {}, 'shape': {}, }}\n", type, order, shape);
  std::string bytes = "\x93NUMPY" + std::string{1, 0, static_cast<char>(header.size()), 0} + header;
  for (std::size_t i = 0; i < hex.size(); i += hex[i] == ' ' ? 1 : 2) {
    if (hex[i] != ' ') bytes += static_cast<char>(std::stoi(std::string(hex.substr(i, 2)), {}, 16));
  }
  return bytes;
}

std::string market(std::string_view rest) {
  return read_as(fmt::format("%%MatrixMarket matrix {}\n", rest));
}

std::string octave(std::string_view rest) {
  return read_as(fmt::format("# Created by Octave 7.3.0\n# name: x\n# type: {}\n\n\n", rest));
}

TEST_CASE("npy types, orders and shapes") {
  CHECK(read_as(npy("'|i1'", "(2, 3)", "01 02 03 04 05 ff")) == "1 2 3; 4 5 -1");
  CHECK(read_as(npy("'|u1'", "(2L, 3L)", "01 02 03 04 05 ff", "True")) == "1 3 5; 2 4 255");
  CHECK(read_as(npy("'|b1'", "(2,)", "00 01")) == "0; 1");
  CHECK(read_as(npy("'>i2'", "()", "fffe")) == "-2");
  CHECK(read_as(npy("'<f2'", "(1, 1, 2)", "00be 0100")) == "-1.5; 5.9604645e-08");
  CHECK(read_as(npy("'>c8'", "(1,)", "3fc00000 c0000000")) == "1.5|-2");
}

TEST_CASE("wide npy numbers are rounded once") {
  // Each lies just above a tie between two binary32 numbers, and a double would land on the tie.
  CHECK(read_as(npy("'>i8'", "()", "4000004000000001")) == "4.6116866e+18");
  CHECK(read_as(npy("'<f16'", "()", "0100000080000080 ff3f 123456789abc")) == "1.0000001");
  CHECK(read_as(npy("'>f16'", "()", "3fff 0000010000000000 000000000001")) == "1.0000001");
}

TEST_CASE("the form of a long double is found from the data") {
  CHECK(read_as(npy("'<f12'", "()", "00000000000000c0 ffbf 0000")) == "-1.5");
  CHECK(read_as(npy("'<f16'", "()", "0000000000000000 0000 00000080 ffbf")) == "-1.5");
  CHECK(read_as(npy("'<f16'", "()", "0000000000000000 0000 1234567f0000")) == "0");
  CHECK_CONTAINS(read_as(npy("'<f16'", "()", "000000000000f83f 0000000000000000")), "unknown form");
}

TEST_CASE("bad npy files") {
  CHECK_CONTAINS(read_as(npy("'>f4'", "(1, 2)", "00000000 7fc00000")), "[0, 1] is NaN");
  CHECK_CONTAINS(read_as(npy("'>f8'", "(1,)", "4800000000000000")), "[0, 0] overflows binary32");
  CHECK_CONTAINS(read_as(npy("'|i1'", "(30000, 30000)", "01")), "cut short");
  CHECK_CONTAINS(read_as(npy("'|i1'", "(4294967296, 4294967296)", "")), "past the limit");
  CHECK_CONTAINS(read_as(npy("'|i1'", "(0, 3)", "")), "is empty");
  CHECK_CONTAINS(read_as(npy("'|i1'", "(2, 2, 2)", "")), "cut short");
  CHECK_CONTAINS(read_as(npy("'|i1'", "(-1,)", "")), "no valid 'shape'");
  CHECK_CONTAINS(read_as(npy("'<U3'", "(1,)", "")), "'<U3' is not a numeric");
  CHECK_CONTAINS(read_as(npy("[('a', '<f4')]", "(1,)", "")), "named fields");
  const std::string whole = npy("'|i1'", "(1,)", "01");
  CHECK_CONTAINS(read_as(whole + whole), "several arrays");
  CHECK_CONTAINS(read_as(whole.substr(0, 20)), "ends inside");
}

TEST_CASE("Matrix Market fields and symmetries") {
  CHECK(market("array integer general\n% c\n2 3\n1\n2\n3\n4\n5\n6") == "1 3 5; 2 4 6");
  CHECK(market("array real symmetric\n2 2\n1\n2.5D0\n3") == "1 2.5; 2.5 3");
  CHECK(market("array real skew-symmetric\n2 2\n7") == "0 -7; 7 0");
  CHECK(market("array real skew-symmetric\n2 2\n0\n7\n0") == "0 -7; 7 0");
  CHECK(market("array complex hermitian\n2 2\n1 0\n2 3\n4 0") == "1|0 2|-3; 2|3 4|0");
  CHECK(market("coordinate complex symmetric\n2 2 1\n1 2 2 3") == "0|0 2|3; 2|3 0|0");
  CHECK(market("Coordinate Pattern General\n\n 2 2 1\n\n2\t1") == "0 0; 1 0");
  CHECK(market("coordinate real general\n1 2 0") == "0 0");
  CHECK(read_as("%%MatrixMarket vector coordinate real general\n2 1\n2 5") == "0; 5");
}

TEST_CASE("repeated Matrix Market entries add up, with a note") {
  const std::string file = "%%MatrixMarket matrix coordinate real general\n1 1 2\n1 1 2\n1 1 3\n";
  CHECK(read_as(file) == "5");
  CHECK_CONTAINS(notes_on(file), "m:4: entry (1, 1) is repeated");
}

TEST_CASE("bad Matrix Market files") {
  const std::string real = "coordinate real general\n";
  CHECK_CONTAINS(market("array real upper\n1 1\n1"), "m:1: the Matrix Market symmetry is 'upper'");
  CHECK_CONTAINS(market("array real symmetric\n1 2\n1\n2"), "m:2: a matrix with a symmetry");
  CHECK_CONTAINS(market("array real general\n30000 30000\n1"), "too short");
  CHECK_CONTAINS(market("array complex hermitian\n1 1\n1 1"), "m:3: the diagonal");
  CHECK_CONTAINS(market("array complex general\n1 1\n1"), "before the imaginary part");
  CHECK_CONTAINS(market("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1"), "both given");
  CHECK_CONTAINS(market(real + "2 2 1\n0 1 5"), "m:3: row 0 is outside 1 to 2");
  CHECK_CONTAINS(market(real + "2 2 2\n1 1 5"), "ends after 1 of the 2");
  CHECK_CONTAINS(market(real + "2 2 1\n1 1 5\n2 2 5"), "m:4: more entries");
  CHECK_CONTAINS(market(real + "2 2 1\n1 1 5 6"), "m:3: '6' is more than");
  CHECK_CONTAINS(market(real + "2 2 1\n1 1 1,500"), "has a comma");
  CHECK_CONTAINS(market(real + "2 2 1\n1 1 1e39"), "overflows");
  CHECK_CONTAINS(market(real + "1 1 2\n1 1 3e38\n1 1 3e38"), "the sum overflows");
  CHECK_CONTAINS(market(real + "99999999 99999999 0"), "past the limit");
  CHECK_CONTAINS(read_as("2 1\n4\n5\n", "a.MTX"), "starts with a line such as");
}

TEST_CASE("a banner counts after remarks, and coordinates need none") {
  const std::string file = "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n";
  for (const std::string remarks : {"% mine\n\n", "# From the web\nA small one\n"}) {
    CHECK(read_as(remarks + file, "a.csv") == "1 3; 2 4");
  }
  CHECK(read_as("% mine\n% MatrixMarket is another format\n5 6\n") == "5 6");
  CHECK(read_as("% mine\n2 2 1\n1 2 5\n", "a.mtx") == "0 5; 0 0");
}

TEST_CASE("Octave's text format") {
  CHECK(octave("matrix\n# rows: 2\n# columns: 2\n 0 1\n 2.5 3") == "0 1; 2.5 3");
  CHECK(octave("complex matrix\n# rows: 1\n# columns: 2\n (1,2) (3,-4)") == "1|2 3|-4");
  CHECK(octave("int32 matrix\n# ndims: 2\n 2 2\n  1\n  2\n  3\n  4") == "1 3; 2 4");
  CHECK(octave("diagonal matrix\n# rows: 2\n# columns: 3\n5\n6") == "5 0 0; 0 6 0");
  CHECK(octave("sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 7") == "0 0; 7 0");
  CHECK(octave("permutation matrix\n# size: 3\n# orient: c\n2\n3\n1") == "0 0 1; 1 0 0; 0 1 0");
  CHECK(octave("float scalar\n2.5") == "2.5");
  CHECK_CONTAINS(octave("scalar\n1\n\n# name: y\n# type: scalar\n2"), "m:6: a second variable");
  CHECK_CONTAINS(octave("double_range\n# base, limit, increment\n1 5 1"), "not a numeric matrix");
  CHECK_CONTAINS(octave("matrix\n# ndims: 3\n 1 1 2\n1\n2"), "more than two dimensions");
  CHECK_CONTAINS(octave("matrix\n# rows: 1\n# columns: 1\n 1 2"), "more numbers");
}

TEST_CASE("other kinds of file are named") {
  CHECK_CONTAINS(read_as("PK\x03\x04..."), "save the sheet as CSV");
  CHECK_CONTAINS(read_as("MATLAB 5.0 MAT-file"), "writematrix");
  CHECK_CONTAINS(read_as(std::string_view("\4\0\0\0\0\0\x80?\4\0\0\0\0\0\0\0", 16)),
                 "neither text");
  CHECK_CONTAINS(error_of([] { check_matrix_extension("c.d/out"); }), "end its name in .npy");
}

TEST_CASE("written text is safe from both ways of misreading it") {
  const Folder folder;
  Matrix matrix(2, 2, 1);
  matrix.values = {-0.0F, 5, 7.038531e-26F, 0.1F};
  OutputFile file(folder.path("m.csv"));
  write_matrix(file, "m.csv", matrix);
  file.commit();
  CHECK(read_file(folder.path("m.csv"), 99) == "-0.0,5.0\n7.038530691851209e-26,0.1\n");
}

TEST_CASE("every format gives back every bit") {
  const Folder folder;
  const std::string path = folder.path(GENERATE("m.npy", "m.mtx", "m.CSV", "m.tsv", "m.txt"));
  // Small whole numbers and eighths look like labels and like thousands.
  const auto entry = rc::gen::oneOf(
      rc::gen::element(0.0F, -0.0F, 1.0F, 2.0F, 1.125F, 200.0F, 7.038531e-26F),
      rc::gen::map(rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>()), [](auto bits) {
        return std::isfinite(std::bit_cast<float>(bits)) ? std::bit_cast<float>(bits) : 0.0F;
      }));
  CHECK(rc::check([&] {
    Matrix matrix(*rc::gen::element(1, 2, 3), *rc::gen::element(1, 2, 3), *rc::gen::element(1, 2));
    for (float& value : matrix.values) value = *entry;
    OutputFile file(path);
    write_matrix(file, path, matrix);
    file.commit();
    std::vector<std::string> notes;
    const Matrix back = read_matrix(path, notes);
    RC_ASSERT(back == matrix);
    RC_ASSERT(std::memcmp(back.values.data(), matrix.values.data(), 4 * back.values.size()) == 0);
  }));
}

}  // namespace
}  // namespace ringsim
