"""The icon array: what treatment changes among 100 or 1,000 people."""

import math
from itertools import groupby
from typing import NamedTuple

from nnt_xl.core.choices import benefit_sign
from nnt_xl.figures.axes import CHART_WIDTH
from nnt_xl.figures.drawing import Area, Drawing, Line, Point, box, disc
from nnt_xl.figures.palette import BENEFIT, FAINT, HARM, INK, MUTED, PAPER

SIZES = (100, 1000)
# People to a row, and the width and height that each is given.
GRIDS = {100: (20, 18.8, 30.0), 1000: (50, 7.52, 10.0)}
_HALF_BODY = [(0.2, -0.2), (0.29, -0.16), (0.31, 0.13), (0.19, 0.13), (0.17, 0.44), (0.03, 0.44), (0, 0.17)]
# For many and for one: those whom a risk counts anyway, whom treatment adds or takes away, and the rest.
_LEGENDS = {
    direction: (
        ("have", "has", f"{event}, treated or not"),
        ("have", "has", f"{event} because of treatment"),
        (*lose, f"{event} because of treatment"),
        ("do", "does", "not have it either way"),
    )
    for direction, event, lose in (
        ("bad", "the event", ("avoid", "avoids")),
        ("good", "the good outcome", ("miss", "misses")),
    )
} | {
    "survival": (
        ("stay", "stays", "event-free, treated or not"),
        ("stay", "stays", "event-free because of treatment"),
        ("have", "has", "the event because of treatment"),
        ("have", "has", "the event either way"),
    ),
    "response": (
        ("respond,", "responds,", "treated or not"),
        ("respond", "responds", "because of treatment"),
        ("fail", "fails", "to respond because of treatment"),
        ("do", "does", "not respond either way"),
    ),
}


class Crowd(NamedTuple):
    """People who have the event either way, whose outcome treatment changes, and who have it neither way."""

    either_way: int
    changed: int
    neither_way: int


def _whole(share: float, people: int) -> int:
    return math.floor(share * people + 0.5 + 1e-9)


def crowd_of(control_risk: float, difference: float, people: int) -> Crowd:
    # The difference is rounded by itself, so that the picture agrees with "42 fewer per 1,000".
    changed = _whole(abs(difference), people)
    either_way = _whole(control_risk, people) - (changed if difference < 0 else 0)
    either_way = min(max(either_way, 0), people - changed)
    return Crowd(either_way, changed, people - either_way - changed)


def people_for(control_risk: float, difference: float) -> int:
    """The smaller crowd, unless whole people in it would misstate the difference or either risk."""
    few, many = SIZES
    lower_risk = _whole(min(control_risk, control_risk + difference), few)
    faithful = crowd_of(control_risk, difference, few).either_way == lower_risk
    return few if faithful and abs(difference) >= 0.03 - 1e-9 else many


def icon_array(
    control_risk: float, difference: float, direction: str, people: int, title: str, note: str, squares: bool
) -> Drawing:
    """`squares` stand for people where they would be too small to make out, and too many for a page."""
    crowd = crowd_of(control_risk, difference, people)
    helps = (1 if direction == "response" else benefit_sign(direction)) * difference > 0
    legend = _legend(crowd, direction, rises=difference > 0)
    heading = f"Of {people:,} people who are treated"
    drawing = Drawing(CHART_WIDTH, 0, f"Icon array. {heading}: {'; '.join(legend)}.")
    top = drawing.paragraph(2, 2, title, size=15, bold=True) + (4 if title else 0)
    top = drawing.paragraph(2, top, heading, bold=not title) + 4

    across, width, height = GRIDS[people]
    places = [
        (2 + width * (index % across + 0.5), top + height * (index // across + 0.5))
        for index in range(people)
    ]
    groups = (
        places[: crowd.either_way],
        places[crowd.either_way : crowd.either_way + crowd.changed],
        places[crowd.either_way + crowd.changed :],
    )
    # Those whom treatment changes stand on a tile, which shows without colour too.
    looks = ((INK, None), (PAPER, BENEFIT if helps else HARM), (FAINT, None))
    draw = _draw_squares if squares else _draw_people
    top += height * people / across + 10
    for group, (colour, tile), words in zip(groups, looks, legend, strict=True):
        draw(drawing, group, width, height, colour, tile)
        draw(drawing, [(10, top + 9)], 14, 19, colour, tile)
        top = drawing.paragraph(24, top, words, bold=tile is not None) + 4
    drawing.height = drawing.paragraph(2, top + 2, note, size=11.5, colour=MUTED) + 4
    return drawing


def _legend(crowd: Crowd, direction: str, rises: bool) -> list[str]:
    either_way, raised, lowered, neither_way = _LEGENDS[direction]
    groups = zip(crowd, (either_way, raised if rises else lowered, neither_way), strict=True)
    return [f"{people:,} {one if people == 1 else many} {rest}" for people, (many, one, rest) in groups]


def _draw_squares(
    drawing: Drawing, places: list[Point], width: float, height: float, colour: str, tile: str | None
) -> None:
    """A row of squares is one thick dashed line."""
    side = 0.8 * width
    for y, row in groupby(places, key=lambda place: place[1]):
        xs = [x for x, _ in row]
        ends = [(xs[0] - side / 2, y), (xs[-1] + side / 2, y)]
        drawing.marks.append(Line(ends, tile or colour, 0.8 * height, (side, width - side)))
    if tile and places:
        drawing.marks.append(Area([disc(0, 0, 0.2 * width)], colour, places))


def _draw_people(
    drawing: Drawing, places: list[Point], width: float, height: float, colour: str, tile: str | None
) -> None:
    if not places:
        return
    if tile:
        x, y = 0.48 * width, 0.485 * height
        drawing.marks.append(Area([box(-x, -y, x, y)], tile, places))
    outline = _HALF_BODY + [(-x, y) for x, y in _HALF_BODY[-2::-1]]
    body = [(x * width, y * height) for x, y in outline]
    drawing.marks.append(Area([disc(0, -0.33 * height, 0.11 * height), body], colour, places))
