"""One call's use of a cluster: its client, its shipped program, and the stopping of its tasks."""

import threading
import time
import uuid
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from typing import Any

from distributed import Client, LocalCluster, default_client, get_client

from .. import _core
from .._engine import Engine
from ._program import Program, engine_for

Place = tuple[int, ...]
"""Where a task's work comes in Prolog's order. The pieces of a part extend its place."""

MOST_RUNS_REMEMBERED = 1000
LARGEST_ENCLOSURE = 50_000
"""A program of up to this many bytes travels with each task, and a larger one waits at the scheduler."""


@dataclass(frozen=True)
class Ticket:
    run: str
    place: Place
    digest: str


class Run:
    def __init__(self, client: Any, program: Program) -> None:
        self.client = client
        self._name = uuid.uuid4().hex
        self._digest = program._digest
        self._enclosure = program._shipment if len(program._shipment) <= LARGEST_ENCLOSURE else None
        if self._enclosure is None:
            # As a dependency, it would draw every task to the one worker that held it.
            client.set_metadata(["orlog", self._name], program._shipment)
        self._threads = 1
        self._counted_at = float("-inf")
        self._submitted = 0

    def threads(self) -> int:
        """A cluster may grow while it works."""
        if time.monotonic() > self._counted_at + 2:
            self._threads, self._counted_at = max(1, sum(self.client.nthreads().values())), time.monotonic()
        return self._threads

    def submit(self, task: Callable[..., object], place: Place, order: object) -> Any:
        self._submitted += 1
        key = f"orlog-{self._name}-{self._submitted}"
        return self.client.submit(task, Ticket(self._name, place, self._digest), self._enclosure, order, key=key)

    def close(self) -> None:
        if self._enclosure is None and self.client.status == "running":
            self.client.set_metadata(["orlog", self._name], None)

    def abandon(self, futures: list[Any], horizon: Place = ()) -> None:
        """Drops tasks, and stops all work beyond `horizon`. Dask itself cannot stop a task that has started."""
        if self.client.status == "running":
            self.client.cancel(futures)
            self.client.run(_abandon, self._name, horizon, on_error="ignore")


@contextmanager
def running(client: Client | None, program: Program) -> Iterator[Run]:
    if not isinstance(program, Program):
        raise TypeError(f"the program must be an orlog.dask.Program, and is of type {type(program).__name__}")
    with ExitStack() as stack:
        try:
            client = client or default_client()
        except ValueError:
            cluster = LocalCluster(host="127.0.0.1", dashboard_address=None, threads_per_worker=1)
            client = stack.enter_context(Client(stack.enter_context(cluster), set_as_default=False))
        yield stack.enter_context(closing(Run(client, program)))


# The rest runs on the workers.

_lock = threading.Lock()
_queries: dict[_core.Query, Ticket] = {}
_horizons: OrderedDict[str, Place] = OrderedDict()


def engine_of(ticket: Ticket, enclosure: bytes | None) -> Engine:
    return engine_for(ticket.digest, lambda: enclosure or get_client().get_metadata(["orlog", ticket.run]))


def _abandon(run: str, horizon: Place) -> None:
    with _lock:
        _horizons[run] = min(horizon, _horizons.get(run, horizon))
        if len(_horizons) > MOST_RUNS_REMEMBERED:
            _horizons.popitem(last=False)
        for query, ticket in _queries.items():
            _cancel_if_needless(query, ticket)


def _cancel_if_needless(query: _core.Query, ticket: Ticket) -> None:
    if ticket.place > _horizons.get(ticket.run, ticket.place):
        query.cancel()


@contextmanager
def stoppable(query: _core.Query, ticket: Ticket) -> Iterator[_core.Query]:
    with _lock:
        _queries[query] = ticket
        _cancel_if_needless(query, ticket)
    try:
        yield query
    finally:
        with _lock:
            del _queries[query]
