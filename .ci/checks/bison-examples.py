#!/usr/bin/env python3
"""Reads grammars with all their C, C++, D and Java in place, and compares the counts with Bison's.

With no arguments, the grammars are the examples that Debian's bison ships.
"""

import json
import re
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from support.programs import CARGO_LALR, run

EXAMPLES = Path("/usr/share/doc/bison/examples")


class Counts(NamedTuple):
    rules: int
    states: int
    shift_reduce: int
    reduce_reduce: int


def bisons_counts(grammar: Path) -> Counts:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "report")
        # The report is written even where the code cannot be, as when `%expect` is wrong.
        options = ["-Wnone", "--header", "--report=state", f"--report-file={file}", f"--output={folder}/out.c"]
        said = run("bison", *options, grammar).stderr
        if not file.exists():
            sys.exit(f"Bison wrote no report for {grammar}:\n{said}")
        report = file.read_text(errors="replace")
    rules = report.split("Grammar\n", 1)[1].split("\nTerminals, with")[0]
    conflicts = " ".join(re.findall(r"^State \d+ conflicts:.*", report, re.MULTILINE))
    return Counts(
        rules=int(re.findall(r"^ *(\d+) ", rules, re.MULTILINE)[-1]),
        # Bison has one more state, after the end marker.
        states=len(re.findall(r"^State \d+$", report, re.MULTILINE)) - 1,
        shift_reduce=sum(map(int, re.findall(r"(\d+) shift/reduce", conflicts))),
        reduce_reduce=sum(map(int, re.findall(r"(\d+) reduce/reduce", conflicts))),
    )


def agrees(grammar: Path) -> bool:
    done = run(CARGO_LALR, "check", grammar, "--format", "json")
    found = json.loads(done.stdout or "{}")
    ours = Counts(*(found[key] for key in Counts._fields)) if "states" in found else None
    bisons = bisons_counts(grammar)
    # Conflicts aside, nothing that Bison reads is an error.
    errors = [line for line in done.stderr.splitlines() if line.startswith("error") and "conflict" not in line]
    if ours != bisons or errors:
        print(f"FAIL  {grammar}: got {ours}, want {bisons}", *errors[:5], sep="\n")
        return False
    print(f"ok    {grammar}:", *bisons)
    return True


def main() -> None:
    grammars = [Path(word).resolve() for word in sys.argv[1:]]
    grammars = grammars or sorted([*EXAMPLES.rglob("*.y"), *EXAMPLES.rglob("*.yy")])
    if not grammars:
        sys.exit("no grammars: the bison package is installed without its examples")
    if differing := sum(not agrees(grammar) for grammar in grammars):
        sys.exit(f"{differing} of {len(grammars)} grammars differ")


if __name__ == "__main__":
    main()
