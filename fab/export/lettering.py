"""Fonts for the PDF files, and a user's own words in any script."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any

import uharfbuzz as hb
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ..errors import BuildError

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"

# Fonts that PDF readers supply themselves, by the code page that tells which characters each holds.
_READER_FONTS = {
    "gb2312": "STSong-Light",
    "cp932": "HeiseiKakuGo-W5",
    "euc_kr": "HYGothic-Medium",
    "gbk": "STSong-Light",
}


def _bundled(name: str) -> str:
    """Found without importing matplotlib, which is slow."""
    package = find_spec("matplotlib")
    if package is None or package.origin is None:
        raise BuildError("matplotlib, whose font the papers use, is missing. Install heliofab again.")
    return str(Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf")


for _name in (REGULAR, BOLD):
    pdfmetrics.registerFont(TTFont(_name, _bundled(_name)))


@cache
def _font(path: str) -> Any:
    return hb.Font(hb.Face(hb.Blob.from_file_path(path)))


def _has(path: str, character: str) -> bool:
    glyph = _font(path).get_nominal_glyph(ord(character))
    return bool(glyph) and (character.isspace() or not _font(path).face.has_color_png)


@cache
def _system_fonts() -> list[str]:
    from matplotlib.font_manager import findSystemFonts

    def plainest_first(path: str) -> tuple[bool, int, str]:
        return "sans" not in path.lower(), len(Path(path).name.replace("-Regular", "")), path

    return sorted(findSystemFonts(), key=plainest_first)


@cache
def _source(character: str) -> str | None:
    """A font file that holds the character, or the name of a reader's font, or None."""
    if _has(_bundled(BOLD), character):
        return _bundled(BOLD)
    if found := next((path for path in _system_fonts() if _has(path, character)), None):
        return found
    return next((font for page, font in _READER_FONTS.items() if character.encode(page, "ignore")), None)


@dataclass(frozen=True)
class _Run:
    text: str
    source: str | None
    backwards: bool

    @property
    def typeface(self) -> str | None:
        """The PDF font that can set it letter by letter, if any."""
        if self.source in _READER_FONTS.values():
            pdfmetrics.registerFont(UnicodeCIDFont(str(self.source)))
            return self.source
        return BOLD if self.source in (None, _bundled(BOLD)) and not self.backwards else None

    def glyphs(self) -> list[tuple[int, Any]]:
        buffer = hb.Buffer()
        buffer.add_str(self.text)
        buffer.guess_segment_properties()
        hb.shape(_font(self.source or _bundled(BOLD)), buffer)
        return [(i.codepoint, place) for i, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)]

    @property
    def width(self) -> float:
        """At size 1."""
        if typeface := self.typeface:
            return pdfmetrics.stringWidth(self.text, typeface, 1)
        return float(
            sum(place.x_advance for _, place in self.glyphs()) / _font(self.source or _bundled(BOLD)).face.upem
        )

    def draw(self, canvas: Canvas) -> None:
        """At the origin and size 1. Joined scripts are shaped and drawn as outlines, over hidden text for searching."""
        typeface = self.typeface
        canvas.setFont(typeface or BOLD, 1)
        canvas.drawString(0, 0, self.text, mode=0 if typeface else 3)
        if typeface:
            return
        font, x = _font(self.source or _bundled(BOLD)), 0
        canvas.scale(1 / font.face.upem, 1 / font.face.upem)
        for glyph, place in self.glyphs():
            pen = _Pen(canvas, x + place.x_offset, place.y_offset)
            font.draw_glyph_with_pen(glyph, pen)
            pen.fill()
            x += place.x_advance


class _Pen:
    """The pen that HarfBuzz draws a glyph with; the method names are its."""

    def __init__(self, canvas: Canvas, x: float, y: float) -> None:
        self.canvas, self.path, self.shift = canvas, canvas.beginPath(), (x, y)
        self.at: tuple[float, float] | None = None

    def _flat(self, *points: tuple[float, float]) -> list[float]:
        self.at = points[-1]
        return [value + shift for point in points for value, shift in zip(point, self.shift, strict=True)]

    def moveTo(self, point: tuple[float, float]) -> None:
        self.path.moveTo(*self._flat(point))

    def lineTo(self, point: tuple[float, float]) -> None:
        self.path.lineTo(*self._flat(point))

    def curveTo(self, *points: tuple[float, float]) -> None:
        self.path.curveTo(*self._flat(*points))

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        near = [((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self.at or control, end)]
        self.curveTo(*near, end)

    def closePath(self) -> None:
        self.path.close()

    def fill(self) -> None:
        if self.at:
            self.canvas.drawPath(self.path, stroke=0, fill=1, fillMode=1)  # the non-zero rule, as fonts use


def _runs(text: str) -> list[_Run]:
    """Stretches of one font and one direction, from left to right."""
    keys: list[tuple[str | None, bool]] = []
    for index, character in enumerate(text):
        ahead = (unicodedata.bidirectional(c) for c in text[index:])
        backwards = next((kind in ("R", "AL") for kind in ahead if kind in ("L", "R", "AL", "EN", "AN")), False)
        if character.isspace() and keys and not (keys[0][1] or keys[-1][1]):
            backwards = False  # a space between two directions follows that of the whole name
        clings = unicodedata.category(character) in ("Mn", "Cf") and keys
        keys.append(keys[-1] if clings else (_source(character), backwards))
    runs = [
        _Run("".join(c for c, _ in run), *key) for key, run in groupby(zip(text, keys, strict=True), lambda p: p[1])
    ]
    return runs[::-1] if runs[0].backwards else runs


def unprintable(text: str) -> str:
    """The characters that no font here holds."""
    return "".join(run.text for run in _runs(text) if run.source is None)


def draw_name(canvas: Canvas, text: str, x: float, y: float, size: float, room: float) -> None:
    """A user's words, in bold, made smaller if they would not fit. They are never read as markup."""
    runs = _runs(text)
    size = min(size, room / max(sum(run.width for run in runs), 1e-9))
    for run in runs:
        canvas.saveState()
        canvas.translate(x, y)
        canvas.scale(size, size)
        run.draw(canvas)
        canvas.restoreState()
        x += run.width * size
