"""The keys that every collector has: its name, its site and the shop that makes it."""

from __future__ import annotations

from dataclasses import dataclass

from .parameters import Number, Size, Text
from .units import LATITUDE as NORTH_OR_SOUTH
from .units import SPEED
from .values import Values

NAME = Text("name", "Printed on the papers, and the name of the pack's folder. Without it, the file's name.", 120)
LATITUDE = Number("site.latitude", "Positive to the north of the equator.", -90, 90, NORTH_OR_SOUTH, default=20.0)
WIND = Number("site.wind_speed", "The strongest gust that the machine must stand.", 10, 60, SPEED, default=30.0)
SHEET = Size("shop.sheet", "The metal sheet that the shop buys and can cut.", 300, 6000, default=(2500.0, 1250.0))
GLASS = Size("shop.glass_sheet", "The sheet that mirror glass comes in.", 200, 6000, default=(1830.0, 1220.0))
GAP = Number("shop.gap", "Left between parts on a metal sheet. Plasma needs 5 mm or more.", 1, 30, default=5.0)
MARGIN = Number("shop.margin", "Left along the edge of a metal sheet.", 0, 50, default=10.0)
BAR_LENGTH = Number("shop.bar_length", "The length that bars and tubes come in.", 1000, 12000, default=6000.0)

COMMON = (NAME, LATITUDE, WIND, SHEET, GLASS, GAP, MARGIN, BAR_LENGTH)


@dataclass(frozen=True)
class Shop:
    sheet: tuple[float, float]
    glass_sheet: tuple[float, float]
    gap: float
    margin: float
    bar_length: float

    @staticmethod
    def of(values: Values) -> Shop:
        return Shop(values[SHEET], values[GLASS], values[GAP], values[MARGIN], values[BAR_LENGTH])

    @property
    def usable(self) -> tuple[float, float]:
        """The longest and widest blank that a collector should ask for: a little inside the margins."""
        long, short = self.sheet
        return long - 2 * self.margin - 1, short - 2 * self.margin - 1
