"""TOP QRB: an outing's best distance on each band."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from rules.radio import band, locator
from rules.scarpon.book import QrbRules
from rules.scarpon.outing import Contact, Sheet


class Distance(Struct, frozen=True):
    band: str
    km: int
    """What it scores."""
    declared: int | None
    computed: int | None
    """The best that the log's locators give, which is with `call`."""
    call: str
    has_qsos: bool
    by_manager: bool
    is_doubtful: bool
    """The log does not bear the claim out, and the manager has not decided."""


def best(
    sheet: Sheet, valid: Sequence[Contact], rules: QrbRules, decided: Mapping[str, int]
) -> tuple[Distance, ...]:
    """TOP QRB: returns the distance that an outing scores on each band.

    It is the manager's figure, else the declared one, else the log's. With no valid QSO on a band, 0.
    """
    worked = {contact.band for contact in valid if contact.band}
    claims = {name: km for name, km in sheet.qrb.items() if name}
    if "" in sheet.qrb and len(worked) == 1:
        claims.setdefault(next(iter(worked)), sheet.qrb[""])
    found = []
    for name in sorted({*worked, *claims, *decided}, key=band.order):
        declared = claims.get(name)
        computed, sign = _furthest(sheet.locator, [contact for contact in valid if contact.band == name])
        is_excessive = computed is not None and (declared or 0) > computed + rules.tolerance_km
        takes_log = declared is None or (is_excessive and rules.unsupported_claim == "computed")
        km = decided.get(name, (computed if takes_log else declared) if name in worked else 0)
        if km is not None:
            is_doubtful = bool(declared) and name not in decided and (is_excessive or name not in worked)
            found.append(
                Distance(name, km, declared, computed, sign, name in worked, name in decided, is_doubtful)
            )
    return tuple(found)


def _furthest(own: str | None, contacts: Sequence[Contact]) -> tuple[int | None, str]:
    known = [(locator.qrb(own, c.locator), c.call) for c in contacts if own and locator.is_valid(c.locator)]
    return max(known) if known else (None, "")
