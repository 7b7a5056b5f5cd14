"""The API's docstrings are held to its signatures, its choices and its results."""

import inspect
import re
import typing

import pytest

import nnt_xl
from nnt_xl.core.choices import (
    ANY_MEASURE,
    EFFECT_MODEL,
    MEASURE,
    METHOD,
    MODEL,
    OUTCOME,
    POOLED_MEASURE,
    SCORE_MEASURE,
)

PUBLIC = {name: getattr(nnt_xl, name) for name in nnt_xl.__all__}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if inspect.isfunction(each)}
CHOICES = {choice.name: choice for choice in (MEASURE, METHOD, MODEL, OUTCOME)}
OWN_CHOICES = {
    "meta_analysis": [POOLED_MEASURE],
    "means_ci": [SCORE_MEASURE],
    **{
        name: [ANY_MEASURE, EFFECT_MODEL]
        for name in ("pool_effects", "subgroup_analysis", "small_study_effects")
    },
}


def section(function, title):
    [text] = re.findall(rf"^{title}\n-+\n(.*?)(?:\n\n|\Z)", inspect.getdoc(function), re.M | re.S)
    return text


def entries(text):
    """The type of each name, from lines like "first, second : type" that have a description below."""
    found = re.findall(r"^( *)(\w+(?:, \w+)*) : (.+)\n(?=\1    \S)", text, re.M)
    return {name: kind for _, names, kind in found for name in names.split(", ")}


def fields(kind):
    """The fields and properties of a result, and of those within it that have no public page of their own."""
    if not getattr(kind, "__module__", "").startswith("nnt_xl"):
        return {name for part in typing.get_args(kind) for name in fields(part)}
    hints = typing.get_type_hints(kind)
    properties = [name for name, _ in inspect.getmembers(kind, lambda member: isinstance(member, property))]
    inner = [part for hint in hints.values() for part in typing.get_args(hint) or [hint]]
    return {*hints, *properties}.union(*(fields(part) for part in inner if part not in PUBLIC.values()))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_parameter_is_described_in_order_with_its_default(name):
    described = entries(section(FUNCTIONS[name], "Parameters"))
    parameters = inspect.signature(FUNCTIONS[name]).parameters
    assert list(described) == list(parameters)
    for each in parameters.values():
        default = "optional" if each.default is None else f"default {each.default!r}".replace("'", '"')
        stated = re.findall(r", (optional|default .+)$", described[each.name])
        assert stated == ([] if each.default is each.empty else [default]), each.name


@pytest.mark.parametrize(
    ("name", "parameter"),
    [
        (name, parameter)
        for name, function in FUNCTIONS.items()
        for parameter in inspect.signature(function).parameters
        if parameter in CHOICES
    ],
)
def test_each_choice_is_listed(name, parameter):
    choice = (CHOICES | {each.name: each for each in OWN_CHOICES.get(name, [])})[parameter]
    [listed] = re.findall(r"\{(.+)\}", entries(section(FUNCTIONS[name], "Parameters"))[parameter])
    assert listed.split(", ") == [f'"{option}"' for option in choice.options]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_field_of_the_result_is_named(name):
    text = section(FUNCTIONS[name], "Returns")
    named = {*entries(text), *re.findall(r"`(\w+)`", text)}
    assert fields(inspect.signature(FUNCTIONS[name]).return_annotation) <= named


@pytest.mark.parametrize("kind", [nnt_xl.Interval, nnt_xl.NumberNeeded])
def test_a_public_result_names_its_fields_in_the_order_that_they_unpack(kind):
    assert f"`{', '.join(typing.get_type_hints(kind))}`" in kind.__doc__
