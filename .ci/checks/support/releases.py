"""The releases, as git history has them."""

import sys

from support.programs import run

# Oldest first. A new release adds its commit here, and empties `last-release/fixed.txt`.
COMMITS = ["7bbc397"]


def in_history(commit: str) -> str:
    """The commit, if this clone has it. Otherwise the check fails, and says what to do."""
    if run("git", "cat-file", "-e", f"{commit}^{{commit}}").returncode == 0:
        return commit
    needs = f"This check reads the release {commit} from git history"
    if run("git", "rev-parse", "--is-shallow-repository").stdout.strip() == "true":
        sys.exit(f"{needs}, but this clone is shallow. Run `git fetch --unshallow`.")
    sys.exit(f"{needs}, and cannot find it. Run it in a full clone of the repository.")
