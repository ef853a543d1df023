"""Counts a program's instructions on the host."""

from collections import Counter

from .tools import WORK, call, print_table

SHOWN = 25


def by_function(*command: object, **variables: object) -> Counter[str]:
    path = WORK / "cachegrind.out"
    options = ["--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={path}"]
    call("env", *(f"{name}={value}" for name, value in variables.items()), "valgrind", *options, *command)
    counts: Counter[str] = Counter()
    function = ""
    for line in path.read_text().splitlines():
        if line.startswith("fn="):
            function = line.removeprefix("fn=")
        elif line[:1].isdigit():
            counts[function] += int(line.split()[1])
    return counts


def difference(busy: Counter[str], idle: Counter[str]) -> Counter[str]:
    """What the work adds to a run that only starts and reads its input."""
    return Counter({function: busy[function] - idle[function] for function in busy | idle})


def print_profile(name: str, counts: Counter[str], units: int, unit: str) -> None:
    shares = [(function, count, count / counts.total()) for function, count in counts.most_common(SHOWN)]
    rows: list[list[object]] = [[f"`{function}`", count / units, f"{share:.1%}"] for function, count, share in shares if share > 0.001]
    print_table([name, f"instructions a {unit}", "share"], rows)
