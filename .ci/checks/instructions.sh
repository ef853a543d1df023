#!/usr/bin/env bash
# No parser on the host takes more instructions than tests/bench/recorded.json says.
# lane: firmware
exec tests/bench/run --counts lua linear tokens
