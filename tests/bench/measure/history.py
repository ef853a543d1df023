"""Measures the crates of another commit with today's benchmark."""

import shutil
import subprocess

from .tools import ROOT, WORK, call

CRATES = ["Cargo.toml", "Cargo.lock", "lalr-build", "lalr-rt", "demo-calc", "grammars", "tests"]
BENCHMARK = ["tests/bench", "tests/firmware"]


def measure(commit: str, arguments: list[str]) -> int:
    """Runs the benchmark in a copy of the commit, and returns its status."""
    tree = WORK / "commits" / call("git", "rev-parse", "--verify", f"{commit}^{{commit}}").stdout.strip()
    if not tree.exists():
        archive = WORK / "commit.tar"
        call("git", "archive", "--output", archive, commit, *CRATES, cwd=ROOT)
        shutil.unpack_archive(archive, tree)
    for folder in BENCHMARK:
        shutil.rmtree(tree / folder, ignore_errors=True)
        shutil.copytree(ROOT / folder, tree / folder, ignore=shutil.ignore_patterns("target", "__pycache__"))
    status = subprocess.run([tree / "tests/bench/run", *arguments, "--in-copy"], check=False).returncode
    if "--record" in arguments:
        shutil.copy(tree / "tests/bench/baseline.json", ROOT / "tests/bench")
    return status
