"""The twenty regions, by the letter that starts their codes (ASC Award, introduction)."""

from typing import NamedTuple


class Region(NamedTuple):
    name: str
    longitude: float
    latitude: float
    """A point well inside it, for a map."""


REGIONS = {
    "A": Region("Abruzzo", 13.85, 42.25),
    "B": Region("Basilicata", 16.1, 40.45),
    "C": Region("Campania", 14.75, 40.95),
    "D": Region("Molise", 14.65, 41.7),
    "E": Region("Emilia-Romagna", 11.1, 44.6),
    "F": Region("Toscana", 11.15, 43.4),
    "G": Region("Liguria", 8.95, 44.4),
    "J": Region("Puglia", 16.85, 41.0),
    "K": Region("Calabria", 16.45, 39.1),
    "L": Region("Lombardia", 9.7, 45.6),
    "M": Region("Marche", 13.2, 43.4),
    "N": Region("Trentino-Alto Adige", 11.3, 46.45),
    "P": Region("Piemonte", 7.85, 44.9),
    "R": Region("Lazio", 12.65, 41.95),
    "S": Region("Sardegna", 9.05, 40.05),
    "T": Region("Sicilia", 14.15, 37.55),
    "U": Region("Umbria", 12.4, 42.9),
    "V": Region("Friuli-Venezia Giulia", 13.05, 46.15),
    "W": Region("Veneto", 11.9, 45.55),
    "X": Region("Valle d'Aosta", 7.4, 45.75),
}
MARCONI, HEADQUARTERS, ABROAD = "Y", "H", "Z"
RESERVED = (MARCONI, HEADQUARTERS, ABROAD)
