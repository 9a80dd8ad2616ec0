"""What goes into a layout, and what comes out."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry.outline import Outline


@dataclass(frozen=True, eq=False)
class Blank:
    id: str
    outline: Outline
    quantity: int


@dataclass(frozen=True)
class Cut:
    """One part where it lies on the sheet. It is turned but never flipped, so its marks stay on the right face."""

    id: str
    outline: Outline
