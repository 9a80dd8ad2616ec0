"""pack.json: the index of the pack, and the names of its files."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..collectors import Machine
from ..cutting.plan import CuttingPlan, NestedSheet
from ..geometry.space import Vec, snap
from ..model.assembly import Assembly, Figure, mass_kg
from ..model.forms import Bar, Consumable, FlatPart, MadePart, Part

FORMAT = 1


def step_file(id_: str) -> str:
    return f"step/{id_}.step"


def dxf_file(id_: str) -> str:
    return f"dxf/parts/{id_}.dxf"


def sheet_file(sheet: NestedSheet) -> str:
    return f"dxf/sheets/{sheet.stock.material.name}-{sheet.stock.thickness:g}mm-{sheet.number}.dxf"


def figures(assembly: Assembly) -> dict[str, Figure]:
    """As they are printed and stored: rounded far below anything that can be measured."""

    def rounded(value: Figure) -> Figure:
        if isinstance(value, list):
            return [snap(each, 6) for each in value]
        return snap(value, 6) if isinstance(value, float) else value

    return {name: rounded(value) for name, value in assembly.figures.items()}


def _xyz(v: Vec) -> list[float]:
    return list(v.rounded(9).xyz)


def _part(id_: str, part: Part, quantity: int) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "id": id_,
        "name": part.name,
        "role": part.role,
        "form": part.form,
        "quantity": quantity,
        "material": part.material.name,
        "density_kg_m3": part.material.density_kg_m3,
        "stock": part.stock,
        "unit_mass_kg": snap(part.mass_kg, 7),
    }
    if isinstance(part, MadePart):
        entry["step"] = step_file(id_)
    if isinstance(part, FlatPart):
        entry |= {"thickness_mm": part.thickness, "dxf": dxf_file(id_)}
    if isinstance(part, Bar):
        entry["length_mm"] = snap(part.length)
    if isinstance(part, Consumable):
        entry |= {"amount": part.amount, "unit": part.unit or "piece"}
    return entry


def _sheet(sheet: NestedSheet) -> dict[str, Any]:
    return {
        "file": sheet_file(sheet),
        "material": sheet.stock.material.name,
        "thickness_mm": sheet.stock.thickness,
        "width_mm": sheet.size[0],
        "height_mm": sheet.size[1],
        "gap_mm": sheet.gap,
        "parts": dict(sorted(Counter(cut.id for cut in sheet.cuts).items())),
    }


def index(machine: Machine, plan: CuttingPlan) -> Mapping[str, Any]:
    assembly = machine.assembly
    return {
        "format": FORMAT,
        "name": machine.name,
        "kind": machine.kind,
        "mass_kg": snap(mass_kg(assembly.placements), 5),
        "sun": _xyz(assembly.sun),
        "figures": figures(assembly),
        "checks": [
            {
                "name": c.name,
                "value": snap(c.value),
                "limit": snap(c.limit),
                "unit": c.unit,
                "key": c.key,
                "passed": c.passed,
            }
            for c in assembly.checks
        ],
        "parts": [_part(id_, part, assembly.quantities[id_]) for id_, part in assembly.parts.items()],
        "sheets": [_sheet(sheet) for sheet in plan.sheets],
    }
