"""Buckling of straight columns. Forces in N, lengths in mm, stresses in MPa."""

from __future__ import annotations

import math
from collections.abc import Callable
from enum import Enum


class Ends(Enum):
    """Effective length over real length: in theory, and for design, since no real end is quite fixed."""

    PINNED = (1.0, 1.0)
    FIXED = (0.5, 0.65)
    FIXED_PINNED = (0.7, 0.8)
    FIXED_FREE = (2.0, 2.1)

    def __init__(self, theory: float, design: float) -> None:
        self.theory, self.design = theory, design


def euler_load(modulus: float, second_moment: float, effective_length: float) -> float:
    """P = π² E I / Le²."""
    return math.pi**2 * modulus * second_moment / effective_length**2


def rankine_load(stress: float, constant: float, area: float, second_moment: float, effective_length: float) -> float:
    """P = σ A / (1 + a (Le / k)²), with k² = I / A."""
    return stress * area / (1 + constant * effective_length**2 * area / second_moment)


def euler_diameter(load: float, modulus: float, effective_length: float, wall: float | None = None) -> float:
    """The rod, or the tube of the given wall, that just buckles under the load."""
    return _diameter(load, wall, lambda _, moment: euler_load(modulus, moment, effective_length))


def rankine_diameter(
    load: float, stress: float, constant: float, effective_length: float, wall: float | None = None
) -> float:
    """The rod, or the tube of the given wall, that just fails under the load."""
    return _diameter(load, wall, lambda area, moment: rankine_load(stress, constant, area, moment, effective_length))


def _diameter(load: float, wall: float | None, capacity: Callable[[float, float], float]) -> float:
    low, high = 0.0, 1e4
    for _ in range(50):
        diameter = (low + high) / 2
        bore = max(diameter - 2 * wall, 0.0) if wall else 0.0
        carried = capacity(math.pi * (diameter**2 - bore**2) / 4, math.pi * (diameter**4 - bore**4) / 64)
        low, high = (diameter, high) if carried < load else (low, diameter)
    return high
