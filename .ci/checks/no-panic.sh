#!/usr/bin/env bash
# Links every entry point for a Cortex-M0 with a panic handler that cannot link, and runs the tests
# that need such a target.
# lane: firmware
set -euo pipefail
cd tests/firmware

for level in 3 z; do
  export CARGO_PROFILE_RELEASE_OPT_LEVEL=$level
  cargo build --quiet --locked --release --bin no_panic
  if errors=$(cargo build --quiet --release --bin can_panic 2>&1) ||
    [[ $errors != *'undefined symbol: this_image_can_panic'* ]]; then
    echo "no-panic: a division in an action went unnoticed at opt-level $level: $errors" >&2
    exit 1
  fi
  echo "no-panic: nothing can panic at opt-level $level"
done

cargo run --quiet --release --bin logging </dev/null
echo "no-panic: defmt logs errors"
cargo run --quiet --release --bin endless --config profile.release.package.lalr-rt.overflow-checks=true </dev/null
echo "no-panic: a sentence of 6 GB overflows no counter"
