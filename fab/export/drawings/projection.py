"""Three views in first-angle projection, with their dimensions, and an isometric view with balloons."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...geometry.outline import Point
from ...geometry.space import Vec
from ...model.assembly import Measure
from ...model.forms import mm
from .paper import Rect, Window, scale_for
from .pen import BALLOON, Pen, spread
from .views import FRONT, LEFT, TOP, Body, View, looking_from

MARGIN = 19.0  # round each view, for its dimensions
STEP = 7.0  # from one dimension line to the next
LEAST_ISOMETRIC = 110.0  # the corner that is kept for it
ISOMETRIC_EYES = (Vec(-1, -1, 1), Vec(-1, -1, -1))


@dataclass(frozen=True, eq=False)
class Projection:
    bodies: Sequence[Body]
    measures: Sequence[Measure] = ()
    captions: tuple[str, str, str] = ("", "", "")
    isometric_inside: bool = True

    @cached_property
    def views(self) -> list[View]:
        return [View(self.bodies, camera) for camera in (FRONT, LEFT, TOP)]

    def scale(self, room: Rect) -> float:
        (width, height), (depth, _) = self.views[0].size, self.views[1].size
        whole = scale_for((width + depth, height + depth), (room.width - 3 * MARGIN, room.height - 3 * MARGIN), 1)
        spare = room.width - 2 * MARGIN - LEAST_ISOMETRIC, room.height - 2 * MARGIN - LEAST_ISOMETRIC * 0.8
        return min(whole, scale_for((width, height), spare, 1)) if self.isometric_inside else whole

    def _windows(self, room: Rect) -> list[Window]:
        """The front view at the top left; the view from the left to its right, and that from above under it."""
        scale, (width, height), (depth, _) = self.scale(room), self.views[0].size, self.views[1].size
        slack = (room.width - (width + depth) * scale) / 3, (room.height - (height + depth) * scale) / 3
        gap_x, gap_y = (min(each, MARGIN + 4) if self.isometric_inside else each for each in slack)
        x, y = room.left + gap_x + width * scale / 2, room.top - gap_y - height * scale / 2
        beside, under = x + (width + depth) * scale / 2 + slack[0], y - (height + depth) * scale / 2 - slack[1]
        beside = min(beside, x + (width + depth) * scale / 2 + 2 * MARGIN)
        under = max(under, y - (height + depth) * scale / 2 - 2 * MARGIN)
        return [
            Window.centring(view.bounds, scale, at)
            for view, at in zip(self.views, ((x, y), (beside, y), (x, under)), strict=True)
        ]

    def draw(self, pen: Pen, room: Rect) -> list[tuple[View, Window]]:
        placed = list(zip(self.views, self._windows(room), strict=True))
        own = [body for body in self.bodies if not body.faint]
        for index, (view, window) in enumerate(placed):
            pen.view(view, window)
            box = window.rect(view.bounds)
            if index < 2:
                solid = View(own, view.camera) if len(own) < len(self.bodies) else view
                inner, (width, height) = window.rect(solid.bounds), solid.size
                pen.across((inner.left, inner.top), (inner.right, inner.top), box.top + 6, f"{width:.0f}")
                if index:
                    pen.upright((inner.right, inner.bottom), (inner.right, inner.top), box.right + 9, f"{height:.0f}")
            if self.captions[index]:
                pen.text(self.captions[index], (box.middle[0], box.bottom - 7))
        levels: Counter[tuple[int, str]] = Counter()
        for measure in self.measures:
            self._measure(pen, measure, placed, levels)
        return placed

    def _measure(
        self, pen: Pen, measure: Measure, placed: list[tuple[View, Window]], levels: Counter[tuple[int, str]]
    ) -> None:
        """In the view that shows it at its true length and has the fewest so far, if there is one."""
        span = measure.end - measure.start
        square = [i for i, (view, _) in enumerate(placed) if abs(span.dot(view.camera.z)) < 1e-3]
        if not square:
            return
        upright = {i: abs(span.dot(placed[i][0].camera.x)) < 1e-3 for i in square}
        level = {i: abs(span.dot(placed[i][0].camera.y)) < 1e-3 for i in square}
        sides = {i: "left" if upright[i] else "under" if level[i] else "slant" for i in square}
        index = min(square, key=lambda i: levels[i, sides[i]])
        levels[index, sides[index]] += 1
        (view, window), off, text = placed[index], STEP * levels[index, sides[index]], mm(span.length)
        a, b, box = window(view.project(measure.start)), window(view.project(measure.end)), window.rect(view.bounds)
        if sides[index] == "left":
            pen.upright(a, b, box.left - off + 1, text)
        elif sides[index] == "under":
            pen.across(a, b, box.bottom - off - 1, text)
        else:
            dx, dy = (a[1] - b[1]) / math.dist(a, b), (b[0] - a[0]) / math.dist(a, b)
            off *= -1 if dy > 0 else 1  # underneath, clear of the overall dimensions
            pen.dimension(a, b, ((a[0] + dx * off, a[1] + dy * off), (b[0] + dx * off, b[1] + dy * off)), text)

    def draw_isometric(self, pen: Pen, room: Rect, ids: Sequence[str]) -> None:
        """In the corner that the three views leave."""
        _, side, top = (w.rect(view.bounds) for view, w in zip(self.views, self._windows(room), strict=True))
        draw_isometric(
            pen, self.bodies, Rect(top.right + 6, room.bottom + 2, room.right - 2, side.bottom - MARGIN + 3), ids
        )


def draw_isometric(pen: Pen, bodies: Sequence[Body], room: Rect, ids: Sequence[str]) -> None:
    """From above, unless more of the parts show from below. It is a picture, so it fills its room at no set scale."""
    views = [View(bodies, looking_from(eye)) for eye in ISOMETRIC_EYES[: 2 if ids else 1]]
    spots = [view.spots(ids) if ids else {} for view in views]
    best = max(range(len(views)), key=lambda i: sum(in_sight for _, in_sight in spots[i].values()))
    view, side = views[best], 2 * BALLOON + 5 if ids else 2
    inner = room.inset(side, 8, side, 2)
    scale = min(inner.width / view.size[0], inner.height / view.size[1], 1.5)
    window = Window.centring(view.bounds, scale, inner.middle)
    box = window.rect(view.bounds)
    pen.view(view, window)

    rows = int((inner.height - 2 * BALLOON) / (2 * BALLOON + 1)) + 1
    ordered = sorted(spots[best], key=lambda id_: float(spots[best][id_][0][:, 0].mean()))[: 2 * rows]
    half = (len(ordered) + 1) // 2
    for column, x, pick in (
        (ordered[:half], box.left - BALLOON - 3, 0.2),
        (ordered[half:], box.right + BALLOON + 3, 0.8),
    ):
        targets: dict[str, Point] = {}
        for id_ in column:
            points = sorted(spots[best][id_][0].tolist())
            targets[id_] = window(tuple(points[int(pick * (len(points) - 1))]))
        column.sort(key=lambda id_: targets[id_][1])
        heights = spread([targets[i][1] for i in column], 2 * BALLOON + 1, inner.bottom + BALLOON, inner.top - BALLOON)
        for id_, y in zip(column, heights, strict=True):
            pen.balloon(id_, (x, y), targets[id_], spots[best][id_][1])
    pen.text(f"Isometric, from {'below' if best else 'above'}; not to scale", (room.middle[0], box.bottom - 6))
