"""The counterweight: steel plates that bring the centre of gravity of all that turns on to the polar axis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fab.geometry.outline import Contour, Outline
from fab.geometry.space import ORIGIN, Pose, X, Y, round_up
from fab.model import joints
from fab.model.builder import Bench, Member, weigh
from fab.model.forms import Bar, Plate
from fab.stock.fasteners import THREADS

from . import parameters as key
from .support import Support

SHORTEST = 50.0  # a plate with room for its two bolts


@dataclass(frozen=True)
class Balance:
    """If the sun's side is the heavy one, the plates go on the outrigger; if not, on lengthened arms."""

    support: Support
    on_arms: bool
    arm_reach: float
    mass_kg: float

    @staticmethod
    def of(support: Support, turning: Sequence[Bench]) -> Balance:
        """The benches must be in the polar axes still, and hold everything but the arms."""
        mass, centre = weigh(turning)

        def moment(reach: float) -> float:
            arm, pose = support.arm_part(reach)
            return mass * centre.z + 2 * arm.mass_kg * pose.point(arm.centre).z

        on_arms = moment(support.least_arm) < 0
        reach = support.least_arm + on_arms * _room(support)
        if on_arms and moment(reach) > 0:  # the longer arms alone overdo it
            on_arms = False
        balance = Balance(support, on_arms, reach, 0.0)
        needed = round(abs(moment(reach) / balance._lever), 1)
        return Balance(support, on_arms, reach, support.job.values.choose(key.COUNTERWEIGHT, needed))

    @property
    def _lever(self) -> float:
        """The z of the plates' middle."""
        support = self.support
        if not self.on_arms:
            return -(support.outrigger_length - 2 * support.adjusters.outer.depth - _room(support) / 2)
        arm, pose = support.arm_part(self.arm_reach)
        return pose.point(X * (arm.length - _room(support) / 2)).z

    def place(self, bench: Bench, outrigger: Member[Bar], arms: Sequence[Member[Bar]]) -> float:
        """Returns the mass of the plates."""
        support, material = self.support, self.support.frame.members.material
        carrier = arms[0] if self.on_arms else outrigger
        width, room = carrier.part.section.depth, _room(support)
        thread = THREADS["M6" if width < 50 else "M10"]
        thickness = (
            support.heavy
            if self.mass_kg > 2 * material.mass_kg(width * room * support.heavy) / 3
            else support.frame.members.plate
        )
        total = self.mass_kg / 2 / material.mass_kg(width * thickness)  # of plate, end to end, on each side
        if total < SHORTEST / 2:
            return 0.0
        number = math.ceil(total / room)
        length = max(round(total / number), SHORTEST)
        if number * thickness > 6 * width:
            raise support.job.refusal(f"{self.mass_kg:g} kg of plates do not fit on the support.", key.COUNTERWEIGHT)
        part = Plate(
            "Counterweight",
            material,
            thickness,
            Outline(Contour.rectangle(length, width)),
            role="counterweight",
            key=key.COUNTERWEIGHT.key,
        )
        stacks: dict[Member[Bar], list[Member[Plate]]] = {}
        for side, bar in zip((-1, 1), arms if self.on_arms else [outrigger] * 2, strict=True):
            station = (self._lever - bar.pose.origin.z) / bar.pose.x.z
            face = bar.pose @ Pose.at(station, side * bar.part.section.width / 2)
            across = face @ Pose.of(ORIGIN, X, (Y * side).cross(X))
            stacks.setdefault(bar, []).extend(
                bench.place(part, across @ Pose.at(z=i * thickness)) for i in range(number)
            )
        for bar, plates in stacks.items():
            for shift in (-1, 1):
                at = bar.pose.point(X * (station + shift * round(length / 4)))
                joints.bolt(bench, [bar, *plates], at, Y, thread)
        bench.note(
            "With the chain off, the reflector should stay wherever it is put at the equinox. If not, trim "
            "the counterweight."
        )
        return 2 * number * part.mass_kg


def _room(support: Support) -> float:
    """The length of bar that the plates may cover."""
    return round_up(max(0.2 * support.frame.section.focal_length, SHORTEST + 20), 10)
