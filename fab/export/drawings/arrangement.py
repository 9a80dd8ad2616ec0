"""The general arrangement, and a sheet for each sub-assembly."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table

from ...geometry.space import Pose, Z
from ...model.assembly import Assembly, Group, Measure, Placement
from ...model.forms import mm
from ..bom import Line as BillLine
from ..bom import lines_of
from ..labels import figure_rows
from ..tables import notes, table
from .paper import BODY, COLUMN_WIDTH, PICTURE, Page, Rect, scale_text, with_column
from .pen import Line, Pen
from .projection import Projection, draw_isometric
from .views import FRONT, LEFT, Body, Model, View

MOST_ROWS = 5
LONGEST_SERIES = 8
LARGEST_CONTEXT = 2  # times a sub-assembly's size: a larger part of another would shrink it on its sheet


def bodies_of(placements: Sequence[Placement], models: Mapping[str, Model], own: Group | None = None) -> list[Body]:
    """In the world's axes, or in those of one sub-assembly, with parts of any other shown faintly."""
    into = own.pose.inverse() if own else Pose()
    return [
        Body(p.id, models[p.id], into @ p.pose, p.part.role != "glazing", own is not None and p.group is not own)
        for p in placements
        if p.id in models
    ]


def general_pages(assembly: Assembly, models: Mapping[str, Model], contents: Sequence[tuple[str, int]]) -> list[Page]:
    bodies = bodies_of(assembly.machine, models)
    driven = (axis for axis in assembly.axes if axis.point.z and not axis.hangs_level and not axis.flexes)
    heights = [Measure(axis.name, axis.point.across(Z), axis.point) for axis in driven]
    projection = Projection(bodies, heights, ("From the south", "From the west", "From above"), isometric_inside=False)
    room = Rect(BODY.left, BODY.bottom, PICTURE.right, BODY.top)

    def views(canvas: Canvas) -> None:
        pen = Pen(canvas)
        placed = projection.draw(pen, room)
        for view, window in placed[:2]:
            box, ground = window.rect(view.bounds), window((0, 0))[1]
            pen.line([(box.left - 4, ground), (box.right + 4, ground)], Line.OUTLINE)
        projection.draw_isometric(pen, room, [])

    def picture(canvas: Canvas) -> None:
        draw_isometric(Pen(canvas), bodies, PICTURE.inset(6, 4, 6, 6), [])

    standing = "Drawn as it stands at noon of the equinox."
    first = [
        *notes("THIS DESIGN FAILS ITS CHECKS", list(map(str, assembly.failures)), COLUMN_WIDTH, alarm=True),
        table("Sheets", (("", 5), (">", 1)), [[name, str(sheet)] for name, sheet in contents], COLUMN_WIDTH),
        *notes("Notes", [standing, *assembly.notes], COLUMN_WIDTH),
    ]
    single = {name: value for name, value in assembly.figures.items() if not isinstance(value, list)}
    figures = table("Figures", (("", 3), (">", 1), ("", 0.7)), figure_rows(single), COLUMN_WIDTH)
    return [
        *with_column("General arrangement", scale_text(projection.scale(room)), views, first),
        *with_column("Isometric view and figures", "none", picture, [figures]),
    ]


def _listed(ids: Iterable[str]) -> str:
    """In order, with a run of three or more as a range."""
    ordered = sorted(set(ids), key=lambda id_: int(id_[1:]))
    runs = [[id_ for _, id_ in run] for _, run in groupby(enumerate(ordered), lambda pair: int(pair[1][1:]) - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def _joint_table(assembly: Assembly, group: Group) -> list[Table]:
    """Joints that differ only in their first part share a row. So do all of a kind that would take many rows."""
    kinds: dict[tuple[str, str], dict[str, list[list[str]]]] = {}
    for joint in assembly.joints:
        if joint.group is group:
            first, *others = (assembly.placements[member].id for member in joint.members)
            others = [other for other in others if other != first] or others[:1]
            kinds.setdefault((joint.kind, joint.detail), {}).setdefault(_listed(others), []).append([first, *others])
    rows = []
    for (kind, detail), found in kinds.items():
        for alike in found.values() if len(found) <= MOST_ROWS else [[ids for some in found.values() for ids in some]]:
            sides = _listed(ids[0] for ids in alike), _listed(other for ids in alike for other in ids[1:])
            rows.append([str(len(alike)), kind.capitalize(), " to ".join(filter(None, sides)), detail])
    return [table("Joints", ((">Qty", 11), ("Kind", 13), ("Parts", 34), ("How", 62)), rows, COLUMN_WIDTH)] * bool(rows)


def _ballooned(lines: Sequence[BillLine]) -> list[str]:
    """Of a long numbered series, only the first and the last."""
    series = [list(run) for _, run in groupby(lines, lambda line: line.part.name.rstrip("0123456789"))]
    return [line.id for run in series for line in (run if len(run) <= LONGEST_SERIES else (run[0], run[-1]))]


def _reach(placements: Sequence[Placement], models: Mapping[str, Model]) -> float:
    bodies = bodies_of(placements, models)
    return max((side for eye in (FRONT, LEFT) for side in View(bodies, eye).size), default=0.0) if bodies else 0.0


def group_pages(
    assembly: Assembly, group: Group, models: Mapping[str, Model], sheet_of: Mapping[str, int]
) -> list[Page]:
    own = [placement for placement in assembly.placements if placement.group is group]
    joined = {member for joint in assembly.joints if joint.group is group for member in joint.members}
    others = [assembly.placements[index] for index in sorted(joined) if assembly.placements[index].group is not group]
    most = LARGEST_CONTEXT * _reach(own, models)
    others = [other for other in others if _reach([other], models) <= most]
    projection = Projection(bodies_of([*own, *others], models, group), group.measures)
    lines = lines_of(assembly, [placement.id for placement in own])
    ballooned = _ballooned([line for line in lines if line.id in models and line.part.role != "fastener"])

    def draw(canvas: Canvas) -> None:
        projection.draw(Pen(canvas), PICTURE)
        projection.draw_isometric(Pen(canvas), PICTURE, ballooned)

    copies = sum(other.name == group.name for other in assembly.groups)
    rows = [[line.id, str(line.quantity), line.part.name, str(sheet_of.get(line.id, "see bill"))] for line in lines]
    columns = (("Id", 10), (">Qty", 10), ("Name", 70), (">Sheet", 14))
    measures = [[m.label.capitalize(), mm((m.end - m.start).length)] for m in group.measures]
    tables = [
        table(f"{group.name}: make {copies}{', each of' if copies > 1 else ''}", columns, rows, COLUMN_WIDTH),
        *notes("Notes", [*group.notes, *["Grey parts belong to other sub-assemblies."] * bool(others)], COLUMN_WIDTH),
        *[table("Setting out", (("", 4), (">", 1)), measures or [["", ""]], COLUMN_WIDTH)] * bool(measures),
        *_joint_table(assembly, group),
    ]
    return with_column(group.name, scale_text(projection.scale(PICTURE)), draw, tables)
