# The wasm32 target: from rustup, or, where rustup cannot download, built from Debian's sources.
# shellcheck shell=bash

DEBIAN_RUST_PACKAGES=(rustc-web cargo-web rust-web-src rust-web-clippy rust-web-llvm)

has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target "$WASM")/libstd-*.rlib" >/dev/null
}

debian_has() {
  local package
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || return 1
  done
}

# Where the standard library for the installed version of Debian's compiler is kept.
debian_sysroot() {
  echo "$CACHE/sysroot-$(dpkg-query -W -f '${Version}' rustc-web | tr -c 'A-Za-z0-9.\n' -)"
}

build_debian_sysroot() {
  local advice="Add Rust's wasm target: rustup target add $WASM" bin linker sysroot work tool
  debian_has "${DEBIAN_RUST_PACKAGES[@]}" || apt_install "$advice" "${DEBIAN_RUST_PACKAGES[@]}"
  bin=$(dirname "$(dpkg -L rustc-web | grep -m1 'bin/rustc$')")
  # Without the lld of the compiler's own LLVM, rust-lld is a dangling link.
  linker=lld-$("$bin/rustc" -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
  debian_has "$linker" || apt_install "$advice" "$linker"

  sysroot=$(debian_sysroot)
  [ -d "$sysroot" ] && return
  say "Building Rust's standard library for $WASM into $sysroot (about a minute, once)"
  mkdir -p "$CACHE"
  work=$(mktemp -d "$CACHE/unfinished.XXXXXX")
  mkdir -p "$work/src" "$work/sysroot/bin" "$work/sysroot/lib/rustlib/$WASM/lib"
  echo > "$work/src/lib.rs"
  printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n[profile.release]\npanic = "abort"\n' \
    > "$work/Cargo.toml"
  # LTO needs the bitcode.
  (cd "$work" && RUSTC=$bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes \
    "$bin/cargo" build --quiet --release -Zbuild-std=std,panic_abort --target "$WASM" --target-dir target)
  rm "$work/target/$WASM/release/deps"/libempty-*
  cp "$work/target/$WASM/release/deps"/*.{rlib,rmeta} "$work/sysroot/lib/rustlib/$WASM/lib"
  # A folder of just these can go first on PATH, ahead of rustup's, and hide nothing else.
  for tool in rustc cargo cargo-clippy clippy-driver; do ln -s "$bin/$tool" "$work/sysroot/bin"; done
  mv "$work/sysroot" "$sysroot"
  rm -r "$work"
}

need_wasm_target() {
  has_wasm_target && return
  if ! { debian_has rustc-web && [ -d "$(debian_sysroot)" ]; } && have rustup; then
    say "Installing Rust's $WASM target with rustup"
    rustup target add "$WASM" && has_wasm_target && return
    say "rustup could not give this compiler the target, so Debian's will build for the browser"
  fi
  build_debian_sysroot
}

# Runs a command with a Rust toolchain that can build for the browser.
with_wasm() {
  if has_wasm_target; then
    "$@"
    return
  fi
  local sysroot
  sysroot=$(debian_sysroot)
  # Two compilers in one target folder would keep undoing each other's work.
  PATH=$sysroot/bin:$PATH RUSTC=$sysroot/bin/rustc CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/debian \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $sysroot" "$@"
}
