"""The parabola z = x² / 4f, and the dish that it makes when spun about z."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..geometry.space import Vec


@dataclass(frozen=True)
class Parabola:
    focal_length: float
    aperture: float

    @staticmethod
    def from_rim_angle(degrees: float, aperture: float) -> Parabola:
        return Parabola(aperture / (4 * math.tan(math.radians(degrees) / 2)), aperture)

    @staticmethod
    def from_depth(depth: float, aperture: float) -> Parabola:
        return Parabola(aperture**2 / (16 * depth), aperture)

    @property
    def radius(self) -> float:
        return self.aperture / 2

    @property
    def depth(self) -> float:
        return self.point(self.radius).z

    @property
    def rim_angle_deg(self) -> float:
        """At the focus, between the vertex and the rim."""
        return math.degrees(2 * math.atan(self._slope(self.radius)))

    def _slope(self, x: float) -> float:
        return x / (2 * self.focal_length)

    def point(self, x: float) -> Vec:
        return Vec(x, 0.0, x**2 / (4 * self.focal_length))

    def normal(self, x: float) -> Vec:
        """On the side of the focus."""
        return Vec(-self._slope(x), 0.0, 1.0).unit()

    def behind(self, x: float, distance: float) -> Vec:
        """A point of the parallel curve, which is itself no parabola."""
        return self.point(x) - self.normal(x) * distance

    def arc(self, x: float) -> float:
        """The length of the curve from the vertex to x."""
        slope = self._slope(x)
        return self.focal_length * (slope * math.hypot(1, slope) + math.asinh(slope))

    def x_at(self, arc: float) -> float:
        """The inverse of `arc`, by Newton's method."""
        x = arc
        for _ in range(50):
            step = (self.arc(x) - arc) / math.hypot(1, self._slope(x))
            x -= step
            if abs(step) < 1e-10:
                break
        return x

    @property
    def dish_aperture_area(self) -> float:
        return math.pi * self.radius**2

    @property
    def dish_surface_area(self) -> float:
        return 8 * math.pi * self.focal_length**2 / 3 * (math.hypot(1, self._slope(self.radius)) ** 3 - 1)
