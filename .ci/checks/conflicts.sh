#!/usr/bin/env bash
# Holds IELR(1) to Bison's number of states, and the explanations to Bison's number of examples
# with two trees.
# needs: ../shared
set -euo pipefail

python3 - target/release/cargo-lalr ../shared <<'PYTHON'
import csv
import json
import subprocess
import sys
from pathlib import Path

program, shared = sys.argv[1], Path(sys.argv[2])
# What `bison -Wcounterexamples` finds in version 3.8.2.
AMBIGUOUS_EXAMPLES = {"awk": 7, "plan9_hoc": 12, "cmake_java": 6, "yara": 1}
faults: list[str] = []


def check(grammar: Path, *options: str) -> dict:
    command = [program, "check", str(grammar), "--format", "json", *options]
    # With conflicts the status is 1, and the results are still there.
    run = subprocess.run(command, capture_output=True, text=True)
    if run.returncode not in (0, 1) or not run.stdout:
        sys.exit(f"{' '.join(command)} failed:\n{run.stderr}")
    return json.loads(run.stdout)


def check_explanations(grammar: Path, conflicts: int) -> None:
    explained = check(grammar, "--explain")["conflicts"]
    ambiguous = sum(conflict["ambiguous"] for conflict in explained)
    print(f"{grammar.stem}: {ambiguous} of {len(explained)} examples have two trees")
    if len(explained) < conflicts or not all(conflict["example"] for conflict in explained):
        faults.append(f"{grammar.stem}: not all {conflicts} conflicts have an example")
    least = AMBIGUOUS_EXAMPLES.pop(grammar.stem, 0)
    if ambiguous < least:
        faults.append(f"{grammar.stem}: {ambiguous} examples with two trees, Bison has {least}")


for folder in (shared / "corpus", shared / "edge"):
    for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        grammar = folder / f"{row['name']}.y"
        states, bisons = check(grammar, "--algorithm", "ielr")["states"], int(row["ielr_states"])
        if not int(row["states"]) <= states <= bisons * 1.02:
            faults.append(f"{grammar.stem}: {states} IELR states, Bison has {bisons}")
        if conflicts := int(row["shift_reduce"]) + int(row["reduce_reduce"]):
            check_explanations(grammar, conflicts)

faults += [f"{name}: not explained" for name in AMBIGUOUS_EXAMPLES]
sys.exit("\n".join(faults) or None)
PYTHON
