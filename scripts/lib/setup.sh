# Shared by the scripts: each need_* function installs what is missing, and says so first.
# shellcheck shell=bash

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

TRUNK_VERSION=0.21.14
NODE_MAJOR=20
WASM=wasm32-unknown-unknown
# Outside the checkout, so that a second checkout does not pay again.
CACHE=${MAPSYNTH_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/mapsynth}
export PATH=$CACHE/tools/bin:$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

# apt_install ADVICE PACKAGE...: ADVICE is what to do by hand where apt cannot help.
apt_install() {
  local advice=$1 as_root=(env DEBIAN_FRONTEND=noninteractive)
  shift
  have apt-get || fail "$advice (System packages are installed for you only where there is apt.)"
  if [ "$(id -u)" != 0 ]; then
    have sudo || fail "$advice (Or, as root: apt-get install $*)"
    as_root=(sudo "${as_root[@]}")
  fi
  say "Installing system packages: $*"
  # One unreachable source should not stop an install from the others.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" apt-get install -qq -y --no-install-recommends "$@" >&2 || fail "$advice"
}

need_rust() {
  have cargo || fail "Rust is missing. Install it from https://rustup.rs, then run this again."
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

need_site_tools() {
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  need_cargo_tool trunk "$TRUNK_VERSION" trunk --locked
  need_cargo_tool wasm-bindgen "$bindgen" wasm-bindgen-cli
}

need_npm_packages() {
  local advice="Install Node.js $NODE_MAJOR or later with npm, from https://nodejs.org."
  { have node && have npm; } || apt_install "$advice" nodejs npm
  [ "$(node -p 'parseInt(process.versions.node)')" -ge "$NODE_MAJOR" ] ||
    fail "Node.js $(node --version) is too old. $advice"
  cmp -s package-lock.json node_modules/.installed-lock && return
  say "Installing the npm packages of package-lock.json into node_modules"
  npm ci --ignore-scripts --no-audit --no-fund >&2
  cp package-lock.json node_modules/.installed-lock
}

# Sets CHROMIUM to the browser that the tests drive, or leaves it empty for Playwright's own.
need_chromium() {
  local name
  [ -n "${CHROMIUM:-}" ] && return
  for name in chromium chromium-browser google-chrome; do
    have "$name" && CHROMIUM=$(command -v "$name") && export CHROMIUM && return
  done
  # Ubuntu's package of that name is only a pointer to a snap.
  if grep -qsx 'ID=debian' /etc/os-release; then
    apt_install "Install Chromium, or set CHROMIUM to its path." chromium
    CHROMIUM=$(command -v chromium) && export CHROMIUM
  else
    say "Installing Playwright's Chromium (set CHROMIUM to use a browser of your own)"
    playwright install --with-deps chromium
  fi
}

need_site() {
  [ -f dist/index.html ] || fail "There is no site in dist/ yet: run scripts/build."
}

need_spin() {
  have spin || apt_install "Install the Spin model checker (https://spinroot.com), which the tests compare with." spin
}

# shellcheck source=scripts/lib/wasm-target.sh
source scripts/lib/wasm-target.sh
