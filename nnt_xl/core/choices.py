"""Arguments that pick one of a few named options."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from nnt_xl.core.errors import InputError
from nnt_xl.core.measures import MEASURES, RISK_MEASURES, Measure

_SEPARATORS = re.compile(r"[\s_\-–—]+")


@dataclass(frozen=True)
class Choice:
    """Options, each with its synonyms. Letter case, spaces and hyphens do not matter."""

    name: str
    options: Mapping[str, Sequence[str]]

    @cached_property
    def spellings(self) -> dict[str, str]:
        return {
            _plain(spelling): option
            for option, synonyms in self.options.items()
            for spelling in (option, *synonyms)
        }

    @property
    def listed(self) -> str:
        *others, last = (f'"{option}"' for option in self.options)
        return f"{', '.join(others)} or {last}"

    def find(self, text: str) -> str | None:
        return text if text in self.options else self.spellings.get(_plain(text))

    def __call__(self, given: object) -> str:
        if isinstance(given, str) and (option := self.find(given)):
            return option
        shown = f'"{given[:40]}"' if isinstance(given, str) else str(given)[:40]
        raise InputError(f"{self.name} is {shown}: type {self.listed}", self.name)


def _plain(text: str) -> str:
    return _SEPARATORS.sub("", text).lower()


OUTCOME = Choice(
    "outcome",
    {
        "bad": ("adverse", "harm", "harmful", "undesirable", "unfavourable", "unfavorable", "negative"),
        "good": ("beneficial", "benefit", "desirable", "favourable", "favorable", "positive"),
        # The risks are of staying free of a bad event, but a hazard ratio is that of the event.
        "survival": ("event-free", "event-free survival", "survive", "alive"),
    },
)
METHOD = Choice(
    "method",
    {
        "newcombe": ("newcombe-wilson", "wilson"),
        "wald": (),
        "agresti-caffo": ("ac",),
        "miettinen-nurminen": ("mn",),
    },
)


def measure_choice(measures: Iterable[Measure]) -> Choice:
    return Choice("measure", {each.code: (each.name, *each.synonyms) for each in measures})


ANY_MEASURE = measure_choice(MEASURES.values())
MEASURE = measure_choice(RISK_MEASURES.values())
POOLED_MEASURE = measure_choice(each for each in MEASURES.values() if each.from_counts)
SCORE_MEASURE = measure_choice(each for each in MEASURES.values() if each.concerns == "scores")
MODEL = Choice(
    "model",
    {
        "reml": (),
        "dl": ("dersimonian-laird",),
        "reml-hk": ("reml-hksj",),
        "dl-hk": ("dl-hksj",),
        "iv": ("inverse variance",),
        "mh": ("mantel-haenszel",),
        "mh-dl": (),
        "peto": (),
    },
)

# Those that need no counts.
EFFECT_MODEL = Choice(
    "model", {name: MODEL.options[name] for name in ("reml", "dl", "reml-hk", "dl-hk", "iv")}
)


def benefit_sign(outcome: str) -> int:
    """What turns a risk difference into a benefit: fewer bad events, or more good ones."""
    return -1 if OUTCOME(outcome) == "bad" else 1


def as_measure(given: str | Measure, among: Choice = MEASURE) -> Measure:
    return given if isinstance(given, Measure) else MEASURES[among(given)]
