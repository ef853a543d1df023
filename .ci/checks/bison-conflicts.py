#!/usr/bin/env python3
# needs: ../shared
"""Holds IELR(1) to Bison's number of states, and the explanations to Bison's number of examples with two trees."""

import csv
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from support.programs import CARGO_LALR, SHARED, Json, run

# What `bison -Wcounterexamples` finds in version 3.8.2.
AMBIGUOUS_EXAMPLES = {"awk": 7, "plan9_hoc": 12, "cmake_java": 6, "yara": 1}


def check(grammar: Path, *options: str) -> Json:
    # With conflicts the status is 1, and the results are still there.
    done = run(CARGO_LALR, "check", grammar, "--format", "json", *options)
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit(f"{' '.join(done.args)} failed:\n{done.stderr}")
    results: Json = json.loads(done.stdout)
    return results


def faults_of_explanations(grammar: Path, conflicts: int) -> Iterator[str]:
    explained = check(grammar, "--explain")["conflicts"]
    ambiguous = sum(conflict["ambiguous"] for conflict in explained)
    print(f"{grammar.stem}: {ambiguous} of {len(explained)} examples have two trees")
    if len(explained) < conflicts or not all(conflict["example"] for conflict in explained):
        yield f"{grammar.stem}: not all {conflicts} conflicts have an example"
    if ambiguous < (least := AMBIGUOUS_EXAMPLES.get(grammar.stem, 0)):
        yield f"{grammar.stem}: {ambiguous} examples with two trees, Bison has {least}"


def faults() -> Iterator[str]:
    unexplained = set(AMBIGUOUS_EXAMPLES)
    for folder in (SHARED / "corpus", SHARED / "edge"):
        for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"):
            grammar = folder / f"{row['name']}.y"
            states, bisons = check(grammar, "--algorithm", "ielr")["states"], int(row["ielr_states"])
            if not int(row["states"]) <= states <= bisons * 1.02:
                yield f"{grammar.stem}: {states} IELR states, Bison has {bisons}"
            if conflicts := int(row["shift_reduce"]) + int(row["reduce_reduce"]):
                yield from faults_of_explanations(grammar, conflicts)
                unexplained.discard(grammar.stem)
    yield from (f"{name}: not explained" for name in sorted(unexplained))


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
