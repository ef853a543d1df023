"""Bytes of table and of flash. Both repeat exactly, so they are held to recorded figures."""
import csv
import json
import statistics
import re
import sys
from pathlib import Path

from .record import hold
from .tools import BENCH, FIRMWARE, TARGET, WORK, Run, call, cargo_lalr, print_table

FLASH = FIRMWARE / "calc"


def tables(run: Run) -> None:
    if not run.has_shared("the part `tables`"):
        return
    with (run.shared / "corpus" / "expected.tsv").open() as file:
        bisons = {row["name"]: int(row["bison_table_bytes"]) for row in csv.DictReader(file, delimiter="\t")}

    def table_bytes(name: str, layout: str) -> int:
        done = call(cargo_lalr(), "check", run.grammar(name), "--algorithm", "lalr", "--layout", layout, "--format", "json", may_exit=1)
        return json.loads(done.stdout)["table_bytes"]

    ours = {name: table_bytes(name, "compact") for name in bisons}
    ratios = {name: ours[name] / bisons[name] for name in bisons}
    mean = statistics.geometric_mean(ratios.values())
    shown = sorted({"c11", "pgpool_gram", min(ratios, key=ratios.get), max(ratios, key=ratios.get)}, key=bisons.get)
    rows = [[f"`{name}.y`", bisons[name], ours[name], f"{ratios[name]:.3f}", table_bytes(name, "fast"), table_bytes(name, "plain")] for name in shown]
    print_table(["table bytes", "Bison", "`compact`", "over Bison's", "`fast`", "`plain`"],
                [*rows, [f"geometric mean of {len(ours)}", "", "", f"{mean:.3f}", "", ""]])
    run.ratios += [("table bytes, corpus", "Bison", mean), ("table bytes, PostgreSQL", "Bison", ratios["pgpool_gram"])]
    hold(run, "tables", ours)


def on_cortex_m0(name: str, code: Path, function: str = "calc") -> tuple[int, int]:
    """The flash of a program around `code`, and the stack that the call takes."""
    program = WORK / f"{name.replace(' ', '_')}.elf"
    call("arm-none-eabi-gcc", "-mcpu=cortex-m0", "-mthumb", "-Os", "-ffunction-sections", "-fdata-sections", "-nostartfiles",
         "--specs=nano.specs", "-Wl,--gc-sections", "-T", FLASH / "link.ld", "-I", BENCH / "peers", f"-DCALC={function}",
         FLASH / "main.c", code, "-o", program)
    text, data, bss = map(int, call("arm-none-eabi-size", program).stdout.splitlines()[1].split()[:3])
    done = call("timeout", 20, "qemu-system-arm", "-M", "microbit", "-nographic", "-semihosting-config", "enable=on,target=native", "-kernel", program)
    result, stack = (int(word, 16) for word in (done.stdout + done.stderr).split())
    if result != 20:
        sys.exit(f"{name} computes {result} on Cortex-M0, not 20")
    return text + data, stack + data + bss


def flash(run: Run) -> None:
    call("bison", "-Wnone", "-o", WORK / "bison.c", "peers/calc.bison")
    call("lemon", "-q", f"-d{WORK}", "peers/calc.lemon")
    empty, _ = on_cortex_m0("empty", FLASH / "empty.c")
    sizes = {"Bison": on_cortex_m0("Bison", WORK / "bison.c", "bison_calc"), "Lemon": on_cortex_m0("Lemon", WORK / "calc.c", "lemon_calc")}
    ours = ["compact", "compact, exact errors", "plain", "fast", "ll1", "descent"]
    for parser in ours if run.counts_only else ["by hand", *ours]:
        call("cargo", "build", "--release", "--target", "thumbv6m-none-eabi", cwd=FLASH, PARSER=parser)
        sizes[parser] = on_cortex_m0(parser, TARGET / "thumbv6m-none-eabi/release/liblalr_firmware_calc.a")
    sizes = {name: (size - empty, ram) for name, (size, ram) in sizes.items()}
    print_table(["CALC on Cortex-M0", "flash", "RAM"], [[re.sub(r"^\w+", r"`\g<0>`", name) if name in ours else name, *size] for name, size in sizes.items()])
    run.ratios += [("CALC flash, compact", "Bison", sizes["compact"][0] / sizes["Bison"][0]), ("CALC RAM, compact", "Bison", sizes["compact"][1] / sizes["Bison"][1])]
    run.figures["flash: compact"] = sizes["compact"][0]
    hold(run, "flash", {name: sizes[name][0] for name in ours} | {"compact RAM": sizes["compact"][1]})
