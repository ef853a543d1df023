#!/usr/bin/env bash
# The generator, the runtime and generated code pass the fixture's tests with the oldest Rust that
# Cargo.toml promises. For the command line, Clippy checks the use of `std`, and packaging.sh the dependencies.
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

cargo test --quiet --manifest-path tests/fixture/Cargo.toml --lib
