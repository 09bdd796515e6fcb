"""Any log or list that some desk would read in a file."""

from collections.abc import Sequence

from robot.readers import gcr, outing_logs, swl, table
from robot.readers.logs import read_logs
from robot.readers.swl_dates import NO_YEAR, YearOf
from rules.radio import call
from rules.radio.log import Log


def read(data: bytes, hints: Sequence[str] = (), year_of: YearOf = NO_YEAR) -> list[Log]:
    """Reads the logs in a file of any kind. Raises Unreadable. `year_of` serves only a listener's log."""
    if logs := read_logs(data, hints):
        return logs
    document = table.read(data)
    listing = gcr.of_document(document)
    has_codes = listing is not None and any(claim.code for claim in listing.claims)
    if not has_codes and (heard := swl.of_document(document, hints, year_of)):
        return heard
    outings = [] if has_codes else outing_logs.tables_in(document)
    return [_as_log(found, document.format) for found in outings] or gcr.read(data)


def _as_log(found: table.Table, file_format: str) -> Log:
    qsos, problems = table.to_qsos(found)
    named, bands = call.find_all(found.title), {qso.band for qso in qsos} - {None}
    owner = named[0] if len(named) == 1 else ""
    return Log(
        file_format, owner, bands.pop() if len(bands) == 1 else None, "", {}, tuple(qsos), tuple(problems)
    )
