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
    """A long list of two figures, folded into columns side by side."""
    folds = 2 if len(rows) <= 20 else 3
    tall = -(-len(rows) // folds)
    padded = [*rows, *[("", "")] * (folds * tall - len(rows))]
    folded = [[cell for row in padded[i::tall] for cell in row] for i in range(tall)]
    return table(title, [(f">{headings[0]}", 4), (f">{headings[1]}", 5)] * folds, folded, width)
