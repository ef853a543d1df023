"""Running programs, for the checks in Python."""

import json
import os
import shlex
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
SHARED = ROOT.parent / "shared"
TARGET = ROOT / "target"
CARGO_LALR = Path(os.environ.get("CARGO_LALR", TARGET / "release/cargo-lalr")).resolve()
LAYOUTS = ["plain", "compact", "fast"]

Json = dict[str, Any]


def run(
    *command: object, cwd: Path = ROOT, stdin: str = "", env: Mapping[str, object] | None = None, timeout: int = 1800
) -> subprocess.CompletedProcess[str]:
    """Runs a command that may fail. Cargo builds in the repository's target folder, whatever the workspace."""
    variables = {**os.environ, "CARGO_TARGET_DIR": TARGET, **(env or {})}
    return subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        input=stdin,
        env={name: str(value) for name, value in variables.items()},
        capture_output=True,
        text=True,
        timeout=timeout,
        check=False,
    )


def output(
    *command: object, cwd: Path = ROOT, stdin: str = "", env: Mapping[str, object] | None = None, timeout: int = 1800
) -> str:
    """What a command prints. If it fails, so does the check."""
    done = run(*command, cwd=cwd, stdin=stdin, env=env, timeout=timeout)
    if done.returncode != 0:
        sys.exit(f"`{shlex.join(done.args)}` failed with status {done.returncode}:\n{done.stderr}")
    return done.stdout


def cargo(*arguments: object, cwd: Path = ROOT, env: Mapping[str, object] | None = None) -> list[Json]:
    """Cargo's messages about what it built."""
    lines = output("cargo", *arguments, "--message-format=json-render-diagnostics", cwd=cwd, env=env).splitlines()
    return [json.loads(line) for line in lines]


def rustc_with_runtime(*features: str) -> list[str]:
    """The start of a command that compiles a file against today's `lalr-rt`."""
    built = cargo("build", "--package=lalr-rt", f"--features={','.join(features)}")
    files = (file for each in built if each.get("target", {}).get("name") == "lalr_rt" for file in each["filenames"])
    # Cargo overwrites `debug/liblalr_rt.rlib` for each set of features, but not the copy beside the metadata.
    library = next(Path(file).with_suffix(".rlib") for file in files if file.endswith(".rmeta"))
    return ["rustc", "--edition=2024", f"--extern=lalr_rt={library}", f"-Ldependency={library.parent}"]
