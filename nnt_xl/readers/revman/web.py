"""RevMan Web's data rows, and its file of overall estimates and settings."""

from nnt_xl.core.errors import InputError
from nnt_xl.core.inputs import as_events
from nnt_xl.evidence.options import ReadOptions
from nnt_xl.evidence.reading import Evidence
from nnt_xl.evidence.records import COUNT_FIELDS, MEAN_FIELDS, Scope
from nnt_xl.readers.account import Account
from nnt_xl.readers.revman.analysis import Analysis, Data
from nnt_xl.readers.revman.export import NUMBERS_WEB, Export
from nnt_xl.readers.revman.studies import add_pooled_effect, add_studies


def _of_arms(fields: tuple[str, ...], *quantities: str) -> dict[str, str]:
    headers = (f"{arm} {quantity}" for arm in ("experimental", "control") for quantity in quantities)
    return dict(zip(fields, headers, strict=True))


_COUNTS = _of_arms(COUNT_FIELDS, "cases", "n")
# A row is of the first of these whose first number it has. Those of O−E may have counts as well.
_DATA: tuple[tuple[Data, dict[str, str]], ...] = (
    ("effects", {"estimate": "giv mean", "se": "giv se"}),
    ("effects", {"o_minus_e": "o e", "variance": "variance"}),
    ("means", _of_arms(MEAN_FIELDS, "mean", "sd", "n")),
    ("counts", _COUNTS),
)
_TYPES: dict[str, Data] = {"dichotomous": "counts", "continuous": "means"}
_SCOPES: dict[str, Scope] = {"OVERALL_ONLY": "total", "SUBGROUP_ONLY": "subgroup"}
_NO_SETTINGS = (
    "RevMan Web's data rows hold no settings or graph labels, so results may differ from the review's. "
    "Report on their folder, with the file of overall estimates and settings in it."
)


def read_data_rows(export: Export, account: Account, settings: Export | None) -> None:
    export.took(account, {"outcome": "analysis name", "subgroup": "subgroup", "label": "study"})
    known, typed = {}, set()
    if settings and settings.has("effect measure"):
        rows = {settings.key(at, NUMBERS_WEB): at for at in settings.rows(NUMBERS_WEB[0])}
        known = {key: _analysis(settings, at) for key, at in rows.items()}
        typed = {key for key, at in rows.items() if settings.text(at, "data type")}
    analyses: dict[str, Analysis] = {}
    for at in export.rows(NUMBERS_WEB[0]):
        key, name = export.key(at, NUMBERS_WEB), export.text(at, "analysis name")
        has_settings = key in known and known[key].name == name
        account.assume(
            "Settings and graph labels came from the file of overall estimates beside this one."
            if has_settings
            else _NO_SETTINGS
        )
        analysis = analyses.setdefault(key, known[key] if has_settings else Analysis(key, name))
        _add_entry(export, at, analysis, bool(analysis.entries) or (has_settings and key in typed), account)
    for analysis in analyses.values():
        if analysis.entries and all(entry.scope == "subgroup" for entry in analysis.entries):
            analysis.pooled, analysis.subtotals = False, {}
        add_studies(account, analysis)


def _add_entry(export: Export, at: int, analysis: Analysis, is_typed: bool, account: Account) -> None:
    for data, headers in _DATA:
        numbers = [header for role, header in headers.items() if not role.startswith("n_")]
        fits = export.has(*headers.values()) and (data == analysis.data or not is_typed)
        if fits and any(export.text(at, header) for header in numbers):
            break
    else:
        account.omit(f"{export.text(at, 'study')} in analysis {analysis.key}", "its row has no data")
        return
    analysis.data = data
    if entry := export.entry(at, headers, _COUNTS, account):
        name, scope = export.text(at, "subgroup"), _SCOPES.get(export.text(at, "applicability"), "")
        subgroup = name and analysis.subgroup_named(export.text(at, "subgroup number") or name, name)
        analysis.entries.append(entry._replace(subgroup=subgroup, scope=scope))


def pooled_afresh(data_rows: Export | None, settings: Export) -> set[str]:
    """The analyses that have their result from the data rows, and must not have a second."""
    account, evidence = Account("", "", ReadOptions(), of_review=True), Evidence()
    if data_rows and data_rows.has("study"):
        read_data_rows(data_rows, account, settings)
    account.close(evidence, "")
    return {study.outcome.analysis for study in evidence.studies if study.outcome.model}


def read_overall_estimates(export: Export, account: Account, afresh: set[str]) -> None:
    roles = {"outcome": "analysis name", "measure": "effect measure", "estimate": "mean"}
    export.took(account, roles | {"lower": "ci start", "upper": "ci end"})
    controls = {role: _COUNTS[role] for role in COUNT_FIELDS[2:]}
    for at in export.rows(NUMBERS_WEB[0]):
        analysis, risk = _analysis(export, at), None
        if analysis.key in afresh:
            account.skip(
                analysis.row, "pooled afresh from the data rows beside this file, and compared with this"
            )
            continue
        if export.text(at, controls["events_control"]) and analysis.stated_effect:
            if not (sums := export.entry(at, controls, {}, account)):
                continue
            try:
                events, total = as_events(
                    sums.numbers["events_control"], sums.numbers["n_control"], *COUNT_FIELDS[2:]
                )
            except InputError as error:
                account.refuse(sums.cells[error.argument], str(error))
                continue
            risk = float(events / total)
            account.assume(
                "The counts are sums over trials, so the pooled effect was used, with the summed "
                "control counts as its baseline risk. For another risk, add --baseline."
            )
        add_pooled_effect(account, analysis, risk, export.address(at, "mean"))


def _analysis(export: Export, at: int) -> Analysis:
    return Analysis(
        key=export.key(at, NUMBERS_WEB),
        name=export.text(at, "analysis name"),
        data=_TYPES.get(export.text(at, "data type").lower(), "effects"),
        row=export.sheet.row_numbers[at],
        comparison=export.text(at, "analysis group name"),
        arms=(export.text(at, "experimental group label"), export.text(at, "control group label")),
        graph_labels=(export.text(at, "graph label left"), export.text(at, "graph label right")),
        measure=export.text(at, "effect measure"),
        unit=export.text(at, "unit of effect measure"),
        method=export.text(at, "statistical method"),
        random=export.text(at, "analysis model").lower().startswith("random"),
        estimator=export.text(at, "heterogeneity estimator"),
        hartung_knapp="hk" in export.text(at, "ci method").lower(),
        level=export.level(at, "ci pi level") or export.level(at, "estimate ci"),
        swapped=export.is_set(at, "swap event and non event"),
        pooled=export.is_set(at, "overall estimates") or not export.has("overall estimates"),
        effect=export.stored(at, "mean"),
        subtotals={} if export.is_set(at, "subgroup estimates") else None,
    )
