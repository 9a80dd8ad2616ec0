"""The profile gauge: a strip of sheet whose outer edge is the curve of the shell."""

from __future__ import annotations

import math
from itertools import pairwise

from fab.geometry.outline import Contour, Outline, Stroke
from fab.geometry.path import fit_arcs
from fab.geometry.space import Pose, Vec, Z, round_up
from fab.model import joints
from fab.model.builder import Datum
from fab.model.forms import Plate
from fab.stock.materials import MATERIALS, Sheet

from ..sizing import Job
from . import parameters as key
from .surface import Surface

TICK = 12.0


def make_gauge(job: Job, surface: Surface, sheet: Sheet, at: Vec) -> None:
    """It lies on the ground at `at`. One too long for the sheet comes in pieces that overlap and are riveted."""
    curve, behind, rivet = surface.facets.curve, surface.face(0), job.values[key.RIVET]
    width = round_up(min(max(50, 0.04 * curve.aperture), curve.focal_length), 5)
    start, end = curve.arc(surface.facets.opening), curve.arc(curve.radius)

    def edge(arc: float, inset: float = 0.0) -> Vec:
        point = curve.behind(curve.x_at(arc), behind - inset)
        return Vec(point.x, point.z)

    def fits(first: float, last: float) -> bool:
        chord = edge(last) - edge(first)
        bow = (edge((first + last) / 2) - edge(first)).across(chord.unit()).length
        return chord.length + width <= job.shop.usable[0] and 1.2 * bow + width <= job.shop.usable[1]

    for number in range(1, 40):
        cuts = [start + (end - start) * i / number for i in range(number + 1)]
        spans = [(max(a - width / 2, start), min(b + width / 2, end)) for a, b in pairwise(cuts)]
        if all(fits(*span) for span in spans):
            break

    lift = rivet.head_height if number > 1 else 0.0
    bench = job.builder.bench("Profile gauge", Datum(Pose(at + Z * lift)), is_tool=True)
    ticks = [curve.arc(100.0 * i) for i in range(1, math.ceil(curve.radius / 100))]
    pieces = []
    for index, (first, last) in enumerate(spans):
        contour = Contour.joining(
            fit_arcs(edge, first, last), fit_arcs(lambda arc: edge(-arc, width), -last, -first, 0.5)
        )
        ends = [(edge(arc), edge(arc, TICK)) for arc in ticks if first < arc < last]
        marks: tuple[Stroke, ...] = tuple(((a.x, a.y), (b.x, b.y)) for a, b in ends)
        part = Plate(
            f"Profile gauge, piece {index + 1}" if number > 1 else "Profile gauge",
            sheet.material,
            sheet.thickness,
            Outline(contour, marks=marks),
            role="gauge",
            key="shop.sheet",
            notes=(
                "The convex edge is the gauge: file it smooth. The ticks stand at each 100 mm from the axis.",
                f"The flatter end goes at a gore's narrow end, {surface.facets.opening:g} mm from the axis.",
            ),
        )
        pieces.append(bench.place(part, Pose.at(z=sheet.thickness * (index % 2))))
    for pair, arc in zip(pairwise(pieces), cuts[1:], strict=False):
        for along in (-width / 4, width / 4):
            for inset in (width / 4, 3 * width / 4):
                joints.rivet(bench, pair, edge(arc + along, inset), Z, rivet, MATERIALS["zinc_plated_steel"])
    bench.note(
        "Stand it on the centre line of a bare over gore. Mend any gap of more than 1 mm.",
        "It also fits the front face of a rib, from the end of the first bend outwards, closely enough to bend it by.",
    )
