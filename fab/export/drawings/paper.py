"""A sheet of the drawings: its frame, title block and scales. Coordinates are mm from the lower left corner."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table

from ...geometry.outline import Point
from ..lettering import BOLD, REGULAR, draw_name
from ..tables import ALARM, columns_of, draw_column

A3 = (420.0, 297.0)
SCALES = (5.0, 2.0, 1.0, 1 / 2, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200, 1 / 500)  # ISO 5455


@dataclass(frozen=True)
class Rect:
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def inset(self, left: float, bottom: float, right: float, top: float) -> Rect:
        return Rect(self.left + left, self.bottom + bottom, self.right - right, self.top - top)

    def cell(self, column: int, row: int, columns: int, rows: int) -> Rect:
        """Rows count from the top."""
        width, height = self.width / columns, self.height / rows
        left, top = self.left + column * width, self.top - row * height
        return Rect(left, top - height, left + width, top)


FRAME = Rect(20, 10, 410, 287)
BLOCK_TOP = 34.0
BODY = Rect(FRAME.left, BLOCK_TOP, FRAME.right, FRAME.top)
COLUMN_WIDTH = 122.0
PICTURE = BODY.inset(0, 0, COLUMN_WIDTH + 6, 0)


def scale_for(size: Point, room: Point, largest: float = 2.0) -> float:
    """The largest standard scale at which a size fits."""
    fitting = (s for s in SCALES if s <= largest and size[0] * s <= room[0] + 1e-6 and size[1] * s <= room[1] + 1e-6)
    return next(fitting, SCALES[-1])


def scale_text(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


@dataclass(frozen=True)
class Window:
    """Where the model's mm fall on the paper."""

    scale: float
    origin: Point

    @staticmethod
    def centring(bounds: tuple[float, float, float, float], scale: float, at: Point) -> Window:
        left, bottom, right, top = bounds
        return Window(scale, (at[0] - (left + right) / 2 * scale, at[1] - (bottom + top) / 2 * scale))

    def __call__(self, point: Point) -> Point:
        return self.origin[0] + point[0] * self.scale, self.origin[1] + point[1] * self.scale

    def rect(self, bounds: tuple[float, float, float, float]) -> Rect:
        return Rect(*self(bounds[:2]), *self(bounds[2:]))


@dataclass(frozen=True)
class Page:
    title: str
    scale: str
    draw: Callable[[Canvas], None]
    ids: Sequence[str] = field(default=())  # the parts that it details


def with_column(
    title: str, scale: str, draw: Callable[[Canvas], None], tables: Sequence[Table], ids: Sequence[str] = ()
) -> list[Page]:
    """A picture with tables beside it, and more sheets for the tables that do not fit."""
    first, *rest = columns_of(tables, BODY.height - 6)

    def opening(canvas: Canvas) -> None:
        draw(canvas)
        draw_column(canvas, first, BODY.right - COLUMN_WIDTH - 3, BODY.top - 3)

    def following(columns: list[list[Table]]) -> Page:
        def draw_columns(canvas: Canvas) -> None:
            for index, column in enumerate(columns):
                draw_column(canvas, column, BODY.cell(index, 0, 3, 1).left + 4, BODY.top - 3)

        return Page(f"{title}, continued", "none", draw_columns)

    return [Page(title, scale, opening, ids), *(following(rest[i : i + 3]) for i in range(0, len(rest), 3))]


def draw_frame(canvas: Canvas, page: Page, design: str, number: int, pages: int, failed: bool) -> None:
    canvas.setLineWidth(0.6)
    canvas.rect(FRAME.left, FRAME.bottom, FRAME.width, FRAME.height)
    canvas.line(FRAME.left, BLOCK_TOP, FRAME.right, BLOCK_TOP)
    half = (FRAME.bottom + BLOCK_TOP) / 2

    def box(left: float, right: float, bottom: float, label: str, value: str = "") -> None:
        canvas.setLineWidth(0.25)
        canvas.rect(left, bottom, right - left, half - FRAME.bottom)
        canvas.setFont(REGULAR, 2.2)
        canvas.drawString(left + 1.5, bottom + 9, label)
        if value:
            draw_name(canvas, value, left + 1.5, bottom + 2.8, 4.2, right - left - 3)

    box(230, 365, half, "Design", design)
    box(230, 365, FRAME.bottom, "Title", page.title)
    box(365, 410, half, "Scale, printed on A3", page.scale)
    box(365, 410, FRAME.bottom, "Sheet", f"{number} of {pages}")
    canvas.line(195, FRAME.bottom, 195, BLOCK_TOP)
    _first_angle(canvas, 212.5, half + 2.5)
    canvas.setFont(REGULAR, 2.8)
    remarks = (
        "Sizes in mm. Unless stated: lengths ±1, hole positions ±0.3, angles ±0.5°. Remove burrs.",
        "Work to the figures; do not scale the print. Flat parts are cut from dxf/parts/<id>.dxf.",
        "Drawn by heliofab. This design has not been built or certified.",
    )
    for line, remark in enumerate(remarks):
        canvas.drawString(FRAME.left + 3, BLOCK_TOP - 5.5 - 4.8 * line, remark)
    if failed:
        canvas.setFillColor(ALARM)
        canvas.setFont(BOLD, 4)
        canvas.drawString(
            FRAME.left + 3, FRAME.bottom + 2.5, "THIS DESIGN FAILS ITS CHECKS: see sheet 1. Do not build it."
        )


def _first_angle(canvas: Canvas, x: float, y: float) -> None:
    corners = [(x - 12, y - 2.25), (x - 2, y - 4.5), (x - 2, y + 4.5), (x - 12, y + 2.25)]
    canvas.lines([(*a, *b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)])
    canvas.circle(x + 7, y, 4.5)
    canvas.circle(x + 7, y, 2.25)
    canvas.setFont(REGULAR, 2.2)
    canvas.drawCentredString(x, FRAME.bottom + 3, "First angle")
