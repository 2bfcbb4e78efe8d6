"""A search as parts on a cluster.

A part's task has no effect but its result, so one that dies with its worker is simply run again. Results
are taken in the order of their places, each once. A task costs the scheduler some milliseconds, so short
parts travel in groups, which shrink towards the end so that the workers finish together.
"""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from distributed import Client, as_completed

from .. import _core
from .._engine import Answer, configured
from .._errors import Error, TimedOut
from ._cluster import Place, Run, Ticket, engine_of, running, stoppable
from ._program import Program

Event = Answer | int | str
"""An answer, a number of answers, or output."""

PARTS_A_THREAD = 32
PIECES = 16
MOST_EVENTS = 100_000
"""A part that gives more is split. No part starts out of turn while ten times as many wait for theirs."""
SECONDS_A_GROUP = 0.6
WASTE = 0.02
"""The share of useful time that stopping parts may waste, before they are allowed longer."""


@dataclass(frozen=True)
class Order:
    parts: dict[Place, str]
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


def run_parts(ticket: Ticket, enclosure: bytes | None, order: Order) -> dict[Place, Report]:
    """Leaves the rest of a group to others, once that has taken long or has had anything but a few answers."""
    core, reports, events = engine_of(ticket, enclosure)._core, {}, 0
    deadline = time.monotonic() + 2 * SECONDS_A_GROUP
    for place, part in order.parts.items():
        report = reports[place] = run_part(core, replace(ticket, place=place), part, order)
        events += len(report.events)
        is_enough = order.limit is not None and report.answers() > 0
        if report.error or report.pieces or is_enough or events > MOST_EVENTS or time.monotonic() > deadline:
            break
    return reports


def run_part(core: _core.Engine, ticket: Ticket, part: str, order: Order) -> Report:
    started = time.monotonic()

    def attempt(may_give_up: bool) -> Report | None:
        report = Report()
        patience = order.patience if may_give_up else None
        try:
            with stoppable(core.part(part), ticket) as query:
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
            with stoppable(core.part(part), ticket) as query:
                pieces = query.split(PIECES)
        except Error:
            # Running the part shows whether Prolog's run gets as far as the trouble.
            return None
        return Report(pieces=pieces) if len(pieces) > 1 else None

    report = attempt(may_give_up=not part.startswith("whole(")) or split() or attempt(may_give_up=False)
    assert report is not None
    report.seconds = time.monotonic() - started
    return report


class Search:
    def __init__(self, run: Run, parts: list[str], limit: int | None, counts: bool, patience: float) -> None:
        self._run, self._limit, self._counts, self._patience = run, limit, counts, patience
        self._unread: list[Place] = [(number,) for number in reversed(range(len(parts)))]
        """The leftmost is last."""
        self._waiting: dict[Place, str] = {(number,): part for number, part in enumerate(parts)}
        self._running: dict[Any, dict[Place, str]] = {}
        self._finished: dict[Place, Report] = {}
        self._completions = as_completed(loop=run.client.loop)
        self._horizon: Place = (len(parts),)
        self._debt = 0.0
        self._pace = SECONDS_A_GROUP
        """About how long a part takes."""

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
        self._horizon = min(horizon, self._horizon)
        needless = [future for future, parts in self._running.items() if min(parts) > horizon]
        is_under_way = any(max(parts) > horizon for parts in self._running.values())
        for future in needless:
            del self._running[future]
        if is_under_way:
            self._run.abandon(needless, horizon)

    def _submit(self) -> None:
        # Each thread has its next task at hand, and the other parts wait here, where they can keep their order.
        room = 2 * self._run.threads()
        is_congested = sum(len(report.events) for report in self._finished.values()) > 10 * MOST_EVENTS
        places = sorted(place for place in self._waiting if place < self._horizon)
        while places and (places[0] == self._unread[-1] or (len(self._running) < room and not is_congested)):
            size = max(1, min(int(SECONDS_A_GROUP / max(self._pace, 1e-4)), len(places) // room))
            parts = {place: self._waiting.pop(place) for place in places[:size]}
            order = Order(parts, self._limit, self._counts, max(self._patience, self._debt))
            future = self._run.submit(run_parts, places[0], order)
            self._running[future] = parts
            self._completions.add(future)
            del places[:size]

    def _collect(self, future: Any) -> None:
        if (parts := self._running.pop(future, None)) is None:
            return
        self._waiting.update(parts)
        for place, report in future.result().items():
            self._record(place, report)
        future.release()

    def _record(self, place: Place, report: Report) -> None:
        del self._waiting[place]
        self._finished[place] = report
        self._waiting.update(((*place, number), piece) for number, piece in enumerate(report.pieces))
        self._pace = (self._pace + report.seconds) / 2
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
