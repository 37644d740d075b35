"""The time limit, which every long step looks at between short pieces of work."""

from math import inf
from time import monotonic


class OutOfTime(Exception):
    """The time limit has passed. It never leaves this package."""


class Clock:
    def __init__(self, seconds: float | None = None) -> None:
        self.limited = seconds is not None
        self.rushed = False
        self._start = monotonic()
        self._end = inf if seconds is None else self._start + seconds

    @property
    def left(self) -> float:
        return self._end - monotonic()

    def hurried(self) -> bool:
        """Whether more than half of the time is gone. Who hears so cuts its work short, and `rushed` remembers that."""
        self.rushed |= self.left < monotonic() - self._start
        return self.rushed

    def stop(self) -> None:
        """End the work of every thread that looks at this clock."""
        self._end = -inf

    def check(self) -> None:
        if self.left <= 0:
            raise OutOfTime
