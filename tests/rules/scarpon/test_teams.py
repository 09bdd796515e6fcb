"""The opening paragraphs of the regulation: who may form a team, and who may join one."""

import pytest
from msgspec.structs import replace

from rules.scarpon import teams
from rules.scarpon.teams import NO_SECTION, Member, Team
from tests.support.scarpon_rules import ANNA, BOOK, BRUNO, TEAM

TRENTO, ROVERETO, LOMBARD = "N01", "N02", "L01"
SINGLE = Team("in3sss", "IN3SSS", (Member("IN3SSS", TRENTO),))
MIXED = Team("ospiti", "Ospiti", (Member("IN3MMM", TRENTO), Member("DL1MMM", NO_SECTION)))


def objections(name, members):
    return [found.code for found in teams.objections([TEAM, SINGLE, MIXED], name, members, BOOK.teams)]


@pytest.mark.parametrize(
    ("sections", "codes"),
    [
        ([], ["no-members"]),
        ([TRENTO], []),
        ([TRENTO, ROVERETO, TRENTO], []),
        ([TRENTO] * 4, ["too-many-members"]),
        ([LOMBARD], ["single-outsider"]),
        ([NO_SECTION], ["single-outsider"]),
        ([TRENTO, LOMBARD], []),
        ([TRENTO, ROVERETO, NO_SECTION], []),
        ([TRENTO, LOMBARD, NO_SECTION], ["too-many-outsiders"]),
        ([LOMBARD, LOMBARD], ["too-many-outsiders"]),
    ],
)
def test_a_team_has_three_members_at_most_and_one_outsider(sections, codes):
    assert objections("Camosci", [Member(f"IW{n}XXX", asc) for n, asc in enumerate(sections)]) == codes


@pytest.mark.parametrize(
    ("name", "calls", "codes"),
    [
        ("Stambecchi", f"{BRUNO} {ANNA}", []),
        ("Stambecchi", ANNA, ["nobody-leaves"]),
        ("Stambecchi", f"{ANNA} IN3XXX", ["nobody-leaves"]),
        ("Stambecchi", f"{ANNA} {BRUNO} IN3XXX", ["only-a-single-grows"]),
        ("Camosci", f"{ANNA} IN3XXX", ["in-another-team"]),
        ("Camosci", ANNA, ["in-another-team"]),
        ("Camosci", "IN3SSS IN3XXX", []),
        ("Camosci", "IN3SSS IN3XXX IN3YYY", []),
        ("Camosci", "IN3SSS IN3XXX IN3YYY IN3ZZZ", ["too-many-members"]),
        ("Camosci", f"IN3SSS {ANNA}", ["in-another-team"]),
        ("Team gli STAMBECCHI", "IN3XXX", ["name-taken"]),
        ("Camosci", "IN3XXX IN3XXX", ["member-twice"]),
        ("Camosci", "MARIO", ["bad-member"]),
        ("?!", "IN3XXX", ["bad-name"]),
    ],
)
def test_nobody_leaves_or_is_in_two_teams_and_only_a_single_is_joined(name, calls, codes):
    assert objections(name, [Member(sign, TRENTO) for sign in calls.split()]) == codes


def test_a_single_who_is_joined_stays_the_same_team():
    assert teams.continued([TEAM, SINGLE], "Camosci", [Member("IN3SSS"), Member("IN3XXX")]) == SINGLE


def test_a_section_that_is_not_stated_again_is_remembered():
    assert objections("Ospiti", [Member("IN3MMM", LOMBARD), Member("DL1MMM")]) == ["too-many-outsiders"]


def test_the_fee_is_five_euro_a_head():
    assert (BOOK.teams.fee_euro, TEAM.unpaid) == (5, [ANNA, BRUNO])
    assert replace(TEAM, paid=(ANNA,)).unpaid == [BRUNO]
