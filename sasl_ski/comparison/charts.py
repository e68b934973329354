"""A comparison as a picture: bars, or lines for a sweep."""

from collections.abc import Sequence

from sasl_ski.comparison.rows import Row, blocks
from sasl_ski.comparison.tables import heading, show_seconds
from sasl_ski.comparison.trials import Contender
from sasl_ski.reducer.engines import ENGINES
from sasl_ski.viz.charts import bars, lines
from sasl_ski.viz.charts.canvas import COLOURS, Measure

_TITLE = "Engines and abstraction algorithms compared"
_MEASURES = {
    "code_size": Measure("code size"),
    "steps": Measure("steps"),
    "cells": Measure("cells allocated"),
    "peak_cells": Measure("peak live cells"),
    "seconds": Measure("time", lambda seconds: show_seconds(seconds) if seconds else "0"),
}
_SWEPT = ("steps", "cells", "peak_cells", "seconds")


def chart(rows: Sequence[Row]) -> str:
    """The text of an SVG file."""
    return _sweep(rows) if any(row.trial.argument is not None for row in rows) else _bars(rows)


def _bars(rows: Sequence[Row]) -> str:
    colours = {name: COLOURS[index % len(COLOURS)] for index, name in enumerate(ENGINES)}
    sections = [
        bars.Section(
            heading(block[0]),
            [
                bars.Bars(str(row.contender), colours[row.contender.engine], _figures(row, block))
                for row in block
            ],
        )
        for block in blocks(rows)
    ]
    note = "A broken bar is off the scale. Times have bars only for machines built alike."
    return bars.bar_chart(_TITLE, list(_MEASURES.values()), sections, note)


def _figures(row: Row, block: Sequence[Row]) -> list[float | str]:
    if row.status == "limit":
        size = "" if row.code_size is None else row.code_size
        return [size, row.outcome, *[""] * (len(_MEASURES) - 2)]
    figures = {name: getattr(row, name) for name in _MEASURES}
    if row.seconds is not None and not _is_timed(row.contender, block):
        figures["seconds"] = f"{show_seconds(row.seconds)} in Python"
    return ["-" if figure is None else figure for figure in figures.values()]


def _sweep(rows: Sequence[Row]) -> str:
    series: dict[str, dict[Contender, list[Row]]] = {}
    for row in rows:
        found = series.setdefault(f"{row.program}, {row.strategy}", {})
        found.setdefault(row.contender, []).append(row)
    sections = [
        lines.Section(
            title,
            [
                lines.Line(str(contender), [_points(own, name, rows) for name in _SWEPT])
                for contender, own in found.items()
            ],
        )
        for title, found in series.items()
    ]
    note = "A line ends where its row reached a limit. Only machines built alike are timed."
    measures = [_MEASURES[name] for name in _SWEPT]
    return lines.line_chart(_TITLE, "argument", measures, sections, note)


def _points(own: Sequence[Row], name: str, rows: Sequence[Row]) -> lines.Points:
    if name == "seconds" and not _is_timed(own[0].contender, rows):
        return []
    return [
        (row.trial.argument or 0, getattr(row, name))
        for row in own
        if row.status == "done" and getattr(row, name) is not None
    ]


def _is_timed(contender: Contender, rows: Sequence[Row]) -> bool:
    return contender.compiled or not any(row.contender.compiled for row in rows)
