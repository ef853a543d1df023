#!/usr/bin/env python3
"""Compares recovery from errors with Bison's.

On the same grammars and the same random inputs, our parsers report the errors that Bison's report, run the same
actions in the same order, and accept or fail alike.
"""

import random
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from support.programs import CARGO_LALR, LAYOUTS, TARGET, output, run, rustc_with_runtime

DRIVERS = Path(__file__).resolve().with_suffix("")
WORK = TARGET / "bison-recovery"
RANDOM_GRAMMARS, INPUTS = 30, 1000
DECLARATIONS = '%on-error { print!("error@{} ", $error.span().start); }\n%stack 200\n'

# A capital is a nonterminal, and `?` is `error`. `!` is `yyerrok` and `~` is `yyclearin`.
Rules = dict[str, list[str]]
WRITTEN: list[Rules] = [
    {"S": ["", "SA"], "A": ["aBd", "?d", "bSc"], "B": ["a", "Bb"]},
    {"S": ["", "SA"], "A": ["aBd", "?d!", "b?c!"], "B": ["a", "Bb", "?"]},
    {"S": ["", "Sab", "S?"]},
    {"S": ["", "Sab", "Sc", "S?~"]},
    {"S": ["", "Sab", "S?!~"]},
    {"S": ["A", "SdA"], "A": ["a", "bSc", "b?c", "?"]},
]

rng = random.Random(1)


@dataclass
class Case:
    modules: list[str]
    inputs: str
    bisons_answers: str


def random_grammar() -> Rules:
    def alternative(symbols: str) -> str:
        return "".join(rng.choices(symbols, k=rng.choice([0, 1, 2, 2, 3, 3])))

    def recovering() -> str:
        # With nothing after `error`, `yyerrok` can keep Bison's parser from ending.
        after = rng.choice(["", "~", "a", "b", "c!", "d!", "d~"])
        return "".join(rng.choices("abcdB", k=rng.randint(0, 2))) + "?" + after

    return {
        "S": ["A", "SA"],
        "A": [rng.choice("abcd") + alternative("abcdSB"), "d" + alternative("aB"), recovering()],
        "B": [alternative("abcd"), alternative("abcdAB"), recovering()][: rng.randint(2, 3)],
    }


def text_of(rules: Rules, printer: str) -> str:
    def alternative(left: str, at: int, right: str) -> str:
        symbols = [s if s.isupper() else "error" if s == "?" else f"'{s}'" for s in right.strip("!~")]
        steering = "yyerrok; " * ("!" in right) + "yyclearin; " * ("~" in right)
        return f'{" ".join(symbols)} {{ {printer}("{left}{at} "); {steering}}}'

    groups = (
        f"{left} : " + "\n  | ".join(alternative(left, *each) for each in enumerate(rights)) + " ;\n"
        for left, rights in rules.items()
    )
    return "%token 'a' 'b' 'c' 'd'\n%%\n" + "".join(groups)


def sentence(rules: Rules, symbol: str = "S", depth: int = 0) -> str:
    if symbol not in rules:
        return symbol if symbol.isalpha() else ""
    right = rng.choice(rules[symbol]) if depth < 6 else ""
    return "".join(sentence(rules, inner, depth + 1) for inner in right)


def damaged(rules: Rules) -> str:
    """Some sentences, with a few characters changed. `x` is no token."""
    text = "".join(sentence(rules) for _ in range(rng.randint(1, 3)))[:40]
    return "".join(c if rng.random() > 0.15 else rng.choice(["", c * 2, *"abcdx"]) for c in text)


def prepare(number: int) -> Case | None:
    """Generates our parsers and runs Bison's. A random grammar that either generator finds fault with gives `None`."""
    is_written = number < len(WRITTEN)
    rules = WRITTEN[number] if is_written else random_grammar()
    theirs, ours = WORK / f"c{number}.y", WORK / f"g{number}.y"
    theirs.write_text(text_of(rules, "printf"))
    said = run("bison", "-o", theirs.with_suffix(".c"), theirs).stderr
    if not is_written and ("useless" in said or "reduce/reduce" in said):
        return None
    conflicts = re.search(r"(\d+) shift/reduce", said)
    ours.write_text(f"%expect {conflicts[1] if conflicts else 0}\n{DECLARATIONS}" + text_of(rules, "print!"))
    if not is_written and "for ever" in run(CARGO_LALR, "generate", ours).stderr:
        return None
    modules = {f"g{number}_{layout}": layout for layout in (LAYOUTS if is_written else [LAYOUTS[number % 3]])}
    for module, layout in modules.items():
        (WORK / f"{module}.rs").write_text(output(CARGO_LALR, "generate", ours, "--layout", layout))
    program = theirs.with_suffix("")
    output("gcc", f'-DPARSER="{program}.c"', "-o", program, DRIVERS / "driver.c")
    inputs = "".join(damaged(rules) + "\n" for _ in range(INPUTS))
    return Case(list(modules), inputs, output(program, stdin=inputs, timeout=60))


def compare(cases: list[Case]) -> None:
    compared, recovered, differing = 0, 0, 0
    for case in cases:
        for module in case.modules:
            found = output(WORK / "driver", module, stdin=case.inputs, timeout=60)
            rows = list(zip(*map(str.splitlines, [case.inputs, case.bisons_answers, found]), strict=True))
            compared += len(rows)
            recovered += sum("error" in bison and bison.endswith("accepted") for _, bison, _ in rows)
            if wrong := [row for row in rows if row[1] != row[2]]:
                line, bison, lalr = min(wrong, key=lambda row: len(row[0]))
                print(f"{WORK / module}.rs: {len(wrong)} differ, such as `{line}`\n  Bison: {bison}\n  lalr:  {lalr}")
                differing += len(wrong)
    print(f"recovery: {compared} parses of {len(cases)} grammars, {recovered} recover, {differing} differ")
    sys.exit(differing > 0 or recovered < compared / 10)


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    cases: list[Case] = []
    while len(cases) < len(WRITTEN) + RANDOM_GRAMMARS:
        if case := prepare(len(cases)):
            cases.append(case)
    modules = " ".join(module for case in cases for module in case.modules)
    (WORK / "parsers.rs").write_text(f"parsers!({modules});\n")
    output(*rustc_with_runtime(), "--out-dir", WORK, DRIVERS / "driver.rs", env={"OUT_DIR": WORK})
    compare(cases)


if __name__ == "__main__":
    main()
