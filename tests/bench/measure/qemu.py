"""Runs an image of tests/firmware/measured, and counts what it does."""

import re
import struct
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .tools import WORK, call

SECONDS = 300


@dataclass
class Function:
    start: int
    size: int
    name: str


@dataclass
class Image:
    path: Path
    flash: int
    statics: int
    harness_end: int
    labels: dict[str, int]
    functions: list[Function]

    def function_at(self, address: int) -> str:
        return next((it.name for it in self.functions if it.start <= address < it.start + it.size), "?")


@dataclass
class Trace:
    notes: list[int]
    stack: int
    # Instructions for each call of `feed`, and last for `parse_all`.
    by_byte: list[int]
    by_address: Counter[int]


def load(path: Path) -> Image:
    listing = call("arm-none-eabi-size", "-A", path).stdout
    sizes = Counter({name: int(size) for name, size in re.findall(r"^(\.\S+) +(\d+)", listing, re.MULTILINE)})
    symbols = call("arm-none-eabi-nm", "--print-size", "--demangle", "--defined-only", path).stdout
    labels, functions = {}, []
    for start, size, kind, name in re.findall(r"^(\w{8}) (\w{8} )?(\w) (.*)", symbols, re.MULTILINE):
        labels[name] = int(start, 16)
        if size and kind in "tTW" and labels[name] >= sizes[".harness"]:
            functions.append(Function(labels[name], int(size, 16), name))
    flash, statics = sizes[".text"] + sizes[".data"], sizes[".data"] + sizes[".bss"]
    return Image(path, flash, statics, sizes[".harness"], labels, functions)


def count(image: Image, log: Iterator[bytes]) -> tuple[list[int], Counter[int]]:
    """QEMU lists a block's instructions when it translates it, and logs one same line each time that it runs it."""
    next_byte = image.labels["harness_next_byte"]
    blocks: dict[bytes, tuple[int, int]] = {}
    listed: list[int] = []
    by_byte = [0]
    runs: Counter[bytes] = Counter()
    for line in log:
        if line not in blocks:
            if line.startswith(b"0x"):
                listed.append(int(line.partition(b":")[0], 16))
            if not line.startswith(b"Trace"):
                continue
            if not listed:
                sys.exit("QEMU ran a block that it did not list: it must be built with a disassembler")
            blocks[line] = listed[0], len(listed) if listed[0] >= image.harness_end else 0
            listed = []
        address, length = blocks[line]
        if address == next_byte:
            by_byte.append(0)
        by_byte[-1] += length
        runs[line] += 1
    by_address: Counter[int] = Counter()
    for line, (address, length) in blocks.items():
        by_address[address] += length * runs[line]
    return by_byte[1:], +by_address


def trace(image: Image, machine: str, text: bytes) -> Trace:
    with tempfile.TemporaryDirectory(dir=WORK) as name:
        folder = Path(name)
        (folder / "input").write_bytes(struct.pack("<I", len(text)) + text)
        options = (
            f"-M {machine} -display none -monitor none -serial none -d in_asm,exec,nochain -D /dev/stdout"
            " -chardev file,id=notes,path=notes -semihosting-config enable=on,target=native,chardev=notes"
            f" -device loader,file=input,addr={image.labels['harness_input']},force-raw=on"
        )
        command = ["timeout", str(SECONDS), "qemu-system-arm", *options.split(), "-kernel", str(image.path)]
        with (
            (folder / "errors").open("w") as errors,
            subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors) as qemu,
        ):
            by_byte, by_address = count(image, iter(qemu.stdout or []))
        if qemu.returncode != 0 or len(by_byte) != len(text) + 1:
            problem = (folder / "errors").read_text()
            sys.exit(f"{image.path.name} ended with {qemu.returncode} at byte {len(by_byte)} of {len(text)}:\n{problem}")
        *notes, stack = (note for (note,) in struct.iter_unpack("<I", (folder / "notes").read_bytes()))
    return Trace(notes, stack, by_byte, by_address)
