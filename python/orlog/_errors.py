"""The exceptions. Each can be pickled, so it can cross from a cluster's worker."""

from typing import Any


class Error(Exception):
    """A query ended early, or a request was not carried out."""

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""


class PrologError(Error):
    """A Prolog exception that nothing caught. `ball` is the term that was thrown."""

    def __init__(self, message: str, ball: Any) -> None:
        super().__init__(message, ball)
        self.ball = ball


class Halted(Error):
    """The program called halt/1 with `status`. The process and the engine go on."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message, status)
        self.status = status


class TimedOut(Error, TimeoutError):
    """The query's timeout passed."""


class Cancelled(Error):
    """Another thread closed the answers."""
