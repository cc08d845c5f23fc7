# Shared by the scripts: each need_* function installs what is missing, and says so first.
# shellcheck shell=bash

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

NODE_MINIMUM=$(sed -n 's/.*"node": ">=\(.*\)".*/\1/p' package.json)
RUST_MINIMUM=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
WASM=wasm32-unknown-unknown
# Outside the checkout, so that a second checkout does not pay again.
CACHE=${MAPSYNTH_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/mapsynth}
export PATH=$CACHE/tools/bin:$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

# side_by_side COMMAND COMMAND: fails if either does.
side_by_side() {
  # Nothing flows through the pipe. Unlike `&`, it lets Ctrl+C stop both.
  eval "$1" >&2 | eval "$2"
}

# at_least MINIMUM VERSION
at_least() {
  [ "$(printf '%s\n' "$1" "$2" | sort -t . -k 1,1n -k 2,2n -k 3,3n | head -n 1)" = "$1" ]
}

apt_as_root() {
  if [ "$(id -u)" = 0 ]; then
    DEBIAN_FRONTEND=noninteractive apt-get "$@" >&2
  else
    sudo env DEBIAN_FRONTEND=noninteractive apt-get "$@" >&2
  fi
}

# apt_update ADVICE: ADVICE is what to do by hand where apt cannot help.
apt_update() {
  have apt-get || fail "$1 (System packages are installed for you only where there is apt.)"
  [ "$(id -u)" = 0 ] || have sudo || fail "$1 (System packages are installed for you only as root, or with sudo.)"
  say "Updating apt's lists of packages"
  # One unreachable source should not stop an install from the others.
  apt_as_root update -qq || true
}

# apt_install ADVICE PACKAGE...
apt_install() {
  local advice=$1
  shift
  apt_update "$advice"
  say "Installing system packages: $*"
  apt_as_root install -qq -y --no-install-recommends "$@" || fail "$advice"
}

need_rust() {
  local version
  have cargo || fail "Rust is missing. Install it from https://rustup.rs, then run this again."
  version=$(rustc --version | cut -d ' ' -f 2)
  at_least "$RUST_MINIMUM" "$version" ||
    fail "Rust $version is too old. Install $RUST_MINIMUM or later: rustup update, or see https://rustup.rs."
  have cc || apt_install "Install a C compiler, which Rust links with." build-essential
  cargo fetch --locked --quiet
}

need_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  have rustup || fail "Install rustfmt and clippy for your Rust toolchain."
  say "Installing rustfmt and clippy with rustup"
  rustup component add rustfmt clippy
}

# need_cargo_tool COMMAND VERSION CRATE [FLAG...]
need_cargo_tool() {
  local command=$1 version=$2 crate=$3
  shift 3
  # `cargo-mutants` answers only as `cargo mutants`.
  [ "$(${command/#cargo-/cargo } --version 2>/dev/null)" = "$command $version" ] && return
  say "Installing $command $version into $CACHE/tools (a few minutes, once)"
  # Unoptimized, these tools build several times sooner and still run fast enough.
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --force --root "$CACHE/tools" "$crate@$version" --bin "$command" "$@"
}

# site_tool bindgen|split: prints where that command of scripts/bindgen is kept.
site_tool() {
  echo "$CACHE/$1-$(cat scripts/bindgen/{Cargo.*,"src/bin/$1.rs"} | cksum | cut -d ' ' -f 1)/bin/mapsynth-$1"
}

# need_site_tool bindgen|split
need_site_tool() {
  local version tool root
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  grep -qF "\"=$version\"" scripts/bindgen/Cargo.toml ||
    fail "Cargo.lock has wasm-bindgen $version. Ask for that version in scripts/bindgen/Cargo.toml, and run cargo update there."
  tool=$(site_tool "$1")
  root=${tool%/bin/*}
  [ -x "$tool" ] && return
  say "Installing wasm-$1 into $root (about a minute, once)"
  # It is needed last, so it fills the stretches in which the site compiles on one core.
  PATH=$PATH:$root/bin nice -n 4 cargo install --quiet --locked --path scripts/bindgen --features "$1" --root "$root" --target-dir "$root/build"
  rm -r "$root/build"
}

need_node() {
  local advice="Install Node.js $NODE_MINIMUM or later with npm, from https://nodejs.org." offered
  if ! have node; then
    have apt-get || fail "Node.js is missing. $advice"
    apt_update "$advice"
    offered=$(LC_ALL=C apt-cache policy nodejs | sed -n 's/^ *Candidate: \([0-9]*:\)\{0,1\}\([0-9][0-9.]*\).*/\2/p')
    at_least "$NODE_MINIMUM" "$offered" || fail "Node.js is missing, and apt offers ${offered:-none}. $advice"
    apt_install "$advice" nodejs
  fi
  at_least "$NODE_MINIMUM" "$(node -p process.versions.node)" || fail "Node.js $(node --version) is too old. $advice"
  have npm || apt_install "$advice" npm
}

# need_npm_packages [--omit=dev]: with the flag, those that the quick site needs will do.
need_npm_packages() {
  need_node
  cmp -s package-lock.json node_modules/.installed-lock && return
  cmp -s package-lock.json "node_modules/.installed-lock${1:-}" && return
  say "Installing the npm packages of package-lock.json into node_modules"
  npm ci --ignore-scripts --no-audit --no-fund "${1:---include=dev}" >&2
  cp package-lock.json "node_modules/.installed-lock${1:-}"
}

# Sets CHROMIUM to the browser that the tests drive, or leaves it empty for Playwright's own.
need_chromium() {
  local name
  [ -n "${CHROMIUM:-}" ] && return
  # Without a browser's own windows, each test starts in half the time.
  for name in chromium-headless-shell chromium chromium-browser google-chrome; do
    have "$name" && CHROMIUM=$(command -v "$name") && export CHROMIUM && return
  done
  # Ubuntu's package of that name is only a pointer to a snap.
  if grep -qsx 'ID=debian' /etc/os-release; then
    apt_install "Install Chromium, or set CHROMIUM to its path." chromium-headless-shell
    CHROMIUM=$(command -v chromium-headless-shell) && export CHROMIUM
  else
    say "Installing Playwright's Chromium (set CHROMIUM to use a browser of your own)"
    # Playwright installs the browser's libraries with apt, whether or not there is one.
    if have apt-get; then playwright install --with-deps chromium; else playwright install chromium; fi
  fi
}

need_trunk() {
  PATH=$CACHE/trunk/bin:$PATH
  # It would ask crates.io for a newer version at each start.
  export TRUNK_SKIP_VERSION_CHECK=true
  [[ $(trunk --version 2>/dev/null) == "trunk 0.21."* ]] && return
  if have micromamba; then
    say "Installing Trunk from conda-forge into $CACHE/trunk"
    micromamba create --yes --quiet --prefix "$CACHE/trunk" --channel conda-forge trunk=0.21 >&2
  else
    need_cargo_tool trunk 0.21.14 trunk --locked
  fi
}

need_site() {
  [ -f dist/index.html ] || fail "There is no site in dist/ yet: run scripts/build."
}

need_openssl() {
  have openssl || apt_install "Install OpenSSL, which makes a certificate for the tests of the web library." openssl
}

need_spin() {
  have spin || apt_install "Install the Spin model checker (https://spinroot.com), which the tests compare with." spin
  # It only saves time, so a machine that cannot install it does without.
  have tcc || ! have apt-get || (apt_install "tcc is missing, so the comparison with Spin takes longer." tcc) || true
}

# shellcheck source=scripts/lib/wasm-target.sh
source scripts/lib/wasm-target.sh
