import pytest

from rules.scope import Scope


@pytest.mark.parametrize(
    ("text", "scope"),
    [
        ("2026-09", Scope("trofei", 2026, "09")),
        ("2026", Scope("trofei", 2026)),
        ("iac-144-2026-09-01", Scope("iac-144", 2026, "09-01")),
        ("sezioni-2027", Scope("sezioni", 2027)),
    ],
)
def test_an_id_gives_series_season_and_round_and_is_written_back(text, scope):
    assert (Scope.of(text), str(scope)) == (scope, text)


@pytest.mark.parametrize(
    "text",
    ["", "26-09", "2026-9", "2026-09-05", "trofei-2026", "iac-2026-09", "2026-09\n", "２０２６", "asc"],
)
def test_a_scope_has_one_id_and_nothing_else_is_one(text):
    assert Scope.parse(text) is None
    with pytest.raises(ValueError, match="names no contest or season"):
        Scope.of(text)


def test_a_round_belongs_to_the_season_of_its_own_series():
    season = Scope.of("iac-2026-09-01").whole_season
    assert (str(season), season.is_season, Scope.of("2026-09").is_season) == ("iac-2026", True, False)
