"""The drawing of a bar: straight, bent in one plane, or bent in space."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from reportlab.platypus import Table

from ...geometry.outline import Contour, Move, Point
from ...geometry.path import Path
from ...geometry.space import Pose, Vec
from ...model.forms import Bar, mm
from ...stock.sections import Round, Section
from ..tables import table
from .detail import Detail, pairs_table
from .features import stations
from .paper import Rect, Window, scale_for, scale_text
from .pen import Line, Pen
from .projection import Projection
from .views import Body, Model

SECTION_ROOM = 40.0  # at the foot of the picture


def bar_detail(bar: Bar, model: Model) -> Detail:
    if bar.path.is_straight:
        return Straight(bar)
    return Bent(bar) if bar.path.is_flat else Twisted(bar, model)


def _section(pen: Pen, section: Section, room: Rect) -> None:
    scale = scale_for(section.extent, (40, 24))
    window = Window(scale, (room.left + 30, room.bottom + 16))
    for contour in (section.outline.outer, *section.outline.holes):
        pen.contour(contour, window)
    box, is_round = window.rect(section.outline.bounds), isinstance(section, Round)
    pen.overall(
        box, f"Ø{mm(section.width)}" if is_round else mm(section.width), None if is_round else mm(section.depth)
    )
    wall = f", wall {section.thickness:g}" if section.is_hollow else ""
    pen.text(f"Section, {scale_text(scale)}{wall}", (box.right + 14, room.bottom + 5), align=0)


def _bend_table(path: Path, width: float) -> Table:
    """As a tube bender is set: feed, turn, bend."""
    rows, plane = [], None
    for number, (segment, start) in enumerate(zip(path.segments, path.stations, strict=False), 1):
        cells = ["straight", "", ""]
        if segment.radius:
            roll = math.atan2(plane.cross(segment.axis).dot(segment.direction), plane.dot(segment.axis)) if plane else 0
            plane, degrees = segment.axis, round(math.degrees(roll), 1)
            cells = [
                mm(segment.radius),
                f"{math.degrees(segment.angle):.1f}°",
                f"{mm(180 if degrees == -180 else degrees)}°",
            ]
        rows.append([str(number), mm(start), mm(segment.length), *cells])
    columns = [("Step", 2), (">Starts at", 3), (">Length", 3), (">Radius", 3), (">Bend", 3), (">Twist", 3)]
    keep = 5 if path.is_flat and all(row[5] in ("", "0°") for row in rows) else 6
    return table("Bends, on the centre line, from end A", columns[:keep], [row[:keep] for row in rows], width)


@dataclass(frozen=True)
class Straight:
    bar: Bar

    @property
    def _seen_from(self) -> float:
        """The bearing of the face that is drawn: that of the first hole."""
        return self.bar.holes[0].across if self.bar.holes else 90.0

    @property
    def _size(self) -> Point:
        return self.bar.length, 2 * self.bar.reach(self._seen_from + 90)[0]

    def _room(self, room: Rect) -> Rect:
        return room.inset(6, SECTION_ROOM + (17 if self.bar.holes else 2), 8, 19 if self.bar.holes else 12)

    def scale(self, room: Rect) -> float:
        return scale_for(self._size, (self._room(room).width, self._room(room).height), 1)

    def draw(self, pen: Pen, room: Rect) -> None:
        length, height = self._size
        bounds = (0.0, -height / 2, length, height / 2)
        window = Window.centring(bounds, self.scale(room), self._room(room).middle)
        box = window.rect(bounds)
        pen.contour(Contour.box(*bounds), window)
        pen.line([(box.left - 2, box.middle[1]), (box.right + 2, box.middle[1])], Line.CENTRE)
        marks, callouts = {"0": (box.left, box.bottom)}, {}
        for hole in self.bar.holes:
            turn, radius = (hole.across - self._seen_from) % 360, hole.diameter / 2
            if turn % 180 == 0:
                pen.contour(Contour.circle(hole.diameter, (hole.along, 0)), window)
                tip = (hole.along, radius)
            else:
                for x in (hole.along - radius, hole.along + radius):
                    pen.line(
                        [
                            window((x, height / 2)),
                            window((x, -height / 2 if hole.through else height / 2 - self.bar.wall)),
                        ],
                        Line.SCRIBED,
                    )
                tip = (hole.along + radius, height / 2)
            marks[mm(hole.along)] = window((hole.along, 0))
            walls = "through" if hole.through else "one wall"
            like = sum((h.across, h.diameter) == (hole.across, hole.diameter) for h in self.bar.holes)
            size = f"{like} × Ø{mm(hole.diameter)}" if like > 1 else f"Ø{mm(hole.diameter)}"
            callouts[f"{size} {walls}{f', {min(turn, 360 - turn):g}° round' if turn else ''}"] = window(tip)
        if self.bar.holes:
            pen.ordinates([(point, text) for text, point in marks.items()], box, 0)
            pen.callouts([(point, text) for text, point in callouts.items()], room, box.top + 11)
        pen.overall(box, mm(length), None, callouts.values())
        _section(pen, self.bar.section, room)

    def tables(self, width: float) -> list[Table]:
        return []

    def notes(self) -> list[str]:
        return ["Cut both ends square."]


@dataclass(frozen=True)
class Bent:
    """Drawn with the chord of its hollow face level, from end A on the left."""

    bar: Bar

    @cached_property
    def _inner(self) -> Path:
        return self.bar.path.offset(self._hollow_side * self.bar.section.depth / 2)

    @property
    def _hollow_side(self) -> float:
        bend = max((s for s in self.bar.path.segments if s.radius), key=lambda segment: segment.length)
        return math.copysign(1, -bend.axis.y)

    @property
    def _is_ring(self) -> bool:
        return sum(segment.angle for segment in self.bar.path.segments) > 1.9 * math.pi

    def _flat(self, point: Vec) -> Point:
        chord, offset = self._inner.end - self._inner.start, point - self._inner.start
        x, y = Move(degrees=-math.degrees(math.atan2(chord.z, chord.x)))((offset.x, offset.z))
        return x, y * self._hollow_side

    @cached_property
    def _rim(self) -> list[Point]:
        outer = self.bar.path.offset(-self._hollow_side * self.bar.section.depth / 2)
        return [self._flat(point) for point in (*self._inner.points(1), *reversed(outer.points(1)))]

    @cached_property
    def _bounds(self) -> tuple[float, float, float, float]:
        xs, ys = zip(*self._rim, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def _room(self, room: Rect) -> Rect:
        return room.inset(8, SECTION_ROOM, 14, 13)

    def scale(self, room: Rect) -> float:
        left, bottom, right, top = self._bounds
        return scale_for((right - left, top - bottom), (self._room(room).width, self._room(room).height), 1)

    def draw(self, pen: Pen, room: Rect) -> None:
        window = Window.centring(self._bounds, self.scale(room), self._room(room).middle)
        box, inner = window.rect(self._bounds), self._inner
        pen.line(
            map(window, self._rim),
            Line.VIEW if self.bar.section.depth * window.scale < 1.2 else Line.OUTLINE,
            closed=True,
        )
        _section(pen, self.bar.section, room)
        if self._is_ring:
            radius, (x, y) = (inner.segments[0].radius or 0.0), box.middle
            ends = (x - radius * window.scale, y), (x + radius * window.scale, y)
            pen.dimension(*ends, ends, f"Ø{mm(2 * radius)} inside")
            return
        a, b = window(self._flat(inner.start)), window(self._flat(inner.end))
        pen.line([a, b], Line.CENTRE)
        pen.across(a, b, box.top + 8, f"{mm((inner.end - inner.start).length)} chord")
        lowest = min(map(self._flat, inner.points(0.5)), key=lambda point: point[1])
        pen.upright(window(lowest), b, box.right + 9, mm(-lowest[1]))
        pen.text("A", (a[0] - 4, a[1] + 1), bold=True)
        for hole in self.bar.holes:
            point, outward = self.bar.path.point(hole.along), self.bar.hole_axis(hole)
            reach = self.bar.section.depth / 2 + 1.5 / window.scale
            pen.line([window(self._flat(point + outward * reach)), window(self._flat(point))])

    def tables(self, width: float) -> list[Table]:
        if self._is_ring:
            return []
        inner, tables = self._inner, [_bend_table(self.bar.path, width)]
        if sum(segment.angle for segment in inner.segments) < math.pi:
            rows = self.offset_rows()
            tables.append(pairs_table("Offsets from the chord to the hollow face", ("From A", "Offset"), rows, width))
        if holes := self.bar.holes:
            rows = [[mm(inner.nearest(self.bar.path.point(hole.along))), f"Ø{mm(hole.diameter)}"] for hole in holes]
            walls = "through" if holes[0].through else "through one wall"
            tables.append(
                pairs_table(f"Holes, by tape along the hollow face, {walls}", ("From A", "Size"), rows, width)
            )
        return tables

    def offset_rows(self) -> list[list[str]]:
        return [[mm(x), mm(-self._depth_at(x))] for x in stations((self._inner.end - self._inner.start).length)]

    def _depth_at(self, x: float) -> float:
        low, high = 0.0, self._inner.length
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (middle, high) if self._flat(self._inner.point(middle))[0] < x else (low, middle)
        return self._flat(self._inner.point(low))[1]

    def notes(self) -> list[str]:
        return []


@dataclass(frozen=True)
class Twisted:
    bar: Bar
    model: Model

    @cached_property
    def _projection(self) -> Projection:
        return Projection([Body("", self.model, Pose())])

    def scale(self, room: Rect) -> float:
        return self._projection.scale(room)

    def draw(self, pen: Pen, room: Rect) -> None:
        for view, window in self._projection.draw(pen, room)[:1]:
            x, y = window(view.project(self.bar.path.start))
            pen.text("A", (x - 3 - self.bar.section.depth * window.scale / 2, y - 3), bold=True)
        self._projection.draw_isometric(pen, room, [])

    def tables(self, width: float) -> list[Table]:
        return [_bend_table(self.bar.path, width)]

    def notes(self) -> list[str]:
        return [
            "Mark on the straight tube where each step starts. Twist is from the plane of "
            "one bend to that of the next: clockwise, looking along the tube from end A."
        ]
