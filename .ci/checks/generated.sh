#!/usr/bin/env bash
# Compiles grammars of the corpus in every layout, runs Bison's cases through the generated code, and
# holds `table_bytes` to the symbols of the linked program.
# needs: ../shared
set -euo pipefail
python3 .ci/checks/generated/check.py "${CARGO_LALR:-target/release/cargo-lalr}" ../shared/corpus doas tmux thrift jq mruby
