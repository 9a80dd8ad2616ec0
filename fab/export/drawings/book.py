"""drawings.pdf: the general arrangement, any diagrams, each sub-assembly, then every made part."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ...collectors import Machine
from ...model.assembly import Assembly, Group
from ...solids.mesh import Mesh
from ..tables import open_pdf, start_page
from .arrangement import general_pages, group_pages
from .diagrams import diagram_pages
from .paper import A3, Page, draw_frame
from .parts import part_pages
from .views import Model


def _pages(assembly: Assembly, models: Mapping[str, Model]) -> list[Page]:
    """Sheets refer to later ones by number, so they are laid out once to be counted and then again."""
    groups: dict[str, Group] = {}
    for group in assembly.groups:
        groups.setdefault(group.name, group)
    details = part_pages(assembly, models)
    names = ["General arrangement", *(diagram.title for diagram in assembly.diagrams), *groups, "Made parts"]
    sheet_of: dict[str, int] = {}
    starts = [0] * len(names)
    for _ in range(2):
        chapters = [
            general_pages(assembly, models, list(zip(names, starts, strict=True))),
            *map(diagram_pages, assembly.diagrams),
            *(group_pages(assembly, group, models, sheet_of) for group in groups.values()),
            details,
        ]
        starts = [1 + sum(map(len, chapters[:index])) for index in range(len(chapters))]
        sheet_of = {id_: starts[-1] + index for index, page in enumerate(details) for id_ in page.ids}
    return [page for chapter in chapters for page in chapter]


def write_drawings(machine: Machine, meshes: Mapping[str, Mesh], path: Path) -> None:
    pages = _pages(machine.assembly, {id_: Model(mesh) for id_, mesh in meshes.items()})
    canvas = open_pdf(path, A3, f"{machine.name}: drawings")
    for number, page in enumerate(pages, 1):
        start_page(canvas)
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(page.title, str(number))
        page.draw(canvas)
        draw_frame(canvas, page, machine.name, number, len(pages), bool(machine.assembly.failures))
        canvas.showPage()
    canvas.save()
