#!/usr/bin/env bash
# outside_checkout.sh deb|git: builds the committed sources afresh, removes sources and build, and
# runs the main job from what is left. `deb` installs the package on this system and removes it
# again, so it needs root. Each takes a full build, which is why CI runs neither.
set -euo pipefail
root=$(realpath "$(dirname "$(readlink -f "$0")")/../..")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

main_job() {
  "$1" crosscheck --nt 2 --along beta=5:7:5 --size 6 --sweeps 1000 --out run.h5 --plot check.svg
  "$1" status run.h5
  test -s check.svg
}

from_debian_package() {
  if dpkg-query -W polyakov >/dev/null 2>&1; then
    echo "a package polyakov is installed already, and this would remove it" >&2
    exit 2
  fi
  git clone -q "$root" source
  cmake -S source -B build -G Ninja -DPOLYAKOV_TESTS=OFF --log-level=WARNING
  cmake --build build
  cpack --config build/CPackConfig.cmake -B package
  rm -rf source build
  trap 'dpkg --purge polyakov; rm -rf "$folder"' EXIT
  apt-get install --yes --no-install-recommends ./package/polyakov_*.deb
  main_job /usr/bin/polyakov
}

from_git_url() {
  mkdir source
  cp "$root/docs/example/deconfinement.cpp" source
  cat >source/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.25)
project(deconfinement CXX)
include(FetchContent)
FetchContent_Declare(polyakov GIT_REPOSITORY "file://$root" GIT_TAG $(git -C "$root" rev-parse HEAD))
FetchContent_MakeAvailable(polyakov)
add_executable(deconfinement deconfinement.cpp)
target_link_libraries(deconfinement PRIVATE polyakov::polyakov)
set_target_properties(deconfinement PROPERTIES INSTALL_RPATH \$ORIGIN/../lib)
install(TARGETS deconfinement)
END
  cmake -S source -B build -G Ninja -DPOLYAKOV_MPI=OFF -DCMAKE_INSTALL_LIBDIR=lib --log-level=WARNING
  cmake --build build
  cmake --install build --prefix installed >/dev/null
  rm -rf source build
  installed/bin/deconfinement
  main_job installed/bin/polyakov
}

case ${1:-} in
  deb) from_debian_package ;;
  git) from_git_url ;;
  *) echo "usage: $0 deb|git" >&2 && exit 2 ;;
esac
echo "passed"
