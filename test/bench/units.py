"""Figures as text. None stands for one that was not measured."""

ABSENT = "–"


def number(value: float) -> str:
    """Three significant digits, without an exponent."""
    if value >= 99.95:
        return f"{value:,.0f}"
    return f"{value:.1f}" if value >= 9.995 else f"{value:.2f}" if value >= 0.1 else f"{value:.3f}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ABSENT
    for unit, scale in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= scale:
            return f"{number(seconds / scale)} {unit}"
    return f"{number(seconds * 1e6)} µs"


def factor(ratio: float | None) -> str:
    return ABSENT if ratio is None else f"{number(ratio)}×"


def percent(share: float | None) -> str:
    return ABSENT if share is None else f"{100 * share:.1f}%"


def megabytes(size: float | None) -> str:
    return ABSENT if size is None else f"{number(size / 1e6)} MB"
