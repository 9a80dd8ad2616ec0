"""The bill of materials as data, and as CSV."""

from __future__ import annotations

import csv
import math
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from ..cutting.plan import BarOrder, CuttingPlan, NestedSheet
from ..geometry.space import round_up, snap
from ..model.assembly import Assembly, centre_of_gravity, mass_kg
from ..model.forms import Consumable, MadePart, Part, mm


@dataclass(frozen=True)
class Line:
    id: str
    part: Part
    quantity: int

    @property
    def mass_kg(self) -> float:
        return self.quantity * self.part.mass_kg


@dataclass(frozen=True)
class SubAssembly:
    """Its quantities are those of all its copies together."""

    name: str
    copies: int
    lines: list[Line]

    @property
    def mass_kg(self) -> float:
        return sum(line.mass_kg for line in self.lines)


@dataclass(frozen=True)
class Purchase:
    kind: str
    name: str
    material: str
    stock: str
    size: str
    quantity: int
    mass_kg: float  # as bought
    remark: str


@dataclass(frozen=True)
class Bill:
    sub_assemblies: list[SubAssembly]
    purchases: list[Purchase]
    totals: list[tuple[str, float]]  # kg
    centres: list[tuple[str, str]]


def lines_of(assembly: Assembly, ids: list[str]) -> list[Line]:
    counts = Counter(ids)
    return [Line(id_, part, counts[id_]) for id_, part in assembly.parts.items() if id_ in counts]


def bill_of(assembly: Assembly, plan: CuttingPlan) -> Bill:
    groups = [
        SubAssembly(name, copies, lines_of(assembly, [p.id for p in assembly.placements if p.group.name == name]))
        for name, copies in Counter(group.name for group in assembly.groups).items()
    ]
    stocks = dict.fromkeys(sheet.stock for sheet in plan.sheets)
    purchases = [_sheets([sheet for sheet in plan.sheets if sheet.stock == stock]) for stock in stocks]
    purchases += map(_bars, plan.bars)
    bought = [(id_, part) for id_, part in assembly.parts.items() if not isinstance(part, MadePart)]
    kinds = ("bought part", "fastener", "consumable")
    purchases += sorted(
        (_bought(id_, part, assembly.quantities[id_]) for id_, part in bought),
        key=lambda p: (kinds.index(p.kind), [word.zfill(6) for word in p.name.replace(" M", " M ").split()]),
    )
    totals = [("Total mass", mass_kg(assembly.placements))]
    centres = [("Centre of gravity of the machine", assembly.machine)]
    if assembly.moving:
        totals.append(("Moving mass, empty", mass_kg(assembly.moving)))
        centres.append(("Centre of gravity of the moving mass", assembly.moving))
    located = [
        (name, "x {}, y {}, z {} mm".format(*(mm(round(c)) for c in centre_of_gravity(parts).xyz)))
        for name, parts in centres
    ]
    return Bill(groups, purchases, totals, located)


def _sheets(sheets: list[NestedSheet]) -> Purchase:
    stock, (length, width) = sheets[0].stock, sheets[0].size
    used = [min(round_up(side, 10), whole) for side, whole in zip(sheets[-1].used, sheets[0].size, strict=True)]
    remark = f"{'The last' if len(sheets) > 1 else 'It'} may be an offcut of {mm(used[0])} × {mm(used[1])}"
    mass = len(sheets) * stock.material.mass_kg(length * width * stock.thickness)
    size, remark = f"{mm(length)} × {mm(width)}", remark if used[0] * used[1] < 0.9 * length * width else ""
    return Purchase("sheet", "Sheet", stock.material.label, str(stock), size, len(sheets), mass, remark)


def _bars(order: BarOrder) -> Purchase:
    length = order.stock_length or 1000 * math.ceil(1.05 * order.used_length / len(order.bars) / 1000)
    ids = ", ".join(sorted({id_ for bar in order.bars for id_, _ in bar}))
    name, remark = "Bar" if order.stock_length else "Coil", f"{order.used_length / 1000:.2f} m used, for {ids}"
    mass = len(order.bars) * length * order.kg_per_mm
    return Purchase("bar", name, order.material.label, order.stock, f"{mm(length)} long", len(order.bars), mass, remark)


def _bought(id_: str, part: Part, quantity: int) -> Purchase:
    kind = "fastener" if part.role == "fastener" else "consumable" if isinstance(part, Consumable) else "bought part"
    return Purchase(
        kind, part.name, part.material.label, part.stock, part.cut_size, quantity, quantity * part.mass_kg, id_
    )


COLUMNS = (
    *("row", "group", "id", "name", "material", "stock", "cut_size"),
    *("quantity", "unit_mass_kg", "total_mass_kg", "remark"),
)


def write_csv(bill: Bill, path: Path) -> None:
    """One table, whose first column says what each row is. The byte-order mark makes spreadsheets read it as UTF-8."""
    rows: list[dict[str, str | float]] = []
    for group in bill.sub_assemblies:
        for line in group.lines:
            part = line.part
            cells = ("part", group.name, line.id, part.name, part.material.label, part.stock, part.cut_size)
            rows.append(dict(zip(COLUMNS, (*cells, line.quantity, part.mass_kg, line.mass_kg), strict=False)))
        rows.append({"row": "subtotal", "group": group.name, "name": "Subtotal", "total_mass_kg": group.mass_kg})
    rows += [{"row": "total", "name": name, "total_mass_kg": mass} for name, mass in bill.totals[:1]]
    for p in bill.purchases:
        cells = ("buy", p.kind, "", p.name, p.material, p.stock, p.size)
        rows.append(dict(zip(COLUMNS, (*cells, p.quantity, p.mass_kg / p.quantity, p.mass_kg, p.remark), strict=True)))
    rows += [{"row": "figure", "name": name, "total_mass_kg": mass} for name, mass in bill.totals[1:]]
    rows += [{"row": "figure", "name": name, "remark": place} for name, place in bill.centres]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS)
        writer.writeheader()
        writer.writerows({column: _cell(value) for column, value in row.items()} for row in rows)


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(("=", "+", "-", "@")) else value  # a spreadsheet would run it
    return f"{snap(value, 5):.5f}" if isinstance(value, float) else str(value)
