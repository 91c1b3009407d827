"""Users' text and our numbers, made safe for each place where they are written."""

import math
import re

from ftl.diagnostics.wording import count_text

# Control characters, line separators, the marks that reorder text, and lone surrogates.
_UNPRINTABLE = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
# An underscore between two letters or digits is never emphasis.
_MARKDOWN = r"[\\`*\[\]<>|~&#$@]|(?<![^\W_])_|_(?![^\W_])|:(?=\S)|(?<=www)\."


def printable(text: str) -> str:
    """One line with no control character: white space becomes a space, the rest an escape."""
    return text if text.isprintable() else re.sub(_UNPRINTABLE, _escape, text)


def _escape(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\n\r" else ascii(match[0])[1:-1]


def markdown_text(text: str) -> str:
    """Text for inside a line or a table cell of Markdown."""
    return re.sub(_MARKDOWN, r"\\\g<0>", printable(text))


def csv_cell(text: str) -> str:
    """Text that a spreadsheet will not run as a formula. Quoting is left to the csv module."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def short_count_text(count: int, digits: int) -> str:
    """Exact up to so many digits, and beyond that rounded and marked: `~1.41247e4999`."""
    if count < 10**digits:
        return count_text(count)
    from decimal import Decimal

    return f"~{Decimal(count):.5e}".replace("e+", "e")


def number_text(value: float, digits: int = 6) -> str:
    """To so many significant digits: `0.02152`, `1.5e-7`, `inf`."""
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value + 0.0:.{digits}g}")


def probability_text(value: float, digits: int = 6) -> str:
    """As `number_text`, but only a certainty is shown as 1."""
    while value < 1 and digits < 17 and number_text(value, digits) == "1":
        digits += 1
    return number_text(value, digits)


def bounds_text(low: float, high: float, digits: int = 6) -> tuple[str, str]:
    """Rounded outward, so that what is shown still bounds the true value."""
    from decimal import ROUND_CEILING, ROUND_FLOOR, Context

    down = Context(prec=digits, rounding=ROUND_FLOOR).create_decimal(repr(float(low)))
    up = Context(prec=digits, rounding=ROUND_CEILING).create_decimal(repr(float(high)))
    return number_text(float(down), digits), number_text(float(up), digits)


def percent_text(ratio: float) -> str:
    """To one decimal. Only all is shown as 100% and only none as 0%."""
    if ratio in (0, 1) or not math.isfinite(ratio):
        return f"{ratio + 0.0:.0%}"
    text = f"{ratio:.1%}"
    if text == "100.0%" and ratio < 1:
        return ">99.9%"
    return "<0.1%" if text == "0.0%" else text
