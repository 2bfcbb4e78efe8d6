"""Many queries on a cluster. They travel in groups, which grow until each takes a fraction of a second."""

import itertools
import time
from collections import deque
from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from distributed import Client, as_completed

from .._engine import Answer, Engine, configured
from .._errors import Error, TimedOut
from ._cluster import Ticket, engine_of, running, stoppable
from ._program import Program

Query = str | tuple[str, Mapping[str, object]]

SECONDS_A_GROUP = 0.2
LARGEST_GROUP = 1000
MOST_GROUPS_A_THREAD = 64
"""How far the others may get ahead of a slow query."""


@dataclass(frozen=True)
class Result:
    """What one query gave. After an error or a timeout, the answers and output are those that came before it."""

    status: Literal["ok", "failed", "error", "timeout"]
    answers: list[Answer]
    output: str
    error: Exception | None
    seconds: float


@dataclass(frozen=True)
class Group:
    queries: list[tuple[str, dict[str, object]]]
    limit: int | None
    timeout: float | None


def run_group(ticket: Ticket, enclosure: bytes | None, group: Group) -> list[Result]:
    engine = engine_of(ticket, enclosure)
    return [_ask(engine, ticket, group, goal, parameters) for goal, parameters in group.queries]


def _ask(engine: Engine, ticket: Ticket, group: Group, goal: str, parameters: dict[str, object]) -> Result:
    answers: list[Answer] = []
    output: list[str] = []
    started = time.monotonic()
    try:
        with stoppable(engine._goal(goal, parameters), ticket) as query:
            answers.extend(configured(query, group.limit, group.timeout, write=output.append).answers())
    except (Error, TypeError, ValueError) as error:
        seconds = time.monotonic() - started
        return Result("timeout" if isinstance(error, TimedOut) else "error", answers, "".join(output), error, seconds)
    return Result("ok" if answers else "failed", answers, "".join(output), None, time.monotonic() - started)


def _checked(number: int, query: object) -> tuple[str, dict[str, object]]:
    match query:
        case str():
            return query, {}
        case (str() as goal, Mapping() as parameters):
            return goal, dict(parameters)
    raise TypeError(f"query {number} is neither a goal nor a pair of a goal and its parameters: {query!r:.80}")


def run_batch(
    client: Client | None, program: Program, queries: Iterable[Query], limit: int | None, timeout: float | None
) -> Generator[Result, None, None]:
    remaining = itertools.starmap(_checked, enumerate(queries, 1))
    with running(client, program) as run:
        unread: deque[Any] = deque()
        finished: dict[Any, list[Result]] = {}
        completions, size = as_completed(loop=run.client.loop), 1
        try:
            while True:
                threads = run.threads()
                while len(unread) - len(finished) < 2 * threads and len(unread) < MOST_GROUPS_A_THREAD * threads:
                    if not (group := list(itertools.islice(remaining, size))):
                        break
                    unread.append(run.submit(run_group, (0,), Group(group, limit, timeout)))
                    completions.add(unread[-1])
                if not unread:
                    return
                future = next(completions)
                results = finished[future] = future.result()
                each = sum(result.seconds for result in results) / len(results)
                size = max(1, min(2 * size, LARGEST_GROUP, int(SECONDS_A_GROUP / max(each, 1e-6))))
                while unread and unread[0] in finished:
                    yield from finished.pop(unread.popleft())
        finally:
            if needless := [future for future in unread if future not in finished]:
                run.abandon(needless)
