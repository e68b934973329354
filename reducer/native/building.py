"""From C to an executable in the cache. The run-time system is compiled once, and kept there."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from sasl_ski.frontend.core.errors import UsageError
from sasl_ski.reducer.native import cache, toolchain
from sasl_ski.reducer.native.emission import headers, system

# A product and a sum must each be rounded, as they are on the other engines.
_FLAGS = ("-O2", "-g0", "-ffp-contract=off", "-fno-stack-protector", "-fno-tree-slp-vectorize")
# A longer program is optimised less. It compiles in two thirds of the time, and is hardly slower.
_MOST_STATEMENTS = 600
_LIGHTER_FLAGS = ("-O1", "-foptimize-sibling-calls", "-fstrict-aliasing")
_SECONDS_BETWEEN_POLLS = 0.005


def build(text: str, poll: Callable[[], None]) -> Path:
    """`text` is the program's own part. `poll` is called often, and may stop the work."""
    command = [*toolchain.compiler(), *_FLAGS]
    try:
        runtime = cache.entry(toolchain.identity(command), headers(), system()).with_suffix(".o")
        executable = cache.entry(runtime.name, text)
        if not cache.is_ready(executable):
            with tempfile.TemporaryDirectory(dir=executable.parent) as work:
                os.replace(_linked(command, text, runtime, Path(work), poll), executable)
            cache.trim()
    except OSError as error:
        subject = f"{error.filename}: " if error.filename else ""
        raise UsageError(f"cannot build: {subject}{(error.strerror or '').lower()}") from None
    return executable


def _linked(
    command: list[str], text: str, runtime: Path, work: Path, poll: Callable[[], None]
) -> Path:
    own_flags = toolchain.words_of("CFLAGS")
    gmp = toolchain.gmp([*command, *own_flags])
    sources = {"program": text}
    try:
        # With a link of its own, the object outlasts any trimming.
        os.link(runtime, work / "system.o")
        cache.is_ready(runtime)
    except OSError:
        sources["system"] = system()
    for name, source in sources.items():
        (work / f"{name}.c").write_text(headers() + source, "utf-8")
    lighter = {"program": _LIGHTER_FLAGS if text.count(";\n") > _MOST_STATEMENTS else ()}
    compiling = [
        [*command, *lighter.get(name, ()), *own_flags, *gmp.to_compile, "-c", f"{name}.c"]
        for name in sources
    ]
    _run(compiling, work, poll)
    libraries = [*gmp.to_link, "-lm", "-pthread", *toolchain.words_of("LDFLAGS")]
    _run([[*command, *own_flags, "-o", "program", "program.o", "system.o", *libraries]], work, poll)
    if "system" in sources:
        os.replace(work / "system.o", runtime)
    return work / "program"


def _run(commands: Sequence[list[str]], work: Path, poll: Callable[[], None]) -> None:
    """All at once. Each has a group of its own, so that it can be stopped with its helpers."""
    running: list[subprocess.Popen[bytes]] = []
    log = work / "log"
    try:
        with open(log, "wb") as said:
            for command in commands:
                running.append(
                    subprocess.Popen(
                        command,
                        executable=os.path.abspath(command[0]) if os.sep in command[0] else None,
                        cwd=work,
                        env={**os.environ, "TMPDIR": str(work)},
                        stdin=subprocess.DEVNULL,
                        stdout=said,
                        stderr=said,
                        process_group=0,
                    )
                )
        while any(each.poll() is None for each in running):
            time.sleep(_SECONDS_BETWEEN_POLLS)
            poll()
    finally:
        for each in running:
            if each.poll() is None:
                with suppress(OSError):
                    os.killpg(each.pid, signal.SIGKILL)
                each.wait()
    if any(each.returncode for each in running):
        raise toolchain.failure(commands[0], log.read_text("utf-8", "replace"))
