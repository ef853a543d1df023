"""Running programs, and printing what they measured."""
import functools
import os
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent
ROOT = BENCH.parent.parent
FIRMWARE = ROOT / "tests" / "firmware"
# For both workspaces, as their .cargo/config.toml say.
TARGET = ROOT / "target" / "standalone"
WORK = ROOT / "target" / "bench"


@dataclass
class Run:
    shared: Path
    record: bool
    # Only rows with all these words in their names are measured.
    words: list[str]
    # Leaves out the peers and the times.
    counts_only: bool
    profile: bool
    # Where the crates are not today's, their commit.
    commit: str | None
    # For the goals, by part, row and kind.
    figures: dict[str, float] = field(default_factory=dict)
    grown: list[str] = field(default_factory=list)
    matches: int = 0
    # For the chart: what was measured, the peer, and ours over the peer's.
    ratios: list[tuple[str, str, float]] = field(default_factory=list)

    def grammar(self, name: str) -> Path:
        return self.shared / "corpus" / f"{name}.y"

    def wants(self, name: str, is_peer: bool = False) -> bool:
        is_wanted = set(self.words) <= set(re.split(r"[ ,]+", name.lower())) and not (is_peer and self.counts_only)
        self.matches += is_wanted
        return is_wanted

    def has_shared(self, what: str) -> bool:
        """Says what is left out for want of the folder. In CI that is a failure."""
        if not self.shared.is_dir():
            if os.environ.get("CI"):
                sys.exit(f"{what} needs {self.shared}")
            print(f"SKIPPED: {what} needs {self.shared}")
        return self.shared.is_dir()


def call(*command: object, cwd: Path = BENCH, may_exit: int = 0, **variables: object) -> subprocess.CompletedProcess[str]:
    WORK.mkdir(parents=True, exist_ok=True)
    # Each workspace keeps its own target folder, where the measures look.
    environment = {name: value for name, value in os.environ.items() if name != "CARGO_TARGET_DIR"}
    environment |= {name: str(value) for name, value in variables.items()}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode not in (0, may_exit):
        sys.exit(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stderr}")
    return done


def cost(*command: object, cwd: Path = BENCH, runs: int = 1, **variables: object) -> tuple[float, float]:
    """The least CPU seconds of the command and its children, and their most memory in MiB."""
    measures = []
    for _ in range(runs):
        before = os.times()
        done = call("/usr/bin/time", "-f", "%M", *command, cwd=cwd, **variables)
        after = os.times()
        seconds = after.children_user + after.children_system - before.children_user - before.children_system
        measures.append((seconds, int(done.stderr.split()[-1]) / 1024))
    return min(measures)


@functools.cache
def cargo_lalr(profile: str = "release") -> Path:
    call("cargo", "build", "--profile", profile, "-p", "lalr-build", "--features", "cli", cwd=ROOT)
    return ROOT / "target" / {"dev": "debug"}.get(profile, profile) / "cargo-lalr"


def print_table(head: list[str], rows: list[list[object]]) -> None:
    def cell(value: object) -> str:
        return f"{value:.2f}" if isinstance(value, float) else f"{value:,}" if isinstance(value, int) else str(value)

    if not rows:
        return
    for row in [head, ["---"] * len(head), *rows]:
        print(f"| {' | '.join(map(cell, row))} |")
    print(flush=True)
