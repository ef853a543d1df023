#!/usr/bin/env python3
# needs: ../shared
"""Holds IELR(1) to Bison's number of states, and the explanations to Bison's number of examples with two trees.

At least half of the corpus's groups of conflicts must get a fix that says what it chooses or loses.
"""

import csv
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from support.programs import CARGO_LALR, SHARED, Json, run

# What `bison -Wcounterexamples` finds in version 3.8.2.
AMBIGUOUS_EXAMPLES = {"awk": 7, "plan9_hoc": 12, "cmake_java": 6, "yara": 1}
OUTCOME = re.compile(r"^it (chooses|makes|allows|keeps|loses) ", re.MULTILINE)


def check(grammar: Path, *options: str) -> Json:
    # With conflicts the status is 1, and the results are still there.
    done = run(CARGO_LALR, "check", grammar, "--format", "json", *options)
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit(f"{' '.join(done.args)} failed:\n{done.stderr}")
    results: Json = json.loads(done.stdout)
    return results


def faults_of_explanations(grammar: Path, conflicts: int, explained: list[Json]) -> Iterator[str]:
    ambiguous = sum(conflict["ambiguous"] for conflict in explained)
    print(f"{grammar.stem}: {ambiguous} of {len(explained)} examples have two trees")
    if len(explained) < conflicts or not all(conflict["example"] for conflict in explained):
        yield f"{grammar.stem}: not all {conflicts} conflicts have an example"
    if ambiguous < (least := AMBIGUOUS_EXAMPLES.get(grammar.stem, 0)):
        yield f"{grammar.stem}: {ambiguous} examples with two trees, Bison has {least}"


def faults_of_fixes(advice: dict[tuple[str, int], str | None]) -> Iterator[str]:
    fixed = sum(bool(OUTCOME.search(text or "")) for text in advice.values())
    print(f"{fixed} of the corpus's {len(advice)} groups have a fix")
    if not advice or 2 * fixed < len(advice):
        yield "fewer than half of the corpus's groups have a fix"


def faults() -> Iterator[str]:
    unexplained = set(AMBIGUOUS_EXAMPLES)
    advice: dict[tuple[str, int], str | None] = {}
    for folder in (SHARED / "corpus", SHARED / "edge"):
        for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"):
            grammar = folder / f"{row['name']}.y"
            states, bisons = check(grammar, "--algorithm", "ielr")["states"], int(row["ielr_states"])
            if not int(row["states"]) <= states <= bisons * 1.02:
                yield f"{grammar.stem}: {states} IELR states, Bison has {bisons}"
            if conflicts := int(row["shift_reduce"]) + int(row["reduce_reduce"]):
                explained = check(grammar, "--explain")["conflicts"]
                yield from faults_of_explanations(grammar, conflicts, explained)
                unexplained.discard(grammar.stem)
                if folder.name == "corpus":
                    advice |= {(grammar.stem, conflict["group"]): conflict["help"] for conflict in explained}
    yield from faults_of_fixes(advice)
    yield from (f"{name}: not explained" for name in sorted(unexplained))


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
