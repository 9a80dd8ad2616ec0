"""The sheet of a diagram."""

from __future__ import annotations

import math

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table

from ...model.diagram import Diagram, Ink, Listing
from ...model.forms import mm
from ..tables import notes, table
from .paper import COLUMN_WIDTH, PICTURE, Page, Window, scale_for, scale_text, with_column
from .pen import Line, Pen, text_width

ROOM = PICTURE.inset(20, 18, 20, 18)
_STYLES = {Ink.SOLID: Line.OUTLINE, Ink.THIN: Line.THIN, Ink.CENTRE: Line.CENTRE, Ink.DASHED: Line.SCRIBED}


def _table(listing: Listing) -> Table:
    """Each column is as wide as its longest cell or word of its heading needs."""
    columns = [
        (heading, 5 + max(map(text_width, [*heading.lstrip(">").split(), *(row[i] for row in listing.rows)])))
        for i, heading in enumerate(listing.headings)
    ]
    return table(listing.title, columns, listing.rows, COLUMN_WIDTH)


def diagram_pages(diagram: Diagram) -> list[Page]:
    xs, ys = zip(*(point for _, stroke in diagram.lines for point in stroke), strict=True)
    scale = scale_for((max(xs) - min(xs), max(ys) - min(ys)), (ROOM.width, ROOM.height))
    window = Window.centring((min(xs), min(ys), max(xs), max(ys)), scale, ROOM.middle)

    def draw(canvas: Canvas) -> None:
        pen = Pen(canvas)
        for ink, stroke in diagram.lines:
            pen.line(map(window, stroke), _STYLES[ink])
        for span in diagram.spans:
            a, b = window(span.start), window(span.end)
            dx, dy = ((a[1] - b[1]) * span.off / math.dist(a, b), (b[0] - a[0]) * span.off / math.dist(a, b))
            pen.dimension(
                a, b, ((a[0] + dx, a[1] + dy), (b[0] + dx, b[1] + dy)), mm(round(math.dist(span.start, span.end)))
            )
        for label in diagram.labels:
            x, y = window(label.at)
            pen.text(label.text, (x + 3 * (0.5 - label.align), y - 1), align=label.align)

    tables = [*notes("Notes", diagram.notes, COLUMN_WIDTH), *map(_table, diagram.listings)]
    return with_column(diagram.title, scale_text(scale), draw, tables)
