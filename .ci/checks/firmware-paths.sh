#!/usr/bin/env bash
# Runs the tests of behaviour again, through the code that a 32-bit target gets.
# lane: firmware
set -euo pipefail
# With a target named, the flag does not reach the build scripts, which are compiled already.
export RUSTFLAGS='--cfg lalr_test_small'
cargo test --quiet --all-features --tests --target "$(rustc --print host-tuple)" -p lalr-rt -p lalr-tests
