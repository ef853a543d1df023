"""Holds sizes and counts of instructions to their recorded figures."""

import json
from pathlib import Path

from .tools import BENCH, Run

RECORDED = BENCH / "recorded.json"
# The figures of the first release's crates, by `run --commit 7bbc397 --record`.
BASELINE = BENCH / "baseline.json"
RELEASE = "7bbc397"
# On the host, the C library picks its `memcpy` and the like by the processor.
HOST_TOLERANCE = 0.02

Figures = dict[str, dict[str, int]]


def read(path: Path) -> Figures:
    figures: Figures = json.loads(path.read_text()) if path.exists() else {}
    return figures


def hold(run: Run, part: str, figures: dict[str, int], tolerance: float = 0) -> None:
    """Records the figures, or notes those that have grown. The run goes on, and fails at its end."""
    path = BASELINE if run.commit == RELEASE else RECORDED
    recorded = read(path)
    known = recorded.get(part, {})
    if run.record:
        path.write_text(json.dumps(recorded | {part: known | figures}, indent=2) + "\n")
        return
    for name, figure in figures.items():
        if name not in known:
            run.grown.append(f"{part}: {name} is {figure:,}, and is not in {path.name}")
        elif figure > known[name] * (1 + tolerance):
            run.grown.append(f"{part}: {name} is {figure:,}, and {known[name]:,} in {path.name}")
