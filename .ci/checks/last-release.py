#!/usr/bin/env python3
"""What worked in the last release still works: its own tests, from git history, pass against today's crates.

| suite | the release's | against today's |
|---|---|---|
| fixture, behaviour | `tests/fixture`; `tests/tests` with `tests/grammars` | generator and runtime |
| grammars-files, demo-calc-files | whole crate, with its grammar files | generator and runtime |
| grammars-api, demo-calc-api | tests | crate of that name |
| saved-modules | fixture, as the release's generator wrote its modules | runtime |

A test that held a wrong result is listed in `last-release/fixed.txt`.
"""

import json
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

from support import releases
from support.programs import ROOT, TARGET, cargo, output, run, rustc_with_runtime

RELEASE = releases.in_history(releases.COMMITS[-1])
FIXED = ROOT / ".ci/checks/last-release/fixed.txt"
WORK = TARGET / "last-release" / RELEASE
RELEASED = WORK / "tree"
WORKSPACE = WORK / "workspace"
SUITES = {
    "fixture": "tests/fixture",
    "behaviour": "tests",
    "grammars-files": "grammars",
    "grammars-api": "grammars",
    "demo-calc-files": "demo-calc",
    "demo-calc-api": "demo-calc",
}

# For each test that ran, by name: what it printed if it failed, and otherwise `None`.
Results = dict[str, str | None]


def edit(file: Path, pattern: str, replacement: str) -> None:
    text, count = re.subn(pattern, replacement, file.read_text(), count=1, flags=re.MULTILINE)
    if count == 0:
        sys.exit(f"{file} has nothing that matches {pattern}")
    file.write_text(text)


def unpack_release() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    RELEASED.mkdir(parents=True)
    output("git", "archive", "--output", WORK / "tree.tar", RELEASE)
    output("tar", "-xf", WORK / "tree.tar", "-C", RELEASED)


def add_suite(suite: str) -> None:
    """Copies a crate of the release, under a name of its own so that Cargo cannot take it for today's."""
    crate = WORKSPACE / "released" / suite
    shutil.copytree(RELEASED / SUITES[suite], crate)
    manifest = crate / "Cargo.toml"
    package = manifest.read_text().split('name = "')[1].split('"')[0]
    edit(manifest, r"^name = .*", f'name = "released-{suite}"')
    manifest.write_text(manifest.read_text().replace("[workspace]\n", ""))
    if suite.endswith("-api"):
        # Today's crate takes the place of the library. The README's examples stay, as tests.
        edit(manifest, r"^\[dependencies\]", f'[dependencies]\n{package}.path = "../../{SUITES[suite]}"')
        shutil.rmtree(crate / "src")
        (crate / "src").mkdir()
        readme = '#![doc = include_str!("../README.md")]' if (crate / "README.md").exists() else ""
        (crate / "src/lib.rs").write_text(f"//! The release's tests.\n{readme}")
    else:
        edit(manifest, r"\Z", f'\n[lib]\nname = "{package.replace("-", "_")}"\n')
    if suite == "demo-calc-files":
        edit(crate / "tests/calculator.rs", "CARGO_BIN_EXE_demo-calc", f"CARGO_BIN_EXE_released-{suite}")


def make_workspace() -> None:
    """Today's crates are links at their usual paths, so what Cargo has compiled of them serves here too."""
    for suite in SUITES:
        add_suite(suite)
    for crate in ["lalr-build", "lalr-rt", "grammars", "demo-calc"]:
        (WORKSPACE / crate).symlink_to(ROOT / crate)
    for file in ["Cargo.toml", "Cargo.lock"]:
        shutil.copy(ROOT / file, WORKSPACE)
    edit(WORKSPACE / "Cargo.toml", r"^members = \[[^]]*\]", 'members = ["released/*"]')


def results_of(prefix: str, done: subprocess.CompletedProcess[str]) -> Results:
    verdicts = re.findall(r"^test (.+?)(?: - should panic)? \.\.\. (ok|FAILED)$", done.stdout, re.MULTILINE)
    totals = re.findall(r"^test result: \w+\. (\d+) passed; (\d+) failed", done.stdout, re.MULTILINE)
    is_complete = totals and len(verdicts) == sum(int(passed) + int(failed) for passed, failed in totals)
    if not is_complete or (done.returncode != 0) != any(verdict == "FAILED" for _, verdict in verdicts):
        sys.exit(f"{prefix}: the tests broke off with status {done.returncode}:\n{done.stdout}{done.stderr}")
    printed = dict(re.findall(r"^---- (.+?) stdout ----\n((?s:.*?))(?=^---- |^failures:)", done.stdout, re.MULTILINE))
    return {f"{prefix} {name}": None if verdict == "ok" else printed.get(name, "") for name, verdict in verdicts}


def run_suites() -> Results:
    built = cargo("build", "--package=demo-calc", "--bin=demo-calc")
    env = {"CARGO_BIN_EXE_demo-calc": next(each["executable"] for each in built if each.get("executable"))}
    test = ["test", *(f"--package=released-{suite}" for suite in SUITES)]
    results: Results = {}
    for each in cargo(*test, "--no-run", cwd=WORKSPACE, env=env):
        if each.get("executable") and each["profile"]["test"]:
            crate = Path(each["manifest_path"]).parent
            done = run(each["executable"], cwd=crate, env={"RUST_BACKTRACE": 0}, timeout=600)
            results |= results_of(f"{crate.name} {each['target']['name']}", done)
    return results | results_of("doctests", run("cargo", *test, "--doc", "--no-fail-fast", cwd=WORKSPACE))


def format_of(tree: Path) -> int:
    text = "".join(file.read_text() for file in (tree / "lalr-rt/src").rglob("*.rs"))
    found = re.findall(r"pub const FORMAT: \w+ = (\d+);", text)
    if len(found) != 1:
        sys.exit(f"{tree}/lalr-rt/src defines FORMAT {len(found)} times, not once")
    return int(found[0])


def run_saved_modules() -> Results:
    """Modules that the release generated work while `FORMAT` stays. Once it differs, each says what to do."""
    fixture = RELEASED / SUITES["fixture"]
    edit(fixture / "Cargo.toml", r"^name = .*", 'name = "released-saved-modules"')
    shutil.copy(RELEASED / "Cargo.lock", fixture)
    built = cargo("check", cwd=fixture)
    saved = next(Path(each["out_dir"]) for each in built if "out_dir" in each and "saved-modules" in each["package_id"])
    rustc = rustc_with_runtime("alloc", "embedded-io", "embedded-io-async")
    rustc += ["--test", str(fixture / "src/lib.rs"), "-o", str(WORK / "saved-modules")]
    if format_of(RELEASED) == format_of(ROOT):
        if (done := run(*rustc, env={"OUT_DIR": saved})).returncode != 0:
            sys.exit(f"{done.stderr}\nSaved modules no longer compile. Keep what they use, or raise FORMAT.")
        return results_of("saved-modules fixture", run(WORK / "saved-modules", timeout=600))

    # Only an error's own message counts: the lines that it quotes have those words in any case.
    said = run(*rustc, "--error-format=json", env={"OUT_DIR": saved}).stderr
    errors = [each for each in map(json.loads, said.splitlines()) if each["level"] == "error"]
    advice = json.dumps([each["spans"] for each in errors if "generate it again" in each["message"]])
    instead = "\n".join(["no error says `generate it again`. The first are:", *(e["message"] for e in errors[:3])])
    return {
        f"saved-modules stale {module.stem}": None if f'/{module.name}"' in advice else instead
        for module in saved.glob("*.rs")
    }


def read_fixed() -> set[str]:
    names = set()
    for number, line in enumerate(FIXED.read_text().splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            name, _, reason = line.partition(" # ")
            if not reason.strip():
                sys.exit(f"{FIXED}:{number}: the name needs ` # ` and a reason after it")
            names.add(name.strip())
    return names


def faults_of(results: Results, fixed: set[str]) -> list[str]:
    failed = {name: printed for name, printed in results.items() if printed is not None}
    counts = Counter(name.split()[0] for name in results)
    print(f"{RELEASE}: {len(results)} tests ran, {len(failed)} failed, and {len(fixed)} are listed as fixed")
    print(", ".join(f"{suite} {count}" for suite, count in sorted(counts.items())))
    return [
        *(f"FAILED {name}\n{printed}" for name, printed in failed.items() if name not in fixed),
        *(f"no test ran in {suite}" for suite in [*SUITES, "doctests", "saved-modules"] if not counts[suite]),
        *(f"{FIXED.name} lists `{name}`, but there is no such test" for name in sorted(fixed - results.keys())),
        *(f"{FIXED.name} lists `{name}`, but it passes" for name in sorted(fixed & results.keys() - failed.keys())),
    ]


def main() -> None:
    fixed = read_fixed()
    unpack_release()
    make_workspace()
    sys.exit("\n".join(faults_of(run_suites() | run_saved_modules(), fixed)) or None)


if __name__ == "__main__":
    main()
