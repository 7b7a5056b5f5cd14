"""Finding people who would be counted twice if an outcome's rows were pooled."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import Any

from nnt_xl.evidence.pools import pools_of, separate_studies, study_name
from nnt_xl.evidence.reading import Evidence
from nnt_xl.evidence.records import Means, Rates, Study, Trial

_STEM = re.compile(r"(?:(?:trial|study|rct|studie|étude|estudio|the|van|von|de|der|al|el)[\W_]*)*([^\W_]*)")
_NUMBERED = re.compile(r"\b(?:study|trial) (?:\d+|[ivx]+\b|[a-z]\b)")
_MOST_ARMS = 6
_SMALL_REVIEW = 200
_ODDS_AGAINST_CHANCE = 500
_CONTROL_ARMS: dict[type[Study], Callable[[Study], tuple[float, ...]]] = {
    Trial: attrgetter("events_control", "n_control"),
    Means: attrgetter("mean_control", "sd_control", "n_control"),
    Rates: attrgetter("events_control", "time_control"),
}


def mark_overlaps(found: Evidence, years: Mapping[int, str], of_review: bool = False) -> list[str]:
    """Set `not_poolable` where it must be, or only warn `of_review`. Gives remarks on what may be chance."""
    records, doubts = found.studies, list[str]()
    marked: dict[int, Study] = {}
    for pool, positions in pools_of(records).items():
        if len(positions) < 2 or pool.outcome.not_poolable:
            continue
        members = [records[at] for at in positions]
        if pool.measure:
            members = [study[0] for study in separate_studies(members)]
        if mark := _mark([each for each in members if each.scope != "subgroup"], years, doubts, of_review):
            outcomes = {records[at].outcome for at in positions}
            changed = {outcome: outcome._replace(**mark) for outcome in outcomes}
            marked |= {at: records[at]._replace(outcome=changed[records[at].outcome]) for at in positions}
    if marked:
        found.studies = [marked.get(at, record) for at, record in enumerate(records)]
    return doubts[:10]


def _mark(group: list[Study], years: Mapping[int, str], doubts: list[str], of_review: bool) -> dict[str, Any]:
    if of_review:
        entries = Counter(map(study_name, group))
        repeated = [name for name, times in entries.items() if times > 1]
        twins = _shared_control(group, years, []) if not repeated else ()
        return {"entered_twice": names} if (names := (*repeated, *map(study_name, twins))) else {}
    if not (reason := _overlap(group, years, doubts)):
        return {}
    parts: dict[str, list[Study]] = defaultdict(list)
    for study in group:
        parts[study.subgroup].append(study)
    # Subgroups of one study each would only repeat their rows.
    apart = 1 < len(parts) < len(group) and not any(_overlap(part, years, []) for part in parts.values())
    return {"not_poolable": reason, "subgroups_poolable": apart}


def _overlap(group: list[Study], years: Mapping[int, str], doubts: list[str]) -> str:
    if reason := _repeated_study(group, years):
        return reason
    twins = _shared_control(group, years, doubts)
    return _sharing(*twins) if twins else ""


def _repeated_study(group: list[Study], years: Mapping[int, str]) -> str:
    names = list(map(study_name, group))
    if len(set(map(str.casefold, names))) == len(group):
        return ""
    seen: dict[str, list[Study]] = defaultdict(list)
    for name, study in zip(names, group, strict=True):
        year = years.get(study.row or 0)
        for earlier in seen[name.casefold()][:100]:
            if not year or years.get(earlier.row or 0) in (year, "", None):
                who, where = f'"{name}"' if name else "one unnamed study", _rows(earlier, study)
                if earlier.subgroup != study.subgroup:
                    return f"{who} occurs more than once ({where}), in subgroups that may overlap"
                return f"{who} occurs more than once ({where}), so its people could be counted twice"
        seen[name.casefold()].append(study)
    return ""


def _shared_control(group: list[Study], years: Mapping[int, str], doubts: list[str]) -> tuple[Study, ...]:
    """Two studies that have one control arm, if there are any."""
    if not group or not (arm_of := _CONTROL_ARMS.get(type(group[0]))):
        return ()
    arms = Counter(map(arm_of, group))
    if len(arms) == len(group):
        return ()
    alike = [study for study in group if arms[arm_of(study)] > 1]
    if counts := [study for study in alike if isinstance(study, Trial)]:
        return _beyond_chance(counts, group, years, doubts)
    # Means and person-time have too many digits to agree by chance, unless they are round.
    first: dict[tuple[float, ...], Study] = {}
    for study in alike:
        twin = first.setdefault(arm_of(study), study)
        is_round = all(number % 1 == 0 for number in arm_of(study)) and arm_of(study)[-1] % 10 == 0
        if twin is not study and (not is_round or _stem(twin.label) == _stem(study.label)):
            return twin, study
    return ()


def _beyond_chance(
    alike: list[Trial], group: list[Study], years: Mapping[int, str], doubts: list[str]
) -> tuple[Study, ...]:
    """Small trials often have equal control arms by chance, so the names or the size must speak for it."""
    # A first word that many studies share, as in "Site 1" and "Site 2", says nothing.
    uses = Counter(_stem(trial.label) for trial in group[:_SMALL_REVIEW])
    pairs = len(group) * (len(group) - 1) / 2
    by_stem: dict[tuple[str, float, float], Trial] = {}
    by_counts: dict[tuple[float, float], Trial] = {}
    for trial in alike:
        stem, events, size = _stem(trial.label), trial.events_control, trial.n_control
        if (
            uses[stem] <= _MOST_ARMS
            and (twin := by_stem.setdefault((stem, events, size), trial)) is not trial
        ):
            return twin, trial
        if len(group) <= _SMALL_REVIEW and (twin := by_counts.setdefault((events, size), trial)) is not trial:
            # Many trials aim at a round size; other arms match by chance about once in events × size pairs.
            beyond_chance = size % 10 != 0 and events * size > _ODDS_AGAINST_CHANCE * pairs
            if beyond_chance and years.get(twin.row) == years.get(trial.row):
                return twin, trial
            if events > 1:
                doubts.append(
                    f'"{twin.label}" and "{trial.label}" have equal control arms ({_rows(twin, trial)}), '
                    "which was taken for chance. If they are one study, give them one name, "
                    "and they will not be pooled."
                )
    return ()


def _stem(label: str) -> str:
    """The first word that tells studies apart, without the letter of "3b", and any "Study 2" after it."""
    label = label.casefold()
    first, numbered = _STEM.match(label), _NUMBERED.search(label, 1)
    return re.sub(r"(?<=\d)[a-z]$", "", first[1] if first else "") + (numbered[0] if numbered else "")


def _sharing(first: Study, second: Study) -> str:
    counts = f"{first.events_control:.0f}/{first.n_control:.0f}, " if isinstance(first, Trial) else ""
    return (
        f'"{first.label}" and "{second.label}" have the same control arm ({counts}{_rows(first, second)}), '
        "which would be counted twice"
    )


def _rows(first: Study, second: Study) -> str:
    return f"row {first.row}" if first.row == second.row else f"rows {first.row} and {second.row}"
