"""Receiver supports: struts from the reflector's rim to the receiver, with a bolted fixing at each end.

Each is laid out in the xz plane of its own bearing: x outwards, z along the reflector's axis.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from fab.design.common import WIND
from fab.design.parameters import Choice, Count, Number, Profile
from fab.design.units import PLAIN
from fab.geometry.outline import Contour, Outline, Point
from fab.geometry.space import Pose, Vec, X, Y, Z, mean_point, round_up
from fab.model import joints
from fab.model.builder import Bench, Member, weigh
from fab.model.forms import Bar, MadePart, Plate
from fab.physics import columns, tripod
from fab.physics.columns import Ends
from fab.physics.loads import DRAG_BLUFF, GRAVITY, wind_force_n
from fab.stock.fasteners import THREADS, Thread
from fab.stock.materials import Material
from fab.stock.sections import STOCK, Round

from .pieces import straight_bar
from .receivers.head import Head
from .receivers.parameters import DIAMETER
from .sizing import BOLT_SHEAR_MPA, Job, allowed_stress, by_size, first, frame_material

COUNT = Count("struts.count", "How many struts carry the receiver.", 3, 6, default=3)
FORM = Choice("struts.form", "Whether the struts are chosen from rod or from tube.", {"rod": "rod", "tube": "tube"})
SECTION = Profile("struts.section", "Of the struts.", ("rod", "tube"))
MATERIAL = frame_material("struts.material", "the struts and their tabs")
SAFETY = Number("struts.safety_factor", "Against buckling.", 1.5, 10, PLAIN, default=3.0)
ENDS = Choice(
    "struts.ends",
    "How the ends count for buckling. Each has two bolts but sits on a flexible rim, so pinned is the safe choice.",
    {"pinned": Ends.PINNED, "fixed-pinned": Ends.FIXED_PINNED, "fixed": Ends.FIXED},
    default=Ends.PINNED,
)
BOLT = Choice("struts.bolt", "The two bolts at each end of a strut.", THREADS)
PLATE = Number("struts.plate_thickness", "Of the tabs, lugs and pipe carriers.", 2, 20)
PARAMETERS = (COUNT, FORM, SECTION, MATERIAL, SAFETY, ENDS, BOLT, PLATE)

SAG_RATIO = 500  # a strut may sag by its length over this
DROOP = 0.02  # of the receiver's radius: how far its own weight may move it
THICKEST_ROD = 12.0  # past this, a tube is lighter and no dearer


@dataclass(frozen=True)
class Rim:
    """Where the struts stand: on the ends of ribs that run on past the reflector's edge."""

    edge: Vec  # of the reflecting surface
    tangent: Vec  # outwards along the rib
    behind: float  # from the reflecting surface to the rib's face
    rib_width: float
    rib_depth: float
    bearings: tuple[float, ...]  # degrees; the first strut carries the pipes


@dataclass(frozen=True)
class Layout:
    """One strut's geometry, for one choice of stock. `foot` and `head` are its outermost bolts."""

    rim: Rim
    receiver: Head
    section: Round
    thread: Thread
    plate: float

    @property
    def width(self) -> float:
        """Of the tabs; also the distance between the two bolts of each."""
        return round_up(max(self.section.diameter + 8, self.thread.washer + 8, 1.5 * self.section.diameter), 5)

    @property
    def corner(self) -> float:
        """From a bolt to the far corner of its tab, and a little more."""
        return 0.71 * self.width + 2

    @property
    def overhang(self) -> float:
        """How far the rib must run past the edge."""
        return round_up(self.width + 2 * self.corner, 5)

    @cached_property
    def foot(self) -> Vec:
        rim = self.rim
        return rim.edge + rim.tangent * (self.width + self.corner) + rim.tangent.cross(Y) * (self.corner - rim.behind)

    @cached_property
    def head(self) -> Vec:
        """As low as it can be with both bolts above whatever stands out of the receiver."""
        lowest = Vec(self.receiver.widest + self.corner, 0, self.receiver.low + self.corner)
        return lowest + Z * (self.width * max((lowest - self.foot).unit().z, 0.0))

    @property
    def along(self) -> Vec:
        return (self.head - self.foot).unit()

    @property
    def length(self) -> float:
        return (self.head - self.foot).length

    @property
    def start(self) -> float:
        """From an end bolt to the end of the bar, which stops short of the second bolt's nut."""
        return round_up(self.width + self.thread.washer / 2 + 5, 1)

    @property
    def lap(self) -> float:
        return round_up(max(20, 2 * self.section.diameter), 5)

    @property
    def legs(self) -> list[tripod.Leg]:
        turns = [Pose.turn(Z, bearing) for bearing in self.rim.bearings]
        return [(turn.point(self.foot), turn.point(self.head)) for turn in turns]


@dataclass(frozen=True)
class Sizing:
    layout: Layout
    figures: dict[str, float]
    checks: list[tuple[str, float, float, str, str]]

    @property
    def passed(self) -> bool:
        return all(value <= limit for _, value, limit, _, _ in self.checks)


def size_struts(job: Job, rim: Rim, head: Head, focus: float, least_plate: float) -> Layout:
    """The lightest stock that passes Euler, Rankine, sag and stress."""
    values = job.values
    mass, centre = weigh(head.benches)
    centre = mean_point([(mass, head.benches[0].datum.pose.local_point(centre)), (head.contents_kg, Z * focus)])

    def sized(section: Round) -> Sizing:
        suited = by_size(section.diameter, {10: "M5", 16: "M6", 27: "M8", 43: "M10", 61: "M12"}, "M16")
        plate = max(least_plate, values[MATERIAL].thickness_from(min(section.diameter / 6, PLATE.most)))
        layout = Layout(rim, head, section, values.choose(BOLT, THREADS[suited]), values.choose(PLATE, plate))
        return _sizing(job, layout, (mass + head.contents_kg) * GRAVITY, Z * centre.z, focus)

    def lightest(form: str) -> Round:
        options = (s for s in STOCK[form] if isinstance(s, Round) and s.diameter <= 90)
        return first(options, lambda section: sized(section).passed)

    section, form = values.asked(SECTION), values.asked(FORM)
    if section and form and section.kind != form:
        raise job.refusal(f'"{form}" contradicts {SECTION.key} = "{section.spelling}". Remove one of them.', FORM)
    if section is None:
        section = lightest(form or "rod")
        section = lightest("tube") if not form and section.diameter > THICKEST_ROD else section
    assert isinstance(section, Round)
    values.choose(SECTION, section)
    values.choose(FORM, section.kind)
    sizing = sized(section)
    layout = sizing.layout
    if layout.head.x >= layout.foot.x - 20 or layout.length < 2 * (layout.start + layout.lap) + 10:
        reason = f"no strut of {section}, with its fixings, fits between the rim and the receiver."
        raise job.refusal(reason, SECTION, BOLT, DIAMETER)
    job.builder.figures |= sizing.figures
    for check in sizing.checks:
        job.builder.check(*check)
    return layout


def _sizing(job: Job, layout: Layout, receiver_n: float, centre: Vec, focus: float) -> Sizing:
    values, section, length, head = job.values, layout.section, layout.length, layout.receiver
    material, legs, speed = values[MATERIAL], layout.legs, values[WIND]
    own, pipes = material.mass_kg(section.area) * GRAVITY, 0.0  # N per mm
    shadow = section.diameter
    if head.coil:
        pipe = head.coil.part.section
        pipes = 2 * GRAVITY * (head.coil.part.material.mass_kg(pipe.area) + 1e-6 * math.pi / 4 * pipe.depth**2)
        shadow += 2 * pipe.depth
    # Half of what each strut and the pipes weigh, and half of their wind, bears on the receiver.
    weight = receiver_n + (own * len(legs) + pipes) * length / 2
    exposed = head.wind_area + (section.diameter * (len(legs) - 1) + shadow) * length / 2
    wind = wind_force_n(speed, exposed, DRAG_BLUFF)
    thrust, tilt = max((round(tripod.thrust(legs, weight, wind, math.radians(t)), 6), t) for t in range(0, 91, 5))

    load, effective = values[SAFETY] * thrust, values[ENDS].design * length
    euler = columns.euler_diameter(load, material.modulus_mpa, effective, section.wall)
    rankine = columns.rankine_diameter(load, material.yield_mpa, material.rankine_constant, effective, section.wall)
    sag = 5 * (own + pipes) * length**4 / (384 * material.modulus_mpa * section.second_moment)
    unit = tripod.response(legs, material.modulus_mpa, section.area, section.second_moment, centre, Z * focus)
    spread = own + pipes + wind_force_n(speed, shadow, DRAG_BLUFF)
    moment = unit.end_moment * (weight + wind) + spread * length**2 / 12
    tab = thrust / (layout.plate * layout.width) + 6 * moment / (layout.plate * layout.width**2)
    shear = math.hypot(thrust / 2, moment / layout.width) / layout.thread.stress_area
    figures = {
        "receiver_filled_mass_kg": receiver_n / GRAVITY,
        "strut_count": len(legs),
        "strut_length_mm": length,
        "strut_effective_length_mm": effective,
        "strut_worst_elevation_deg": 90.0 - tilt,
        "strut_load_n": load,
        "strut_euler_diameter_mm": euler,
        "strut_rankine_diameter_mm": rankine,
        "strut_diameter_mm": section.diameter,
        **({"strut_wall_mm": section.wall} if section.wall else {}),
        "strut_sag_mm": sag,
        "receiver_droop_mm": unit.movement * weight,
    }
    allowed = allowed_stress(material)
    checks = [
        ("The strut diameter that buckling needs", max(euler, rankine), section.diameter, "mm", SECTION.key),
        ("The sag of a strut", sag, length / SAG_RATIO, "mm", SECTION.key),
        ("The droop of the receiver", unit.movement * weight, DROOP * head.radius, "mm", SECTION.key),
        ("Stress in a strut", thrust / section.area + moment / section.modulus, allowed, "MPa", SECTION.key),
        ("Stress in a strut's tab", tab, allowed, "MPa", PLATE.key),
        ("Stress in a strut's bolts", shear, BOLT_SHEAR_MPA, "MPa", BOLT.key),
    ]
    return Sizing(layout, figures, checks)


@dataclass(frozen=True)
class Strut:
    """A placed strut, as the pipes see it. Points are in the axes of `frame`."""

    bar: Member[Bar]
    frame: Pose
    foot: Vec
    head: Vec
    along: Vec
    axis_y: float
    free: tuple[float, float]  # the stretch between the tabs, measured from the foot
    clearance: float  # how far its fixings stand out from its line
    highest: float
    plate: float


def place_struts(job: Job, bench: Bench, layout: Layout, ribs: Sequence[Member[MadePart]]) -> list[Strut]:
    """Across the rib, in order: the lug on its side, the tab bolted to that, and the bar welded to the tab."""
    material, rim, receiver = job.values[MATERIAL], layout.rim, layout.receiver
    foot, head, along, width, plate = layout.foot, layout.head, layout.along, layout.width, layout.plate
    face = rim.rib_width / 2
    axis_y = face - plate - layout.section.diameter / 2

    def flat(name: str, of: Material, outline: Outline) -> Plate:
        return Plate(name, of, plate, outline, role="support", key=BOLT.key)

    tab_end = layout.start + layout.lap
    end_mark = ((layout.start, -width / 2), (layout.start, width / 2))
    tab = flat(
        "Strut tab", material, Outline(Contour.box(-width / 2, -width / 2, tab_end, width / 2), marks=(end_mark,))
    )
    length = round(layout.length - 2 * layout.start)
    bar = straight_bar("Strut", material, layout.section, length, SECTION.key)

    down = -rim.tangent.cross(Y)
    seat = rim.edge + down * (rim.behind + rim.rib_depth)
    on_rib = [seat + rim.tangent * t - down * d for t in (5, layout.overhang) for d in (0, rim.rib_depth)]
    foot_axes = Pose.of(on_rib[0] + Y * (face + plate), rim.tangent, -down)
    foot_lug = flat("Foot lug", ribs[0].part.material, _lug(foot_axes, on_rib, foot, along, width))
    wall = math.sqrt(receiver.radius**2 - face**2)
    on_wall = [Vec(wall, 0, receiver.low), Vec(wall, 0, receiver.top)]
    head_axes = Pose.of(on_wall[0] + Y * (face + plate), X, Z)
    head_lug = flat("Head lug", receiver.band.arcs[0].part.material, _lug(head_axes, on_wall, head, -along, width))

    struts = []
    for bearing, rib in zip(rim.bearings, ribs, strict=True):
        frame = Pose.turn(Z, bearing)
        lugs = rib.bench.place(foot_lug, frame @ foot_axes), receiver.benches[0].place(head_lug, frame @ head_axes)
        joints.weld(
            rib.bench, lugs[0], rib, "flush with the rib's end and back, on its anticlockwise side as seen from the sun"
        )
        joints.weld(receiver.benches[0], lugs[1], receiver.band.at(bearing), "both sides")
        start = foot + along * ((layout.length - length) / 2) + Y * axis_y
        strut = bench.place(bar, frame @ Pose.of(start, along, Y))
        for lug, end, inward in zip(lugs, (foot, head), (along, -along), strict=True):
            placed = bench.place(tab, frame @ Pose.of(end + Y * face, inward, inward.cross(Y)))
            joints.weld(bench, strut, placed, "both sides, with the bar's end on the scribed line")
            for bolt in (end, end + inward * width):
                joints.bolt(bench, [placed, lug], frame.point(bolt + Y * face), frame.y, layout.thread)
        highest = max(receiver.top, head.z + layout.corner, (head - along * width).z + layout.corner)
        free = tab_end, layout.length - tab_end
        struts.append(Strut(strut, frame, foot, head, along, axis_y, free, layout.corner + 0.3 * width, highest, plate))

    frame = struts[0].frame
    bench.measure("end bolt to end bolt", frame.point(foot + Y * axis_y), frame.point(head + Y * axis_y))
    bench.note(
        "Weld both tabs of a strut in one plane and on one side of the bar, with their end holes at the length shown."
    )
    turns = ", ".join(f"{(b - rim.bearings[0]) % 360:g}°" for b in rim.bearings)
    receiver.benches[0].note(
        f"The head lugs stand at {turns} round the wall, each {face:g} mm anticlockwise of its radius as seen from the back, with "
        "the top of its straight edge flush with the back. Bolt them to the struts on the dish before fixing them."
    )
    return struts


def _lug(axes: Pose, seat: list[Vec], bolt: Vec, inward: Vec, width: float) -> Outline:
    """The smallest straight-edged plate that covers its seat and the end of the tab."""
    across = inward.cross(Y) * (width / 2)
    corners = [bolt + inward * (share * width) + side for share in (-0.5, 1.5) for side in (across, -across)]
    points: list[Point] = [(p.x, p.y) for p in (axes.local_point(point).rounded(1) for point in (*seat, *corners))]
    return Outline(Contour.around(points))
