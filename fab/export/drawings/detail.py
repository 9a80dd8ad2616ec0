"""What the drawing of one part consists of, whatever its form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from reportlab.platypus import Table

from ..tables import table
from .paper import Rect
from .pen import Pen


class Detail(Protocol):
    def scale(self, room: Rect) -> float: ...

    def draw(self, pen: Pen, room: Rect) -> None: ...

    def tables(self, width: float) -> list[Table]: ...

    def notes(self) -> list[str]: ...


def pairs_table(title: str, headings: tuple[str, str], rows: Sequence[Sequence[str]], width: float) -> Table:
    """A long list of two figures, folded into two halves side by side."""
    half = (len(rows) + 1) // 2
    folded = [[*rows[i], *(rows[half + i] if half + i < len(rows) else ("", ""))] for i in range(half)]
    return table(title, [(f">{headings[0]}", 2), (f">{headings[1]}", 3)] * 2, folded, width)
