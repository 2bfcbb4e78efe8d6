"""A search as parts on a cluster.

A part's task has no effect but its result, so one that dies with its worker is simply run again. Results
are taken in the order of their places, each once.
"""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from distributed import Client, as_completed

from .._engine import Answer, configured
from .._errors import Error, TimedOut
from ._cluster import Place, Run, Ticket, running, stoppable
from ._program import Program, engine_for

Event = Answer | int | str
"""An answer, a number of answers, or output."""

PARTS_A_THREAD = 32
PIECES = 16
MOST_EVENTS = 100_000
"""A part that gives more is split. No part starts out of turn while ten times as many wait for theirs."""
WASTE = 0.02
"""The share of useful time that stopping parts may waste, before they are allowed longer."""


@dataclass(frozen=True)
class Order:
    part: str
    limit: int | None
    counts: bool
    patience: float


@dataclass
class Report:
    events: list[Event] = field(default_factory=list)
    error: Error | None = None
    pieces: list[str] = field(default_factory=list)
    """If there are any, they stand for the part."""
    seconds: float = 0.0

    def answers(self) -> int:
        return sum(isinstance(event, dict) for event in self.events)


def run_part(ticket: Ticket, shipment: bytes, order: Order) -> Report:
    core, started = engine_for(ticket.digest, shipment)._core, time.monotonic()

    def attempt(may_give_up: bool) -> Report | None:
        report = Report()
        patience = order.patience if may_give_up else None
        try:
            with stoppable(core.part(order.part), ticket) as query:
                configured(query, order.limit, patience, write=report.events.append)
                if order.counts:
                    report.events.append(query.count())
                    return report
                with query.answers() as answers:
                    for answer in answers:
                        report.events.append(answer)
                        if may_give_up and len(report.events) > MOST_EVENTS:
                            return None
        except TimedOut:
            return None
        except Error as error:
            report.error = error
        return report

    def split() -> Report | None:
        try:
            with stoppable(core.part(order.part), ticket) as query:
                pieces = query.split(PIECES)
        except Error:
            # Running the part shows whether Prolog's run gets as far as the trouble.
            return None
        return Report(pieces=pieces) if len(pieces) > 1 else None

    report = attempt(may_give_up=not order.part.startswith("whole(")) or split() or attempt(may_give_up=False)
    assert report is not None
    report.seconds = time.monotonic() - started
    return report


class Search:
    def __init__(self, run: Run, parts: list[str], limit: int | None, counts: bool, patience: float) -> None:
        self._run, self._limit, self._counts, self._patience = run, limit, counts, patience
        self._unread: list[Place] = [(number,) for number in reversed(range(len(parts)))]
        """The leftmost is last."""
        self._waiting: dict[Place, str] = {(number,): part for number, part in enumerate(parts)}
        self._running: dict[Any, Place] = {}
        self._finished: dict[Place, Report] = {}
        self._completions = as_completed(loop=run.client.loop)
        self._debt = 0.0

    def events(self) -> Iterator[Event]:
        while self._unread:
            place = self._unread[-1]
            while place not in self._finished:
                self._submit()
                self._collect(next(self._completions))
            self._unread.pop()
            report = self._finished.pop(place)
            self._unread.extend((*place, number) for number in reversed(range(len(report.pieces))))
            for event in report.events:
                if isinstance(event, dict) and self._limit is not None:
                    self._limit -= 1
                    if self._limit == 0:
                        self.stop()
                        yield event
                        return
                yield event
            if report.error:
                raise report.error

    def stop(self, horizon: Place = ()) -> None:
        """Gives up every part to the right of a place."""
        self._waiting = {place: part for place, part in self._waiting.items() if place < horizon}
        needless = [future for future, place in self._running.items() if place > horizon]
        for future in needless:
            del self._running[future]
        self._run.abandon(needless, horizon)

    def _submit(self) -> None:
        # Each thread has its next part at hand, and the others wait here, where they can keep their order.
        room = 2 * self._run.threads() - len(self._running)
        is_congested = sum(len(report.events) for report in self._finished.values()) > 10 * MOST_EVENTS
        for rank, place in enumerate(sorted(self._waiting)):
            if (rank >= room or is_congested) and place != self._unread[-1]:
                break
            order = Order(self._waiting.pop(place), self._limit, self._counts, max(self._patience, self._debt))
            future = self._run.submit(run_part, place, order)
            self._running[future] = place
            self._completions.add(future)

    def _collect(self, future: Any) -> None:
        if (place := self._running.pop(future, None)) is None:
            return
        report = self._finished[place] = future.result()
        future.release()
        self._waiting.update(((*place, number), piece) for number, piece in enumerate(report.pieces))
        self._debt = max(0.0, self._debt + report.seconds * (1 if report.pieces else -WASTE) / self._run.threads())
        if report.error or (self._limit is not None and report.answers() >= self._limit):
            self.stop(place)


def search(
    client: Client | None,
    program: Program,
    goal: str,
    parameters: Mapping[str, object],
    limit: int | None,
    parts: int | None,
    patience: float,
    counts: bool,
) -> Iterator[Event]:
    if limit == 0:
        return
    with running(client, program) as run:
        texts = program._engine._goal(goal, parameters).split(parts or PARTS_A_THREAD * max(2, run.threads()))
        work = Search(run, texts, limit, counts, patience)
        try:
            yield from work.events()
        finally:
            work.stop()
