"""One call's use of a cluster: its client, its shipped program, and the stopping of its tasks."""

import threading
import time
import uuid
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from distributed import Client, LocalCluster, default_client

from .. import _core
from ._program import Program

Place = tuple[int, ...]
"""Where a task's work comes in Prolog's order. The pieces of a part extend its place."""

MOST_RUNS_REMEMBERED = 1000
LARGEST_ENCLOSURE = 50_000
"""A program of up to this many bytes travels with each task, so that no worker waits for another to send it."""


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
        self._shipment = program._shipment
        if len(self._shipment) > LARGEST_ENCLOSURE:
            # Scattered data would die with the worker that held it. The result of a task is made again.
            self._shipment = client.submit(bytes, self._shipment, key=f"orlog-program-{self._name}")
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
        return self.client.submit(task, Ticket(self._name, place, self._digest), self._shipment, order, key=key)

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
        yield Run(client, program)


# The rest runs on the workers.

_lock = threading.Lock()
_queries: dict[_core.Query, Ticket] = {}
_horizons: OrderedDict[str, Place] = OrderedDict()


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
