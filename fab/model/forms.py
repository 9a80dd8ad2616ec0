"""The five forms of part. Each knows its blank, its mass and its centre without the CAD kernel."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, Self

import numpy as np
import shapely

from ..geometry.outline import Contour, Outline
from ..geometry.path import Path
from ..geometry.space import ORIGIN, Vec, Y, Z, mean_point, snap
from ..stock.materials import Material, Sheet
from ..stock.sections import Round, Section
from .primitives import Primitive


def mm(length: float) -> str:
    """A length as the papers print it: to a tenth, with no trailing zero."""
    return f"{snap(length, 1):.1f}".removesuffix(".0")


@dataclass(frozen=True, order=True)
class Hole:
    """`along` and `across` are x and y on a flat blank.

    On a bar, `along` is the station, `across` is the bearing in degrees of the face that is drilled
    (0 the one that the normal points out of, 90 the one towards +y), and `through` tells both walls from one.
    """

    along: float
    across: float
    diameter: float
    through: bool = True


@dataclass(frozen=True)
class Piercing:
    """Where a fastener's axis enters and leaves a part, and the hole that it needs there, if any."""

    enter: float
    leave: float
    hole: Hole | None


@dataclass(frozen=True)
class Part(ABC):
    form: ClassVar[str]

    name: str
    material: Material
    role: str = field(default="structure", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    key: str | None = field(default=None, kw_only=True)  # the design key to change if it cannot be made

    @property
    @abstractmethod
    def mass_kg(self) -> float: ...

    @property
    @abstractmethod
    def centre(self) -> Vec:
        """Of gravity, in the part's own axes."""

    @property
    @abstractmethod
    def stock(self) -> str: ...

    @property
    @abstractmethod
    def cut_size(self) -> str: ...


@dataclass(frozen=True)
class MadePart(Part):
    @property
    @abstractmethod
    def volume(self) -> float: ...

    @property
    @abstractmethod
    def surface(self) -> float:
        """The area that paint has to cover."""

    @property
    @abstractmethod
    def wall(self) -> float:
        """The thickness of the metal, as a welder sees it."""

    @property
    def mass_kg(self) -> float:
        return self.material.mass_kg(self.volume)

    @abstractmethod
    def pierce(self, point: Vec, direction: Vec, diameter: float, *, through: bool) -> Piercing:
        """Follow a fastener's axis, given in the part's own axes. Distances count from `point`."""

    @abstractmethod
    def drilled(self, holes: Iterable[Hole]) -> Self: ...

    @abstractmethod
    def flaw(self) -> str | None:
        """Why it cannot be made, if so."""


@dataclass(frozen=True)
class FlatPart(MadePart):
    """Cut from sheet."""

    thickness: float
    outline: Outline

    @property
    def sheet(self) -> Sheet:
        return Sheet(self.material, self.thickness)

    @property
    def volume(self) -> float:
        return self.outline.area * self.thickness

    @property
    def surface(self) -> float:
        return 2 * self.outline.area

    @property
    def wall(self) -> float:
        return self.thickness

    @property
    def stock(self) -> str:
        return str(self.sheet)

    @property
    def cut_size(self) -> str:
        if circle := self.outline.outer.as_circle:
            return f"Ø{mm(circle[1])}"
        return " × ".join(map(mm, self.outline.size))

    def drilled(self, holes: Iterable[Hole]) -> Self:
        circles = (Contour.circle(hole.diameter, (hole.along, hole.across)) for hole in holes)
        return replace(self, outline=self.outline.with_holes(circles))

    def flaw(self) -> str | None:
        if not self.outline.outer.shape.is_valid:
            return "its outline crosses itself"
        if not self.outline.shape.is_valid:
            return "its holes break through its edge or into each other"
        return None

    def _hole(self, x: float, y: float, diameter: float) -> Hole | None:
        """No new hole where the outline already has room for the fastener, as in a slot."""
        for opening in self.outline.holes:
            if opening.shape.contains(shapely.Point(x, y).buffer(diameter / 2 - 0.05)):
                return None
        return Hole(snap(x), snap(y), diameter)


@dataclass(frozen=True)
class Plate(FlatPart):
    """Its outline lies in the xy plane, and its thickness rises from z = 0."""

    form = "plate"

    @cached_property
    def centre(self) -> Vec:
        centroid = self.outline.shape.centroid
        return Vec(centroid.x, centroid.y, self.thickness / 2)

    def pierce(self, point: Vec, direction: Vec, diameter: float, *, through: bool) -> Piercing:
        if direction.across(Z).length > 1e-6:
            raise ValueError(f"a fastener is not square to {self.name}")
        enter, leave = sorted((z - point.z) / direction.z for z in (0.0, self.thickness))
        return Piercing(enter, leave, self._hole(point.x, point.y, diameter))


@dataclass(frozen=True)
class FormedSheet(FlatPart):
    """A flat pattern, curved one way only, so that it unrolls exactly.

    The pattern's x runs along `profile`, a flat path through the middle of the thickness; its y stays y.
    The pattern is seen, and marked, from the side that the profile's normal points to.
    """

    form = "formed_sheet"

    profile: Path

    def point(self, x: float, y: float, lift: float = 0.0) -> Vec:
        """Where a point of the pattern ends up, `lift` from the middle of the thickness."""
        return self.profile.point(x) + Y * y + self.profile.normal(x) * lift

    @cached_property
    def centre(self) -> Vec:
        left, bottom, right, top = self.outline.bounds
        strips = [
            shapely.clip_by_rect(self.outline.shape, a, bottom - 1, b, top + 1)
            for a, b in pairwise(np.linspace(left, right, 49))
        ]
        return mean_point([(s.area, self.point(s.centroid.x, s.centroid.y)) for s in strips if s.area])

    def pierce(self, point: Vec, direction: Vec, diameter: float, *, through: bool) -> Piercing:
        distance = 0.0
        for _ in range(2):
            station = self.profile.nearest(point + direction * distance)
            normal = self.profile.normal(station)
            distance = (self.profile.point(station) - point).dot(normal) / direction.dot(normal)
        hit, half = point + direction * distance, self.thickness / 2 / abs(direction.dot(normal))
        station += (hit - self.profile.point(station)).dot(self.profile.tangent(station))
        return Piercing(distance - half, distance + half, self._hole(station, hit.y, diameter))


@dataclass(frozen=True)
class Bar(MadePart):
    """A stock section along a path, cut square. Only a round one may leave the xz plane; the width lies along y."""

    form = "bar"

    section: Section
    path: Path
    holes: tuple[Hole, ...] = ()
    coiled: bool = field(default=False, kw_only=True)  # soft tube, sold off the coil and not in bar lengths

    @property
    def length(self) -> float:
        return self.path.length

    def hole_axis(self, hole: Hole) -> Vec:
        """The way out of the drilled face."""
        bearing = math.radians(hole.across)
        return self.path.normal(hole.along) * math.cos(bearing) + Y * math.sin(bearing)

    def reach(self, bearing: float) -> tuple[float, float]:
        """From the centre line to a face, and the metal under that face."""
        half = (self.section.width if round(bearing) % 180 == 90 else self.section.depth) / 2
        return half, self.section.thickness if self.section.is_hollow else 2 * half

    def _drillings(self, hole: Hole) -> float:
        walls = 2 if hole.through and self.section.is_hollow else 1
        volume = walls * self.reach(hole.across)[1] * math.pi * hole.diameter**2 / 4
        if not isinstance(self.section, Round):
            return volume
        # A round face falls away from the drill: the first term of the series for two crossed cylinders.
        falls = hole.diameter**2 / (8 * self.section.diameter)
        return volume * (1 + falls / self.section.bore if self.section.wall else 1 - falls / self.section.diameter)

    @property
    def volume(self) -> float:
        return self.section.area * self.length - sum(map(self._drillings, self.holes))

    @property
    def surface(self) -> float:
        return self.section.outline.outer.length * self.length

    @property
    def wall(self) -> float:
        return min(self.section.thickness, self.section.width)

    @cached_property
    def centre(self) -> Vec:
        return self.path.centroid

    @property
    def stock(self) -> str:
        return f"{self.section}{', soft' if self.coiled else ''}"

    @property
    def cut_size(self) -> str:
        return f"{mm(self.length)} long"

    def pierce(self, point: Vec, direction: Vec, diameter: float, *, through: bool) -> Piercing:
        station = self.path.nearest(point)
        offset = self.path.point(station) - point
        if offset.across(direction).length > 0.01 or abs(direction.dot(self.path.tangent(station))) > 1e-4:
            raise ValueError(f"a fastener does not cross the centre line of {self.name} squarely")
        bearing = snap(math.degrees(math.atan2(-direction.y, -direction.dot(self.path.normal(station)))), 1) % 360
        half, metal = self.reach(bearing)
        through = through or not self.section.is_hollow
        enter = offset.dot(direction) - half
        hole = Hole(snap(station), bearing % 180 if through else bearing, diameter, through)
        return Piercing(enter, enter + (2 * half if through else metal), hole)

    def drilled(self, holes: Iterable[Hole]) -> Self:
        return replace(self, holes=(*self.holes, *holes))

    def flaw(self) -> str | None:
        least = self.section.least_bend_radius
        if tight := [s.radius for s in self.path.segments if s.radius and s.radius < least - 1e-6]:
            return f"{self.section} cannot be bent to a radius of {mm(min(tight))} mm; the least is {mm(least)} mm"
        for hole in self.holes:
            face = 2 * self.reach(hole.across + 90)[0]
            if hole.diameter > 0.6 * face or not hole.diameter <= hole.along <= self.length - hole.diameter:
                return f"{self.section} has no room for a Ø{mm(hole.diameter)} hole"
        return None


@dataclass(frozen=True)
class Bought(Part):
    """Ordered, not made. Its solid is only as true as a fit check needs."""

    form = "bought"

    order: str
    shape: tuple[Primitive, ...]
    catalogue_kg: float | None = None  # where the simple solid would give the wrong mass

    @property
    def mass_kg(self) -> float:
        return self.catalogue_kg or self.material.mass_kg(sum(piece.volume for piece in self.shape))

    @cached_property
    def centre(self) -> Vec:
        return mean_point([(piece.volume, piece.centre) for piece in self.shape])

    @property
    def stock(self) -> str:
        return self.order

    @property
    def cut_size(self) -> str:
        return ""


@dataclass(frozen=True)
class Consumable(Part):
    """Counted and weighed, but with no solid."""

    form = "consumable"

    order: str
    amount: float
    unit: str
    kg: float

    @property
    def mass_kg(self) -> float:
        return self.kg

    @property
    def centre(self) -> Vec:
        return ORIGIN

    @property
    def stock(self) -> str:
        return self.order

    @property
    def cut_size(self) -> str:
        return f"{self.amount:g} {self.unit}" if self.unit else ""
