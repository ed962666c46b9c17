"""Numbers as people write them: with a decimal point or comma, and with or without thousands marks."""

import math
import re
from collections.abc import Iterable

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", ".", "?"}
MARKS = {"point": ".", "comma": ","}
# 1,234 is a thousand times more in London than in Paris.
AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
FORMS = {
    mark: re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}([{group} '’]\d{{3}})+)([{mark}]\d*)?(e[-+]?\d+)?", re.I)
    for mark, group in ((".", ","), (",", "."))
}


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the unambiguous numbers among the cells agree on, if any."""
    seen = set()
    for cell in map(str.strip, cells):
        fitting = [mark for mark, form in FORMS.items() if form.fullmatch(cell)]
        if len(fitting) == 1 and len(cell) > 1:
            seen.add(fitting[0])
    return seen.pop() if len(seen) == 1 else None


def parse_number(cell: str, mark: str | None, point_is_usual: bool) -> float:
    """The cell's value, or NaN if it is missing. A ValueError says why it is neither."""
    if cell.casefold() in MISSING:
        return math.nan
    text = cell.replace("−", "-").removeprefix("'")
    if (unclear := AMBIGUOUS.fullmatch(text)) and mark is None and not (unclear[1] == "." and point_is_usual):
        raise ValueError("could hold a decimal or a thousands mark. Give --decimal point or --decimal comma")
    for decimal in (mark or ".", *FORMS):
        if FORMS[decimal].fullmatch(text) and re.match(r"[^e]*\d", text, re.I):
            value = float(re.sub(rf"[^-+\deE{decimal}]", "", text).replace(",", "."))
            if math.isfinite(value):
                return value
    raise ValueError("is not a number")
