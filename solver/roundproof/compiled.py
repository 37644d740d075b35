"""Hot loops are written once, in the Python that numba compiles, and are compiled only when the input is large."""

from collections.abc import Callable
from functools import cache
from threading import Lock
from typing import ParamSpec, TypeVar, cast

P = ParamSpec("P")
R = TypeVar("R")

_helpers: list[Callable[..., object]] = []
# Two threads that asked at once would each compile their own copy.
_loading = Lock()


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let loops call this function. Keep it in their file: numba's cache notices changes to that file alone."""
    _helpers.append(function)
    return function


def loop(function: Callable[P, R], *, large: bool) -> Callable[P, R]:
    """The function itself or, if `large`, its compiled form, which releases the interpreter lock while it runs.

    Loading numba takes about half a second, and the first use on a machine compiles for some seconds more.
    """
    if not large:
        return function
    with _loading:
        return cast(Callable[P, R], _compile(function))


@cache
def _compile(function: Callable[..., object]) -> object:
    from numba import njit
    from numba.extending import register_jitable

    while _helpers:
        register_jitable(_helpers.pop())
    try:
        return njit(cache=True, nogil=True)(function)
    except RuntimeError:  # there is no folder that the cache could be written to
        return njit(nogil=True)(function)
