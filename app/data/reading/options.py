"""What the user may settle about a file, and what the reader tells them in return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from app.limits import Limits

Decimal = Literal["point", "comma"]

_LISTED = 5


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the decision to the reader."""

    sheet: str | None = None
    decimal: Decimal | None = None
    header: bool | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open, and how it was taken."""

    option: str
    """A field of ReadOptions."""
    title: str
    chosen: str
    answers: tuple[tuple[str, str], ...]
    """Pairs of a value, as in a query string, and its words in a menu."""


@dataclass
class Context:
    """One file being read: what was asked for, and what has been decided so far."""

    name: str
    limits: Limits
    options: ReadOptions
    unit: str = "line"
    """What a place in this file is called: a line, a row or a record."""
    notes: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)

    def ask(self, option: str, title: str, chosen: str, answers: dict[str, str]) -> None:
        self.questions.setdefault(option, Question(option, title, chosen, tuple(answers.items())))

    def ask_decimal(self, chosen: Decimal) -> None:
        answers = {"point": "Point (1,234.5)", "comma": "Comma (1.234,5)"}
        self.ask("decimal", "Decimal mark", chosen, answers)

    def places(self, lines: Sequence[int]) -> str:
        """For example "line 3", "lines 1 to 25" or "lines 3, 8 and 9"."""
        if len(lines) == 1:
            return f"{self.unit} {lines[0]}"
        if len(lines) > 2 and lines[-1] - lines[0] == len(lines) - 1:
            return f"{self.unit}s {lines[0]} to {lines[-1]}"
        return f"{self.unit}s {listed([str(line) for line in lines[:_LISTED]], len(lines))}"


def listed(items: Sequence[str], total: int | None = None) -> str:
    """The first few of `total` items, as they would stand in a sentence."""
    shown = list(items[:_LISTED])
    more = (total or len(items)) - len(shown)
    if more:
        shown.append(f"{more:,} more")
    return " and ".join([", ".join(shown[:-1]), shown[-1]]) if len(shown) > 1 else shown[0]


def quoted(text: str) -> str:
    """A user's text, cut to fit in a sentence."""
    short = " ".join(text[:200].split())
    return f"“{short}”" if len(short) <= 50 else f"“{short[:49]}…”"
