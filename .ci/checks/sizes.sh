#!/usr/bin/env bash
# No table of the corpus has grown past tests/bench/recorded.json.
# lane: firmware
# needs: ../shared
exec tests/bench/run tables
