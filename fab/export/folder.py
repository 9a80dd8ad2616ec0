"""Putting a finished pack in its place without losing anything.

A manifest lists each file that heliofab wrote, with its hash. Only a listed file that is still unchanged is ever
removed or replaced. The swap itself is a few renames, which are undone if it is cut short.
"""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import re
import shutil
import tempfile
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from ..errors import BuildError

MANIFEST = ".heliofab-files"
STAGING = ".heliofab-staging"
_PLAIN_PATH = re.compile(r"([\w-][\w.-]*/){0,3}[\w.-]*[\w-]", re.ASCII)
_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)  # on Windows, whatever follows a dot
_STRAY_DOT = re.compile(r"(?<!\d)\.|\.(?!\d)")


def folder_name(name: str) -> str:
    """One harmless path component, in the name's own script. Of its dots, only decimal points stay."""
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" or c in "_." else " " for c in name)
    word = "-".join(_STRAY_DOT.sub(" ", kept).split()).encode()[:100].decode(errors="ignore").strip("-.") or "design"
    return f"{word.replace('.', '-')}-pack" if _RESERVED.fullmatch(word.partition(".")[0]) else word


def usual_folder(name: str) -> Path:
    return Path("outputs", folder_name(name))


@dataclass(frozen=True)
class Batch:
    """Files that are written together. Each batch has its own manifest, so several may share a folder."""

    what: str
    names: tuple[str, ...]  # some of them, for an early refusal

    @property
    def manifest(self) -> str:
        return MANIFEST if self.what == "pack" else f"{MANIFEST}-{self.what}"

    def write(self, folder: Path, fill: Callable[[Path], object]) -> list[str]:
        """`fill` writes them elsewhere first, so a failure leaves `folder` as it was. Returns any warnings."""
        try:
            claim(folder, self.names, self.manifest)
            with tempfile.TemporaryDirectory(prefix="heliofab-") as scratch:
                fill(Path(scratch))
                return publish(Path(scratch), folder, self.manifest)
        except OSError as error:
            about = f" ({error.filename})" if error.filename else ""
            raise BuildError(f"Cannot write the {self.what} to {folder}: {error.strerror or error}{about}.") from error


def _hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _is_inside(folder: Path, name: str) -> bool:
    """A name from a file on disk must not lead out of the folder, by dots or by links."""
    return bool(_PLAIN_PATH.fullmatch(name)) and (folder / name).parent.resolve() == (folder.resolve() / name).parent


def _manifest(folder: Path, manifest: str) -> dict[str, str]:
    try:
        rows = [line.partition("  ") for line in (folder / manifest).read_text("utf-8", "replace").splitlines()]
    except FileNotFoundError:
        return {}
    return {name: digest for digest, _, name in rows if _is_inside(folder, name)}


def claim(folder: Path, names: Iterable[str], manifest: str = MANIFEST) -> None:
    """Refuse, before the slow work, a folder where the pack would land on someone's own files."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise BuildError(f"Cannot write to {folder}: {nearest} is not a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise BuildError(f"Cannot write to {folder}: there is no permission to write in {nearest}.")
    _undo(folder)
    ours = _manifest(folder, manifest)
    for name in names:
        path = folder / name
        blocked = any(os.path.lexists(above) and not above.is_dir() for above in path.parents)
        if blocked or not _is_inside(folder, name) or (os.path.lexists(path) and name not in ours):
            raise BuildError(
                f"{path} would replace or pass through something that heliofab did not write. "
                "Move that, or choose another folder."
            )


def publish(pack: Path, folder: Path, manifest: str = MANIFEST) -> list[str]:
    """Swap the files of `pack` in for those of the last build. Returns a warning for each edited file that was kept."""
    names = sorted(path.relative_to(pack).as_posix() for path in pack.rglob("*") if path.is_file())
    claim(folder, names, manifest)
    (pack / manifest).write_text("".join(f"{_hash(pack / name)}  {name}\n" for name in names), "utf-8")
    moves, warnings = [], []
    for name, digest in _manifest(folder, manifest).items():
        path = folder / name
        if not os.path.lexists(path):
            continue
        if path.is_file() and not path.is_symlink() and _hash(path) == digest:
            moves.append((name, f"{STAGING}/old/{name}"))
        else:
            spare = (Path(name).with_suffix(f".edited-{n}{path.suffix}").as_posix() for n in count(1))
            moves.append((name, next(other for other in spare if not os.path.lexists(folder / other))))
            warnings.append(f"{name} had been changed since the last build. It is kept as {moves[-1][1]}.")
    moves += [(manifest, f"{STAGING}/old/{manifest}")] * (folder / manifest).exists()
    moves += [(f"{STAGING}/new/{name}", name) for name in (*names, manifest)]

    journal = folder / STAGING / "moves.json"
    try:
        shutil.copytree(pack, folder / STAGING / "new")
        journal.write_text(json.dumps(moves), "utf-8")
        for source, target in moves:
            _move(folder / source, folder / target)
        journal.unlink()
    finally:
        _undo(folder)
    for name, _ in moves:
        for parent in Path(name).parents[:-1]:
            with contextlib.suppress(OSError):  # only an empty folder goes
                (folder / parent).rmdir()
    return warnings


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.rename(target)


def _undo(folder: Path) -> None:
    """Take back an unfinished swap, last move first, and clear the staging folder."""
    staging = folder / STAGING
    if staging.is_symlink() or not staging.is_dir():
        return
    try:
        moves = json.loads((staging / "moves.json").read_text("utf-8"))
    except (FileNotFoundError, ValueError):  # it had not begun, or it had ended
        moves = []
    for source, target in reversed(moves):
        inside = all(_is_inside(folder, re.sub(rf"^{STAGING}/(old|new)/", "", name)) for name in (source, target))
        if inside and not os.path.lexists(folder / source) and os.path.lexists(folder / target):
            _move(folder / target, folder / source)
    shutil.rmtree(staging)
