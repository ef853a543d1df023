#!/usr/bin/env python3
# needs: ../shared
"""The shipped grammars are laid out by `cargo lalr fmt`. In any grammar it changes only white space, and only once."""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from support.programs import CARGO_LALR, ROOT, SHARED, Json, output, run

SHIPPED = ["grammars/*.y", "demo-calc/*.y"]
# Only these may be refused: their faults are what they test.
FAULTY = Path("project/tests/builds/diagnostics")


def tables(grammar: Path) -> Json | None:
    """The rules and the states, if the file is a grammar by itself."""
    done = run(CARGO_LALR, "report", grammar, "--format", "json")
    if done.returncode != 0:
        return None
    report: Json = json.loads(done.stdout)
    for rule in report["rules"]:
        del rule["line"]
    return report


def faults_of(grammar: Path, may_be_refused: bool) -> Iterator[str]:
    old_text, old_tables = grammar.read_bytes(), tables(grammar)
    done = run(CARGO_LALR, "fmt", grammar)
    new_text = grammar.read_bytes()
    if done.returncode != 0:
        if not may_be_refused or old_tables is not None or done.returncode != 1:
            yield f"refused:\n{done.stderr}"
        if new_text != old_text:
            yield "refused, and yet written"
        return
    if b"".join(new_text.split()) != b"".join(old_text.split()):
        yield "more than white space has changed"
    if tables(grammar) != old_tables:
        yield "the tables have changed"
    if run(CARGO_LALR, "fmt", "--check", grammar).returncode != 0:
        yield "a second run would change it again"


def faults(scratch: Path) -> Iterator[str]:
    shipped = run(CARGO_LALR, "fmt", "--check", *output("git", "ls-files", *SHIPPED).splitlines())
    if shipped.returncode != 0:
        yield shipped.stdout + shipped.stderr

    own = [Path(name) for name in output("git", "ls-files", "-z", "*.y").split("\0") if name]
    shared = [file.relative_to(SHARED) for file in sorted(SHARED.glob("**/*.y"))]
    copies = {Path("project") / name: ROOT / name for name in own}
    copies |= {Path("shared") / name: SHARED / name for name in shared}
    for name, original in copies.items():
        (scratch / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(original, scratch / name)
    for name in copies:
        yield from (f"{name}: {fault}" for fault in faults_of(scratch / name, name.is_relative_to(FAULTY)))
    print(f"{len(own)} grammars of the project, and {len(shared)} of ../shared")
    if not own or not shared:
        yield "no grammars were found"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit("\n".join(faults(Path(folder))) or None)
