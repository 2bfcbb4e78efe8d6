"""A program that can travel, and its loading on a worker."""

import hashlib
import os
import pickle
import tempfile
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .._engine import Engine, Row, Strategy, configured, echo, plain_rows

MOST_PROGRAMS_KEPT = 4


@dataclass(frozen=True)
class Recipe:
    options: dict[str, Any]
    facts: dict[str, list[tuple[object, ...]]]
    files: list[Path]
    text: str
    directory: Path
    contents: dict[Path, bytes] = field(default_factory=dict)

    def load(self, engine: Engine, write: Callable[[str], object]) -> None:
        for name, rows in self.facts.items():
            engine.add_facts(name, rows)
        for loader in [*map(engine._core.file_loader, self.files), engine._core.text_loader(self.text)]:
            configured(loader, write=write).execute()


class Program:
    """Facts, files and text, loaded in that order. The options are those of `Engine`.

    It is loaded here at once, so that its errors show, and every file that loading reads is kept for the
    workers. They need no shared file system, as long as the program names its files by relative paths.
    """

    def __init__(
        self,
        *files: str | os.PathLike[str],
        text: str = "",
        facts: Mapping[str, Iterable[Row]] | None = None,
        iso: bool = False,
        strategy: Strategy = "prolog",
        stack_limit: int | None = None,
        database_limit: int | None = None,
    ) -> None:
        options: dict[str, Any] = {
            "iso": iso,
            "strategy": strategy,
            "stack_limit": stack_limit,
            "database_limit": database_limit,
        }
        rows = {name: [tuple(row) for row in plain_rows(name, given)] for name, given in (facts or {}).items()}
        recipe = Recipe(options, rows, [Path(os.path.abspath(file)) for file in files], text, Path.cwd())
        self._engine = Engine(workers=1, **options)
        read = self._engine._core.files_read_by(lambda: recipe.load(self._engine, echo))
        contents = {Path(os.path.abspath(path)): Path(path).read_bytes() for path in read}
        self._shipment = pickle.dumps(replace(recipe, contents=contents))
        self._digest = hashlib.sha256(self._shipment).hexdigest()


_loading = threading.Lock()
_loaded: OrderedDict[str, tuple[Engine, "tempfile.TemporaryDirectory[str]"]] = OrderedDict()


def engine_for(digest: str, fetch: Callable[[], bytes]) -> Engine:
    """One engine serves all the threads of a worker."""
    with _loading:
        if digest not in _loaded:
            _loaded[digest] = _unpack(pickle.loads(fetch()))
        _loaded.move_to_end(digest)
        if len(_loaded) > MOST_PROGRAMS_KEPT:
            _loaded.popitem(last=False)[1][1].cleanup()
        return _loaded[digest][0]


def _unpack(recipe: Recipe) -> tuple[Engine, "tempfile.TemporaryDirectory[str]"]:
    """The files keep their whole paths below a new folder, so that relative names lead where they did."""
    folder = tempfile.TemporaryDirectory(prefix="orlog-")

    def moved(path: Path) -> Path:
        return Path(folder.name, *path.parts[1:])

    for path, content in recipe.contents.items():
        moved(path).parent.mkdir(parents=True, exist_ok=True)
        moved(path).write_bytes(content)
    moved(recipe.directory).mkdir(parents=True, exist_ok=True)
    engine, before = Engine(workers=1, **recipe.options), os.getcwd()
    # The directory is the whole process's, so it is left alone unless loading names files by itself.
    os.chdir(moved(recipe.directory) if recipe.contents.keys() - recipe.files else before)
    try:
        # What loading writes was shown where the program was made.
        replace(recipe, files=list(map(moved, recipe.files))).load(engine, len)
    finally:
        os.chdir(before)
    return engine, folder
