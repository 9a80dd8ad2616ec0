"""The daily drive wheel: a half ring on the backs of the cross tube and the outrigger, with a chain on it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fab.geometry.path import Path
from fab.geometry.space import Pose, Vec, X, Y, round_up
from fab.model import joints
from fab.model.builder import Bench, Member
from fab.model.forms import Bar, Consumable
from fab.stock.sections import Flat

from ..pieces import place_spliced
from ..sizing import MILD_STEEL, Job, first
from . import parameters as key
from .members import Members

BAND = 40.0  # the width of the wheel's rim
# Roller chain: its name, the load that breaks it in N (ISO 606), and its mass in kg/m.
CHAINS = (
    ("081 (bicycle)", 8_000, 0.28),
    ("08B", 17_800, 0.69),
    ("12B", 28_900, 1.15),
    ("16B", 60_000, 2.7),
    ("24B", 160_000, 7.1),
)
CHAIN_FACTOR = 3.0


def add_wheel(
    job: Job, bench: Bench, members: Members, radius: float, rear: float, torque: float, spokes: Sequence[Member[Bar]]
) -> None:
    """`spokes` are the cross tube at -y, the outrigger and the cross tube at +y; `rear` is the x of their backs."""
    past = math.asin(0.4 * spokes[0].part.section.width / radius)
    start = Vec(math.cos(past), 0, -math.sin(past))
    path = Path(start * radius, Vec(-start.z, 0, start.x)).bend(radius, 180 + 2 * math.degrees(past), -start)
    part = Bar("Drive wheel", members.material, Flat(BAND, members.plate), path, key=key.WHEEL_RADIUS.key)
    rim = place_spliced(job, bench, part, Pose.of(Vec(rear + BAND / 2), Y, X), odd=True)
    for spoke, piece in zip(spokes, (rim[-1], rim[len(rim) // 2], rim[0]), strict=True):
        joints.weld(bench, piece, spoke, "both sides, centred on the axle")
    pull = torque / radius
    name, breaks, kg_m = first(CHAINS, lambda chain: chain[1] >= CHAIN_FACTOR * pull)
    job.builder.check("The pull on the drive chain", pull, breaks / CHAIN_FACTOR, "N", key.WHEEL_RADIUS.key)
    metres = round(round_up(path.length / 1000 + 0.5, 0.1), 1)
    chain = Consumable(
        "Drive chain",
        MILD_STEEL,
        f"Roller chain {name}, with two anchor bolts",
        metres,
        "m",
        kg_m * metres,
        role="drive",
    )
    bench.place(chain, rim[0].pose @ Pose(path.centroid))
    bench.note("The chain lies on the wheel, fixed at both its ends, and passes round the gearbox's sprocket.")
    job.builder.figures |= {"wheel_radius_mm": radius, "holding_torque_nm": torque / 1000}
