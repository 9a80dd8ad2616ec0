"""The bill of materials as data, and as CSV."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..cutting.bars import SAW_KERF
from ..cutting.plan import BarOrder, CuttingPlan, NestedSheet
from ..geometry.space import round_up, snap
from ..model.assembly import Assembly, centre_of_gravity, mass_kg
from ..model.forms import Consumable, MadePart, Part, mm

WORTH_A_PIECE = 0.5  # if less than this share of a sheet or bar is used, a piece is listed in its place
SPARE_LENGTH = 100.0  # on a piece of bar, to square its ends and to grip it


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
    purchases = [p for stock in stocks for p in _sheets([sheet for sheet in plan.sheets if sheet.stock == stock])]
    purchases += [purchase for order in plan.bars for purchase in _bars(order)]
    bought = [(id_, part) for id_, part in assembly.parts.items() if not isinstance(part, MadePart)]
    kinds = ("bought part", "fastener", "consumable")
    purchases += sorted(
        (_bought(id_, part, assembly.quantities[id_]) for id_, part in bought),
        key=lambda p: (kinds.index(p.kind), re.sub(r"\d+", lambda digits: digits[0].zfill(4), p.name)),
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


def _sheets(sheets: list[NestedSheet]) -> list[Purchase]:
    """Whole sheets, and a piece in place of the last if most of that would be left over."""
    stock, whole = sheets[0].stock, sheets[0].size
    used = [min(round_up(side, 10), limit) for side, limit in zip(sheets[-1].used, whole, strict=True)]

    def purchase(name: str, size: Sequence[float], cut_from: list[NestedSheet]) -> Purchase:
        mass = len(cut_from) * stock.material.mass_kg(size[0] * size[1] * stock.thickness)
        ids = ", ".join(sorted({cut.id for sheet in cut_from for cut in sheet.cuts}))
        return Purchase(
            "sheet",
            name,
            stock.material.label,
            str(stock),
            f"{mm(size[0])} × {mm(size[1])}",
            len(cut_from),
            mass,
            f"for {ids}",
        )

    full = len(sheets) - (used[0] * used[1] < WORTH_A_PIECE * whole[0] * whole[1])
    lots = (("Whole sheet", whole, sheets[:full]), ("Piece of sheet, at least", used, sheets[full:]))
    return [purchase(*lot) for lot in lots if lot[2]]


def _bars(order: BarOrder) -> list[Purchase]:
    def needed(bar: Sequence[tuple[str, float]]) -> float:
        return round_up(sum(length + SAW_KERF for _, length in bar) + SPARE_LENGTH, 100)

    def purchase(name: str, length: float, bars: Sequence[Sequence[tuple[str, float]]]) -> Purchase:
        cuts = Counter(id_ for bar in bars for id_, _ in bar)
        remark = "for " + ", ".join(f"{n} × {id_}" if n > 1 else id_ for id_, n in sorted(cuts.items()))
        mass = len(bars) * length * order.kg_per_mm
        return Purchase("bar", name, order.material.label, order.stock, f"{mm(length)} long", len(bars), mass, remark)

    if order.stock_length is None:
        return [purchase("Off the coil, at least", needed(bar), [bar]) for bar in order.bars]
    full = len(order.bars) - (needed(order.bars[-1]) < WORTH_A_PIECE * order.stock_length)
    lots = (
        ("Whole bar", order.stock_length, order.bars[:full]),
        ("Piece of bar, at least", needed(order.bars[-1]), order.bars[full:]),
    )
    return [purchase(*lot) for lot in lots if lot[2]]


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
