"""The drawing of a part that is cut from sheet."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from reportlab.platypus import Table

from ...geometry.outline import Contour, Move, Point
from ...model.forms import FlatPart, FoldedSheet, FormedSheet, mm
from .detail import pairs_table
from .features import Features
from .paper import Rect, Window, scale_for, scale_text
from .pen import TEXT, Line, Pen

PROFILE_ROOM = 62.0  # under the flat pattern of a formed sheet


@dataclass(frozen=True)
class FlatDetail:
    part: FlatPart

    @cached_property
    def features(self) -> Features:
        return Features(self.part.outline)

    def _ordinates(self, axis: int) -> list[tuple[Point, str]]:
        """A folded fan is marked out with a compass, from its notes."""
        return [] if isinstance(self.part, FoldedSheet) else self.features.ordinates(axis)

    def _pattern_room(self, room: Rect) -> Rect:
        figures = 18 if self._ordinates(0) else 4
        under = PROFILE_ROOM if isinstance(self.part, FormedSheet) else 0
        return room.inset(figures, figures + under, 13, 13 + (TEXT + 2) * len(self.features.callouts()))

    def scale(self, room: Rect) -> float:
        inner = self._pattern_room(room)
        return scale_for(self.part.outline.size, (inner.width, inner.height))

    def draw(self, pen: Pen, room: Rect) -> None:
        outline, features = self.part.outline, self.features
        window = Window.centring(outline.bounds, self.scale(room), self._pattern_room(room).middle)
        box = window.rect(outline.bounds)
        for contour in (outline.outer, *outline.holes):
            pen.contour(contour, window)
        for mark in outline.marks:
            pen.line(map(window, mark), Line.SCRIBED)
        for centre, diameter in features.holes:
            if diameter * window.scale < 25:
                pen.centre_mark(window(centre), diameter * window.scale / 2)
        for diameter in features.pitch_circles:
            pen.line(map(window, Contour.circle(diameter, features.datum).points()), Line.CENTRE, closed=True)
        pen.callouts([(window(point), text) for point, text in features.callouts()], room, box.top + 12)
        for centre, point, text in features.radii():
            pen.radius(window(centre), window(point), text)
        x, y = window(features.datum)
        if y > box.bottom + 0.01:
            pen.line([(box.left - 2, y), (box.right + 2, y)], Line.CENTRE)
        if circle := outline.outer.as_circle:
            pen.line([(x, box.bottom - 2), (x, box.top + 2)], Line.CENTRE)
            pen.upright((x, box.bottom), (x, box.top), box.right + 9, f"Ø{mm(circle[1])}")
        else:
            pen.overall(box, mm(outline.size[0]), mm(outline.size[1]), (window(p) for p, _ in features.callouts()))
        for axis in (0, 1):
            pen.ordinates([(window(point), text) for point, text in self._ordinates(axis)], box, axis)
        if isinstance(self.part, FormedSheet):
            _profile(pen, self.part, Rect(room.left, room.bottom, room.right, room.bottom + PROFILE_ROOM), window.scale)

    def tables(self, width: float) -> list[Table]:
        features, tables = self.features, []
        if features.is_curve:
            tables.append(pairs_table("The edge, measured from 0", ("X", "Y"), features.offset_rows(), width))
        if features.holes_in_table:
            tables.append(pairs_table("Holes, measured from 0", ("X", "Y"), features.hole_rows(), width))
        return tables

    def notes(self) -> list[str]:
        return self.features.scribed()


def _profile(pen: Pen, part: FormedSheet, room: Rect, largest: float) -> None:
    """The formed part seen edge on, with its chord level."""
    left, _, right, _ = part.outline.bounds
    curve: list[Point] = [(p.x, p.z) for p in (part.point(left + (right - left) * i / 72, 0) for i in range(73))]
    (x0, y0), (x1, y1) = curve[0], curve[-1]
    curve = [Move(degrees=-math.degrees(math.atan2(y1 - y0, x1 - x0)))((x - x0, y - y0)) for x, y in curve]
    xs, ys = zip(*curve, strict=True)
    bounds, size = (min(xs), min(ys), max(xs), max(ys)), (max(xs) - min(xs), max(ys) - min(ys))
    inner = room.inset(16, 9, 16, 13)
    window = Window.centring(bounds, scale_for(size, (inner.width, inner.height), largest), inner.middle)
    pen.line(map(window, curve), Line.OUTLINE)
    radii = {segment.radius for segment in part.profile.segments}
    caption = f"As formed, seen edge on, {scale_text(window.scale)}"
    if len(radii) == 1 and (radius := radii.pop()):
        caption += f": R{mm(radius - part.thickness / 2)} inside"
    if size[1] < size[0] / 2:  # past a half circle the radius says it all
        pen.overall(window.rect(bounds), mm(size[0]), mm(size[1]))
    pen.text(caption, (room.middle[0], window.rect(bounds).bottom - 6))
