"""Searches on a dask.distributed cluster, with the answers, output and errors of one engine.

Each function takes a `client`. Without one it uses Dask's current client, or else starts a LocalCluster on
the loopback interface for the length of the call. A cluster's thread runs one part at a time.
"""

from collections.abc import Generator, Iterable, Mapping

try:
    from distributed import Client
except ImportError as error:
    raise ImportError("orlog.dask needs dask.distributed, which the extra orlog[dask] installs") from error

from .._engine import Answer, at_least, echo, variables
from ._batch import Query, Result, run_batch
from ._program import Program
from ._search import search

__all__ = ["Program", "Result", "batch", "count", "solve"]


def solve(
    program: Program,
    goal: str,
    /,
    *,
    client: Client | None = None,
    limit: int | None = None,
    parts: int | None = None,
    split_after: float = 5.0,
    **parameters: object,
) -> Generator[Answer, None, None]:
    """The answers, in Prolog's order. Reaching `limit`, or closing the generator, cancels what is left.

    The search is cut into `parts`, by default 32 for each thread, and one that runs for longer than
    `split_after` seconds is cut again. Keywords such as `N=8` give values to the goal's variables.
    """
    _check(limit, parts, split_after, parameters)

    def answers() -> Generator[Answer, None, None]:
        for event in search(client, program, goal, parameters, limit, parts, split_after, counts=False):
            if isinstance(event, str):
                echo(event)
            elif isinstance(event, dict):
                yield event

    return answers()


def count(
    program: Program,
    goal: str,
    /,
    *,
    client: Client | None = None,
    limit: int | None = None,
    parts: int | None = None,
    split_after: float = 5.0,
    **parameters: object,
) -> int:
    """How many answers `solve` would give."""
    _check(limit, parts, split_after, parameters)
    total = 0
    # A bare count does not say which output came before the last answer that is wanted.
    for event in search(client, program, goal, parameters, limit, parts, split_after, counts=limit is None):
        if isinstance(event, str):
            echo(event)
        else:
            total += event if isinstance(event, int) else 1
    return total


def batch(
    program: Program,
    queries: Iterable[Query],
    /,
    *,
    client: Client | None = None,
    limit: int | None = None,
    timeout: float | None = None,
) -> Generator[Result, None, None]:
    """A result for each query, in order. A query is a goal, or a goal and a mapping of its parameters.

    Each starts from the loaded program, and `limit` and `timeout` apply to each.
    """
    if isinstance(queries, str):
        raise TypeError("queries must be an iterable of goals, and not one goal")
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must not be negative, and is {timeout}")
    return run_batch(client, program, queries, at_least(0, limit=limit), timeout)


def _check(limit: int | None, parts: int | None, split_after: float, parameters: Mapping[str, object]) -> None:
    at_least(0, limit=limit)
    at_least(1, parts=parts)
    variables(parameters)
    if not split_after > 0:
        raise ValueError(f"split_after must be positive, and is {split_after}")
