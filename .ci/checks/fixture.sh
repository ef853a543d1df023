#!/usr/bin/env bash
# The fixture builds under Clippy's strictest lints, in both editions, for a bare target, and for a
# target with a 16-bit `usize`. Its tests run with the workspace's.
set -euo pipefail
export CARGO_TARGET_DIR=$PWD/target

cargo clippy --quiet -p fixture --target thumbv6m-none-eabi

# Rust ships no `core` for MSP430, so it is compiled here. A check evaluates every table.
RUSTC_BOOTSTRAP=1 cargo check --quiet -p fixture -Zbuild-std=core,alloc --target msp430-none-elf

# The two crates are links at their usual paths, so what Cargo has compiled of them serves the copy too.
work=target/fixture-2021
rm -rf $work
mkdir -p $work/tests
ln -s "$PWD"/{lalr-build,lalr-rt,grammars} $work
cp -r tests/fixture $work/tests/fixture-2021
cp Cargo.lock $work
sed 's|^members = .*|members = ["tests/fixture-2021"]|' Cargo.toml > $work/Cargo.toml
cd $work/tests/fixture-2021
sed -i 's/^edition = "2024"/edition = "2021"/' Cargo.toml
grep -q '^edition = "2021"' Cargo.toml
cargo clippy --quiet --target thumbv6m-none-eabi
