"""Compiles the machines to WebAssembly, as modules for Pyodide: machines.py OUT.

It needs the packages of toolchain.txt. The C is held to Python's stable ABI, so the headers of the
Python that runs this will do for Pyodide's, given a `pyconfig.h` for 32 bits.
"""

import ast
import os
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution
from pathlib import Path

Command = list[str | Path]

CHECKOUT = Path(__file__).resolve().parents[2]
CORES = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
ZIG = Path(str(distribution("ziglang").locate_file("ziglang")))
C_HEADERS = ("include", "libc/include/wasm-wasi-musl", "libc/include/generic-musl")
COMPILE: Command = [
    *(ZIG / "zig", "clang", "--target=wasm32-wasip1", "-c", "-O2", "-fPIC", "-nostdinc"),
    *(f"-isystem{ZIG / 'lib' / folder}" for folder in C_HEADERS),
    *("-DPy_LIMITED_API=0x030B0000", "-DNDEBUG", "-fwrapv", "-fvisibility=hidden"),
]
# Pyodide supplies Python's functions and the C library's as it loads a module.
LINK: Command = [
    *(ZIG / "zig", "wasm-ld", "-shared", "--experimental-pic", "--strip-all"),
    "--unresolved-symbols=import-dynamic",
]


def translation() -> Command:
    """Cython, with the directives that an install gives it."""
    [directives] = (
        ast.literal_eval(line.removeprefix("DIRECTIVES = "))
        for line in (CHECKOUT / "setup.py").read_text("utf-8").splitlines()
        if line.startswith("DIRECTIVES = ")
    )
    return [sys.executable, "-m", "cython", *(f"-X{key}={it}" for key, it in directives.items())]


def lay_out(work: Path) -> list[Path]:
    """Cython finds one module from another by its installed name. Gives those to compile."""
    shutil.copytree(sysconfig.get_path("include"), work / "include")
    shutil.copy(Path(__file__).with_name("pyconfig.h"), work / "include")
    reducer = work / "sasl_ski" / "reducer"
    shutil.copytree(CHECKOUT / "reducer", reducer, ignore=shutil.ignore_patterns("*.so"))
    (reducer.parent / "__init__.py").touch()
    sources = sorted(reducer.rglob("*.py"))
    return [path.relative_to(work) for path in sources if path.with_suffix(".pxd").exists()]


def build(source: Path, work: Path) -> None:
    c, compiled, linked = (source.with_suffix(ending) for ending in (".c", ".o", ".abi3.so"))
    for command in (
        [*translation(), source, "-o", c],
        [*COMPILE, "-Iinclude", c, "-o", compiled],
        [*LINK, compiled, "-o", linked],
    ):
        subprocess.run(command, cwd=work, check=True)


def main(out: Path) -> None:
    sources = lay_out(out)
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(lambda source: build(source, out), sources))


main(Path(sys.argv[1]))
