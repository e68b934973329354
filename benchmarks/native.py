"""The benchmarks as executables: sasl-ski's, GHC's, and plain C's where there is a version."""

import os
import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from suite import BENCHMARKS, PROGRAMS, SASL_SKI, Benchmark
from timing import Job, run_in_turn, seconds

OURS, GHC, C = "native", "GHC", "C"
CC = os.environ.get("CC", "cc").split()
HEADER = ["Seconds (peak MB)", OURS, GHC, C, "Times GHC's", "Times C's"]
GROUPS = dict.fromkeys(("lazy", "big integers"), "lazy and big integers")
# Each program's sizes, raised so that it runs for at least 0.2 s, and its result then.
LARGER = {
    "nfib": ({"34": "41"}, "535828591"),
    "tak": ({"27": "37", "18": "24", "9": "14"}, "24"),
    "queens": ({"11": "13"}, "73712"),
    "qsort": ({"100000": "1000000"}, "878208505"),
    "church": ({"100000": "1000000"}, "956005"),
    "sieve": ({"2999": "7999"}, "81799"),
    "hamming": ({"300": "1900"}, "8500893690131032500"),
    "bigint": ({"200000": "2000000"}, "293453650"),
    "tree": ({"100000": "500000"}, "12929890"),
    "distance": ({"1500": "6000"}, "3118"),
    "continuations": ({"30": "37"}, "24157817"),
}
# These are timed only here, at the sizes in their files. They lean on the languages' libraries.
OWN = [
    Benchmark("boards", "lazy", "14200"),
    Benchmark("pipeline", "lazy", "24500000000"),
    Benchmark("interpreter", "lazy", "-9000002999999"),
]


def rows(work: Path, rounds: int) -> list[list[str]]:
    if not shutil.which("ghc"):
        print("there is no ghc, so its column is empty", file=sys.stderr)
    launcher = work / "peak"
    subprocess.run([*CC, Path(__file__).with_name("peak.c"), "-o", launcher], check=True)
    found, ratios = [], {}
    for benchmark in (*(each for each in BENCHMARKS if each.name in LARGER), *OWN):
        print(f"building and timing {benchmark.name}", file=sys.stderr)
        built = jobs(benchmark, work)
        samples = run_in_turn(built, rounds)
        row = [benchmark.name]
        for name in (OURS, GHC, C):
            peak = name in built and peak_megabytes(built[name], launcher)
            row.append(f"{seconds(samples[name]):.2f} ({peak:.0f})" if peak else "-")
        for peer in (GHC, C):
            ratio = peer in samples and seconds(samples[OURS]) / seconds(samples[peer])
            row.append(f"{ratio:.2f}" if ratio else "-")
            if ratio and peer == GHC:
                group = GROUPS.get(benchmark.group, benchmark.group)
                ratios.setdefault(group, []).append(ratio)
        found.append(row)
    for group, each in ratios.items():
        mean = statistics.geometric_mean(each)
        found.append([f"geometric mean, {group}", "", "", "", f"{mean:.2f}", ""])
    return found


def peak_megabytes(job: Job, launcher: Path) -> float:
    said = subprocess.run([launcher, *job.command], capture_output=True, check=True).stderr
    return int(said) / (2**20 if sys.platform == "darwin" else 2**10)


def jobs(benchmark: Benchmark, work: Path) -> dict[str, Job]:
    name, module = benchmark.name, benchmark.name.title()
    (folder := work / f"native-{name}").mkdir(exist_ok=True)
    sizes, expected = LARGER.get(name, ({}, benchmark.expected))
    ending = "script" if (PROGRAMS / f"{name}.script").exists() else "sasl"
    builders = {OURS: (f"{name}.{ending}", [SASL_SKI, "build"])}
    if shutil.which("ghc"):
        builders[GHC] = f"{module}.hs", ["ghc", "-O2", "-v0", "-main-is", module]
    if (PROGRAMS / f"{name}.c").exists():
        builders[C] = f"{name}.c", [*CC, "-O2"]
    for system, (source, command) in builders.items():
        text = re.sub(r"\b\d+\b", lambda n: sizes.get(n[0], n[0]), (PROGRAMS / source).read_text())
        # GHC builds again only if the file is newer.
        if not (folder / source).exists() or (folder / source).read_text() != text:
            (folder / source).write_text(text)
        subprocess.run([*command, source, "-o", system], cwd=folder, check=True)
    return {system: Job([folder / system], expected) for system in builders}
