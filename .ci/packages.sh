# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs, and how `dev` gets them.

# Each entry is a package, then a test of whether another kind of system has its like.
build_packages=(
  'g++: command -v c++'
  'meson: command -v meson'
  'ninja-build: command -v ninja'
  'pkg-config: command -v pkg-config'
  'libboost-program-options-dev: has_header boost/program_options/version.hpp'
  'libfmt-dev: pkg-config fmt'
  'nlohmann-json3-dev: has_header nlohmann/json_fwd.hpp'
  'libhwy-dev: pkg-config libhwy'
  'libfast-float-dev: has_header fast_float/fast_float.h'
  'libutfcpp-dev: has_header utf8cpp/utf8.h'
  'libedit-dev: optional'
  'libasmjit-dev: optional'
  'libarchive-dev: optional'
  'zlib1g-dev: optional'
  'libmatio-dev: optional'
)
test_packages=(
  'catch2: pkg-config catch2'
  'librapidcheck-dev: has_header rapidcheck.h'
  'python3-pytest: python3 -c "import pytest"'
  'python3-pytest-xdist: python3 -c "import xdist"'
  'python3-numpy: python3 -c "import numpy"'
  'python3-scipy: python3 -c "import scipy"'
  'python3-jsonschema: python3 -c "import jsonschema"'
  'libarchive-dev: pkg-config libarchive'
  'zlib1g-dev: pkg-config zlib'
  'libmatio-dev: pkg-config matio'
  'python3-dev: command -v python3-config'
  'python3-venv: python3 -c "import venv"'
  'python3-pip: python3 -c "import pip"'
  'python3-mesonpy: python3 -c "import mesonpy"'
  'pybind11-dev: pkg-config pybind11'
  'python3-nbclient: python3 -c "import nbclient"'
  'python3-ipykernel: python3 -c "import ipykernel"'
  'python3-matplotlib: python3 -c "import matplotlib"'
  'python3-pandas: python3 -c "import pandas"'
  'git: command -v git'
  'groff-base: command -v groff'
  'locales: command -v localedef'
)
# A release is linked from the static libraries of Debian 12. Other systems skip its tests.
makes_releases() {
  grep -qsx VERSION_CODENAME=bookworm /etc/os-release && [[ $(uname -m) == x86_64 ]]
}
release_packages=(
  'bubblewrap: false' # for the bare root of its tests
  'dpkg-dev: false'
  'libasmjit-dev: false'
  'libbz2-dev: false'
  'libedit-dev: false'
  'libgcc-11-dev: false'
  'liblzma-dev: false'
  'libzstd-dev: false'
  'python3-pybind11: false'
  'python3-wheel: false'
)
if makes_releases; then test_packages+=("${release_packages[@]}"); fi
bench_packages=(
  'libopenblas-dev: pkg-config openblas'
  'libsimgrid-dev: command -v smpicc'
  'python3-numpy: python3 -c "import numpy"'
)
# Clang builds with the sanitizers in half of GCC's time.
sanitize_packages=(
  'clang-19: command -v clang++-19'
  'libclang-rt-19-dev: command -v clang++-19'
  'llvm-19: command -v llvm-symbolizer-19' # names the functions in a crash report
)
ports_packages=(
  'g++-aarch64-linux-gnu: command -v aarch64-linux-gnu-g++'
  'qemu-user: command -v qemu-aarch64'
  'g++-11: command -v g++-11'
  'clang-14: command -v clang++-14'
  'libc++-14-dev: command -v clang++-14'
  'libc++abi-14-dev: command -v clang++-14'
  'xz-utils: command -v xz'
)
web_packages=(
  'emscripten: command -v em++'
)
browser_packages=(
  'chromium-headless-shell: command -v chromium-headless-shell || command -v chromium'
)
firefox_packages=(
  'firefox-esr: command -v firefox'
)
lint_packages=(
  'clang-format-19: command -v clang-format-19'
  'clang-tidy-19: command -v clang-tidy-19'
  'flake8: command -v flake8'
  'mypy: command -v mypy'
  'shellcheck: command -v shellcheck'
  'g++-aarch64-linux-gnu: command -v aarch64-linux-gnu-g++'
  'git: command -v git'
)

has_header() { echo "#include <$1>" | c++ -std=c++20 -E -x c++ -; }
optional() { true; }
installed() { [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]; }

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

# explain_setup OUTPUT: ends with Meson's complaint, and puts one about a version in plain words.
explain_setup() {
  echo "$1" >&2
  sed -nE -e 's/.*Problem encountered: (.* is too old; need .*)/dev: \1/p' \
    -e 's/.*Meson version is (.*) but project requires >= (.*)/dev: Meson \1 is too old; need \2/p' \
    <<<"$1" >&2
  exit 1
}

name_missing() {
  local entry missing=()
  for entry in "$@"; do
    eval "${entry#*: }" >/dev/null 2>&1 || missing+=("${entry%%:*}")
  done
  [[ ${#missing[@]} -eq 0 ]] && return
  echo "dev: this system has no apt. Please install its like of: ${missing[*]}" >&2
  exit 1
}

# need ENTRY...
need() {
  command -v apt-get >/dev/null || {
    name_missing "$@"
    return
  }
  local entry missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  for entry in "$@"; do
    installed "${entry%%:*}" && continue
    # Not every release has the optional ones.
    [[ $entry == *': optional' && -f ${root:?}/build/build.ninja ]] || missing+=("$entry")
  done
  [[ ${#missing[@]} -eq 0 ]] && return
  echo "dev: installing ${missing[*]%%:*}" >&2
  if [[ $EUID -ne 0 ]]; then
    command -v sudo >/dev/null || {
      echo "dev: that needs root, and there is no sudo. As root: apt-get install ${missing[*]%%:*}" >&2
      exit 1
    }
    apt=(sudo "${apt[@]}")
  fi
  "${apt[@]}" update >&2
  local packages=()
  for entry in "${missing[@]}"; do
    if [[ $entry != *': optional' ]] || apt-cache show "${entry%%:*}" >/dev/null 2>&1; then
      packages+=("${entry%%:*}")
    fi
  done
  quietly "${apt[@]}" install -y --no-install-recommends "${packages[@]}"
}

# need_npm FOLDER: installs what its package-lock.json names, unless that is there already.
need_npm() {
  local folder=${root:?}/$1
  # A Node.js from elsewhere serves as well, and Debian's npm would conflict with it.
  if ! command -v node >/dev/null || ! command -v npm >/dev/null; then
    need 'nodejs: command -v node' 'npm: command -v npm'
  fi
  local version least=18.18
  version=$(node --version)
  if [[ $(printf '%s\n' "$least" "${version#v}" | sort -V | head -n 1) != "$least" ]]; then
    echo "dev: Node.js ${version#v} is too old; need $least, as from nodejs.org" >&2
    exit 1
  fi
  cmp -s "$folder/package-lock.json" "$folder/node_modules/.installed" && return
  echo "dev: installing the npm packages of $1" >&2
  (cd "$folder" && quietly npm ci --ignore-scripts --no-audit --no-fund)
  cp "$folder/package-lock.json" "$folder/node_modules/.installed"
}

# Any of Debian's gnuplot packages will do, and they exclude each other.
need_gnuplot() { command -v gnuplot >/dev/null || need 'gnuplot-nox: false'; }

# Ubuntu has Chromium only as a snap, which cannot open the tests' files in /tmp.
need_chromium() {
  [[ -n ${CHROMIUM:-} ]] && return
  local found
  found=$(command -v chromium-headless-shell || command -v chromium || true)
  if [[ $found == /snap/* ]] || { [[ -z $found ]] && grep -qsx ID=ubuntu /etc/os-release; }; then
    echo "dev: the tests need a Chromium or Chrome that is no snap; set CHROMIUM to its path" >&2
    exit 1
  fi
  # Debian's headless shell is twice as fast as a whole Chromium that may be there already.
  grep -qsx ID=ubuntu /etc/os-release || need "${browser_packages[@]}"
}

need_linters() {
  need "${lint_packages[@]}"
  need_npm sim/front/page
  need_npm tests/browser
}
