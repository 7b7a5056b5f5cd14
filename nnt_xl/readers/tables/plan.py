"""What the columns of a table are taken for, or why that cannot be told."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal, NamedTuple, TypeAlias

from nnt_xl.readers.tables.table import HeadedColumn, Table
from nnt_xl.readers.tables.vocabulary import RISK_ROLES

Kind: TypeAlias = Literal["counts", "means", "rates"]
Roles: TypeAlias = dict[str, HeadedColumn]
Choices: TypeAlias = list[tuple[str, HeadedColumn]]  # what --column asks for
MAIN_QUANTITY = {"counts": "events", "means": "mean", "rates": "events"}
NO_TABLE = "no table of results"
DIAGNOSTIC_ROLES = ("true_pos", "false_pos", "false_neg", "true_neg")


class Merit(IntEnum):
    """Of the readings of a table, the lowest is taken."""

    COUNTS = 0
    UNCLEAR_ARMS = 1
    UNCLEAR_COLUMNS = 2
    EFFECTS = 3
    INCOMPLETE = 4
    NOTHING = 5


class Unclear(Exception):
    """A table that gives no numbers. The message prints the options that settle it."""

    def __init__(self, merit: Merit, message: str) -> None:
        super().__init__(message)
        self.merit = merit

    @classmethod
    def nothing(cls, reason: str = NO_TABLE) -> "Unclear":
        return cls(Merit.NOTHING, reason)


class ArmColumns(NamedTuple):
    """`main` holds events or means. Its cells may also hold their totals, or be the `sd` or `se`."""

    main: HeadedColumn
    total: HeadedColumn | None = None
    nonevents: HeadedColumn | None = None
    size: float | None = None  # from a header such as "Placebo (N = 200)"
    time: HeadedColumn | None = None
    sd: HeadedColumn | None = None
    se: HeadedColumn | None = None

    @property
    def kind(self) -> Kind:
        return "rates" if self.time else "means" if self.sd or self.se else "counts"

    def roles(self, side: str) -> list[tuple[str, HeadedColumn]]:
        others = {
            "sd": self.sd,
            "se": self.se,
            "n": self.total,
            "nonevents": self.nonevents,
            "time": self.time,
        }
        return [
            (MAIN_QUANTITY[self.kind] + side, self.main),
            *((role + side, column) for role, column in others.items() if column and column is not self.main),
        ]


class Pairing(NamedTuple):
    """Two arms in each row."""

    treated: ArmColumns
    control: ArmColumns
    outcome: str = ""
    comparison: str = ""

    @property
    def kind(self) -> Kind:
        return self.treated.kind


class NamedArm(NamedTuple):
    """An arm in each row, whose name a column gives."""

    columns: ArmColumns
    names: HeadedColumn
    outcome: str = ""

    @property
    def kind(self) -> Kind:
        return self.columns.kind


@dataclass
class Plan:
    table: Table
    roles: Roles  # all but the numbers of arms and effects
    sought: Kind = "counts"  # what its arms were searched for first
    chosen: Choices = field(default_factory=list)
    effects: list[Roles] = field(default_factory=list)  # each an estimate, and then its limits or error
    fallback: Roles = field(default_factory=dict)  # the first effect's logarithm, for rows without its limits
    pairings: list[Pairing] = field(default_factory=list)
    named_arms: list[NamedArm] = field(default_factory=list)
    baselines: list[HeadedColumn] = field(default_factory=list)
    baseline_rates: list[HeadedColumn] = field(default_factory=list)
    baseline_counts: ArmColumns | None = None  # the control arm, where an effect has no other baseline
    assumptions: list[str] = field(default_factory=list)
    guessed_events: list[HeadedColumn] = field(default_factory=list)  # no word in their headers says so
    doubts: list[str] = field(default_factory=list)  # problems with columns that the rest can do without
    numbered_control: str = ""  # "1" or "2", where a convention numbers the arms
    layout: str = ""  # "trials", "arms", "effects" or "diagnostic"

    @property
    def noun(self) -> str:
        return "means" if self.sought == "means" else "events"

    def arms(self) -> list[tuple[str, ArmColumns]]:
        """Each with the ending of its roles."""
        arms = [("", arm.columns) for arm in self.named_arms]
        if self.baseline_counts:
            arms.append(("_control", self.baseline_counts))
        for pairing in self.pairings:
            arms += [("_treated", pairing.treated), ("_control", pairing.control)]
        return arms

    def arm_roles(self) -> list[tuple[str, HeadedColumn]]:
        return [each for side, arm in self.arms() for each in arm.roles(side)]

    def kinds(self) -> set[Kind]:
        return {arm.kind for _, arm in self.arms()}

    def outcome_names(self, of_means: bool) -> set[str]:
        """Those that its headers give."""
        return {
            each.outcome for each in self.pairings or self.named_arms if (each.kind == "means") == of_means
        }

    def estimates_of_events(self) -> list[HeadedColumn]:
        return [effect[role] for effect in self.effects for role in (*RISK_ROLES, "irr") if role in effect]

    def taken(self) -> list[tuple[str, HeadedColumn]]:
        return [
            *self.roles.items(),
            *(each for effect in (*self.effects, self.fallback) for each in effect.items()),
            *self.arm_roles(),
            *(("arm", arm.names) for arm in self.named_arms),
            *(("control_risk", column) for column in self.baselines),
            *(("control_rate", column) for column in self.baseline_rates if column not in self.baselines),
        ]

    def unused(self) -> list[HeadedColumn]:
        """The columns that hold something and have no role."""
        used = {column.index for _, column in self.taken()}
        return [column for column in self.table.columns if column.shape and column.index not in used]
