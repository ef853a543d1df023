#!/usr/bin/env bash
# Opens HTML reports in headless Chromium and uses them by keyboard and mouse. Needs Node.js 20.
# needs: ../shared
set -euo pipefail
timeout 300 node .ci/checks/report/check.mjs "${CARGO_LALR:-target/release/cargo-lalr}" ../shared
