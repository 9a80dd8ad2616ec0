"""The sheets that detail the made parts. Simple ones go four to a sheet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table

from ...model.assembly import Assembly
from ...model.forms import Bar, FlatPart, FormedSheet, MadePart
from ..tables import draw_column, height, kg, notes, table
from .bent import Bent, Twisted
from .detail import Detail
from .flat import FlatDetail
from .paper import BODY, COLUMN_WIDTH, PICTURE, Page, Rect, scale_text, with_column
from .pen import Line, Pen
from .straight import Straight
from .views import Model

QUARTER = BODY.cell(0, 0, 2, 2)
NARROW = 62.0  # the tables beside a small part
HEADING = 9.0


@dataclass(frozen=True)
class _Drawing:
    id: str
    part: MadePart
    quantity: int
    detail: Detail

    @property
    def title(self) -> str:
        return f"{self.id} {self.part.name}"

    def tables(self, width: float, room: Rect) -> list[Table]:
        part = self.part
        facts = [
            ["Scale", scale_text(self.detail.scale(room))],
            ["Material", part.material.label],
            ["Stock", part.stock],
            ["Cut size", part.cut_size],
            ["Mass", f"{kg(part.mass_kg)} kg each"],
        ]
        return [
            table(f"Make {self.quantity}", (("", 16), ("", width - 16)), facts, width),
            *notes("Notes", [*part.notes, *self.detail.notes()], width),
            *self.detail.tables(width),
        ]

    @property
    def is_simple(self) -> bool:
        room = _small_room(QUARTER)
        if isinstance(self.part, FormedSheet) or self.detail.tables(COLUMN_WIDTH):
            return False
        holed = isinstance(self.part, FlatPart) and self.part.outline.holes
        legible = not holed or self.detail.scale(room) >= 1 / 5
        return legible and height(self.tables(NARROW, room)) <= QUARTER.height - 4

    def draw(self, canvas: Canvas, room: Rect) -> None:
        pen = Pen(canvas)
        pen.text(self.title, (room.left + 4, room.top + 2), align=0, size=4.5, bold=True)
        self.detail.draw(pen, room)


def _small_room(quarter: Rect) -> Rect:
    return quarter.inset(0, 0, NARROW + 4, HEADING)


def _shared_page(drawings: list[_Drawing]) -> Page:
    def draw(canvas: Canvas) -> None:
        (x, y), pen = BODY.middle, Pen(canvas)
        pen.line([(x, BODY.bottom), (x, BODY.top)], Line.VIEW)
        pen.line([(BODY.left, y), (BODY.right, y)], Line.VIEW)
        for index, drawing in enumerate(drawings):
            quarter = BODY.cell(index % 2, index // 2, 2, 2)
            drawing.draw(canvas, _small_room(quarter))
            draw_column(
                canvas, drawing.tables(NARROW, _small_room(quarter)), quarter.right - NARROW - 3, quarter.top - 3
            )

    ids = [drawing.id for drawing in drawings]
    return Page(f"Part{'s' * (len(ids) > 1)} {', '.join(ids)}", "as stated", draw, ids)


def _own_pages(drawing: _Drawing) -> list[Page]:
    room = PICTURE.inset(0, 0, 0, HEADING)
    scale, tables = scale_text(drawing.detail.scale(room)), drawing.tables(COLUMN_WIDTH, room)
    return with_column(drawing.title, scale, lambda canvas: drawing.draw(canvas, room), tables, [drawing.id])


def _detail(part: Bar | FlatPart, model: Model) -> Detail:
    if isinstance(part, FlatPart):
        return FlatDetail(part)
    if part.path.is_straight or part.sprung:
        return Straight(part)
    return Bent(part) if part.path.is_flat else Twisted(part, model)


def part_pages(assembly: Assembly, models: Mapping[str, Model]) -> list[Page]:
    """In the order of the ids, except that a simple part joins the last shared sheet that has room."""
    sheets: list[list[_Drawing]] = []
    shared: list[_Drawing] = []
    for id_, part in assembly.parts.items():
        if not isinstance(part, Bar | FlatPart):
            continue
        drawing = _Drawing(id_, part, assembly.quantities[id_], _detail(part, models[id_]))
        if not drawing.is_simple:
            sheets.append([drawing])
        elif 0 < len(shared) < 4:
            shared.append(drawing)
        else:
            sheets.append(shared := [drawing])
    return [
        page for sheet in sheets for page in ([_shared_page(sheet)] if sheet[0].is_simple else _own_pages(sheet[0]))
    ]
