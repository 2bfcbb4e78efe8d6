"""A parallel Prolog: ordinary programs give the same answers, in the same order, on every core.

>>> engine = Engine()
>>> engine.add_facts("parent", [("ann", "bob"), ("bob", "cy")])
2
>>> engine.load_text("grandparent(A, C) :- parent(A, B), parent(B, C).")
>>> list(engine.query("grandparent(Elder, Child)", Elder="ann"))
[{'Child': 'cy'}]
"""

from ._core import Answers, __version__
from ._engine import Engine
from ._errors import Cancelled, Error, Halted, PrologError, TimedOut
from ._terms import Compound, String, Variable

__all__ = [
    "Answers",
    "Cancelled",
    "Compound",
    "Engine",
    "Error",
    "Halted",
    "PrologError",
    "String",
    "TimedOut",
    "Variable",
    "__version__",
]
