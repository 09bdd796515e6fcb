import pytest
from msgspec.structs import replace

from robot.rulebooks import books, sections
from rules.trofei.rankings import contest, prizes, season
from rules.trofei.rankings.model import Result, Roll, Status
from rules.trofei.rankings.season import Outcome

EDITIONS = books.trofei()
BOOK = EDITIONS.book(2026)
KNOWN = sections.load()
NO_ROLL = Roll()
MILAN, BRESCIA, ROME = "2001", "2501", "0001"
MONTHS = ("2026-03", "2026-05", "2026-07", "2026-09", "2026-11")


def log(call, score, category="01", **rest):
    known = BOOK.category(category)
    return Result(call, known.band, category, score, **{"multi": known.operators == "multi", **rest})


def heard(listener, score, band="2m"):
    return Result(listener, band, None, score, listener=True)


def ranked(*results, book=BOOK, roll=NO_ROLL):
    return contest.rankings(results, book, KNOWN, roll)


def tables(rankings):
    return {each.name: [(p.rank, p.name, p.score) for p in each.places] for each in rankings}


def table(name, *results, **how):
    return tables(ranked(*results, **how)).get(name, [])


def outcomes(*contests):
    return {
        month: Outcome(tuple(results), tuple(ranked(*results)))
        for month, results in zip(MONTHS, contests, strict=False)
    }


def of_season(*contests, roll=NO_ROLL, to_come=()):
    return tables(season.rankings(outcomes(*contests), BOOK, roll, to_come))


def setting(part, **values):
    return replace(BOOK, **{part: replace(getattr(BOOK, part), **values)})


def roll_of(*calls, **with_section):
    listed = {call: frozenset() for call in calls} | {c: frozenset([s]) for c, s in with_section.items()}
    return Roll(listed)


def won(found):
    return [(prize.ranking, prize.rank, prize.name) for prize in found if not prize.withheld]


def test_equal_scores_share_a_rank():
    logs = log("IK2CCC", 90), log("IK2BBB", 100), log("IK2AAA/4", 100), log("IK2DDD", 500, "LP")
    assert table("01", *logs) == [(1, "IK2AAA/4", 100), (1, "IK2BBB", 100), (3, "IK2CCC", 90)]


@pytest.mark.parametrize(
    ("category", "watts", "qrp"),
    [
        ("01", 5, True),
        ("03", 0.5, True),
        ("01", 5.1, False),
        ("05", 5, False),
        ("01", None, False),
        ("01", 0, False),
    ],
)
def test_qrp_is_five_watts_on_144_and_432(category, watts, qrp):
    assert ranked(log("IK2AAA", 1, category, watts=watts))[0].places[0].qrp is qrp


@pytest.mark.parametrize(
    ("claimed", "score", "lost"), [(1000, 900, 10.0), (3, 2, 33.3), (100, 101, 0), (0, 0, 0)]
)
def test_the_share_lost(claimed, score, lost):
    assert log("IK2AAA", score, claimed_score=claimed).lost_percent == lost


def test_control_logs_the_disqualified_and_the_annulled_are_not_ranked():
    logs = (
        log("IK2AAA", 1),
        log("IK2BBB", 9, status=Status.CONTROL),
        log("IK2CCC", 9, status=Status.DISQUALIFIED),
        log("IK2CCC/4", 9, "03"),
        log("IK2DDD/1", 9),
    )
    assert tables(ranked(*logs, roll=Roll(rejected=frozenset(["IK2DDD"])))) == {"01": [(1, "IK2AAA", 1)]}


def test_overall_12345_against_20000_is_61_7():
    one_band = log("IK2TOP", 20_000, "03")
    logs = one_band, log("IK2AAA/4", 12_345, "03"), log("IK2AAA", 700, "05")
    (place,) = next(each for each in ranked(*logs) if each.name == "overall-single").places
    assert (place.name, place.parts, place.score) == ("IK2AAA", {"70cm": 61.7, "23cm": 100.0}, 161.7)


@pytest.mark.parametrize(("score", "total"), [(12_330, 161.7), (12_329, 161.6), (10, 100.1), (9, 100.0)])
def test_overall_rounds_half_up(score, total):
    logs = log("IK2TOP", 20_000, "03"), log("IK2AAA", score, "03"), log("IK2AAA", 1, "05")
    assert table("overall-single", *logs) == [(1, "IK2AAA", total)]


def test_overall_keeps_single_and_multi_apart_and_leaves_out_144():
    logs = (
        *(log("IK2AAA", 100, code) for code in ("03", "05")),
        log("IK2SIX", 50, "60", multi=True),
        log("IK2SIX", 1000, "06"),
        log("IK2MMM", 200, "04"),
        *(log("IK2LOW", 100, code) for code in ("01", "03")),
    )
    assert table("overall-single", *logs) == [(1, "IK2AAA", 200.0)]
    assert table("overall-multi", *logs) == [(1, "IK2SIX", 125.0)]


def test_overall_survives_a_band_on_which_nobody_scored():
    assert table("overall-single", log("IK2AAA", 0, "03"), log("IK2AAA", 5, "05")) == [(1, "IK2AAA", 100.0)]


@pytest.mark.parametrize(
    ("call", "locator", "category", "areas"),
    [
        ("IK2AAA", "JN45OL", "01", ["nord-01"]),
        ("IK2AAA/0", "JN61GV", "05", ["centro-05"]),
        ("IS0AAA", "JN40GR", "LP", ["centro-LP"]),
        ("IS0AAA", "JM49MJ", "03", ["sud-03"]),
        ("IK7AAA", "JN81KC", "60", ["sud-60"]),
        ("I3/DL1AAA", "JN65AA", "01", ["nord-01"]),
        ("IK7AAA", "JN82AA", "01", []),
        ("IK2AAA", "JN45OL", "07", []),
        ("S51AAA", "JN65VV", "01", []),
        ("9A/IK2AAA", "JN65TF", "01", []),
    ],
)
def test_the_area_is_that_of_the_own_square(call, locator, category, areas):
    assert [r.name for r in ranked(log(call, 1, category, locator=locator)) if r.kind == "area"] == areas


def test_listeners_are_ranked_per_band():
    found = tables(ranked(heard("I5-123/FI", 10), heard("I1-9/TO", 20), heard("I5-123/FI", 5, "70cm")))
    assert found == {"swl-2m": [(1, "I1-9/TO", 20), (2, "I5-123/FI", 10)], "swl-70cm": [(1, "I5-123/FI", 5)]}


EXAMPLE = (
    log("IK2AAA", 30_000, section=MILAN),
    log("IK2BBB", 20_000, "LP", section=MILAN),
    log("IK2AAA", 10_000, "03", section=MILAN),
    log("IK2AAA", 5_000, "05", section=MILAN),
    log("IK2AAA", 7_777, "13", section=MILAN),
)


def test_a_section_scores_85000():
    assert table("sections-A", *EXAMPLE) == [(1, MILAN, 85_000)]


def test_a_section_s_season_is_200000():
    second = log("IK2AAA", 10_000, section=MILAN), log("IK2BBB", 5_000, section=MILAN)
    alone = (log("IK2AAA", 99_000, section=MILAN),)
    assert of_season(EXAMPLE, alone, second)["sections-A"] == [(1, MILAN, 200_000)]


def test_one_station_on_two_bands_or_with_a_control_log_is_not_two():
    logs = (
        log("IK2AAA", 1, section=MILAN),
        log("IK2AAA/4", 1, "03", section=MILAN),
        log("IK2BBB", 1, section=MILAN, status=Status.CONTROL),
    )
    assert table("sections-A", *logs) == []


def test_a_section_s_own_iq_call_scores_alone():
    club = log(KNOWN.find(ROME).club_call, 40, "02", section=ROME)
    assert table("sections-C", club) == [(1, "0001", 40)]
    assert table("sections-C", club, roll=roll_of("IK2AAA")) == [(1, "0001", 40)]
    assert table("sections-C", club, book=setting("sections", club_call_alone=False)) == []
    assert table("sections-A", replace(club, section=MILAN)) == []


def test_with_a_roll_a_station_counts_only_for_its_own_section():
    logs = [log(f"IK2AA{n}", 10**i, section=MILAN) for i, n in enumerate("ABCD")]
    roll = roll_of("IK2AAB", IK2AAA=MILAN, IK2AAC=BRESCIA)
    assert table("sections-A", *logs) == [(1, MILAN, 1111)]
    assert table("sections-A", *logs, roll=roll) == [(1, MILAN, 11)]


@pytest.mark.parametrize(("area", "letters"), [("A", "PGLWV"), ("B", "EFMAS"), ("C", "RUJCKDBTXN")])
def test_a_section_s_area_follows_its_letter(area, letters):
    codes = {section.code for section in KNOWN if section.asc[0] in letters}
    logs = [log(f"I{n}A{code}A", 1, section=code) for code in codes for n in (1, 2)]
    found = {each.name: {p.name for p in each.places} for each in ranked(*logs) if each.kind == "sections"}
    assert found == {f"sections-{area}": codes}


def test_the_season_needs_four_contests_in_one_category_and_adds_them_all():
    contests = [[log("IK2ALL/4" if n else "IK2ALL", 10)] for n in range(5)]
    for n, results in enumerate(contests):
        results += [log("IK2FOU", 100)] if n else []
        results += [log("IK2TRE", 999)] if n < 3 else [log("IK2TRE", 999, "LP")]
    assert of_season(*contests) == {"01": [(1, "IK2FOU", 400), (2, "IK2ALL", 50)]}


@pytest.mark.parametrize("category", ["01", None])
def test_a_control_log_is_a_contest_with_nothing(category):
    control = Result("IK2AAA", "2m", category, 5000, Status.CONTROL)
    assert of_season([control], *[[log("IK2AAA", 10)]] * 3) == {"01": [(1, "IK2AAA", 30)]}


def test_the_disqualified_and_the_annulled_are_out_of_the_season():
    four = [[log("IK2AAA", 10), log("IK2BBB", 20), log("IK2CCC", 30)]] * 4
    elsewhere = [log("IK2BBB", 1, "03", status=Status.DISQUALIFIED)]
    assert of_season(*four, elsewhere, roll=Roll(rejected=frozenset(["IK2CCC"]))) == {
        "01": [(1, "IK2AAA", 40)]
    }


def test_the_season_so_far_has_those_who_can_still_reach_four():
    contests = [log("IK2AAA", 10), log("IK2BBB", 99)], [log("IK2AAA", 10)]
    september_october_november = EDITIONS.season(2026)[4:]
    assert of_season(*contests, to_come=september_october_november) == {"01": [(1, "IK2AAA", 20)]}


FIVE = [log(f"IK2AA{letter}", score) for letter, score in zip("ABCDE", (50, 40, 30, 30, 10), strict=True)]


def test_the_first_three_win_and_a_tie_wins_with_them():
    found = prizes.prizes(ranked(*FIVE), BOOK, NO_ROLL, season=False)
    assert won(found) == [("01", 1, "IK2AAA"), ("01", 2, "IK2AAB"), ("01", 3, "IK2AAC"), ("01", 3, "IK2AAD")]


@pytest.mark.parametrize(("pass_down", "ranks"), [(False, [1]), (True, [1, 2])])
def test_a_non_member_has_no_prize(pass_down, ranks):
    book = setting("prizes", pass_down=pass_down)
    found = prizes.prizes(ranked(*FIVE), book, roll_of("IK2AAA", "IK2AAE"), season=False)
    assert [rank for _, rank, _ in won(found)] == ranks
    assert [prize.name for prize in found if prize.withheld] == ["IK2AAB", "IK2AAC", "IK2AAD"]


@pytest.mark.parametrize("overall", [True, False])
def test_overall_prizes_are_a_setting_and_sections_win_only_seasons(overall):
    found = prizes.prizes(ranked(*EXAMPLE), setting("prizes", overall=overall), NO_ROLL, season=False)
    assert {prize.kind for prize in found} == ({"category", "overall"} if overall else {"category"})


def test_the_season_s_prizes():
    brescia = log("IK2CCC", 1, section=BRESCIA), log("IK2DDD", 1, section=BRESCIA)
    only_control = [log("IK2ZZZ", 9, "02", status=Status.CONTROL)]
    contests = (*EXAMPLE, *brescia, *only_control), *[[log("IK2AAA", 1), *only_control]] * 3
    rankings = season.rankings(outcomes(*contests), BOOK, NO_ROLL)
    found = prizes.prizes(rankings, BOOK, roll_of("IK2AAA"), season=True)
    assert won(found) == [("01", 1, "IK2AAA"), ("sections-A", 1, MILAN)]


PLACED = (
    log("IK2AAA", 90, locator="JN45AA"),
    log("IK2BBB", 80, locator="JN45AA", watts=5),
    log("IK8CCC", 70, locator="JN70AA"),
    log("IK8DDD", 60, locator="JN70AA"),
    log("IK2EEE", 50, "LP", locator="JN45AA", watts=2),
    heard("I5-123/FI", 10),
    heard("I1-9/TO", 5),
)


def test_diplomas_go_to_areas_not_won_nationally_and_to_the_first_listener():
    found = prizes.diplomas(ranked(*PLACED), BOOK, NO_ROLL)
    assert won(found) == [("sud-01", 1, "IK8CCC"), ("swl-2m", 1, "I5-123/FI")]
    assert won(prizes.diplomas(ranked(*PLACED), BOOK, roll_of("I5-123"))) == [("swl-2m", 1, "I5-123/FI")]


def test_the_first_qrp_of_a_band_has_a_diploma_as_a_setting():
    found = prizes.diplomas(ranked(*PLACED), setting("prizes", qrp_diploma=True), NO_ROLL)
    assert won(prize for prize in found if prize.kind == "qrp") == [("qrp-2m", 1, "IK2BBB")]


def test_the_season_marks_a_station_that_was_qrp_whenever_it_scored():
    contests = [[log("IK2AAA", 10, watts=5), log("IK2BBB", 5, watts=watts)] for watts in (5, 5, 5, 6)]
    contests.append([log("IK2AAA", 10, status=Status.CONTROL)])
    [ranking] = season.rankings(outcomes(*contests), BOOK, NO_ROLL)
    assert [(place.name, place.qrp) for place in ranking.places] == [("IK2AAA", True), ("IK2BBB", False)]


def test_the_season_adds_up_the_overall_the_areas_and_the_listeners_without_prizes():
    def one_contest(locator):
        two_bands = log("IK2AAA", 100, "03", locator="JN45OL"), log("IK2AAA", 1, "05"), log("IK2BBB", 3, "05")
        return [*two_bands, log("IK2CCC", 7, locator=locator), heard("I5-123/FI", 5)]

    contests = [one_contest(locator) for locator in ("JN45OL", "JN45OL", "JN45OL", "JN53PS")]
    found = of_season(*contests)
    assert found["overall-single"] == [(1, "IK2AAA", 533.2)]  # 4 x (100 + 33.3)
    assert (found["nord-03"], found["swl-2m"]) == ([(1, "IK2AAA", 400)], [(1, "I5-123/FI", 20)])
    assert (found["01"], "nord-01" in found) == ([(1, "IK2CCC", 28)], False)
    assert of_season(*contests[:3]) == {}
    given = prizes.prizes(season.rankings(outcomes(*contests), BOOK, NO_ROLL), BOOK, NO_ROLL, season=True)
    assert {prize.kind for prize in given} == {"category"}
