"""Choosing stock that is strong enough, and recording the check."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar

from fab.design.conditions import WIND
from fab.design.parameters import Choice, Number, Parameter
from fab.design.shop import Shop
from fab.design.values import Values
from fab.errors import DesignError
from fab.model.assembly import Sail
from fab.model.builder import Builder
from fab.model.working import number
from fab.physics.loads import AIR_DENSITY_KG_M3, YIELD_FACTOR, wind_force_n
from fab.stock.fasteners import THREADS, Thread
from fab.stock.materials import MATERIALS, Material, Sheet
from fab.stock.sections import STOCK, Box, Flat, Section, turned, upright

T = TypeVar("T")

BOLT_TENSION_MPA = 250.0  # allowed on a grade 8.8 bolt's stress area: it yields at 640
BOLT_SHEAR_MPA = 150.0
BUCKLING = "The greater diameter that carries P: by Euler, π² E I / Le², and by Rankine, σ A / (1 + a Le² A / I)"
FLAT_END = 0.33  # C of t = d sqrt(C p / stress)

# A stock in the user's list may stand in for one that no check sizes, if it is within these ratios of it.
NEAR_ENOUGH, THINNER_WALL, WIDER, THICKER = 0.9, 0.65, 1.6, 2.05

MILD_STEEL, MIRROR_GLASS = MATERIALS["mild_steel"], MATERIALS["mirror_glass"]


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


def by_weight(sections: Iterable[Section]) -> list[Section]:
    return sorted(sections, key=lambda section: section.area)


def by_size(size: float, steps: dict[float, T], beyond: T) -> T:
    """The value of the first step that `size` does not pass."""
    return next((value for limit, value in steps.items() if size <= limit), beyond)


def light_plate(aperture: float) -> float:
    """One thickness for all of a machine's lugs and gussets, so that they come from one sheet."""
    return by_size(aperture, {900: 3.0, 2000: 4.0, 3000: 6.0}, 8.0)


@dataclass(frozen=True)
class Room:
    """What a bar's joints need of its depth or its width, however light its load."""

    side: Literal["depth", "width"]
    least: float
    why: str

    def of(self, section: Section) -> float:
        return section.depth if self.side == "depth" else section.width

    def fits(self, section: Section) -> bool:
        return self.of(section) >= self.least


@dataclass(frozen=True)
class Job:
    """What every component needs: the design's values, the shop, and the assembly so far."""

    values: Values
    shop: Shop
    builder: Builder

    def sections(self, material: Material, *kinds: str, usual: Iterable[Section] | None = None) -> list[Section]:
        """What to choose from, lightest first: the user's stock, and after it the usual sizes.

        So one of the usual is chosen only if none of the user's will do, and the design is then refused by its name.
        Of the user's boxes, only square ones are offered: the joints are laid out for those.
        """
        if usual is None:
            usual = STOCK[kinds[0]] if len(kinds) == 1 else by_weight(s for kind in kinds for s in STOCK[kind])
        listed = (s for s in self.listed(material) if s.kind in kinds and (s.kind != "box" or s.width == s.depth))
        return [*listed, *usual]

    def listed(self, material: Material) -> list[Section]:
        return self.shop.stock.sections(material) if self.shop.stock else []

    def like(self, material: Material, suited: Section, widest: float = math.inf) -> Section:
        """The user's stock that is nearest to a section, and about as large or somewhat larger."""

        def ratios(section: Section) -> list[float]:
            return [a / b for a, b in zip(section.sizes, upright(suited).sizes, strict=True)]

        def will_do(section: Section) -> bool:
            outside, *others = ratios(section)
            least = THINNER_WALL if section.is_hollow else NEAR_ENOUGH
            return NEAR_ENOUGH <= outside <= WIDER and all(least <= ratio <= THICKER for ratio in others)

        near = [s for s in self.listed(material) if s.kind == suited.kind and s.sizes[0] <= widest and will_do(s)]
        found = min(near, key=lambda s: sum(abs(math.log(ratio)) for ratio in ratios(s)), default=upright(suited))
        return turned(found) if upright(suited) != suited and isinstance(found, Box | Flat) else found

    def thicknesses(self, material: Material, most: float = math.inf) -> list[float]:
        """What to choose from, in the manner of `sections`."""
        listed = self.shop.stock.thicknesses(material) if self.shop.stock else []
        return [float(thickness) for thickness in (*listed, *material.thicknesses) if thickness <= most]

    def thickness_from(self, material: Material, least: float, most: float = math.inf) -> float:
        """The thinnest that is thick enough, or else the thickest."""
        return first(self.thicknesses(material, most), lambda thickness: thickness >= least - 1e-9)

    def sheet(self, material: Material, suited: float, key: Number | None = None) -> Sheet:
        """The thickness that the user set, or their stock that is about as thick as suits or up to twice that."""
        least, most = (key.least, key.most) if key else (0.0, math.inf)
        least, most = (
            max(least, (THINNER_WALL if material.scored else NEAR_ENOUGH) * suited),
            min(most, THICKER * suited),
        )
        listed = self.shop.stock.thicknesses(material) if self.shop.stock else []
        found = min((t for t in listed if least <= t <= most), key=lambda t: abs(t - suited), default=suited)
        return Sheet(material, self.values.choose(key, found) if key else found)

    def beam(
        self,
        key: Parameter[Section],
        name: str,
        options: Iterable[Section],
        material: Material,
        moment: float,
        how: str,
        room: Room | None = None,
    ) -> Section:
        """The user's section, or the lightest that carries a moment (N mm) about either of its axes.

        `how` is the moment's working. A bare factor in it covers what the formula leaves out and the frame model finds.
        """
        allowed = allowed_stress(material)

        def will_do(section: Section) -> bool:
            return moment / section.weakest_modulus <= allowed and (not room or room.fits(section))

        chosen = self.values.choose(key, first(options, will_do))
        if room:
            self.builder.check(
                f"The {room.side} needed of {name}", room.least, room.of(chosen), "mm", key.key, room.why
            )
        self.builder.check(
            f"Stress in {name}",
            moment / chosen.weakest_modulus,
            allowed,
            "MPa",
            key.key,
            f"{how}. σ = M / W = {number(moment)} / {number(chosen.weakest_modulus)}, for {chosen}",
        )
        return chosen

    def bolt(
        self, key: Parameter[Thread], name: str, force: float, allowed: float, least: float, *, how: str
    ) -> Thread:
        """The user's thread, or the smallest from `least` mm up whose stress area carries a force (N)."""
        options = (thread for thread in THREADS.values() if thread.diameter >= least)
        chosen = self.values.choose(key, first(options, lambda t: force / t.stress_area <= allowed))
        self.builder.check(
            f"Stress in {name}",
            force / chosen.stress_area,
            allowed,
            "MPa",
            key.key,
            f"{how}. σ = P / A = {number(force)} / {number(chosen.stress_area)}, for {chosen}",
        )
        return chosen

    def set_sail(self, area: float, drag: float, eccentricity: float, moment: float) -> None:
        """Records how the wind sees each reflector, and the working of its force and of the `moment` that was taken."""
        self.builder.sail, speed = Sail(area, drag, eccentricity), self.values[WIND]
        force = f"F = ½ × {AIR_DENSITY_KG_M3:g} kg/m³ × ({speed:g} m/s)² × {drag:g} × {number(area * 1e-6)} m²"
        self.builder.workings |= {
            "Wind force": f"{force} = {number(wind_force_n(speed, area, drag))}",
            "Wind moment": f"Mw = {number(moment)}: F, {eccentricity:.4g} of the width off centre, and any side push",
        }

    def refusal(self, reason: str, *keys: Parameter[Any]) -> DesignError:
        """Names the first of the keys that the user set, or else the last."""
        key = self.values.blame(*keys)
        return DesignError(f"{key}: {reason}", key)
