"""RevMan 5's export. Each comparison, outcome and subgroup has a row, before those of its studies."""

from nnt_xl.evidence.records import COUNT_FIELDS, MEAN_FIELDS
from nnt_xl.readers.account import Account
from nnt_xl.readers.revman.analysis import Analysis, Data
from nnt_xl.readers.revman.export import NUMBERS_5, Export
from nnt_xl.readers.revman.studies import add_studies

_COUNTS = dict(zip(COUNT_FIELDS, ("events 1", "total 1", "events 2", "total 2"), strict=True))
_MEANS = dict(zip(MEAN_FIELDS, ("mean 1", "sd 1", "total 1", "mean 2", "sd 2", "total 2"), strict=True))
_LOGRANK = {"o_minus_e": "o e", "variance": "var"}
_TYPES: dict[str, Data] = {"DIC": "counts", "CON": "means"}
_LOG_SCALE = "entered data are on log scale generic inverse variance only"


def read_version_5(export: Export, account: Account) -> None:
    export.took(account, {"label": "name"})
    headings: dict[str, str] = {}
    analyses: dict[str, Analysis] = {}
    lacking = set()
    for at in export.rows(NUMBERS_5[0]):
        place = export.key(at, NUMBERS_5)
        comparison, outcome, subgroup = place.split(".")[:3]
        key = f"{comparison}.{outcome}"
        if place not in headings and (outcome == "0" or not _is_study(export, at)):
            headings[place] = export.text(at, "name")
            account.skip(export.sheet.row_numbers[at], "a heading or a total, not a trial")
            if outcome != "0" and subgroup == "0":
                analyses[key] = _analysis(export, at, key, headings.get(f"{comparison}.0.0", ""))
            elif key in analyses and any(effect := export.stored(at, "effect estimate")):
                name = analyses[key].subgroup_named(subgroup, headings[place])
                analyses[key].subtotals = (analyses[key].subtotals or {}) | {name: effect}
            continue
        analysis = analyses.setdefault(key, Analysis(key, f"Outcome {key}"))
        if not analysis.entries and (export.number(at, "sd 1") or export.number(at, "sd 2")):
            analysis.data = "means"
        if not export.has(*(headers := _headers(export, at, analysis)).values()):
            lacking.add(key)
        elif entry := export.entry(at, headers, _COUNTS, account):
            name = analysis.subgroup_named(subgroup, headings.get(place, "")) if subgroup != "0" else ""
            analysis.entries.append(entry._replace(subgroup=name))
    for key, analysis in analyses.items():
        if key in lacking and not (analysis.data == "effects" and analysis.stated_effect):
            account.omit(analysis.title, "the export lacks the columns of its data: export all fields")
        else:
            add_studies(account, analysis)


def _headers(export: Export, at: int, analysis: Analysis) -> dict[str, str]:
    if analysis.data != "effects":
        return _COUNTS if analysis.data == "counts" else _MEANS
    return _LOGRANK if export.number(at, "var") else {"se": "se"}


def _is_study(export: Export, at: int) -> bool:
    """Whether the first row with its numbers is a study all the same, because its heading was deleted."""
    return (
        export.has("data type", "se") and not export.text(at, "data type") and bool(export.number(at, "se"))
    )


def _analysis(export: Export, at: int, key: str, comparison: str) -> Analysis:
    totals = export.text(at, "totals").lower()
    effect = export.stored(at, "effect estimate")
    is_unreadable = effect[0] is None and bool(export.text(at, "effect estimate"))
    has_total = any(effect) or is_unreadable or not export.has("effect estimate")
    return Analysis(
        key=key,
        name=export.text(at, "name"),
        data=_TYPES.get(export.text(at, "data type").upper()[:3] or "DIC", "effects"),
        row=export.sheet.row_numbers[at],
        comparison=comparison,
        arms=(export.text(at, "group label 1"), export.text(at, "group label 2")),
        graph_labels=(export.text(at, "left graph label"), export.text(at, "right graph label")),
        measure=export.text(at, "effect measure"),
        on_log_scale=export.is_set(at, _LOG_SCALE) if export.text(at, _LOG_SCALE) else None,
        method=export.text(at, "statistical method"),
        random=export.text(at, "analysis model").lower().startswith("random"),
        level=export.level(at, "total confidence interval"),
        swapped=export.is_set(at, "swap event and non event")
        or "non-event" in export.text(at, "effect measure").lower(),
        pooled=not totals.startswith(("no", "sub")) and has_total,
        effect=effect,
    )
