"""Runs in Pyodide at build time: packs the Python that the worker needs, and asks it for the menus.

The checkout is at /checkout, the packages of requirements.txt at /wheels, any compiled machines at
/machines, and the results go to /out. Bytecode must be made by the Python that will run it, and
halves the page's start-up.
"""

import io
import json
import marshal
import re
import sys
import tomllib
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from importlib.util import MAGIC_NUMBER, cache_from_source
from pathlib import Path
from types import CodeType
from typing import Any

CHECKOUT, WHEELS, OUT, APP = Path("/checkout"), Path("/wheels"), Path("/out"), Path("/app")
MACHINES = Path("/machines")
STAGES = ("frontend", "combinators", "reducer", "viz")
# What sasl-ski needs only in a terminal.
LEFT_OUT = ("cli", "__main__.py", "__pycache__")
FOR_C = (".so", ".pyd", ".c", ".h")
IMPORT = re.compile(r"^ *(?:from|import) (\w[\w.]*)(?= import | as |$| *#)", re.MULTILINE)
# Python looks these up by name, as it reads text.
CODECS = ("ascii", "cp437", "cp1252", "latin_1", "utf_8_sig", "utf_16", "utf_16_le", "utf_16_be")
# The header of bytecode that is never checked against its source.
UNCHECKED = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)

Data = dict[str, Any]


def installed_sources() -> Iterator[tuple[Path, bytes]]:
    """Each file as it is installed. The links to the stages are not followed."""
    folders = {CHECKOUT / stage: APP / "sasl_ski" / stage for stage in STAGES}
    for folder, home in (folders | {CHECKOUT / "sasl_ski": APP / "sasl_ski"}).items():
        for path in sorted(folder.rglob("*")):
            inner = path.relative_to(folder)
            is_wanted = not set(inner.parts) & set(LEFT_OUT) and inner.parts[0] not in STAGES
            if is_wanted and path.is_file() and path.suffix not in FOR_C:
                yield home / inner, path.read_bytes()
    for path in sorted(MACHINES.rglob("*.so")):
        yield APP / path.relative_to(MACHINES), path.read_bytes()
    for name in ("jobs.py", "host.py"):
        yield APP / name, (CHECKOUT / "playground" / "worker" / name).read_bytes()


def bytecode(code: CodeType) -> bytes:
    return UNCHECKED + marshal.dumps(code)


def install(sources: dict[Path, bytes]) -> dict[str, bytes]:
    """Only a module that could be compiled to C keeps its source, which sasl-ski looks for."""
    files = {}
    for path, content in sources.items():
        if path.suffix != ".py":
            files[str(path)] = content
        elif path.with_suffix(".pxd") in sources:
            files[str(path)] = content
            if not MACHINES.exists():
                cached = cache_from_source(path, optimization="")
                files[cached] = bytecode(compile(content, path, "exec"))
        else:
            files[f"{path}c"] = bytecode(compile(content, path, "exec"))
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content)
    sys.path[:0] = [str(APP), str(WHEELS)]
    return files


def import_all(sources: dict[Path, bytes]) -> None:
    """Whatever any module imports, even on a rare path. Some of it is for other systems."""
    names = {f"encodings.{name}" for name in CODECS}
    for path, content in sources.items():
        if path.suffix == ".py":
            names.update(IMPORT.findall(content.decode()))
    for name in sorted(names):
        with suppress(ImportError):
            import_module(name)


def library() -> bytes:
    """The modules that are now loaded from the standard library and from the wheels."""
    [standard] = (entry for entry in sys.path if entry.endswith(".zip"))
    specs = (getattr(module, "__spec__", None) for module in list(sys.modules.values()))
    found = {
        spec.origin.removeprefix(f"{home}/"): spec
        for spec in specs
        for home in (standard, str(WHEELS))
        if spec and str(spec.origin).startswith(home)
    }
    with zipfile.ZipFile(standard) as whole, zipfile.ZipFile(packed := io.BytesIO(), "w") as kept:
        for name, spec in sorted(found.items()):
            if spec.origin.startswith(standard):
                code = compile(whole.read(name), name, "exec")
            else:
                code = spec.loader.get_code(spec.name)
            kept.writestr(zipfile.ZipInfo(f"{name}c"), bytecode(code))
    return packed.getvalue()


class Unheard:
    def write(self, text: str) -> None:
        pass

    def count(self, steps: int, cells: int) -> None:
        pass


def ask(job: str, text: str, options: Data, **more: object) -> Data:
    request = {"job": job, "name": "program.sasl", "text": text, "options": options, **more}
    reply: Data = json.loads(import_module("jobs").answer(json.dumps(request), Unheard()))
    return reply


def runs_here(engine: str) -> bool:
    return "error" not in ask("run", "1 ?", {"engine": engine})


def lessons() -> Iterator[Data]:
    course = tomllib.loads((CHECKOUT / "playground" / "course.toml").read_text("utf-8"))
    for lesson in course["lesson"]:
        if file := lesson.pop("file", None):
            lesson["text"] = (CHECKOUT / "examples" / file).read_text("utf-8")
        yield lesson


def catalogue() -> Data:
    """All that the page shows before Python has loaded."""
    import sasl_ski

    every, course = sasl_ski.choices(), list(lessons())
    engines = list(filter(runs_here, every["engine"]))
    text, options = course[0]["text"], {"lang": course[0]["lang"], "engine": "graph"}
    # These load what is imported only on use, and so decide what `library` keeps.
    ask("compare", text, options, engines=["stepper"], sweep="")
    for subject, ending in (("trace", "svg"), ("picture", "graphml"), ("picture", "dot")):
        ask("file", text, options, subject=subject, ending=ending, step=1, to=1, **{"from": 0})
    return {
        "version": sasl_ski.__version__,
        "isCompiled": MACHINES.exists(),
        "choices": every | {"engine": engines},
        "byLang": {lang: sasl_ski.choices(lang=lang) for lang in every["lang"]},
        "byEngine": {engine: sasl_ski.choices(engine=engine) for engine in engines},
        "course": course,
        "opening": {
            "tokens": ask("colour", text, options)["tokens"],
            "steps": ask("steps", text, options, to=None, **{"from": 0})["html"],
        },
        "explanation": ask("explain", text, options)["html"],
    }


def main() -> None:
    # The wheels' bytecode is kept beside them, for the next build.
    sys.dont_write_bytecode = False
    sources = dict(installed_sources())
    files = install(sources)
    import_all(sources)
    (OUT / "catalogue.json").write_text(json.dumps(catalogue()), "utf-8")
    (OUT / "package").write_bytes(marshal.dumps(files))
    (OUT / "python_stdlib.zip").write_bytes(library())


main()
