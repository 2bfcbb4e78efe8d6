"""The terms that Python has no value of its own for."""

import numbers
import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _core


@dataclass(frozen=True, slots=True)
class Compound:
    """`name(args...)`. `str` shows it as writeq/1 does."""

    name: str
    args: tuple[Any, ...]

    def __post_init__(self) -> None:
        if type(self.args) is not tuple:
            if not isinstance(self.args, list | tuple):
                raise TypeError(f"the arguments of {self.name} must be a tuple or a list")
            object.__setattr__(self, "args", tuple(self.args))

    def __str__(self) -> str:
        return _core.show(self)


@dataclass(frozen=True, slots=True)
class Variable:
    """An unbound variable. In one answer, row or set of parameters, one name is one variable, apart from `_`."""

    name: str = "_"

    def __str__(self) -> str:
        return self.name


class String(str):
    """A Prolog string. Any other `str` is an atom."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"String({super().__repr__()})"


def ordinary(value: object) -> object:
    """The same number or array, in the types that have terms."""
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Decimal) and value.is_finite():
        return Fraction(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, range):
        return list(value)
    numpy = sys.modules.get("numpy")
    # A time would turn into a bare number of nanoseconds.
    if numpy and isinstance(value, numpy.ndarray | numpy.bool_) and value.dtype.kind in "biufUO":
        return value.tolist()
    raise TypeError(f"a value of type {type(value).__name__} has no Prolog term")
