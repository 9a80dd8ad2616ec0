"""Choosing stock that is strong enough, and recording the check."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from fab.design.common import Shop
from fab.design.parameters import Choice, Parameter
from fab.design.values import Values
from fab.errors import DesignError
from fab.model.builder import Builder
from fab.stock.fasteners import THREADS, Thread
from fab.stock.materials import MATERIALS, Material
from fab.stock.sections import Section

T = TypeVar("T")

YIELD_FACTOR = 1.5  # between the yield stress and the stress allowed in the strongest gust
BOLT_TENSION_MPA = 250.0  # allowed on a grade 8.8 bolt's stress area: it yields at 640
BOLT_SHEAR_MPA = 150.0
FLAT_END = 0.33  # C of t = d sqrt(C p / stress)

MILD_STEEL = MATERIALS["mild_steel"]


def materials(*names: str) -> dict[str, Material]:
    return {name: MATERIALS[name] for name in names}


def frame_material(key: str, of: str) -> Choice[Material]:
    return Choice(key, f"Of {of}.", materials("mild_steel", "stainless_steel", "aluminium"), default=MILD_STEEL)


def polished(material: Material) -> Material:
    """As its own stock, or the shop would be sold a mill finish."""
    return replace(material, name=f"polished_{material.name}", label=f"{material.label}, mirror finish")


def allowed_stress(material: Material) -> float:
    return material.yield_mpa / YIELD_FACTOR


def flat_end(diameter: float, pressure_mpa: float, material: Material) -> float:
    """The thickness that a flat plate needs, welded into a shell."""
    return diameter * math.sqrt(FLAT_END * pressure_mpa / allowed_stress(material))


def first(options: Iterable[T], good: Callable[[T], bool]) -> T:
    """The first option that is good, or else the last: its check then fails, and says so."""
    options = list(options)
    return next(filter(good, options), options[-1])


def by_size(size: float, steps: dict[float, T], beyond: T) -> T:
    """The value of the first step that `size` does not pass."""
    return next((value for limit, value in steps.items() if size <= limit), beyond)


def light_plate(aperture: float) -> float:
    """One thickness for all of a machine's lugs and gussets, so that they come from one sheet."""
    return by_size(aperture, {900: 3.0, 2000: 4.0, 3000: 6.0}, 8.0)


@dataclass(frozen=True)
class Job:
    """What every component needs: the design's values, the shop, and the assembly so far."""

    values: Values
    shop: Shop
    builder: Builder

    def beam(
        self, key: Parameter[Section], name: str, options: Iterable[Section], material: Material, moment: float
    ) -> Section:
        """The user's section, or the lightest that carries a moment (N mm) about either of its axes."""
        allowed = allowed_stress(material)
        chosen = self.values.choose(key, first(options, lambda s: moment / s.weakest_modulus <= allowed))
        self.builder.check(f"Stress in {name}", moment / chosen.weakest_modulus, allowed, "MPa", key.key)
        return chosen

    def bolt(self, key: Parameter[Thread], name: str, force: float, allowed: float, least: float) -> Thread:
        """The user's thread, or the smallest from `least` mm up whose stress area carries a force (N)."""
        options = (thread for thread in THREADS.values() if thread.diameter >= least)
        chosen = self.values.choose(key, first(options, lambda t: force / t.stress_area <= allowed))
        self.builder.check(f"Stress in {name}", force / chosen.stress_area, allowed, "MPa", key.key)
        return chosen

    def refusal(self, reason: str, *keys: Parameter[Any]) -> DesignError:
        """Names the first of the keys that the user set, or else the last."""
        key = self.values.blame(*keys)
        return DesignError(f"{key}: {reason}", key)
