#!/usr/bin/env python3
"""ShellCheck, Ruff, mypy, ESLint and Luacheck, on each script that is not in the first release under the same path."""

import re
import sys
from pathlib import Path

from support import releases
from support.programs import ROOT, TARGET, output, run

LINT = ROOT / ".ci/lint"
PYTHON_TOOLS = TARGET / "lint/bin"
BY_SUFFIX = {".sh": "shell", ".bash": "shell", ".py": "python", ".js": "js", ".mjs": "js", ".cjs": "js", ".lua": "lua"}
BY_INTERPRETER = {"sh": "shell", "bash": "shell", "python": "python", "python3": "python", "node": "js"}
# Under an old path, but written anew.
REWRITTEN = {".ci/run"}


def language_by_first_line(file: Path) -> str | None:
    found = re.match(rb"#!\S*/(?:env +(?:-S +)?)?(\w+)", file.read_bytes())
    return BY_INTERPRETER.get(found[1].decode()) if found else None


def new_scripts() -> dict[str, list[Path]]:
    released = output("git", "ls-tree", "-rz", "--name-only", releases.in_history(releases.COMMITS[0])).split("\0")
    present = output("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")
    scripts: dict[str, list[Path]] = {}
    for name in sorted(set(present) - set(released) | REWRITTEN):
        file = ROOT / name
        if file.is_file() and (language := BY_SUFFIX.get(file.suffix) or language_by_first_line(file)):
            scripts.setdefault(language, []).append(file)
    return scripts


def import_root(file: Path) -> Path:
    """Where Python starts its imports: in the nearest folder that has a program."""
    for folder in file.parents:
        if folder.is_relative_to(ROOT) and any(
            each.is_file() and language_by_first_line(each) == "python" for each in folder.iterdir()
        ):
            return folder
    return file.parent


def passes(tool: str | Path, *options: object, files: list[Path], cwd: Path = ROOT) -> bool:
    if not files:
        return True
    done = run(tool, *options, *files, cwd=cwd)
    verdict = "ok   " if done.returncode == 0 else f"{done.stdout}{done.stderr}FAIL "
    print(verdict, Path(tool).name, *(file.relative_to(ROOT) for file in files))
    return done.returncode == 0


def main() -> None:
    scripts = new_scripts()
    python = scripts.get("python", [])
    ruff = ["--config", LINT / "ruff.toml", "--no-cache"]
    # Older modules that a new one imports give their types, and are not judged themselves.
    mypy = ["--strict", "--follow-imports=silent", "--explicit-package-bases", "--scripts-are-modules"]
    mypy += [f"--cache-dir={TARGET / 'lint/mypy-cache'}"]
    eslint = ["--config", LINT / "eslint.config.mjs", "--max-warnings=0"]
    verdicts = [
        passes("shellcheck", "--external-sources", files=scripts.get("shell", [])),
        passes(PYTHON_TOOLS / "ruff", "check", *ruff, files=python),
        *(
            passes(PYTHON_TOOLS / "mypy", *mypy, files=[file for file in python if import_root(file) == root], cwd=root)
            for root in sorted(set(map(import_root, python)))
        ),
        passes(LINT / "node_modules/.bin/eslint", *eslint, files=scripts.get("js", [])),
        passes("luacheck", "--std=luajit", "--globals=vim", "--", files=scripts.get("lua", [])),
    ]
    sys.exit(not all(verdicts))


if __name__ == "__main__":
    main()
