#!/usr/bin/env python3
"""On random grammars, today's parsers do what those of the first release do, but for its known faults.

Both generators build tests/differential. Its `Allowance` names the faults.
"""

import argparse
import shutil
import sys

from support import releases
from support.programs import ROOT, TARGET, cargo, output, run

RELEASE = releases.in_history(releases.COMMITS[0])
WORK = TARGET / "differential"
RELEASED = WORK / RELEASE
WORKSPACE = WORK / "workspace"
SOURCE = ROOT / "tests/differential"
# Grammars in one build. rustc is slow on a crate with many more.
BATCH = 42

PACKAGE = """
[package]
name = "{name}"
edition = "2024"
build = "{source}/build.rs"
[lib]
path = "{source}/src/lib.rs"
[dependencies]
lalr-reference.path = "{source}/reference"
lalr-rt = {{ path = "{tree}/lalr-rt", features = ["alloc"] }}
[build-dependencies]
lalr-reference.path = "{source}/reference"
lalr-build.path = "{tree}/lalr-build"
"""
PROGRAM = f"""
[package]
name = "differential"
edition = "2024"
[[bin]]
name = "differential"
path = "{ROOT}/.ci/checks/differential/main.rs"
[dependencies]
lalr-reference.path = "{SOURCE}/reference"
released.path = "released"
today.path = "today"
[profile.dev]
debug = false
[workspace]
"""


def unpack_release() -> None:
    """Under another version, as a lock file cannot have two crates of one name and version."""
    if RELEASED.exists():
        return
    partial = WORK / "partial"
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    output("git", "archive", "--output", WORK / "tree.tar", RELEASE)
    output("tar", "-xf", WORK / "tree.tar", "-C", partial)
    manifest = partial / "Cargo.toml"
    manifest.write_text(manifest.read_text().replace('0.1.0"', '0.0.1"'))
    # Cargo would otherwise take today's workspace around them for theirs, and with it today's runtime.
    for crate in ["lalr-build", "lalr-rt"]:
        manifest = partial / crate / "Cargo.toml"
        manifest.write_text(manifest.read_text().replace("[package]", '[package]\nworkspace = ".."'))
    partial.rename(RELEASED)


def make_workspace() -> None:
    for name, tree in [("released", RELEASED), ("today", ROOT)]:
        (WORKSPACE / name).mkdir(parents=True, exist_ok=True)
        (WORKSPACE / name / "Cargo.toml").write_text(PACKAGE.format(name=name, tree=tree, source=SOURCE))
    (WORKSPACE / "Cargo.toml").write_text(PROGRAM)
    shutil.copy(ROOT / "Cargo.lock", WORKSPACE)


def seed_range(text: str) -> range:
    start, _, end = text.partition("..")
    seeds = range(int(start), int(end or int(start) + 1))
    if not seeds:
        raise ValueError(text)
    return seeds


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("--seeds", type=seed_range, default="42..70", help="one, or a range such as 0..420; each is a grammar")
    cli.add_argument("--inputs", type=int, default=400, help="for each grammar")
    arguments = cli.parse_args()
    unpack_release()
    make_workspace()
    for start in arguments.seeds[::BATCH]:
        seeds = f"{start}..{min(start + BATCH, arguments.seeds.stop)}"
        built = cargo("build", cwd=WORKSPACE, env={"SEEDS": seeds})
        done = run(next(each["executable"] for each in built if each.get("executable")), arguments.inputs, timeout=600)
        print(f"Seeds {seeds}, {done.stdout}{done.stderr}", end="", flush=True)
        if done.returncode != 0:
            sys.exit(1)


if __name__ == "__main__":
    main()
