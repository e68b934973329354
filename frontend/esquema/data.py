"""Esquema's results as Python data. Definitions after the last expression give no value."""

from collections.abc import Callable

from sasl_ski.frontend import data
from sasl_ski.frontend.esquema.translation import NOTHING
from sasl_ski.frontend.values import Neutral, Thunk


def to_data(result: Thunk, on_item: Callable[[], None]) -> object:
    if result.force() == Neutral(NOTHING.name):
        return data.NO_VALUE
    return data.to_data(result, on_item)
