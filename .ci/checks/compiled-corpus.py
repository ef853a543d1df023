#!/usr/bin/env python3
# needs: ../shared
"""Compiles grammars of the corpus in every layout, and runs Bison's cases through the generated code.

It also holds `table_bytes` to the symbols of the linked program.
"""

import itertools
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from support.programs import CARGO_LALR, LAYOUTS, SHARED, output, rustc_with_runtime

GRAMMARS = ["doas", "tmux", "thrift", "jq", "mruby"]
DRIVER = Path(__file__).resolve().with_suffix("") / "main.rs"
TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|\S+""")
# A variant of `Token`, under the documentation that has its spelling in the grammar.
VARIANT = re.compile(r'#\[doc = "`+ ?(.*?) ?`+"\]\n +(\w+),')


def with_numbered_actions(grammar: str) -> str:
    declarations, rules = grammar.split("\n%%", 1)
    numbers = itertools.count()
    rules = re.sub(r"(?<=\s)\{\}", lambda _: f"{{ crate::ran({next(numbers)}); }}", rules)
    return f"%stack 1000\n{declarations}\n%%{rules}"


def build(rustc: list[str], grammar: Path, layout: str) -> Path:
    work = grammar.parent
    module = output(CARGO_LALR, "generate", grammar, "--layout", layout)
    (work / "parser.rs").write_text(module)
    tokens = [f'("{spelling}", Token::{variant})' for spelling, variant in VARIANT.findall(module)]
    if not tokens:
        sys.exit(f"{grammar.name}: no variant of `Token` in the module matches {VARIANT.pattern}")
    (work / "tokens.rs").write_text(f"[{', '.join(tokens)}]")
    output(*rustc, shutil.copy(DRIVER, work), "-o", work / "main")
    return work / "main"


def linked_table_bytes(program: Path) -> int:
    """All of the parser's statics, but for the lexer's and the names'."""
    symbols = (line.split(maxsplit=3) for line in output("nm", "--print-size", "--demangle", program).splitlines())
    data = (symbol for symbol in symbols if len(symbol) == 4 and symbol[2] in "rRdDbB" and "::__parser::" in symbol[3])
    return sum(int(size, 16) for _, size, _, name in data if not re.search("__LEXER|BOUNDS", name))


def check(rustc: list[str], original: Path, work: Path) -> None:
    grammar = work / original.name
    grammar.write_text(with_numbered_actions(original.read_text()))
    cases = [line.split("\t", 1) for line in original.with_suffix(".cases").read_text().splitlines()]
    sentences = "".join("\t".join(TOKEN.findall(sentence)) + "\n" for _, sentence in cases)
    runs = set()
    for layout in LAYOUTS:
        program = build(rustc, grammar, layout)
        lines = output(program, stdin=sentences, timeout=300).splitlines()
        for (expected, sentence), line in zip(cases, lines, strict=True):
            if line.split("\t")[0] != ("ok" if expected.startswith("ok") else expected):
                sys.exit(f"{original.name}, {layout}: Bison says {expected} of {sentence}, and we {line}")
        runs.add(tuple(lines))
        stated = json.loads(output(CARGO_LALR, "check", grammar, "--layout", layout, "--format", "json"))["table_bytes"]
        if (linked := linked_table_bytes(program)) != stated:
            sys.exit(f"{original.name}, {layout}: table_bytes is {stated}, but the program has {linked}")
        print(f"{original.name}, {layout}: {len(cases)} cases as in Bison; {linked} bytes of table, as stated")
    if len(runs) != 1:
        sys.exit(f"{original.name}: the layouts differ in their actions or errors")


def main() -> None:
    rustc = rustc_with_runtime()
    with tempfile.TemporaryDirectory() as folder:
        for name in GRAMMARS:
            check(rustc, SHARED / "corpus" / f"{name}.y", Path(folder))


if __name__ == "__main__":
    main()
