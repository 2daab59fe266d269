# shellcheck shell=bash
# Installs and builds what an action lacks. Sourced by ./run, .ci/run and the wheels' build hook.
#
# Each function returns at once when there is nothing to do, writes only to standard error, leaves
# standard input unread, and may run in several processes at once.

ROOT=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
VENV=$ROOT/build/venv

BUILD_PACKAGES=(
  g++ cmake ninja-build pkg-config
  libabsl-dev libcli11-dev libfmt-dev libspdlog-dev nlohmann-json3-dev
  libboost1.81-dev libboost-json1.81-dev libssl-dev prometheus-cpp-dev
  libedit-dev libfathom-dev libre2-dev zlib1g-dev
  grpc-proto libgrpc++-dev libprotobuf-dev protobuf-compiler protobuf-compiler-grpc
)
DEB_PACKAGES=(dpkg-dev file)
TEST_PACKAGES=(
  libbenchmark-dev libgmock-dev libgtest-dev
  chromium curl git graphviz haproxy iproute2 openssl "${DEB_PACKAGES[@]}"
)
LINT_PACKAGES=(clang-format-19 clang-tidy-19 git shellcheck)

say() { printf 'run: %s\n' "$*" >&2; }

die() {
  say "$@"
  exit 2
}

# locked COMMAND...: runs COMMAND while no other process sets up this checkout.
locked() {
  mkdir -p "$ROOT/build"
  {
    if ! flock --nonblock 9; then
      sleep 1
      flock --nonblock 9 || say "waiting for another ./run to finish setting up"
      flock 9
    fi
    "$@" 9>&-
  } 9>"$ROOT/build/.lock" </dev/null >&2
}

missing_packages() {
  local installed package
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || echo "$package"
  done
}

install_packages() {
  [[ -z ${for_pip:-} ]] ||
    die "building cutnode needs Debian packages that are missing. As root, run this and try again:" \
      $'\n\n   ' "apt-get update && apt-get install --no-install-recommends $*" $'\n'
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "there is no sudo here; as root, run: apt-get install $*"
    apt=(sudo "${apt[@]}")
  fi
  say "installing with apt-get: $*"
  "${apt[@]}" update || say "apt-get update failed; trying with the lists at hand"
  "${apt[@]}" install --yes --no-install-recommends "$@" >/dev/null ||
    die "could not install these Debian 12 packages: $*"
}

# need_packages DEBIAN_PACKAGE...
need_packages() {
  [[ -z ${CUTNODE_NO_INSTALL:-} ]] || return 0
  hash dpkg-query apt-get 2>/dev/null ||
    die "packages are installed only on Debian and its kin. Install your system's equivalents" \
      "of these, then set CUTNODE_NO_INSTALL=1: $*"
  local missing
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} == 0)) || locked install_packages "${missing[@]}"
}

install_requirements() {
  local name=$1 requirements=$ROOT/tools/requirements/$1.txt python=/usr/bin/python3
  cmp -s "$requirements" "$VENV/$name.txt" && return
  [[ -z ${CUTNODE_NO_INSTALL:-} ]] || python=python3
  say "installing tools/requirements/$name.txt into build/venv"
  [[ -x $VENV/bin/pip ]] || "$python" -m venv "$VENV"
  "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check -r "$requirements" ||
    die "could not install the Python packages of $requirements"
  cp "$requirements" "$VENV/$name.txt"
}

# need_python NAME...: puts tools/requirements/NAME.txt into build/venv.
need_python() {
  need_packages python3-venv ca-certificates
  local name
  for name in "$@"; do locked install_requirements "$name"; done
}

install_node_modules() {
  local folder=$ROOT/$1
  cmp -s "$folder/package-lock.json" "$folder/node_modules/.installed" && return
  say "installing the packages of $1"
  (cd "$folder" && npm ci --no-audit --no-fund --loglevel=error) ||
    die "could not install the packages of $folder"
  cp "$folder/package-lock.json" "$folder/node_modules/.installed"
}

# need_node: Node, the JavaScript tools, and the packages of the Node example.
need_node() {
  # A Node from elsewhere brings its own npm, and conflicts with Debian's.
  hash node npm 2>/dev/null || need_packages nodejs npm ca-certificates
  locked install_node_modules tools/js
  locked install_node_modules client/examples/node
}

cache_has() { grep -qsFx "$1" "$ROOT/build/CMakeCache.txt"; }

# configure CMAKE_OPTION...: (re)configures the release build, keeping the options not named.
configure() {
  # A build folder that was copied or moved would go on compiling the sources at its old place.
  cache_has "CMAKE_HOME_DIRECTORY:INTERNAL=$ROOT" || set -- --fresh "$@"
  say "configuring build/"
  cmake -S "$ROOT" --preset release --log-level=WARNING "$@" >/dev/null
}

# build SETTING TARGET...: builds in build/, whose cache must hold SETTING (NAME:TYPE=VALUE).
build() {
  if ! [[ -f $ROOT/build/build.ninja ]] ||
    ! cache_has "CMAKE_HOME_DIRECTORY:INTERNAL=$ROOT" || ! cache_has "$1"; then
    configure "-D$1"
  fi
  ninja -C "$ROOT/build" "${@:2}" |
    sed --unbuffered -E '/^ninja: (Entering dir|no work)|Re-checking globbed dir/d' ||
    die "the build failed"
}

# need_programs: the release programs, in build/bin.
need_programs() {
  need_packages "${BUILD_PACKAGES[@]}"
  locked build CUTNODE_RPC:BOOL=ON programs
}

# need_programs_for_pip: the same, but missing packages are only named: pip must not run apt-get.
need_programs_for_pip() { for_pip=1 need_programs; }

# need_tests TARGET...: any targets of the release build, with its tests switched on.
need_tests() {
  need_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
  locked build CUTNODE_TESTS:BOOL=ON "$@"
}

# need_linters: the linters, and the generated headers and Python packages that they read.
need_linters() {
  need_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}" "${LINT_PACKAGES[@]}"
  need_python lint bench test cluster
  need_node
  need_tests cutnode_proto
}
