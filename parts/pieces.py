"""Pieces that every collector needs: straight bars, rolled rings and paint."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import cast

from fab.geometry.path import Path
from fab.geometry.space import ORIGIN, Pose, Vec, X, Z, round_up
from fab.model import joints
from fab.model.builder import Bench, Member, weigh
from fab.model.forms import Bar, Consumable, MadePart
from fab.stock.materials import MATERIALS, Material
from fab.stock.sections import Section

from .sizing import MILD_STEEL, Job

ROOT_GAP = 1.0  # left between two ends that are butt welded
PAINT_M2_PER_LITRE = 5.0  # two coats
DRY_PAINT_KG_M2 = 0.12


def straight_bar(name: str, material: Material, section: Section, length: float, key: str, *notes: str) -> Bar:
    """From the origin along +x."""
    return Bar(name, material, section, Path(ORIGIN, X).straight(length), key=key, notes=notes)


def ring_arc(radius: float, pieces: int) -> Path:
    """One of the equal arcs of a ring about the y axis, less its root gap. It starts just past +x and curves to +z."""
    gap = ROOT_GAP / radius
    start = Vec(math.cos(gap / 2), 0.0, math.sin(gap / 2))
    return Path(start * radius, Vec(-start.z, 0.0, start.x)).bend(radius, 360 / pieces - math.degrees(gap), -start)


@dataclass(frozen=True)
class Ring:
    """Arcs round the z axis, the first of which starts at the bearing `seam`."""

    arcs: tuple[Member[MadePart], ...]
    seam: float

    def at(self, bearing: float) -> Member[MadePart]:
        return self.arcs[int((bearing - self.seam) % 360 * len(self.arcs) / 360) % len(self.arcs)]


def place_ring(bench: Bench, arc: MadePart, pieces: int, height: float, seam: float) -> Ring:
    """Lay arcs made on `ring_arc` level, and join their ends. The part's y axis points down."""
    level = Pose.of(Vec(z=height), X, -Z)
    arcs = tuple(bench.place(arc, Pose.turn(Z, seam + 360 * i / pieces) @ level) for i in range(pieces))
    for one, following in zip(arcs, arcs[1:] + arcs[:1], strict=True):
        joints.butt(bench, one, following)
    return Ring(arcs, seam)


def rolled_ring(
    job: Job, bench: Bench, name: str, material: Material, section: Section, centre: Vec, seam: float, key: str
) -> Ring:
    """A ring through the point `centre` of the xz plane, in as few arcs as the stock length allows."""
    pieces = math.ceil(math.tau * centre.x / job.shop.bar_length)
    inside = 2 * centre.x - section.depth
    notes = (
        f"{f'{pieces} of these make one ring' if pieces > 1 else 'Roll into a ring'} of Ø{inside:.0f} inside.",
        "A ring roller leaves the ends straight: roll the bar over-long, then cut it.",
    )
    arc = Bar(name, material, section, ring_arc(centre.x, pieces), key=key, notes=notes)
    return place_ring(bench, arc, pieces, centre.z, seam)


def paint(bench: Bench, name: str, order: str, members: Iterable[Member[MadePart]]) -> None:
    """Its mass is that of the dry film."""
    if area_m2 := sum(member.part.surface for member in members) * 1e-6:
        litres = round(round_up(area_m2 / PAINT_M2_PER_LITRE, 0.05), 2)
        tin = Consumable(
            name, MATERIALS["paint"], order, litres, "l", round(area_m2 * DRY_PAINT_KG_M2, 3), role="finish"
        )
        bench.place(tin, Pose(bench.datum.pose.local_point(weigh([bench])[1])))


def made(*benches: Bench) -> list[Member[MadePart]]:
    members = (member for bench in benches for member in bench.members)
    return [cast(Member[MadePart], member) for member in members if isinstance(member.part, MadePart)]


def paint_steel(bench: Bench) -> None:
    """One tin for all the machine's bare steel, listed with the sub-assembly that takes most of it."""
    parts = made(*bench.builder.benches)
    bare = (m for m in parts if m.part.material is MILD_STEEL and m.part.role not in ("absorber", "holder"))
    paint(bench, "Paint, for all bare steel", "Rust primer and top coat", bare)
