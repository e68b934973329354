"""A package imports only from those before it in the pipeline."""

import ast

import pytest

from tests.support.running import ROOT

LAYERS = ["frontend", "combinators", "reducer", "viz", "sasl_ski"]


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path}: imports are absolute"
            modules = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for module in modules:
            parts = module.removeprefix("cython.cimports.").split(".")
            if parts[0] == "sasl_ski":
                yield parts[1] if parts[1:] and parts[1] in LAYERS else "sasl_ski"


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_go_one_way(layer):
    allowed = set(LAYERS[: LAYERS.index(layer) + 1])
    for path in (ROOT / layer).rglob("*.py"):
        assert set(imported_layers(path)) <= allowed, path
