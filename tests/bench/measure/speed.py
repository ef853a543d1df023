"""Time and instructions per token."""
import functools
import re
import shutil
from pathlib import Path

from .tools import TARGET, WORK, Run, call, cargo_lalr, cost, print_table

TOKENS = 1_000_000
LARGE = ["c11", "pgpool_gram"]
OURS = ("compact", "fast", "ll1", "descent")
# Which of ours the chart sets against which peer.
CHARTED = {
    "calc": [("compact", "Bison"), ("fast", "LALRPOP, ascent"), ("fast", "by hand"), ("descent", "by hand")],
    "json": [("compact", "Bison"), ("fast", "LALRPOP, ascent"), ("fast", "by hand"), ("descent", "by hand")],
    "json-text": [("fast", "Logos + LALRPOP, tables"), ("fast", "serde_json, IgnoredAny")],
    "c11": [("compact", "Bison"), ("fast", "Bison")],
    "pgpool_gram": [("compact", "Bison"), ("fast", "Bison")],
}


@functools.cache
def program(corpus: Path, is_large: bool) -> Path:
    features = "peers,large" if is_large else "peers"
    call("cargo", "build", "--release", "--no-default-features", f"--features={features}", CORPUS=corpus)
    return Path(shutil.copy(TARGET / "release" / "lalr-bench", WORK / f"lalr-bench-{features}"))


@functools.cache
def sentences(grammar: Path) -> Path:
    path = WORK / f"{grammar.stem}.sentences"
    path.write_text(call(cargo_lalr(), "sample", grammar, "--tokens", "--seed", 1, "--count", 12_000, "--size", 100, may_exit=1).stdout)
    return path


def variables(run: Run, workload: str) -> dict[str, Path]:
    return {"SENTENCES": sentences(run.grammar(workload))} if workload in LARGE else {}


def nanoseconds(run: Run, workload: str, tokens: int) -> dict[str, float]:
    lines = call(program(run.shared / "corpus", workload in LARGE), workload, tokens, **variables(run, workload)).stdout.splitlines()
    return {name: float(time) for name, _, time in (line.split("\t") for line in lines)}


def instructions(run: Run, workload: str, contender: str) -> int:
    """The difference that one parse makes to Cachegrind's count."""
    counts = []
    for repeat in (0, 1):
        done = call("valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null",
                    program(run.shared / "corpus", workload in LARGE), workload, TOKENS // 10, contender, REPEAT=repeat, **variables(run, workload))
        counts.append(int(re.search(r"I +refs: +([\d,]+)", done.stderr)[1].replace(",", "")))
    return round((counts[1] - counts[0]) / int(done.stdout))


def times(run: Run) -> None:
    for workload, pairs in CHARTED.items():
        if not run.wants(workload) or (workload in LARGE and not run.has_shared(workload)):
            continue
        time = nanoseconds(run, workload, TOKENS)
        run.figures |= {f"speed: {workload}, {name}": time[name] for name in time}
        peers = list(dict.fromkeys(peer for _, peer in pairs))
        rows = [[re.sub(f"^({'|'.join(OURS)})", r"`\1`", name), time[name], instructions(run, workload, name), *(time[name] / time[peer] for peer in peers)]
                for name in time]
        print_table([workload, "ns per token", "instructions", *(f"over {peer}" for peer in peers)], rows)
        run.ratios += [(f"{workload} time, {ours}", peer, time[ours] / time[peer]) for ours, peer in pairs]


def statements(count: int) -> Path:
    """A grammar of `count` kinds of statement, whose automaton grows in step with them."""
    kinds = range(count)
    words = lambda kind: " ".join(f"K{kind // 50**place % 50}" for place in range(3))
    path = WORK / f"statements_{count}.y"
    path.write_text(
        f"%token NUM {' '.join(f'K{word}' for word in range(50))}\n%left '+'\n%%\nall : %empty | all one ';' ;\n"
        f"one : {' | '.join(f's{kind}' for kind in kinds)} ;\ne : e '+' e | '(' e ')' | NUM ;\n"
        + "".join(f"s{kind} : {words(kind)} '(' e o{kind} ')' {{}} ;\no{kind} : %empty {{}} | ',' e {{}} ;\n" for kind in kinds))
    return path


def scale(run: Run) -> None:
    rows = []
    for workload in ["calc", "json-text"]:
        small, large = nanoseconds(run, workload, TOKENS // 10), nanoseconds(run, workload, TOKENS)
        rows += [[f"parsing {workload}, `{ours}`", 10 * large[ours] / small[ours], "none: the stack is fixed"] for ours in ["compact", "fast"]]
    small, large = (cost(cargo_lalr("dev"), "generate", statements(count), runs=3) for count in (500, 5000))
    rows.append(["generating from 5,000 kinds of statement", large[0] / small[0], large[1] / small[1]])
    print_table(["at ten times the size", "times the time", "times the memory"], rows)
