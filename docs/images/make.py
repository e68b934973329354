"""Draws the pictures of the README and the docs: `python docs/images/make.py [DIRECTORY]`."""

import sys
from pathlib import Path

from sasl_ski.cli.main import main

HERE = Path(__file__).resolve().parent
FACTORIAL = str(HERE.parents[1] / "examples" / "factorial.sasl")
SQUARE = ["-e", "def square x = x * x . square (1 + 2)", "--lang", "course"]
PICTURES = {
    "factorial": [FACTORIAL, "--step", "13"],
    "recursion": [FACTORIAL, "--def", "fac"],
    **{f"sharing-{step}": [*SQUARE, "--step", str(step)] for step in range(3)},
}

folder = Path(sys.argv[1]) if sys.argv[1:] else HERE
for name, arguments in PICTURES.items():
    if status := main(["draw", *arguments, "-o", str(folder / f"{name}.svg")]):
        sys.exit(status)
