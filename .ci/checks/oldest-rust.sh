#!/usr/bin/env bash
# Both crates, the command line and generated code build with the oldest Rust that Cargo.toml promises.
# lane: firmware
set -euo pipefail
version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
export CARGO_TARGET_DIR=$PWD/target/rust-$version

if command -v micromamba > /dev/null; then
    toolchain=$CARGO_TARGET_DIR/toolchain
    [[ -x $toolchain/bin/cargo ]] || micromamba create -y -q -p "$toolchain" -c conda-forge --no-deps \
        "rust=$version" "rust-std-$(rustc --print host-tuple)=$version" > /dev/null
else
    rustup toolchain install "$version" --profile minimal
    toolchain=$(rustc "+$version" --print sysroot)
fi
export PATH=$toolchain/bin:$PATH
rustc --version | grep "^rustc $version\."

cargo check --quiet --locked -p lalr-build -p lalr-rt --all-features
cargo test --quiet --locked -p fixture --lib
