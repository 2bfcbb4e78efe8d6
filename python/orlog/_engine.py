"""The engine, as Python programs see it."""

import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from os import PathLike
from typing import Any, Literal

from . import _core

Answer = dict[str, Any]
Row = Iterable[object] | Mapping[Any, object]
Strategy = Literal["prolog", "andorra", "iterative", "breadth"]


class Engine:
    """A Prolog program, and the workers that search it. Any thread may use it.

    `workers` defaults to the cores that the process may use. The limits are in bytes. With a seed for
    `steal_stress`, work is stolen as often as possible, to test that results stay the same.

    The methods that take a goal take values for its variables as keywords, such as `N=8`. A value is never
    read as Prolog text, and the answers leave its variable out. What a goal writes goes to `sys.stdout`.
    """

    def __init__(
        self,
        *,
        workers: int | None = None,
        iso: bool = False,
        strategy: Strategy = "prolog",
        stack_limit: int | None = None,
        database_limit: int | None = None,
        steal_stress: int | None = None,
    ) -> None:
        self._core = _core.Engine(
            at_least(1, workers=workers),
            iso,
            strategy,
            at_least(64 << 10, stack_limit=stack_limit),
            at_least(64 << 10, database_limit=database_limit),
            at_least(0, steal_stress=steal_stress),
        )

    def load_text(self, text: str) -> None:
        """Loads Prolog source. It keeps what it can, and raises all errors together as one `PrologError`."""
        configured(self._core.text_loader(text)).execute()

    def load_file(self, path: str | PathLike[str]) -> None:
        """Loads a file in the same way. Loading it again replaces its clauses."""
        configured(self._core.file_loader(path)).execute()

    def add_facts(self, name: str, rows: Iterable[Row]) -> int:
        """Adds a fact for each row, and returns how many. If a row is faulty, none is added.

        A row is a sequence of values, or a mapping with the keys of the first row, whose order counts.
        """
        return self._core.add_facts(name, plain_rows(name, rows))

    def query(
        self,
        goal: str,
        /,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        ordered: bool = True,
        **parameters: object,
    ) -> _core.Answers:
        """The answers, as they are asked for: in Prolog's order, or unless `ordered`, as they are found.

        The goal runs in a private copy of the engine's present state, so what it changes does not last.
        """
        return configured(self._goal(goal, parameters), limit, timeout, ordered).answers()

    def first(self, goal: str, /, *, timeout: float | None = None, **parameters: object) -> Answer | None:
        """The first answer of `query`, or `None`. An answer with no variables is `{}`, so test with `is None`."""
        return configured(self._goal(goal, parameters), timeout=timeout).first()

    def count(
        self, goal: str, /, *, limit: int | None = None, timeout: float | None = None, **parameters: object
    ) -> int:
        """How many answers `query` would give. This is much faster than making them."""
        return configured(self._goal(goal, parameters), limit, timeout).count()

    def execute(self, goal: str, /, *, timeout: float | None = None, **parameters: object) -> Answer | None:
        """Like `first`, but in the engine itself, so that what the goal changes lasts."""
        return configured(self._goal(goal, parameters), timeout=timeout).execute()

    def _goal(self, goal: str, parameters: Mapping[str, object]) -> _core.Query:
        return self._core.goal(goal, variables(parameters))


def variables(parameters: Mapping[str, object]) -> list[tuple[str, object]]:
    for name in parameters:
        if name[:1].islower():
            raise TypeError(f"{name!r} is neither an option nor the name of a Prolog variable")
    return list(parameters.items())


def at_least(least: int, **named: int | None) -> int | None:
    ((name, value),) = named.items()
    if value is not None and operator.index(value) < least:
        raise ValueError(f"{name} must be at least {least}, and is {value}")
    return value


def echo(text: str) -> None:
    if sys.stdout is not None:
        sys.stdout.write(text)


def configured(
    query: _core.Query,
    limit: int | None = None,
    timeout: float | None = None,
    ordered: bool = True,
    write: Callable[[str], object] = echo,
) -> _core.Query:
    query.configure(at_least(0, limit=limit), timeout, ordered, write)
    return query


def plain_rows(name: str, rows: Iterable[Row]) -> Iterator[Iterable[object]]:
    # A data frame iterates over the names of its columns.
    if hasattr(rows, "itertuples"):
        rows = rows.itertuples(index=False, name=None)
    keys = None
    for number, row in enumerate(rows, 1):
        if isinstance(row, tuple | list):
            yield row
        elif isinstance(row, Mapping):
            keys = row.keys() if keys is None else keys
            if row.keys() != keys:
                raise ValueError(f"row {number} of {name} has the keys {list(row)}, and not {list(keys)}")
            keys = dict.fromkeys(keys).keys()
            yield [row[key] for key in keys]
        elif isinstance(row, str | bytes | bytearray | AbstractSet) or not hasattr(type(row), "__iter__"):
            raise TypeError(f"row {number} of {name} is of type {type(row).__name__}; one value is the row (value,)")
        else:
            yield row
