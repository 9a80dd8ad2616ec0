"""bom.pdf: the bill of materials, on A4 lying."""

from __future__ import annotations

from pathlib import Path

from reportlab.platypus import Table

from ..collectors import Machine
from .bom import Bill, SubAssembly
from .lettering import REGULAR, draw_name
from .tables import TEXT, columns_of, draw_column, kg, notes, open_pdf, start_page, table

PAGE = (297.0, 210.0)
MARGIN = 12.0
WIDTH = PAGE[0] - 2 * MARGIN
TOP, BOTTOM = PAGE[1] - 28, 16.0

PART_COLUMNS = (
    *(("Id", 11), ("Name", 52), ("Material", 32), ("Stock", 90), ("Cut size, mm", 32)),
    *((">Qty", 12), (">Unit, kg", 20), (">Total, kg", 20)),
)
BUY_COLUMNS = (
    *((">Qty", 11), ("Item", 48), ("Material", 32), ("Stock", 74), ("Size or amount", 30)),
    *((">kg", 19), ("Remark or id", 58)),
)
HEADINGS = {
    "sheet": "sheets",
    "bar": "bars and tubes",
    "bought part": "parts",
    "fastener": "fasteners (the exact count: add spares)",
    "consumable": "consumables",
}


def _sub_assembly(group: SubAssembly) -> Table:
    rows = [
        [
            *(line.id, line.part.name, line.part.material.label, line.part.stock, line.part.cut_size),
            *(str(line.quantity), kg(line.part.mass_kg), kg(line.mass_kg)),
        ]
        for line in group.lines
    ]
    title = f"{group.name}: {group.copies} off, counted together" if group.copies > 1 else group.name
    return table(title, PART_COLUMNS, [*rows, ["", "Subtotal", *[""] * 5, kg(group.mass_kg)]], WIDTH, totals=1)


def _summary(bill: Bill) -> Table:
    rows = [[name, f"{mass:.2f} kg"] for name, mass in bill.totals] + [list(centre) for centre in bill.centres]
    where = ["As at noon of the equinox. x is east, y north and z up, from the ground under the middle of the stand."]
    return table("Mass", (("", 1), ("", 3)), [*rows, where], WIDTH)


def _purchases(bill: Bill) -> list[Table]:
    tables = []
    for kind, heading in HEADINGS.items():
        chosen = [p for p in bill.purchases if p.kind == kind]
        rows = [[str(p.quantity), p.name, p.material, p.stock, p.size, kg(p.mass_kg), p.remark] for p in chosen]
        tables += [table(f"To buy: {heading}", BUY_COLUMNS, rows, WIDTH)] if rows else []
    return tables


def write_bom_pdf(machine: Machine, bill: Bill, path: Path) -> None:
    failed = notes("THIS DESIGN FAILS ITS CHECKS", list(map(str, machine.assembly.failures)), WIDTH, alarm=True)
    made = [*failed, _summary(bill), *map(_sub_assembly, bill.sub_assemblies)]
    pages = [*columns_of(made, TOP - BOTTOM), *columns_of(_purchases(bill), TOP - BOTTOM)]
    canvas = open_pdf(path, PAGE, f"{machine.name}: bill of materials")
    for number, tables in enumerate(pages, 1):
        start_page(canvas)
        draw_name(canvas, machine.name, MARGIN, PAGE[1] - 20, 6, WIDTH - 55)
        canvas.setFont(REGULAR, 5)
        canvas.drawRightString(PAGE[0] - MARGIN, PAGE[1] - 20, "Bill of materials")
        draw_column(canvas, tables, MARGIN, TOP)
        canvas.setFont(REGULAR, TEXT)
        canvas.drawString(MARGIN, 10, "heliofab. Masses are calculated from nominal sizes, without welds.")
        canvas.drawRightString(PAGE[0] - MARGIN, 10, f"Page {number} of {len(pages)}")
        canvas.showPage()
    canvas.save()
