"""The stock that an assembly uses up: which sheets and bars, and what is cut from each."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from ..design.common import BAR_LENGTH, GLASS, SHEET, Shop
from ..errors import DesignError
from ..geometry.outline import Outline
from ..model.assembly import Assembly
from ..model.forms import Bar, FlatPart, mm
from ..stock.materials import Material, Sheet
from . import glass, nesting
from .bars import cut_bars
from .layout import Blank, Cut

COIL_LENGTH = 50_000.0  # the longest coil that soft tube is sold in


@dataclass(frozen=True)
class NestedSheet:
    stock: Sheet
    number: int  # among the sheets of its stock, from 1
    size: tuple[float, float]
    gap: float
    margin: float
    cuts: tuple[Cut, ...]

    @property
    def used(self) -> tuple[float, float]:
        """The corner of the sheet that holds every part: an offcut of this size would do."""
        bounds = [cut.outline.bounds for cut in self.cuts]
        return max(b[2] for b in bounds) + self.margin, max(b[3] for b in bounds) + self.margin


@dataclass(frozen=True)
class BarOrder:
    material: Material
    stock: str
    kg_per_mm: float
    stock_length: float | None  # None if it is sold off the coil
    bars: tuple[tuple[tuple[str, float], ...], ...]  # for each bar bought, the id and length of each piece


@dataclass(frozen=True)
class CuttingPlan:
    sheets: tuple[NestedSheet, ...]
    bars: tuple[BarOrder, ...]


def _room(stock: Sheet, shop: Shop) -> tuple[tuple[float, float], float, float]:
    """The size of a sheet, the gap between parts and the margin."""
    return (shop.glass_sheet, 0.0, 0.0) if stock.material.scored else (shop.sheet, shop.gap, shop.margin)


def refuse_oversize(assembly: Assembly, shop: Shop) -> None:
    """Refuse a part that no sheet or bar can hold, before any time goes into nesting."""
    for part in assembly.parts.values():
        way_out = f" Use larger stock, or change {part.key}." if part.key and "shop." not in part.key else ""
        if isinstance(part, FlatPart):
            size, _, margin = _room(part.sheet, shop)
            if not _fits(part.outline, part.material.scored, size, margin):
                key = (GLASS if part.material.scored else SHEET).key
                raise DesignError(
                    f'{key} is {mm(size[0])} × {mm(size[1])} mm, too small for the part "{part.name}", which is '
                    f"{part.cut_size} mm{f' and needs a margin of {mm(margin)} mm' if margin else ''}.{way_out}",
                    key,
                )
        elif isinstance(part, Bar) and part.coiled and part.length > COIL_LENGTH:
            raise DesignError(
                f'The part "{part.name}" takes {part.length / 1000:.0f} m of tube, more than the '
                f"{COIL_LENGTH / 1000:.0f} m on a coil. Change {part.key}.",
                part.key,
            )
        elif isinstance(part, Bar) and not part.coiled and part.length > shop.bar_length + 1e-6:
            raise DesignError(
                f'{BAR_LENGTH.key} is {mm(shop.bar_length)} mm, too short for the part "{part.name}", '
                f"which is {mm(part.length)} mm long.{way_out}",
                BAR_LENGTH.key,
            )


def _fits(outline: Outline, scored: bool, size: tuple[float, float], margin: float) -> bool:
    return glass.fits(outline, size) if scored else bool(nesting.turns_that_fit(outline, size, margin))


def plan_cutting(assembly: Assembly, shop: Shop) -> CuttingPlan:
    return CuttingPlan(tuple(_sheets(assembly, shop)), tuple(_bars(assembly, shop)))


def _sheets(assembly: Assembly, shop: Shop) -> list[NestedSheet]:
    blanks: dict[Sheet, list[Blank]] = defaultdict(list)
    for id_, part in assembly.parts.items():
        if isinstance(part, FlatPart):
            blanks[part.sheet].append(Blank(id_, part.outline, assembly.quantities[id_]))
    sheets = []
    for stock in sorted(blanks, key=lambda s: (s.material.name, s.thickness)):
        size, gap, margin = _room(stock, shop)
        if stock.material.scored:
            layouts = glass.lay_out(blanks[stock], size)
        else:
            layouts = nesting.nest(blanks[stock], size, gap, margin)
        sheets += [NestedSheet(stock, n, size, gap, margin, tuple(cuts)) for n, cuts in enumerate(layouts, 1)]
    return sheets


def _bars(assembly: Assembly, shop: Shop) -> list[BarOrder]:
    pieces: dict[tuple[Material, str], list[tuple[str, Bar]]] = defaultdict(list)
    for id_, part in assembly.parts.items():
        if isinstance(part, Bar):
            pieces[part.material, part.stock] += [(id_, part)] * assembly.quantities[id_]
    orders = []
    for (material, stock), bars in pieces.items():
        sample = bars[0][1]
        cut = cut_bars([(id_, bar.length) for id_, bar in bars], COIL_LENGTH if sample.coiled else shop.bar_length)
        length = None if sample.coiled else shop.bar_length
        orders.append(BarOrder(material, stock, material.mass_kg(sample.section.area), length, cut))
    return sorted(orders, key=lambda order: (order.material.name, order.kg_per_mm))
