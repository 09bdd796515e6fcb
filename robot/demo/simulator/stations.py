"""Made-up stations in real places."""

from dataclasses import dataclass, replace
from random import Random
from string import ascii_uppercase
from typing import NamedTuple

from rules.radio import call


class Town(NamedTuple):
    locator: str
    prefixes: str
    section: str = ""


def _italian(locator: str, area: int, section: str) -> Town:
    return Town(locator, " ".join(f"{prefix}{area}" for prefix in ("I", "IK", "IZ", "IW", "IU")), section)


ITALY = (
    _italian("JN35UB", 1, "1001"),  # Torino
    _italian("JN44LM", 1, "1601"),  # Genova
    _italian("JN45OL", 2, "2001"),  # Milano
    _italian("JN55CM", 2, "2501"),  # Brescia
    _italian("JN55LK", 3, "3701"),  # Verona
    _italian("JN55WJ", 3, "3501"),  # Padova
    _italian("JN54QL", 4, "4001"),  # Bologna
    _italian("JN54DT", 4, "4301"),  # Parma
    _italian("JN53PS", 5, "5001"),  # Firenze
    _italian("JN63PM", 6, "6001"),  # Ancona
    _italian("JN63EC", 0, "0601"),  # Perugia
    _italian("JN61GV", 0, "0001"),  # Roma
    _italian("JN70FX", 8, "8001"),  # Napoli
    _italian("JN80JX", 7, "7001"),  # Bari
    Town("JN56NB", "IN3", "3801"),  # Trento
    Town("JN66OB", "IV3", "3301"),  # Udine
    Town("JM77KN", "IT9", "9501"),  # Catania
    Town("JM49MJ", "IS0", "0901"),  # Cagliari
)
ABROAD = (
    Town("JN76GB", "S51 S52 S53 S57 S59"),
    Town("JN75XT", "9A1 9A2 9A3 9A5 9A6"),
    Town("JN77RB", "OE3 OE5 OE6 OE8"),
    Town("JN58SD", "DL1 DL2 DK2 DK5 DJ7 DF9 DG3"),
    Town("JN48OS", "DL3 DL8 DK1 DK9 DJ5 DF2 DH4"),
    Town("JN47GI", "HB9"),
    Town("JN25KS", "F1 F4 F5 F6 F8"),
    Town("JN79FX", "OK1 OK2 OL3 OL7"),
    Town("JN88NE", "OM3 OM5 OM7"),
    Town("JN97MM", "HA1 HA5 HA8 HG7"),
    Town("JN93ET", "E71 E73 E77"),
    Town("JN11AM", "EA3 EB3"),
)
_ANTENNAS = ("Yagi 9 el.", "Yagi 11 el.", "Yagi 17 el.", "2 x 13 el. DK7ZB", "4 x 9 el. Yagi", "Quagi 8 el.")
_SUBSQUARES = 24


@dataclass(frozen=True, eq=False)
class Station:
    call: str
    town: Town
    locator: str
    operators: tuple[str, ...]
    """The first is responsible. More than one make a multi-operator station."""
    watts: int
    antenna: str
    bands: int
    """On how many of a contest's bands it is active, from the lowest up."""
    six_hours: bool
    activity: float
    sends_log: bool
    twin: "Station | None" = None
    """A neighbour whose call differs by its last letter."""

    @property
    def base(self) -> str:
        return call.base(self.call)

    @property
    def address(self) -> str:
        return f"{self.base.lower()}@example.org"

    @property
    def section(self) -> str:
        return self.town.section


def make_stations(entrants: int, *, seed: int = 1, bands: int = 4) -> list[Station]:
    """Makes `entrants` stations that send their logs, most of them Italian, then as many that do not."""
    random = Random(seed)
    taken: set[str] = set()
    stations: list[Station] = []
    for number in range(2 * entrants):
        sends_log = number < entrants
        italian = random.random() < (0.8 if sends_log else 0.35)
        station = _station(random, random.choice(ITALY if italian else ABROAD), taken, bands, sends_log)
        stations.append(_twin(stations[-1], random, taken) if sends_log and number % 50 == 3 else station)
    return stations


def _station(random: Random, town: Town, taken: set[str], bands: int, sends_log: bool) -> Station:
    own = _new_call(random, town, taken)
    team = [_new_call(random, town, taken) for _ in range(random.choice((0, 0, 0, 0, 2, 3)))]
    away = town.section and random.random() < 0.06
    return Station(
        call=f"{own}/{town.prefixes[-1]}" if away else own,
        town=town,
        locator=_near(town.locator, random),
        operators=(own, *team),
        watts=random.choice((300, 500) if team else (3, 5, 25, 50, 100, 100, 200, 500)),
        antenna=random.choice(_ANTENNAS),
        bands=min(bands, random.choice((1, 1, 1, 2, 2, 3, 4))),
        six_hours=random.random() < 0.1,
        activity=min(random.lognormvariate(0, 0.7 if sends_log else 1.5), 6) * (2 if team else 1),
        sends_log=sends_log,
    )


def _new_call(random: Random, town: Town, taken: set[str]) -> str:
    while True:
        made = random.choice(town.prefixes.split()) + "".join(random.choices(ascii_uppercase, k=3))
        if made not in taken:
            taken.add(made)
            return made


def other_last_letter(base: str, random: Random, taken: set[str]) -> str:
    """Makes a call one edit away that nobody has."""
    made = random.choice([c for letter in ascii_uppercase if (c := base[:-1] + letter) not in taken])
    taken.add(made)
    return made


def _twin(station: Station, random: Random, taken: set[str]) -> Station:
    own = other_last_letter(station.base, random, taken)
    return replace(station, call=own, operators=(own,), six_hours=False, twin=station)


def _near(locator: str, random: Random) -> str:
    """Picks a locator up to about 20 km away, in the same square."""
    east, north = (
        min(max(ascii_uppercase.index(letter) + random.randint(-3, 3), 0), _SUBSQUARES - 1)
        for letter in locator[4:]
    )
    return locator[:4] + ascii_uppercase[east] + ascii_uppercase[north]
