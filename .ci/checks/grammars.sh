#!/usr/bin/env bash
# The grammars that are ready to copy build for a Cortex-M0.
set -euo pipefail

cargo build -p lalr-grammars --target thumbv6m-none-eabi
cargo build -p lalr-grammars --target thumbv6m-none-eabi --features lua
