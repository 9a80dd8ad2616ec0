"""The simple shapes that bought parts are drawn with."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import shapely

from ..geometry.outline import Outline, Point
from ..geometry.path import Path
from ..geometry.space import Pose, Vec
from ..stock.sections import Section


@dataclass(frozen=True)
class Prism:
    """An outline in the xy plane, raised from z = 0."""

    outline: Outline
    height: float
    pose: Pose = field(default_factory=Pose)

    @property
    def volume(self) -> float:
        return self.outline.area * self.height

    @property
    def centre(self) -> Vec:
        centroid = self.outline.shape.centroid
        return self.pose.point(Vec(centroid.x, centroid.y, self.height / 2))


@dataclass(frozen=True)
class Turned:
    """A polygon of (radius, z), spun about z."""

    profile: tuple[Point, ...]

    @property
    def volume(self) -> float:
        polygon = shapely.Polygon(self.profile)
        return math.tau * polygon.centroid.x * polygon.area

    @property
    def centre(self) -> Vec:
        product = first = 0.0
        for (r0, z0), (r1, z1) in zip(self.profile, self.profile[1:] + self.profile[:1], strict=True):
            cross = r0 * z1 - r1 * z0
            product += cross * (2 * r0 * z0 + r0 * z1 + r1 * z0 + 2 * r1 * z1) / 24
            first += cross * (r0 + r1) / 6
        return Vec(0.0, 0.0, product / first)


@dataclass(frozen=True)
class Swept:
    section: Section
    path: Path

    @property
    def volume(self) -> float:
        return self.section.area * self.path.length

    @property
    def centre(self) -> Vec:
        return self.path.centroid


Primitive = Prism | Turned | Swept
