"""The mount's sections and main dimensions, from the wind and the weight."""

from __future__ import annotations

import math
from dataclasses import dataclass

from fab.geometry.space import round_up
from fab.model.forms import mm
from fab.model.working import working
from fab.physics.loads import GRAVITY
from fab.stock.fasteners import Thread
from fab.stock.materials import Material
from fab.stock.sections import Section

from ..sizing import BOLT_SHEAR_MPA, BOLT_TENSION_MPA, Job, allowed_stress, first, light_plate
from ..weights import disc_diameter
from . import parameters as key
from .loads import Burden

FRICTION = 0.2  # of painted steel, on each face of a quadrant
CLAMP_MPA = 120.0  # in a lock bolt done up by hand; more would dent the arm
GROUND_CLEARANCE = 40.0  # between the upright reflector and the top of the stand
SLEEVE_ROOM = 8.0  # on the diameter, for the guide ring
BALANCED = 2.5  # the mass of a reflector with its hinge and counterweight, over its own


@dataclass(frozen=True)
class HingeSizes:
    column: Section
    pivot: Thread
    lock: Thread
    lock_radius: float
    weight_radius: float  # from the hinge to the counterweights' centre
    disc_diameter: float
    column_length: float  # from the hinge down to the flange


@dataclass(frozen=True)
class Sizes:
    material: Material
    hinge: HingeSizes
    beam: Section | None
    post: Section
    sleeve: Section
    leg: Section
    bolt: Thread
    flange: float
    plate: float
    spread: float
    height: float

    @property
    def bolt_pitch(self) -> float:
        """The side of the square of flange bolts, which clear whatever stands on either side of the flanges."""
        below = self.beam.width if self.beam else (self.sleeve.depth + self.bolt.washer + 12) / math.sqrt(2)
        below += self.bolt.washer + 12 if self.beam else 0.0
        return round_up(max(max(self.hinge.column.extent) + self.bolt.washer + 12, below), 5)

    @property
    def flange_side(self) -> float:
        return round_up(self.bolt_pitch + 2.6 * self.bolt.hole, 5)

    @property
    def base_top(self) -> float:
        return 2 * self.flange + self.leg.depth

    @property
    def table_top(self) -> float:
        """The face that the rotating support slides on."""
        return self.base_top + round_up(max(self.post.depth, 5 * self.bolt.diameter), 5) + self.plate

    @property
    def keeper_top(self) -> float:
        return self.table_top + 2 * self.plate + 2 * self.bolt.washer_thickness + self.bolt.head

    @property
    def flange_level(self) -> float:
        """Where the two flanges meet."""
        return self.height - self.hinge.column_length - self.flange

    @property
    def sleeve_top(self) -> float:
        return self.flange_level - self.flange - (self.beam.depth + self.flange if self.beam else 0.0)

    def least_height(self, drop: float) -> float:
        sleeve = max(2.5 * self.post.depth, 12 * self.bolt.diameter + 40)
        for_sleeve = self.height + sleeve - (self.sleeve_top - self.table_top - self.plate)
        return round_up(max(drop + self.keeper_top + GROUND_CLEARANCE, for_sleeve), 10)


def _hinge(job: Job, burden: Burden, material: Material) -> HingeSizes:
    size, wind = burden.size, burden.wind
    weight_radius = round_up(max(0.3 * size, 200), 10)
    disc = disc_diameter(burden.mass_kg * (burden.centre + 0.07 * size) / weight_radius / 2)
    length = round_up(weight_radius + disc / 2 + 40, 10)
    moment = math.hypot(wind.force * length + wind.moment, wind.moment)
    column = job.beam(
        key.COLUMN,
        "the connector",
        job.sections(material, "box"),
        material,
        1.1 * moment,
        working("M = 1.1 √((F L + Mw)² + Mw²)", F=wind.force, L=length, Mw=wind.moment),
    )
    lock_radius = round_up(max(0.12 * size, 0.71 * max(column.extent) + 40), 5)
    grip = wind.moment / (2 * lock_radius) / (2 * FRICTION)
    lock = job.bolt(
        key.LOCK_BOLT,
        "the lock bolts",
        grip,
        CLAMP_MPA,
        least=6 if size <= 900 else 10,
        how=working("P = Mw / 4 μ r", Mw=wind.moment, μ=FRICTION, r=lock_radius),
    )
    # A turning moment reaches the pin as a pair of forces a cross tube apart.
    shear = math.hypot(wind.force / 2 + wind.moment / (2 * column.width), BALANCED * burden.mass_kg * GRAVITY / 2)
    pivot = job.bolt(
        key.PIVOT_BOLT,
        "the hinge pin",
        shear,
        BOLT_SHEAR_MPA,
        least=max(8, lock.diameter),
        how=working(
            "P = √((F / 2 + Mw / 2 w)² + (G / 2)²)",
            F=wind.force,
            Mw=wind.moment,
            w=column.width,
            G=BALANCED * burden.mass_kg * GRAVITY,
        ),
    )
    if pivot.hole > min(column.extent) - 2 * column.thickness:
        raise job.refusal(f"an {pivot} hinge pin does not pass through {column}.", key.PIVOT_BOLT, key.COLUMN)
    if lock_radius + lock.washer > weight_radius - disc / 2:
        weight_radius = round_up(lock_radius + lock.washer + disc / 2, 10)
    return HingeSizes(
        column, pivot, lock, lock_radius, weight_radius, disc, round_up(weight_radius + disc / 2 + 40, 10)
    )


def overturning(burden: Burden, height: float) -> float:
    """N mm, about the ground."""
    return burden.count * (burden.wind.force * height + burden.wind.moment)


def _at_height(job: Job, burden: Burden, hinge: HingeSizes, height: float) -> Sizes:
    values, wind, material = job.values, burden.wind, job.values[key.MATERIAL]
    boxes, tubes, moment = job.sections(material, "box"), job.sections(material, "tube"), overturning(burden, height)
    beam = None
    if burden.count == 2:
        bending = (wind.force + BALANCED * burden.mass_kg * GRAVITY) * burden.spacing / 2 + wind.moment
        twisting = wind.force * hinge.column_length + wind.moment
        wide = (s for s in boxes if s.width >= hinge.column.width)
        beam = job.beam(
            key.BEAM,
            "the beam",
            wide,
            material,
            1.25 * math.hypot(bending, twisting),
            working("M = 1.25 √(B² + T²)", B=bending, T=twisting),
        )
    post = job.beam(
        key.POST,
        "the post",
        tubes[:-1],
        material,
        moment,
        working("M = n (F h + Mw)", n=burden.count, F=wind.force, h=height, Mw=wind.moment),
    )
    wide_enough = [s for s in tubes if s.depth - 2 * s.thickness >= post.depth + SLEEVE_ROOM] or tubes[-1:]
    sleeve = job.beam(key.SLEEVE, "the sleeve", wide_enough, material, moment, working("As on the post", M=moment))
    if sleeve.depth - 2 * sleeve.thickness < post.depth + SLEEVE_ROOM:
        reason = f"{sleeve} does not go over {post} with {SLEEVE_ROOM:g} mm to spare for its guide ring."
        raise job.refusal(reason, key.SLEEVE, key.POST)
    leg = job.beam(
        key.LEG,
        "the legs",
        boxes,
        material,
        1.25 * moment / 2,
        working("M = 1.25 Mo / 2, of the overturning moment", Mo=moment),
    )

    at_flange = wind.force * hinge.column_length + wind.moment
    lever = max(hinge.column.extent) + 25  # a little under the least bolt pitch
    bolt = job.bolt(
        key.BOLT,
        "the flange bolts",
        at_flange / lever / 2,
        BOLT_TENSION_MPA,
        least=8,
        how=working("P = Mf / 2 a", Mf=at_flange, a=lever),
    )
    plate = job.sheet(material, light_plate(burden.size), key.PLATE).thickness
    suited = round_up(max(0.8 * burden.size * math.sqrt(burden.count), 3 * sleeve.depth + 250), 50)
    spread = values.choose(key.SPREAD, suited)

    def sizes(flange: float) -> Sizes:
        return Sizes(material, hinge, beam, post, sleeve, leg, bolt, flange, plate, spread, height)

    def stress(flange: float) -> float:
        """Two bolts bend the flange about the face of the column, across its whole width."""
        pitch, side = sizes(flange).bolt_pitch, sizes(flange).flange_side
        return 6 * at_flange / pitch * (pitch - min(hinge.column.extent)) / 2 / (side * flange**2)

    allowed = allowed_stress(material)
    thicknesses = (t for t in job.thicknesses(material, key.FLANGE.most) if t >= max(plate, key.FLANGE.least))
    flange = values.choose(key.FLANGE, first(thicknesses, lambda t: stress(t) <= allowed))
    job.builder.check(
        "Stress in the flanges",
        stress(flange),
        allowed,
        "MPa",
        key.FLANGE.key,
        working(
            "σ = 6 P a / b t², where two bolts pull with P = Mf / s",
            Mf=at_flange,
            s=sizes(flange).bolt_pitch,
            b=sizes(flange).flange_side,
            t=flange,
            a=(sizes(flange).bolt_pitch - min(hinge.column.extent)) / 2,
        ),
    )
    return sizes(flange)


def size_mount(job: Job, burden: Burden) -> Sizes:
    """A taller mount needs heavier sections, which need more height: raise it until both agree."""
    hinge = _hinge(job, burden, job.values[key.MATERIAL])
    asked = job.values.asked(key.HEIGHT)
    sizes = _at_height(job, burden, hinge, asked or round_up(burden.drop, 10))
    while (least := sizes.least_height(burden.drop)) > sizes.height:
        if asked and asked < (needed := sizes.least_height(0)):
            raise job.refusal(
                f"{mm(asked)} mm leaves no room for the sleeve. It needs {mm(needed)} mm or more.", key.HEIGHT
            )
        if asked:
            break
        sizes = _at_height(job, burden, hinge, least)
    job.values.choose(key.HEIGHT, sizes.height)
    how = working(
        f"At least a + s + {GROUND_CLEARANCE:g}: its reach below the hinge, over the stand's top; or what "
        "the sleeve needs",
        a=burden.drop,
        s=sizes.keeper_top,
    )
    job.builder.check("The height that the reflector needs to tilt", least, sizes.height, "mm", key.HEIGHT.key, how)
    return sizes
