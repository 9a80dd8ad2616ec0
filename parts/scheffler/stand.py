"""The stand for the latitude: a head that holds both bearings on the polar axis, on a mast, on a cross of legs.

The ground's axes have x level and pointing from the focus towards the reflector, and z up.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from fab.design.common import LATITUDE, WIND
from fab.geometry.outline import Contour, Outline
from fab.geometry.space import Pose, Vec, X, Y, Z, round_up
from fab.model import joints
from fab.model.assembly import JointKind
from fab.model.builder import Bench, Member
from fab.model.forms import Bar, Bought, Consumable, Plate, mm
from fab.model.primitives import Prism, Turned
from fab.physics.loads import DRAG_HOLLOW, wind_force_n
from fab.stock.fasteners import THREADS
from fab.stock.materials import MATERIALS
from fab.stock.sections import STOCK, Section

from ..base import CrossBase, anchoring, foot_pull, holds, size_anchors
from ..pieces import place_spliced, straight_bar
from ..sizing import Job, allowed_stress, first
from ..sweep import Sweep
from . import parameters as key
from .loads import Loads
from .support import BUSH_FLANGE, Support
from .wheel import BAND

ROOM = 30.0  # between the mast and all that turns
STEEPEST_MITRE = 35.0  # degrees off square, where the mast meets the head
SPROCKET = 30.0  # radius


@dataclass(frozen=True)
class Head:
    """What stands still on the polar axis, in the polar axes."""

    support: Support
    beam: Section

    @property
    def bush(self) -> float:
        """Its outside radius."""
        return round_up(0.56 * self.support.axle.depth + 3, 1)

    @property
    def underside(self) -> float:
        return -(self.bush + 25 + self.beam.depth)

    @property
    def box(self) -> float:
        """The side of the gearbox."""
        return round_up(max(80, 0.06 * self.support.frame.section.focal_length), 10)

    @property
    def gearbox(self) -> Vec:
        radius = max(self.support.wheel + 20 + SPROCKET, self.box / 2 + self.support.heavy + 20 - self.underside)
        return Vec(self.support.bearings[0] + self.support.heavy + self._bracket / 2, 0, -round_up(radius, 5))

    @property
    def _bracket(self) -> float:
        return max(self.box, self.support.outrigger.depth)

    def mast_top(self, mitre: float) -> Vec:
        return Vec(
            self.support.bearings[1] - self.support.heavy - 8 - self.beam.depth / 2 / math.cos(mitre), 0, self.underside
        )

    def clears_bracket(self, top: Vec, down: Vec) -> bool:
        """Whether a mast that runs from `top` along `down` stays behind the gearbox and its bracket."""
        depths = 0.0, self.underside - self.gearbox.z + self.box / 2
        fronts = (top.x + (down.x * depth - self.beam.depth / 2) / -down.z for depth in depths)
        return min(fronts) >= self.gearbox.x + self._bracket / 2 + 10

    def build(self, bench: Bench, axes: Pose, axle: Member[Bar], loads: Loads) -> Member[Bar]:
        """`axes` are the polar ones, on the bench. Returns the beam."""
        support, (front, rear), heavy = self.support, self.support.bearings, self.support.heavy
        material, bore = support.frame.members.material, support.axle.depth / 2 + 0.3
        part = straight_bar("Head", material, self.beam, rear - front - 2 * heavy, key.MAST.key)
        beam = bench.place(part, axes @ Pose.at(front + heavy, 0, self.underside + self.beam.depth / 2))
        half, low = round_up(max(self.bush + 22, self.beam.width / 2 + 8), 1), self.underside - 8
        crown = self.bush + 22
        right = [(half, low), (half, 0.45 * crown), (0.45 * crown, crown)]
        corners = [*right, *((-x, y) for x, y in reversed(right))]
        plate = Plate(
            "Bearing plate",
            material,
            heavy,
            Outline(Contour.polygon(corners), (Contour.circle(2 * self.bush),)),
            key=key.FLANGE.key,
        )
        flange = self.bush + 10
        profile = (
            (bore, -BUSH_FLANGE),
            (flange, -BUSH_FLANGE),
            (flange, 0),
            (self.bush, 0),
            (self.bush, heavy),
            (bore, heavy),
        )
        order = (
            f"Turned: bore Ø{mm(2 * bore)}, outside Ø{mm(2 * self.bush)} × {heavy:g}, flange Ø{mm(2 * flange)} × "
            f"{BUSH_FLANGE:g}"
        )
        bush = Bought("Bearing bush", MATERIALS["nylon"], order, (Turned(profile),), role="bearing")
        for face, inward in ((front, 1), (rear, -1)):
            pose = axes @ Pose.of(Vec(face), Y * inward, Z)
            placed, bearing = bench.place(plate, pose), bench.place(bush, pose)
            joints.weld(bench, placed, beam)
            bench.join(JointKind.SEAT, [bearing, placed], "pressed in from outside")
            bench.join(JointKind.PIVOT, [axle, bearing], "greased")
        bench.place(Consumable("Grease", MATERIALS["grease"], "Waterproof", 200, "g", 0.2, role="finish"), beam.pose)
        self._drive(bench, axes, beam, loads)
        return beam

    def _drive(self, bench: Bench, axes: Pose, beam: Member[Bar], loads: Loads) -> None:
        support, centre, box = self.support, self.gearbox, self.box
        material, seat = support.frame.members.material, centre.z + box / 2
        part = straight_bar(
            "Drive bracket", material, support.outrigger, self.underside - seat - support.heavy, key.OUTRIGGER.key
        )
        bracket = bench.place(part, axes @ Pose.of(Vec(centre.x, 0, self.underside), -Z, Y))
        outline = Outline(Contour.rectangle(self._bracket, max(self._bracket, support.outrigger.width) + 60))
        notes = ("Drill it to suit the gearbox that you buy.",)
        pad = bench.place(
            Plate("Gearbox plate", material, support.heavy, outline, notes=notes, key=key.FLANGE.key),
            axes @ Pose.at(centre.x, 0, seat),
        )
        for other in (beam, pad):
            joints.weld(bench, bracket, other)
        out = centre.x - support.rear - BAND / 2
        body = Prism(Outline(Contour.rectangle(box, box)), box, Pose.at(z=-box / 2))
        shaft = Prism(Outline(Contour.circle(20)), out - box / 2 - 4, Pose.at(z=box / 2))
        sprocket = Prism(Outline(Contour.circle(2 * SPROCKET)), 8, Pose.at(z=out - 4))
        order = (
            f"Self-locking worm, to hold {loads.torque / support.wheel * SPROCKET / 1000:.0f} N m, with a "
            f"Ø{2 * SPROCKET:g} sprocket and a crank or motor"
        )
        drive = Bought(
            "Gearbox",
            MATERIALS["cast_iron"],
            order,
            (body, shaft, sprocket),
            MATERIALS["cast_iron"].mass_kg(0.5 * box**3),
            role="drive",
        )
        bench.join(
            JointKind.SEAT,
            [bench.place(drive, axes @ Pose.of(centre, Y, -Z)), pad],
            "bolted, with the sprocket in line with the wheel",
        )
        support.job.builder.figures["sprocket_turns_per_hour"] = support.wheel / SPROCKET / 24


@dataclass(frozen=True)
class Stand:
    head: Head
    polar: Pose  # the polar axes, in the ground's: the focus is over the origin
    top: Vec  # of the mast, in the ground's axes
    down: Vec
    moment: float
    base: CrossBase

    @property
    def foot(self) -> Vec:
        return self.top + self.down * ((self.top.z - self.base.top) / -self.down.z)

    @staticmethod
    def specify(job: Job, support: Support, loads: Loads, sweep: Sweep, slope: float, least_height: float) -> Stand:
        """`sweep` is in level axes about the focus; the polar axis rises towards the reflector by `slope` degrees."""
        values, material, section = job.values, support.frame.members.material, support.frame.section
        level, allowed = Pose.turn(Y, -slope), allowed_stress(material)
        over_ground = max(250.0, 0.2 * section.focal_length)

        def layout(mast: Section) -> tuple[float, float, Vec, Vec, float] | None:
            """The focus's height, the rake, the mast's top and its way down, and the moment at its foot."""
            head = Head(support, mast)
            fixed = [head.gearbox - Z * head.box, Vec(support.bearings[1], 0, head.underside - mast.depth)]
            lowest = min(sweep.lowest, *(level.point(point).z for point in fixed))
            least = round_up(max(least_height, max(over_ground, mast.depth + 2 * support.heavy + 60) - lowest), 10)
            height = max(values.asked(key.FOCUS_HEIGHT) or 0, least)
            asked, gentlest = values.asked(key.RAKE), round_up(max(abs(slope) - STEEPEST_MITRE, 0), 5)
            for rake in (
                [asked] if asked is not None else [gentlest + 5 * i for i in range(int((50 - gentlest) / 5) + 1)]
            ):
                down = Pose.turn(Y, -math.copysign(rake, slope)).direction(-Z)
                mitre = math.radians(abs(slope) - rake)
                if abs(mitre) > math.radians(STEEPEST_MITRE + 10):
                    continue
                top = level.point(head.mast_top(mitre))
                foot = top + down * ((top.z + height) / -down.z)
                clear = sweep.room(top + down * mast.depth, foot) >= 0.71 * max(mast.extent) + ROOM
                if clear and head.clears_bracket(head.mast_top(mitre), level.local_direction(down)):
                    centre = level.point(section.plane.origin)
                    drag = wind_force_n(values[WIND], mast.depth * (top - foot).length, DRAG_HOLLOW)
                    lean = loads.turning_weight * abs(centre.x - foot.x)
                    moment = loads.wind * (centre - foot).length + drag * (top - foot).length / 2 + loads.tipping + lean
                    return height, rake, top, down, moment
            return None

        def strong(mast: Section) -> bool:
            found = layout(mast)
            return found is not None and found[4] / mast.weakest_modulus <= allowed

        boxes = [box for box in STOCK["box"] if box.depth >= 40]
        mast = values.choose(
            key.MAST, values.asked(key.MAST) or first([b for b in boxes if layout(b)] or boxes, strong)
        )
        if not (found := layout(mast)):
            reason = f"at this latitude no mast of {mast} stands clear of the turning reflector."
            raise job.refusal(reason, key.RAKE, key.MAST, key.WHEEL_RADIUS, key.TRAVEL, LATITUDE)
        height, rake, top, down, moment = found
        if not values.asked(key.MAST) and not strong(mast):
            reason = (
                f"so large a reflector stands {height + level.point(section.plane.origin).z:.0f} mm high here, and no "
                f"stock mast holds it in a gust of {values[WIND]:g} m/s. Use a smaller one, or let it lie."
            )
            raise job.refusal(reason, key.FOCUS_HEIGHT, WIND, key.MATERIAL, key.AREA)
        if values.choose(key.FOCUS_HEIGHT, height) < height:
            raise job.refusal(f"the reflector would sweep the ground. The least is {mm(height)} mm.", key.FOCUS_HEIGHT)
        values.choose(key.RAKE, rake)
        job.builder.check("Stress in the mast", moment / mast.weakest_modulus, allowed, "MPa", key.MAST.key)

        leg = job.beam(
            key.LEG,
            "the stand's legs",
            [b for b in boxes if b.width >= 0.65 * mast.width] or boxes[-1:],
            material,
            moment / 2,
        )
        for_anchors = moment / holds(THREADS["M30"]) + 200
        suited = max(0.8 * (height + level.point(section.plane.origin).z), 2.5 * mast.depth + 500, for_anchors)
        spread = values.choose(key.SPREAD, min(round_up(suited, 50), job.shop.bar_length))
        anchor = size_anchors(job, key.ANCHOR, "an anchor of the stand", foot_pull(moment, spread))
        base = CrossBase(material, leg, spread, support.heavy, anchor)
        if base.top + ROOM > height + sweep.lowest:
            raise job.refusal("the reflector would sweep the stand's legs. Raise the focus.", key.LEG, key.FOCUS_HEIGHT)
        return Stand(Head(support, mast), Pose.at(z=height) @ level, top + Z * height, down, moment, base)

    def build(self, job: Job, bench: Bench, axle: Member[Bar], loads: Loads) -> None:
        """The bench's axes are the ground's, moved to under the mast's foot."""
        mast, here, foot = self.head.beam, Pose.at(-self.foot.x), Z * self.base.top
        rake = math.degrees(math.acos(-self.down.z))
        top = Contour.rectangle(round_up(mast.depth / -self.down.z + 80, 10), round_up(mast.width + 80, 10))
        seat = self.base.build(job, bench, top, key.SPREAD, key.LEG)
        beam = self.head.build(bench, here @ self.polar, axle, loads)
        pose = Pose.of(foot, -self.down, Y)
        cuts = [pose.local_direction(normal) for normal in (-Z, self.polar.z)]
        bottom, upper = (cut if abs(cut.z) > 1e-6 else None for cut in cuts)
        part = straight_bar("Mast", self.base.material, mast, (self.top - self.foot).length, key.MAST.key)
        pieces = place_spliced(job, bench, replace(part, ends=(bottom, upper)), pose)
        joints.weld(bench, pieces[0], seat)
        joints.weld(bench, pieces[-1], beam, "all round, 8 mm from the rear bearing plate")
        for name, x in zip(("front", "rear"), self.head.support.bearings, strict=True):
            point = (here @ self.polar).point(X * x)
            bench.measure(f"ground to {name} bearing's outer face", point.across(Z), point)
        slope = abs(math.degrees(math.asin(self.polar.x.z)))
        bench.note(
            f"The mast stands {f'{rake:.0f}° from the vertical' if rake > 0.01 else 'plumb'}, in line "
            "with the long leg. "
            f"The head slopes at {slope:.2f}°, the latitude. Weld the bearing plates with the axle through them.",
            "Lay the long leg true north and south, not by a compass, and shim the feet until the axle is within "
            "0.25° of that slope. The spot wanders through the day by any error here.",
        )
        pull = foot_pull(self.moment, self.base.spread)
        job.builder.notes.append(anchoring(job, "the reflector's stand", pull))
        job.builder.figures |= {
            "wind_force_n": loads.wind,
            "overturning_moment_nm": self.moment / 1000,
            "foot_pull_n": pull,
        }
