"""What the drawings of all bars share: the section, the end cuts and the bend table."""

from __future__ import annotations

import math

from reportlab.platypus import Table

from ...geometry.path import Path
from ...model.forms import Bar, mm
from ...stock.sections import Angle, Round, Section
from ..tables import table
from .paper import Rect, Window, scale_for, scale_text
from .pen import Pen

SECTION_ROOM = 40.0  # at the foot of the picture


def draw_section(pen: Pen, section: Section, room: Rect) -> None:
    scale = scale_for(section.extent, (40, 24))
    window = Window(scale, (room.left + 30, room.bottom + 16))
    for contour in (section.outline.outer, *section.outline.holes):
        pen.contour(contour, window)
    box, is_round = window.rect(section.outline.bounds), isinstance(section, Round)
    pen.overall(
        box, f"Ø{mm(section.width)}" if is_round else mm(section.width), None if is_round else mm(section.depth)
    )
    wall = f", wall {section.thickness:g}" if section.is_hollow or isinstance(section, Angle) else ""
    pen.text(f"Section, {scale_text(scale)}{wall}", (box.right + 14, room.bottom + 5), align=0)


def cut_notes(bar: Bar, up: float, names: tuple[str, str]) -> list[str]:
    """`up` is 1 if the path's normal points up the page, and -1 if it points down."""
    notes = []
    for end, name in enumerate(names):
        rise, aside = (math.degrees(math.atan(slope)) * up for slope in bar.slopes(end))
        slants = [
            f"{abs(angle):.1f}° off square, long on the {longer if angle > 0 else other}"
            for angle, longer, other in ((rise, "top", "bottom"), (aside, "far side", "near side"))
            if abs(angle) >= 0.05
        ]
        if slants:
            notes.append(f"Cut the {name} {'; and '.join(slants)}.".replace("the end A", "end A"))
    if len(notes) == 2 and notes[0].partition(" end ")[2].removeprefix("A ") == notes[1].partition(" end ")[2]:
        notes = [f"Cut both ends {notes[1].partition(' end ')[2]}"]
    return [*notes, "The cut size is over the long points; any other end is square."] if notes else []


def bend_table(path: Path, width: float) -> Table:
    """As a tube bender is set: feed, turn, bend."""
    rows, plane = [], None
    for number, (segment, start) in enumerate(zip(path.segments, path.stations, strict=False), 1):
        cells = ["straight", "", ""]
        if segment.radius:
            roll = math.atan2(plane.cross(segment.axis).dot(segment.direction), plane.dot(segment.axis)) if plane else 0
            plane, degrees = segment.axis, round(math.degrees(roll), 1)
            cells = [
                mm(segment.radius),
                f"{math.degrees(segment.angle):.1f}°",
                f"{mm(180 if degrees == -180 else degrees)}°",
            ]
        rows.append([str(number), mm(start), mm(segment.length), *cells])
    columns = [("Step", 2), (">Starts at", 3), (">Length", 3), (">Radius", 3), (">Bend", 3), (">Twist", 3)]
    keep = 5 if path.is_flat and all(row[5] in ("", "0°") for row in rows) else 6
    return table("Bends, on the centre line, from end A", columns[:keep], [row[:keep] for row in rows], width)
