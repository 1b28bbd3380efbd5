#!/usr/bin/env bash
# `./dev ports`: tries ringsim on other hosts than this one. Everything is built in
# build-ports. Other hosts' libraries are unpacked there, and not installed.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
here=$root/tests/ports
work=$root/build-ports
mkdir -p "$work"

# own_apt FOLDER ARGS...: apt-get with its lists and downloads in FOLDER.
own_apt() {
  mkdir -p "$1/lists/partial"
  (cd "$1" && apt-get -qq -o "Dir::State::Lists=$1/lists" -o "Dir::Cache=$1" \
    -o Dir::State::Status=/dev/null -o "APT::Sandbox::User=$(id -un)" "${@:2}")
}

# unpack_arm PACKAGE...: without the packages that they depend on.
unpack_arm() {
  local folder=$work/arm64 package
  local apt=(own_apt "$folder/apt" -o APT::Architecture=arm64 -o APT::Architectures=arm64)
  [[ -f $folder/unpacked && $(<"$folder/unpacked") == "$*" ]] && return
  rm -rf "$folder"
  "${apt[@]}" update
  "${apt[@]}" download "$@"
  for package in "$folder"/apt/*.deb; do dpkg-deb --extract "$package" "$folder"; done
  rm -r "$folder/apt"
  echo "$*" >"$folder/unpacked"
}

# boost_for_libcxx COMPILER...: Debian's Boost.Program_options links only with libstdc++.
boost_for_libcxx() {
  local folder=$work/boost
  local apt=(own_apt "$folder" -o "Dir::Etc::SourceParts=$folder" -o Dir::Etc::SourceList=/dev/null)
  [[ -f $folder/libboost_program_options.a ]] && return
  mkdir -p "$folder"
  # shellcheck disable=SC2016
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Codename: bookworm' \
    'Origin: Debian' | sort -u >"$folder/sources.list"
  "${apt[@]}" update
  "${apt[@]}" source --download-only boost1.74
  (
    cd "$folder"
    tar -xf boost*.orig.tar.xz --strip-components 4 --wildcards '*/libs/program_options/src'
    printf '#include "%s"\n' ./*.cpp | "$@" -w -x c++ -c - -o all.o
    ar rcs libboost_program_options.a all.o
  )
}

# configure NAME OPTION...
configure() {
  [[ -f $work/$1/build.ninja ]] || meson setup "$work/$1" "$root" "${@:2}"
}

# This one is optimised, since that is when a compiler for ARM would fuse a product and a sum.
port_aarch64() {
  unpack_arm libfmt-dev libfmt9 libhwy-dev libhwy1 libboost-program-options1.74-dev \
    libboost-program-options1.74.0 librapidcheck-dev nlohmann-json3-dev catch2
  printf "[constants]\nlibraries = '%s'\n" "$work/arm64" >"$work/libraries.ini"
  configure aarch64 --cross-file "$work/libraries.ini" --cross-file "$here/aarch64.ini" -Dtests=enabled
  ninja -C "$work/aarch64" ringsim
  python3 "$here/same_results.py" "$root/build/ringsim" qemu-aarch64 -L /usr/aarch64-linux-gnu \
    -E "LD_LIBRARY_PATH=$work/arm64/usr/lib/aarch64-linux-gnu" "$work/aarch64/ringsim"
  meson test -C "$work/aarch64" --suite unit --print-errorlogs --timeout-multiplier 20
}

# Debian's asmjit, fmt and RapidCheck link only with libstdc++ too. fmt can do without its library.
port_libcxx() {
  local compiler=(clang++-14 -stdlib=libc++)
  boost_for_libcxx "${compiler[@]}"
  printf "[properties]\nboost_includedir = '/usr/include'\nboost_librarydir = '%s'\n" \
    "$work/boost" >"$work/boost.ini"
  CXX=${compiler[*]} configure libc++ --native-file "$work/boost.ini" -Dtests=disabled \
    -Doptimization=0 -Dasmjit=disabled -Dcpp_args="-DFMT_HEADER_ONLY -include $here/long_long.hpp"
  ninja -C "$work/libc++" ringsim
  python3 "$here/same_results.py" "$root/build/ringsim" "$work/libc++/ringsim"
}

# The other least versions in meson.build are Debian 12's own.
port_oldest() {
  local libraries=$work/old-libraries
  if [[ ! -d $libraries ]]; then
    command -v micromamba >/dev/null || {
      echo "dev: the old libraries come from conda-forge; please install micromamba" >&2
      exit 1
    }
    micromamba create --quiet --yes --prefix "$libraries" --override-channels -c conda-forge \
      --no-deps fmt=8.1.1 nlohmann_json=3.10.5 libarchive=3.5.1 zlib=1.2.11 libmatio=1.5.21 \
      pybind11-global=2.10.0
  fi
  CXX=g++-11 configure oldest -Dtests=disabled -Dlibarchive=enabled -Dmatio=enabled \
    -Dpkg_config_path="$libraries/lib/pkgconfig"
  ninja -C "$work/oldest" sim/task/builtin/embedded.cpp
  ninja -C "$work/oldest" -t commands ringsim | sed -n '/^g++-11 .* -c /s/$/ -fsyntax-only/p' |
    (cd "$work/oldest" && bash -e)
  # shellcheck disable=SC2046
  g++-11 -std=c++20 -fsyntax-only -I"$root" -isystem "$libraries/include" -DRINGSIM_VERSION='""' \
    $(/usr/bin/python3-config --includes) "$root/sim/front/python/core.cpp"
  echo "oldest: every source of the program and the package passes the compiler's checks"
}

[[ $# -gt 0 ]] || set -- aarch64 libc++ oldest
for port in "$@"; do
  case $port in
    aarch64) port_aarch64 ;;
    libc++) port_libcxx ;;
    oldest) port_oldest ;;
    *)
      echo "dev: there is no port '$port'; there are aarch64, libc++ and oldest" >&2
      exit 2
      ;;
  esac
done
