#!/usr/bin/env bash
# No image takes more flash, RAM or instructions than tests/bench/recorded.json says.
# The rows for NMEA and G-code read ../shared. Without it they are skipped, aloud, or fail where CI is set.
# lane: firmware
exec tests/bench/run --counts flash device m7 keywords
