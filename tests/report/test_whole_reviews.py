"""Every total and subtotal that RevMan shows in the real reviews is in results.csv."""

import csv
import math
import shutil
from pathlib import Path

import pytest
from defusedxml.ElementTree import parse

from tests.report.rendered import csv_rows
from tests.support.shared import SHARED, needs_shared

pytestmark = needs_shared
EFFECT = ("estimate", "lower", "upper")
# RevMan Web stops iterating just short of an I² of 0.
SLACK = {"i2": 1e-4}


def reported(run, path):
    status, said = run("report", path, "-o", "out", "--format", "csv")
    assert status < 2
    assert "differs from ours" not in said
    return csv_rows(Path("out/results.csv"))


def differences(rows, analysis, subgroup, expected):
    """Against the row that answers: a subtotal, a total, or an analysis's only study."""
    rows = [row for row in rows if row["analysis"] == analysis]
    if subgroup:
        found = [row for row in rows if row["kind"] == "subgroup" and row["subgroup"] == subgroup]
    else:
        found = [row for row in rows if row["kind"] == "pooled"] or rows
    if len(found) != 1:
        return [(analysis, subgroup, f"{len(found)} rows")]
    return [
        (analysis, subgroup, name, found[0][name], value)
        for name, value in expected.items()
        if not math.isclose(
            float(found[0][name] or "nan"), float(value), rel_tol=1e-4, abs_tol=SLACK.get(name, 1e-8)
        )
    ]


def shown_in(path):
    for comparison in parse(path).iter("COMPARISON"):
        for outcome in (each for each in comparison if each.get("TOTALS") in ("YES", "SUB")):
            groups = [
                each for each in outcome if each.tag.endswith("_SUBGROUP") and each.get("ESTIMABLE") == "YES"
            ]
            test = {}
            if len(groups) > 1 and outcome.get("SUBGROUP_TEST") == "YES":
                test = {"subgroup_q": outcome.get("Q"), "subgroup_p": outcome.get("P_Q")}
            has_total = outcome.get("TOTALS") == "YES" and outcome.get("ESTIMABLE") == "YES"
            for each in [outcome] * has_total + groups:
                expected = dict(
                    zip(EFFECT, map(each.get, ("EFFECT_SIZE", "CI_START", "CI_END")), strict=True)
                )
                if float(each.get("DF")) > 0:
                    expected |= {"i2": each.get("I2"), "q": each.get("CHI2"), "p": each.get("P_Z")}
                name = "" if each is outcome else " ".join(each.findtext("NAME").split())
                yield f"{comparison.get('NO')}.{outcome.get('NO')}", name, expected | test


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("files/revman5_CD009865_celecoxib.rm5", 66),
        ("reviews/CD008625.rm5", 180),
        ("reviews/CD003188.rm5", 71),
    ],
)
def test_revman_5_reviews(run, name, count):
    rows, shown = reported(run, SHARED / name), list(shown_in(SHARED / name))
    assert [fault for each in shown for fault in differences(rows, *each)] == []
    assert len(shown) == count


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_revman_5_export(run):
    path = SHARED / "files/revman5_export_Fleiss1993.csv"
    rows, totals = reported(run, path), [row for row in table(path) if row["Data Type"]]
    headers = dict(
        zip((*EFFECT, "i2", "q"), ("Effect Estimate", "CI Start", "CI End", "I²(Q)", "Q"), strict=True)
    )
    assert len(totals) == 2
    for total in totals:
        expected = {name: total[header] for name, header in headers.items()}
        assert differences(rows, f"1.{total['Outcome Number']}", "", expected) == []


def test_revman_web(run):
    Path("web").mkdir()
    for path in (SHARED / "files").glob("revmanweb_*"):
        shutil.copy(path, "web")
    rows, faults = reported(run, "web"), []
    analyses = table(next(Path("web").glob("*settings.csv")))
    shown = [row for row in analyses if row["Overall estimates"] == "true" and row["Mean"]]
    for row in shown:
        headers = dict(zip(EFFECT, ("Mean", "CI start", "CI end"), strict=True))
        if float(row["Heterogeneity df"] or 0):
            headers |= {"i2": "Heterogeneity I²", "q": "Heterogeneity Chi²"}
        if float(row["Subgroup df"] or 0):
            headers |= {
                "subgroup_q": "Subgroup Chi²",
                "subgroup_df": "Subgroup df",
                "subgroup_p": "Subgroup P",
            }
        expected = {name: row[header] for name, header in headers.items()}
        faults += differences(rows, f"{row['Analysis group']}.{row['Analysis number']}", "", expected)
    assert faults == []
    assert len(shown) == 77
