"""A lesson made ready for the page: its recipe tried out, and its numbers filled in."""

from dataclasses import dataclass
from urllib.parse import urlencode

from app.lessons.figures import FIGURES
from app.lessons.lesson import parse
from app.lessons.trial import Trial, query_of, try_out
from app.lessons.wording import Facts, to_html, words_for
from app.sessions.recipe import fields_of_recipe
from app.sessions.session import Resources
from app.sessions.state import Json
from app.sessions.tables import size_of

_FINDINGS_BYTES = 1_000_000
"""About the most that a study's findings take."""


@dataclass(frozen=True, eq=False)
class Prepared:
    page: Json
    facts: Facts
    trials: list[Trial]


def prepare(resources: Resources, source: str) -> Prepared:
    """Worked out once for each text, however many students open it."""
    if (prepared := resources.cache.get(("lesson", source))) is None:
        prepared = _prepare(resources, source)
        held = sum(size_of(t.data.table) + 2 * t.data.scaled.nbytes for t in prepared.trials)
        resources.cache.put(("lesson", source), prepared, held + _FINDINGS_BYTES)
    return prepared


def _prepare(resources: Resources, source: str) -> Prepared:
    lesson = parse(source)
    header, figure = lesson.header, FIGURES[lesson.header.figure]
    queries = [query_of(header.recipe)]
    if header.versus:
        queries.append(queries[0] | query_of(header.versus))
    trials = [try_out(resources, query) for query in queries]
    findings, facts = figure.find(header, *trials)

    texts = {name: getattr(lesson, name) for name in ("introduction", "question", "answer")}
    words = words_for(facts, [*texts.values(), *(choice.text for choice in lesson.choices)])
    runs = [
        {
            "title": title,
            "fields": fields_of_recipe(query).model_dump(exclude_none=True),
            "link": "/?" + "&".join(filter(None, [urlencode(query, safe=","), figure.view])),
        }
        for title, query in zip(header.titles or ["", ""], queries, strict=False)
    ]
    page = {
        "claim": lesson.claim,
        **{name: to_html(text, words) for name, text in texts.items()},
        "choices": [
            {"text": to_html(choice.text, words, inline=True), "right": choice.right}
            for choice in lesson.choices
        ],
        "figure": header.figure,
        "total_distance": header.total_distance,
        "runs": runs,
        "findings": findings,
    }
    return Prepared(page, facts, trials)
