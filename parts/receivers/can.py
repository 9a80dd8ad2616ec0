"""The two receivers that heat water in a coil: the glazed plate and the drum. Both are a rolled can with a lid."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from fab.geometry.outline import Contour, Outline, polar
from fab.geometry.path import Path
from fab.geometry.space import Pose, Vec, Z, round_up
from fab.model import joints
from fab.model.assembly import JointKind
from fab.model.builder import Bench, Datum, Member
from fab.model.forms import Bar, Bought, Consumable, FormedSheet, Plate, mm
from fab.model.primitives import Prism
from fab.physics import heat
from fab.stock.materials import MATERIALS, Sheet
from fab.stock.sections import Round

from ..pieces import Ring, made, paint, place_ring, ring_arc
from ..sizing import Job, by_size
from . import parameters as key
from .coil import HELIX_PITCH, PASSAGE_PLAY, SPIRAL_PITCH, Winding, bend_radius_of, passages
from .head import Head
from .target import Drum, Target, Well

TAIL = 30.0  # of the coil, standing out of the lid for its coupling
LIGAMENT = 5.0  # of plate, between a slot and the edge
GASKET = 0.8  # glass-fibre tape on each face of the glass, squeezed
GLASS_SEAT = 8.0  # by which the glass overlaps its rings
BRAZE_KG_PER_M = 0.015
FEED_C = 35.0  # of the water that goes in


@dataclass(frozen=True)
class Can:
    """The choices that the plate and the drum share."""

    job: Job
    diameter: float  # inside
    sheet: Sheet
    pipe: Round

    @staticmethod
    def specify(job: Job, diameter: float) -> Can:
        thickness = job.values.choose(key.THICKNESS, by_size(diameter, {350: 1.0, 600: 1.5}, 2.0))
        size = by_size(diameter, {199: 8.0, 279: 10.0, 449: 15.0, 699: 18.0}, 22.0)
        pipe = job.values.choose(key.PIPE, Round(size, 1.0))
        assert isinstance(pipe, Round)
        return Can(job, diameter, Sheet(job.values[key.MATERIAL], thickness), pipe)

    @property
    def outside(self) -> float:
        return self.diameter / 2 + self.sheet.thickness

    def winding(self, room: float, least_pitch: float | None) -> Winding:
        """With no least pitch, it is that of a serpentine: two bend radii."""
        values, least = self.job.values, self.pipe.least_bend_radius
        radius = values.choose(key.BEND_RADIUS, round_up(3 * self.pipe.diameter, 1))
        if radius < least:
            reason = f"{self.pipe} kinks when bent to {mm(radius)} mm. The least radius is {mm(least)} mm."
            raise self.job.refusal(reason, key.BEND_RADIUS)
        least = least_pitch * self.pipe.diameter if least_pitch else 2 * radius
        pitch = values.choose(key.PITCH, round_up(least, 1))
        if pitch < least - 1e-9:
            raise self.job.refusal(
                f"{mm(pitch)} mm is too close for this coil. The least is {mm(least)} mm.", key.PITCH
            )
        return Winding(room, radius, pitch)

    def coil(self, bench: Bench, winding: Winding, flat: Path | None, pose: Pose, lid: float) -> Member[Bar]:
        if flat is None:
            reason = (
                f"a coil of {self.pipe}, bent to {mm(winding.bend_radius)} mm at a pitch of {mm(winding.pitch)} mm, "
                f"does not fit a receiver of Ø{mm(self.diameter)} mm. Use a thinner pipe or a larger receiver."
            )
            raise self.job.refusal(reason, key.PITCH, key.BEND_RADIUS, key.PIPE, key.HEIGHT, key.DIAMETER)
        path = winding.with_tails(flat, max(lid - pose.origin.z, flat.end.z + winding.bend_radius) + TAIL)
        material = self.job.values[key.PIPE_MATERIAL]
        notes = ["One length, with no joint. Fill it with dry sand and plug it before bending, so that it stays round."]
        if material is MATERIALS["galvanised_steel"]:
            notes.append("Grind the zinc off where it is brazed: its fume is harmful.")
        part = Bar(
            "Coil",
            material,
            self.pipe,
            path,
            role="absorber",
            key=key.PITCH.key,
            coiled=material is MATERIALS["copper"],
            notes=tuple(notes),
        )
        return bench.place(part, pose)

    def wall(self, bench: Bench, bottom: float, top: float, role: str, lines: dict[str, float]) -> Ring:
        """`lines` names the heights that are scribed round the inside."""
        thickness, height = self.sheet.thickness, top - bottom
        radius = (self.diameter + thickness) / 2
        pieces = math.ceil(math.tau * radius / self.job.shop.usable[0])
        profile = ring_arc(radius, pieces)
        marks = tuple(((0.0, top - z), (profile.length, top - z)) for z in lines.values())
        outline = Outline(Contour.box(0, 0, profile.length, height), marks=marks)
        notes = (
            f"Roll to Ø{mm(self.diameter)} inside{f'; {pieces} of these make one can' if pieces > 1 else ''}.",
            *(f"The scribed line goes inside. It locates {name}." for name in lines),
        )
        part = FormedSheet(
            "Can", self.sheet.material, thickness, outline, profile, role=role, notes=notes, key=key.DIAMETER.key
        )
        return place_ring(bench, part, pieces, top, seam=100)  # off the line of any strut

    def disc(self, bench: Bench, name: str, role: str, z: float, wall: Ring, coil: Member[Bar] | None) -> Member[Plate]:
        """Fixed inside the can, with slots for the coil's tails if they pass it."""
        outline = Outline(Contour.circle(self.diameter))
        if coil:
            outline = outline.with_holes(passages(coil.part.path, self.pipe.diameter, z - coil.pose.origin.z))
        part = Plate(name, self.sheet.material, self.sheet.thickness, outline, role=role, key=key.DIAMETER.key)
        disc = bench.place(part, replace(coil.pose, origin=Z * z) if coil else Pose.at(z=z))
        for arc in wall.arcs:
            joints.weld(bench, disc, arc, "tacks, 60 mm apart")
        return disc

    def finish(self, bench: Bench, coil: Member[Bar], wool: float, wool_at: float) -> float:
        """Adds what has no solid, and the coil's figures. Returns the mass of the water."""
        length, litres = coil.part.length, math.pi / 4 * self.pipe.bore**2 * coil.part.length * 1e-6
        volume, material = math.pi / 4 * self.diameter**2 * wool, MATERIALS["mineral_wool"]
        order = f"Stone wool for 600 °C: Ø{self.diameter:.0f} × {wool:.0f}"
        filling = Consumable(
            "Insulation", material, order, round(volume * 1e-6, 1), "l", material.mass_kg(volume), role="insulation"
        )
        bench.place(filling, Pose.at(z=wool_at))
        grams = round_up(BRAZE_KG_PER_M * length + 0.1 * self.diameter, 5)
        rod = Consumable(
            "Brazing rod",
            MATERIALS["silver_braze"],
            "Cadmium-free rod for copper to steel, with flux",
            grams,
            "g",
            grams / 1000,
            role="joining",
        )
        bench.place(rod, coil.pose)
        paint(bench, "Absorber paint", "Matt black, for 600 °C", (m for m in made(bench) if m.part.role == "absorber"))
        metal = coil.part.mass_kg, coil.part.material.specific_heat_j_kg_k
        self.job.builder.figures |= {
            "coil_length_mm": length,
            "coil_volume_l": litres,
            "coil_bend_radius_mm": bend_radius_of(coil.part.path),
            "coil_boil_dry_kj": heat.boil_dry_kj(litres, FEED_C, *metal),
        }
        bench.note("Turn the coil as the view from above shows, so that its tails stand across the line of one lug.")
        bench.note("Test the coil with cold water at twice its working pressure before the lid goes on.")
        return litres * heat.WATER_DENSITY_KG_L


@dataclass(frozen=True)
class PlateReceiver:
    """The coil lies on the face of a black plate at the focus, with wool behind and glass in front."""

    can: Can
    air_gap: float
    glass: float | None

    @staticmethod
    def specify(job: Job, diameter: float, rim_angle_deg: float) -> PlateReceiver:
        can = Can.specify(job, diameter)
        # Slanting light has to pass the mouth, so a deeper dish gets a shallower can.
        suited = 5.0 * round(min(diameter / 6, 60) / max(1, math.tan(math.radians(rim_angle_deg))) / 5)
        least = can.pipe.diameter + 3
        air_gap = job.values.choose(key.AIR_GAP, max(suited, round_up(least + 7, 5)))
        if air_gap < least:
            raise job.refusal(
                f"{mm(air_gap)} mm leaves no room for the coil. The least is {mm(least)} mm.", key.AIR_GAP
            )
        glass = by_size(diameter, {400: 3.3, 700: 5.0}, 6.5)
        return PlateReceiver(
            can, air_gap, job.values.choose(key.GLASS_THICKNESS, glass) if job.values[key.GLAZED] else None
        )

    @property
    def diameter(self) -> float:
        return self.can.diameter

    @property
    def target(self) -> Target:
        cover = self.glass + 2 * GASKET + self.can.sheet.thickness if self.glass else 0.0
        return Well(self.can.diameter / 2, self.air_gap + cover)

    def build(self, datum: Datum, focus: float, tilt_deg: float, bearing: float) -> Head:
        can, values = self.can, self.can.job.values
        bench = can.job.builder.bench("Receiver", datum, "elevation")
        thickness, size = can.sheet.thickness, can.pipe.diameter
        wool = values.choose(key.INSULATION, by_size(can.diameter, {400: 20.0, 700: 40.0}, 50.0))
        mouth, lid = focus - self.air_gap, focus + thickness + wool
        top = lid + thickness

        spiral = values[key.COIL] == "spiral"
        winding = can.winding(can.diameter / 2 - size / 2 - PASSAGE_PLAY - LIGAMENT, SPIRAL_PITCH if spiral else None)
        pose = Pose.at(z=focus - size / 2) @ Pose.turn(Z, bearing)
        coil = can.coil(bench, winding, winding.spiral() if spiral else winding.serpentine(), pose, top)
        wall = can.wall(bench, mouth, top, "casing", {"the face of the plate that the coil lies on": focus})
        plate = can.disc(bench, "Absorber plate", "absorber", focus, wall, coil)
        bench.join(JointKind.BRAZE, [coil, plate], "along its whole length")
        can.disc(bench, "Lagging", "casing", lid, wall, coil)
        bench.note(
            "Push the coil's tails through the plate's slots and braze the coil down. Fix the plate in the can on its "
            "scribed line, with the coil towards the mouth. Paint plate and coil matt black.",
            "Pack the wool behind the plate and into the slots, and close the can with the lagging, flush with its end.",
        )
        bench.measure("mouth to plate", Vec(-can.outside, 0, mouth), Vec(-can.outside, 0, focus))
        widest, low = self._cover(bench, wall, mouth, self.glass) if self.glass else (can.outside, mouth + 3)
        water = can.finish(bench, coil, wool, focus + wool / 2)
        return Head((bench,), wall, can.outside, low, top, widest, math.pi * widest**2, water, coil)

    def _cover(self, bench: Bench, wall: Ring, mouth: float, glass: float) -> tuple[float, float]:
        """The glass between two rings. Returns the radius and the height that the rings and their bolts reach."""
        can, thread = self.can, self.can.job.values[key.GLASS_BOLT]
        thickness, seat = can.sheet.thickness, can.outside + GLASS_SEAT
        circle = seat + thread.washer / 2 + 3
        widest = circle + thread.washer / 2 + 3
        outline = Outline.ring(2 * widest, 2 * can.outside)
        ring = Plate("Glass ring", can.sheet.material, thickness, outline, role="casing", key=key.DIAMETER.key)
        flange = bench.place(ring, Pose.at(z=mouth))
        for arc in wall.arcs:
            joints.weld(bench, flange, arc, "outside, flush with the mouth")
        pane = Bought(
            "Glass cover",
            MATERIALS["borosilicate_glass"],
            f"Disc Ø{2 * seat:.0f} × {glass:g}, edges ground. Window glass cracks here",
            (Prism(Outline(Contour.circle(round(2 * seat))), glass),),
            role="glazing",
        )
        cover = bench.place(pane, Pose.at(z=mouth - GASKET - glass))
        clamp = bench.place(ring, Pose.at(z=mouth - 2 * GASKET - glass - thickness))
        metres = round(round_up(2 * math.tau * seat / 1000, 0.1), 1)
        tape = Consumable(
            "Glass gasket", MATERIALS["glass_fibre"], "Stove tape, 8 × 1", metres, "m", 0.005 * metres, role="seal"
        )
        gasket = bench.place(tape, cover.pose)
        bench.join(JointKind.SEAT, [cover, flange, clamp], "on gasket tape, both faces", [gasket])
        bolts = 2 * max(3, math.ceil(math.tau * circle / 280))
        for i in range(bolts):
            at = Vec(*polar(circle, 360 * i / bolts), mouth)
            joints.bolt(bench, [clamp, flange], at, Z, thread, use="only snug: the glass must be free to grow")
        return widest, mouth + thickness + thread.washer_thickness + thread.nut + 8


@dataclass(frozen=True)
class DrumReceiver:
    """For a deep dish, whose light also comes from the side: the can itself is the absorber."""

    can: Can
    height: float

    @staticmethod
    def specify(job: Job, diameter: float) -> DrumReceiver:
        return DrumReceiver(Can.specify(job, diameter), job.values.choose(key.HEIGHT, round_up(0.75 * diameter, 10)))

    @property
    def diameter(self) -> float:
        return self.can.diameter

    @property
    def target(self) -> Target:
        return Drum(self.can.outside, self.height)

    def build(self, datum: Datum, focus: float, tilt_deg: float, bearing: float) -> Head:
        can, values = self.can, self.can.job.values
        if values.asked(key.COIL) == "serpentine":
            raise can.job.refusal(
                'a drum receiver has a spiral coil. A serpentine needs receiver.type = "plate".', key.COIL
            )
        bench = can.job.builder.bench("Receiver", datum, "elevation")
        thickness, size = can.sheet.thickness, can.pipe.diameter
        wool = values.choose(key.INSULATION, round_up(min(max(0.2 * can.diameter, 40), 150), 10))
        bottom, heated = focus - self.height / 2, focus + self.height / 2
        top = heated + wool + thickness

        winding = can.winding(can.diameter / 2 - size / 2, HELIX_PITCH)
        pose = Pose.at(z=bottom + thickness + size / 2) @ Pose.turn(Z, bearing)
        coil = can.coil(bench, winding, winding.drum(self.height - thickness - size), pose, top)
        wall = can.wall(bench, bottom, top, "absorber", {})
        plate = can.disc(bench, "Absorber plate", "absorber", bottom, wall, None)
        bench.join(JointKind.BRAZE, [coil, plate], "along the whole spiral")
        bench.join(JointKind.BRAZE, [coil, *wall.arcs], "along every turn")
        can.disc(bench, "Lagging", "casing", top - thickness, wall, coil)
        bench.note(
            "Braze the spiral to the plate. Close the can tightly round the coil, with the plate flush with one end, "
            "and braze the turns to it from inside. Paint the outside matt black.",
            "Fill the can with wool, and close it with the lagging, flush with its other end.",
        )
        water = can.finish(bench, coil, self.height + wool, focus + wool / 2)
        area = max(math.pi * can.outside**2, 2 * can.outside * (top - bottom))
        return Head((bench,), wall, can.outside, heated, top, can.outside, area, water, coil)
