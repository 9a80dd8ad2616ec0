"""Sharing cut lengths among stock bars."""

SAW_KERF = 3.0


def cut_bars(pieces: list[tuple[str, float]], stock_length: float) -> tuple[tuple[tuple[str, float], ...], ...]:
    """Longest first, each into the first bar that still holds it and its saw cut."""
    bars: list[list[tuple[str, float]]] = []
    for piece in sorted(pieces, key=lambda piece: -piece[1]):
        for bar in bars:
            if sum(length + SAW_KERF for _, length in bar) + piece[1] <= stock_length + 1e-6:
                bar.append(piece)
                break
        else:
            bars.append([piece])
    return tuple(map(tuple, bars))
