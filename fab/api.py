"""What a program can do with heliofab."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from .collectors import Machine, work_out
from .design.writing import file_to_edit
from .export import index
from .export.folder import folder_name
from .export.pack import write_pack


class Design:
    """A design that has been read, checked and worked out. Get one from `load`."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine

    def __repr__(self) -> str:
        return f"<Design {self.name!r}, a {self.kind}>"

    @property
    def name(self) -> str:
        return self._machine.name

    @property
    def kind(self) -> str:
        return self._machine.kind

    @property
    def figures(self) -> dict[str, float | int | str | list[float]]:
        """The computed dimensions. Each name ends in its unit; a list has a value for each of several parts."""
        return index.figures(self._machine.assembly)

    @property
    def failures(self) -> tuple[str, ...]:
        """A message, naming the key to change, for each engineering check that it fails."""
        return tuple(map(str, self._machine.assembly.failures))

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._machine.warnings

    def to_toml(self) -> str:
        """A commented design file: what was given is set, and what was chosen is shown."""
        return file_to_edit(self.kind, self._machine.values)


@dataclass(frozen=True, kw_only=True)
class Pack:
    """A pack that has been written. `warnings` includes those of the design."""

    folder: Path
    design: Design
    warnings: tuple[str, ...]


def load(design: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Design:
    """Work out a design file, or a ready design by name, without the CAD kernel.

    `overrides` replace keys of the file: `{"reflector.aperture": "2 m"}`. Raises DesignError if it is refused.
    """
    return Design(work_out(design, overrides or {}))


def build(
    design: Design | str | os.PathLike[str],
    folder: str | os.PathLike[str] | None = None,
    *,
    progress: Callable[[str, float], None] | None = None,
) -> Pack:
    """Write the pack into `folder`, by default `outputs/<name>`.

    A design that fails a check still gets its pack, marked as failed: look at `pack.design.failures`.
    `progress` is told what is being done, and the share that is finished. Raises BuildError if the files
    cannot be written; the folder is then as it was.
    """
    loaded = design if isinstance(design, Design) else load(design)
    target = Path("outputs", folder_name(loaded.name)) if folder is None else Path(folder)
    warnings = write_pack(loaded._machine, target, progress or (lambda _step, _share: None))
    return Pack(folder=target, design=loaded, warnings=(*loaded.warnings, *warnings))
