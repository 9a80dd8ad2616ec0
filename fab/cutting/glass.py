"""Laying out glass, which is scored and snapped: long scores make strips, and scores across a strip free the parts."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from ..geometry.outline import Move, Outline
from .layout import Blank, Cut

LEAST_WASTE = 10.0  # a narrower sliver cannot be snapped off

Side = tuple[float, float]  # x at the bottom and at the top of a strip


@dataclass(frozen=True)
class _Lying:
    """A part with its foot on y = 0, and the two scores that free it from its strip."""

    outline: Outline
    height: float
    left: Side
    right: Side


@dataclass
class _Strip:
    height: float
    end: Side | None = None
    parts: list[tuple[str, _Lying, float]] = field(default_factory=list)

    def shift_for(self, part: _Lying) -> float:
        """Parts share a score where their sides match; elsewhere a wedge of waste lies between them."""
        bottom, top = (end - left for end, left in zip(self.end or (0.0, 0.0), part.left, strict=True))
        return max(bottom, top) + (LEAST_WASTE if self.end and abs(bottom - top) > 1e-6 else 0.0)


def _ways_to_lie(outline: Outline, size: tuple[float, float]) -> list[_Lying]:
    """A trapezium lies on its parallel sides and a triangle on its longest, either way up.

    Any other shape takes the rectangle round it.
    """
    edges = sorted(outline.outer.edges, key=lambda edge: -edge.length)
    angles = [math.degrees(math.atan2(e.end[1] - e.start[1], e.end[0] - e.start[0])) for e in edges]
    parallel = [a for i, a in enumerate(angles) if any(abs(math.remainder(a - b, 180)) < 1e-6 for b in angles[:i])]
    for base in parallel + angles:
        ways = [_lying(outline.moved(Move(degrees=flip - base))) for flip in (0, 180)]
        if ways[0].height <= size[1] + 1e-9 and ways[0].outline.size[0] <= size[0] + 1e-9:
            return ways
    return []


def _lying(outline: Outline) -> _Lying:
    outline = outline.moved(Move(-outline.bounds[0], -outline.bounds[1]))
    width, height = outline.size
    foot, head = (sorted(x for x, y, _ in outline.outer.vertices if abs(y - level) < 1e-6) for level in (0, height))
    if len(foot) + len(head) == len(outline.outer.vertices) and all(1 <= len(row) <= 2 for row in (foot, head)):
        return _Lying(outline, height, (foot[0], head[0]), (foot[-1], head[-1]))
    return _Lying(outline, height, (0.0, 0.0), (width, width))


def fits(outline: Outline, size: tuple[float, float]) -> bool:
    return bool(_ways_to_lie(outline, size))


def lay_out(blanks: list[Blank], size: tuple[float, float]) -> list[list[Cut]]:
    """Head to tail in strips along the sheet. Only parts of one height share a strip."""
    strips: list[_Strip] = []
    for blank in blanks:
        ways = _ways_to_lie(blank.outline, size)
        for _ in range(blank.quantity):
            alike = [strip for strip in strips if abs(strip.height - ways[0].height) < 1e-4]
            for strip in [*alike, fresh := _Strip(ways[0].height)]:
                shift, part = min(((strip.shift_for(way), way) for way in ways), key=lambda o: round(o[0], 6))
                if shift + max(part.right) <= size[0] + 1e-6:
                    strip.parts.append((blank.id, part, shift))
                    strip.end = part.right[0] + shift, part.right[1] + shift
                    break
            strips += [fresh] if fresh.parts else []
    return _stack(strips, size[1])


def _stack(strips: list[_Strip], sheet_height: float) -> list[list[Cut]]:
    sheets: list[list[Cut]] = []
    tops: list[float] = []
    for strip in sorted(strips, key=lambda strip: -round(strip.height, 3)):
        index = next((i for i, top in enumerate(tops) if top + strip.height <= sheet_height + 1e-6), len(tops))
        if index == len(tops):
            sheets.append([])
            tops.append(0.0)
        sheets[index] += [Cut(id_, part.outline.moved(Move(x, tops[index]))) for id_, part, x in strip.parts]
        tops[index] += strip.height
    return sheets
