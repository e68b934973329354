"""Stands in for the `cython` module, which is there when building but not when running."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def cclass(definition: T) -> T:
    return definition


def trashcan(setting: int) -> Callable[[T], T]:
    return cclass


freelist = trashcan
