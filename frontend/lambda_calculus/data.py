"""A normal form as Python data: a number, a truth value, or else its text."""

from collections.abc import Callable

from sasl_ski.frontend.lambda_calculus import show
from sasl_ski.frontend.values import Thunk


def to_data(result: Thunk, on_item: Callable[[], None]) -> object:
    if isinstance(value := result.force(), int):
        return value
    text = ""
    for piece in show(result):
        on_item()
        text += piece
    return text
