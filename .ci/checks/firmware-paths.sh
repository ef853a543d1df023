#!/usr/bin/env bash
# Runs the tests of behaviour again, through the code that a 32-bit target gets.
# lane: firmware
set -euo pipefail
export RUSTFLAGS='--cfg lalr_test_small' CARGO_TARGET_DIR=target/small
cargo test --quiet --all-features --tests -p lalr-rt -p lalr-tests -p lalr-grammars
