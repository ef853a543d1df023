#!/usr/bin/env bash
# Fails if the corpus's tables, or CALC's flash or RAM, have grown past tests/bench/recorded.json.
set -euo pipefail
tests/bench/run tables flash
