"""Smooth paths of straights and circular bends: centre lines of bars, profiles of rolled sheets.

A station is a distance along a path. A flat path lies in the xz plane, and its normal is tangent × Y:
up, for a path that runs along +x.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise

from .space import ORIGIN, Pose, Vec, Y, mean_point


@dataclass(frozen=True)
class Segment:
    """A straight, or a bend of `radius` whose centre lies towards `inward` from its start."""

    start: Vec
    direction: Vec
    length: float
    radius: float | None = None
    inward: Vec = ORIGIN

    @property
    def angle(self) -> float:
        """Radians."""
        return self.length / self.radius if self.radius else 0.0

    @property
    def axis(self) -> Vec:
        return self.direction.cross(self.inward)

    @property
    def centre(self) -> Vec:
        return self.start + self.inward * (self.radius or 0.0)

    def point(self, station: float) -> Vec:
        at, way, inward, radius = self.start, self.direction, self.inward, self.radius
        on, off = (
            (radius * math.sin(station / radius), radius * (1 - math.cos(station / radius)))
            if radius
            else (station, 0.0)
        )
        return Vec(
            at.x + way.x * on + inward.x * off, at.y + way.y * on + inward.y * off, at.z + way.z * on + inward.z * off
        )

    def tangent(self, station: float) -> Vec:
        if not self.radius:
            return self.direction
        return self.direction * math.cos(station / self.radius) + self.inward * math.sin(station / self.radius)

    def nearest(self, point: Vec) -> float:
        """The station nearest to a point, on this segment carried on past its ends."""
        offset = point - self.start
        if not self.radius:
            return offset.dot(self.direction)
        angle = math.atan2(offset.dot(self.direction), self.radius - offset.dot(self.inward))
        return self.radius * (self.angle / 2 + math.remainder(angle - self.angle / 2, math.tau))

    @property
    def centroid(self) -> Vec:
        middle = self.point(self.length / 2)
        if not self.radius:
            return middle
        return self.centre + (middle - self.centre) * (math.sin(self.angle / 2) / (self.angle / 2))


def _arc(start: Vec, direction: Vec, end: Vec) -> Segment:
    """The one segment that leaves `start` along `direction` and reaches `end`."""
    chord = end - start
    side = chord.across(direction)
    if side.length < 1e-7:
        return Segment(start, direction, chord.length)
    radius = chord.dot(chord) / (2 * side.length)
    return Segment(start, direction, 2 * radius * math.atan2(side.length, chord.dot(direction)), radius, side.unit())


@dataclass(frozen=True)
class Path:
    """Start with `Path(point, direction)`; each step returns a longer path."""

    start: Vec
    direction: Vec
    segments: tuple[Segment, ...] = ()

    @property
    def end(self) -> Vec:
        return self.segments[-1].point(self.segments[-1].length) if self.segments else self.start

    @property
    def heading(self) -> Vec:
        return self.segments[-1].tangent(self.segments[-1].length).unit() if self.segments else self.direction

    @property
    def aside(self) -> Vec:
        """The way that a section's width lies at the start."""
        return (
            Y.across(self.direction).unit()
            if abs(self.direction.y) < 0.99
            else Pose.along(self.start, self.direction).x
        )

    def then(self, *segments: Segment) -> Path:
        return Path(self.start, self.direction, self.segments + tuple(s for s in segments if s.length > 1e-6))

    def straight(self, length: float) -> Path:
        return self.then(Segment(self.end, self.heading, length))

    def bend(self, radius: float, degrees: float, towards: Vec) -> Path:
        inward = towards.across(self.heading).unit()
        return self.then(Segment(self.end, self.heading, radius * math.radians(degrees), radius, inward))

    def arc_to(self, point: Vec) -> Path:
        return self.then(_arc(self.end, self.heading, point))

    @staticmethod
    def through(corners: Sequence[Vec], radius: float) -> Path:
        """Straights from corner to corner, with each corner rounded. ValueError if the bends do not fit."""
        path = Path(corners[0], (corners[1] - corners[0]).unit())
        for corner, following in pairwise(corners[1:]):
            onward = (following - corner).unit()
            angle = math.atan2(path.heading.cross(onward).length, path.heading.dot(onward))
            path = path._run((corner - path.end).dot(path.heading) - radius * math.tan(angle / 2))
            if angle > 1e-6:
                path = path.bend(radius, math.degrees(angle), onward)
        return path._run((corners[-1] - path.end).dot(path.heading))

    def _run(self, length: float) -> Path:
        if length < -1e-6:
            raise ValueError("two bends overlap")
        return self.straight(length)

    @cached_property
    def stations(self) -> tuple[float, ...]:
        """Where each segment starts, and where the last ends."""
        return (0.0, *accumulate(segment.length for segment in self.segments))

    @property
    def length(self) -> float:
        return self.stations[-1]

    def _locate(self, station: float) -> tuple[Segment, float]:
        index = min(max(bisect_right(self.stations, station) - 1, 0), len(self.segments) - 1)
        return self.segments[index], station - self.stations[index]

    def segment_at(self, station: float) -> Segment:
        return self._locate(station)[0]

    def point(self, station: float) -> Vec:
        segment, along = self._locate(station)
        return segment.point(along)

    def tangent(self, station: float) -> Vec:
        segment, along = self._locate(station)
        return segment.tangent(along)

    def normal(self, station: float) -> Vec:
        return self.tangent(station).cross(Y)

    @cached_property
    def _balls(self) -> list[tuple[tuple[float, float, float], float]]:
        """A centre and a radius that hold each segment."""
        return [(each.point(each.length / 2).xyz, each.length / 2 + 1e-6) for each in self.segments]

    def nearest(self, point: Vec) -> float:
        """The station nearest to a point; below 0 or past the length if the point lies off an end."""
        best, xyz = (math.inf, 0.0), point.xyz
        for least, index in sorted(
            (math.dist(xyz, middle) - reach, i) for i, (middle, reach) in enumerate(self._balls)
        ):
            if least > best[0]:
                break
            segment = self.segments[index]
            along = segment.nearest(point)
            inside = min(max(along, 0.0), segment.length)
            off_end = (index == 0 and along < 0) or (index == len(self.segments) - 1 and along > segment.length)
            distance = (segment.point(inside) - point).length
            best = min(best, (distance, self.stations[index] + (along if off_end else inside)))
        return best[1]

    def offset(self, distance: float) -> Path:
        """The flat path that runs parallel to this one, `distance` along its normal."""
        moved = []
        for segment in self.segments:
            shift = segment.direction.cross(Y) * distance
            start = segment.start + shift
            if segment.radius:
                radius = segment.radius - shift.dot(segment.inward)
                moved.append(replace(segment, start=start, radius=radius, length=radius * segment.angle))
            else:
                moved.append(replace(segment, start=start))
        return Path(moved[0].start, self.direction, tuple(moved))

    def between(self, first: float, last: float) -> Path:
        """The stretch between two stations, which may lie off the ends."""
        cuts = [first, *(s for s in self.stations[1:-1] if first + 1e-3 < s < last - 1e-3), last]
        pieces = []
        for start, end in pairwise(cuts):
            segment, middle = self._locate((start + end) / 2)
            along = middle - (end - start) / 2
            point = segment.point(along)
            inward = (segment.centre - point).unit() if segment.radius else ORIGIN
            pieces.append(Segment(point, segment.tangent(along), end - start, segment.radius, inward))
        return Path(pieces[0].start, pieces[0].direction, tuple(pieces))

    def reversed(self) -> Path:
        pieces = []
        for s in self.segments[::-1]:
            end = s.point(s.length)
            pieces.append(
                Segment(end, -s.tangent(s.length), s.length, s.radius, (s.centre - end).unit() if s.radius else ORIGIN)
            )
        return Path(pieces[0].start, pieces[0].direction, tuple(pieces))

    def placed(self, pose: Pose) -> Path:
        moved = tuple(
            replace(
                s, start=pose.point(s.start), direction=pose.direction(s.direction), inward=pose.direction(s.inward)
            )
            for s in self.segments
        )
        return Path(moved[0].start, moved[0].direction, moved)

    @property
    def is_straight(self) -> bool:
        return not any(segment.radius for segment in self.segments)

    @property
    def is_flat(self) -> bool:
        return all(abs(s.direction.y) < 1e-9 and abs(s.inward.y) < 1e-9 for s in self.segments)

    @cached_property
    def centroid(self) -> Vec:
        return mean_point([(segment.length, segment.centroid) for segment in self.segments])

    def points(self, step_degrees: float = 10.0) -> list[Vec]:
        found = [self.start]
        for segment in self.segments:
            steps = max(1, math.ceil(math.degrees(segment.angle) / step_degrees))
            found += [segment.point(segment.length * (i + 1) / steps) for i in range(steps)]
        return found


def fit_arcs(curve: Callable[[float], Vec], first: float, last: float, tolerance: float = 0.04) -> Path:
    """The fewest pairs of tangent arcs, over equal steps of the parameter, that stay within `tolerance` of a curve."""
    nudge = (last - first) * 1e-5

    def tangent(t: float) -> Vec:
        return (curve(t + nudge) - curve(t - nudge)).unit()

    start = Path(curve(first), tangent(first))
    for pairs in range(1, 200):
        step = (last - first) / pairs
        path = start
        for i in range(pairs):
            t = first + i * step
            pair = _biarc(path.end, path.heading, curve(t + step), tangent(t + step))
            probes = (curve(t + step * k / 12) for k in range(1, 12))
            # The worst point may lie between two probes.
            if any((pair.point(pair.nearest(p)) - p).length > 0.95 * tolerance for p in probes):
                break
            path = path.then(*pair.segments)
        else:
            return path
    raise ValueError("the curve is not smooth")


def _biarc(start: Vec, leaving: Vec, end: Vec, arriving: Vec) -> Path:
    """Two arcs whose four tangent lines are all equally long."""
    chord, both = end - start, leaving + arriving
    reach = chord.dot(chord) / (
        chord.dot(both) + math.sqrt(chord.dot(both) ** 2 + 2 * (1 - leaving.dot(arriving)) * chord.dot(chord))
    )
    joint = (start + end + (leaving - arriving) * reach) * 0.5
    return Path(start, leaving).arc_to(joint).arc_to(end)
