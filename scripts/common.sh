# shellcheck shell=bash disable=SC2034
# What the scripts share: the packages and the build. Nothing here touches standard input or output,
# which belong to the program.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
build=$root/build

build_packages=(g++ cmake ninja-build python3 libeigen3-dev libboost-dev libboost-program-options-dev
  libboost-test-dev libnlopt-dev libfmt-dev nlohmann-json3-dev libtomlplusplus-dev)
test_packages=(gfortran chromium fonts-dejavu-core ccache git file dpkg-dev groff-base lintian
  environment-modules)

# Installs those of the named Debian packages that are missing, or names them where it may not.
need_packages() {
  command -v dpkg-query >/dev/null || return 0 # not Debian: CMake will name what it lacks
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ]; then
    if ! sudo -n true 2>/dev/null; then
      printf 'Some packages are missing. Install them, then run this again:\n  sudo apt-get install %s\n' \
        "${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  apt_get update || true # one stale source need not stop the install
  apt_get install -y --no-install-recommends "${missing[@]}"
}

# Runs apt-get for need_packages, and waits up to half an hour for another apt process. apt's own
# DPkg::Lock::Timeout would not do: it covers neither the package lists nor the downloads.
apt_get() {
  local said tries
  for ((tries = 0; tries < 900; tries++)); do
    said=$("${as_root[@]}" env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" </dev/null 2>&1) && return 0
    grep -qE 'Could not get lock|lock was locked by another process' <<<"$said" || break
    [ "$tries" -gt 0 ] || echo "Waiting for another apt process to finish" >&2
    sleep 2
  done
  echo "$said" >&2
  return 1
}

# configure FOLDER [CMAKE OPTIONS]
configure() {
  local folder=$1 options=() log
  shift
  if [ ! -f "$folder/CMakeCache.txt" ]; then
    if command -v ninja >/dev/null; then options+=(-G Ninja); fi
    if command -v ccache >/dev/null; then options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  fi
  log=$(cmake -S "$root" -B "$folder" "${options[@]}" "$@" </dev/null 2>&1) || { echo "$log" >&2; exit 1; }
}

# build_in FOLDER TARGET...: silent if there is nothing to do.
build_in() {
  local folder=$1
  shift
  mkdir -p "$folder"
  (
    flock 9 # many runs may start at once
    [ -f "$folder/build.ninja" ] || [ -f "$folder/Makefile" ] || configure "$folder"
    export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1 CCACHE_INODECACHE=1 CCACHE_SLOPPINESS=pch_defines,time_macros
    cmake --build "$folder" --parallel "$(nproc)" --target "$@" </dev/null 2>&1 |
      sed -u -e '/Re-checking globbed directories/d' -e '/^ninja: no work to do/d' -e '/Built target/d' >&2
  ) 9>"$folder/.lock"
}
