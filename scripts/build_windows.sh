#!/usr/bin/env bash
# Cross-compiles for 64-bit Windows into target/windows. Arguments go to `cargo build`.
set -euo pipefail
cd "$(dirname "$0")/.."
target=x86_64-pc-windows-gnu
export CARGO_TARGET_DIR=target/windows

scripts/need.sh command x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
if [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ]; then
    exec cargo build --locked --target $target "$@"
fi
# Without `rustup target add`, Debian's compiler builds the standard library from its source.
scripts/need.sh since "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)" rustc-web cargo-web rust-web-src
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 exec /usr/bin/cargo build --locked --target $target -Zbuild-std=std,panic_unwind "$@"
