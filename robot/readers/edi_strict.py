"""Writes EDI to the letter of REG1TEST, for other people's programs. What does not fit is left out."""

from collections.abc import Sequence

from msgspec.structs import replace

from robot.readers import edi_header, edi_records, edi_scan
from robot.readers.edi_ascii import transliterate
from robot.readers.edi_header import HEADER_KEYS
from rules.radio import mode
from rules.radio.log import Log, Qso

_LONGEST_LINE = 75
_LONGEST_VALUE = _LONGEST_LINE - len("MOpe1=")
_NO_CALL = "ERROR"


def write(log: Log, *, odx_among: Sequence[int] | None = None) -> str:
    """Writes the log with every standard key and no other. PCall, PWWLo, PBand and CODXC are worked out.

    `odx_among` has the positions of the QSOs that may be CODXC, if not all may.
    """
    qsos = [_fitted(qso) for qso in log.qsos]
    values = {key: log.field(key) for key in HEADER_KEYS}
    values["mope1"], values["mope2"] = _two_lines(f"{values['mope1']};{values['mope2']}")
    values |= {
        "pcall": log.call,
        "pwwlo": _sized(log.locator, 4, 6),
        "pband": edi_header.band_label(log.band),
        "codxc": _best_dx(qsos if odx_among is None else [qsos[at] for at in odx_among], log.locator),
    }
    lines = [
        "[REG1TEST;1]",
        *(f"{HEADER_KEYS[key]}={_value(value)}" for key, value in values.items()),
        "[Remarks]",
        f"[QSORecords;{len(qsos)}]",
        *(edi_records.write(qso, "" if qso.call == _NO_CALL else log.locator) for qso in qsos),
    ]
    return "".join(f"{line}\r\n" for line in lines)


def _value(text: str) -> str:
    """Fits text to a header line, where it must not pass for the start of another log."""
    text = transliterate(text)
    if edi_scan.START.search(text):
        text = text.replace("[", "(").replace("]", ")")
    return text[:_LONGEST_VALUE].rstrip()


def _two_lines(operators: str) -> tuple[str, str]:
    """Shares calls between MOpe1 and MOpe2, and cuts none in two."""
    first: list[str] = []
    second: list[str] = []
    for call in filter(None, transliterate(operators).split(";")):
        for line in (second,) if second else (first, second):
            if len(";".join([*line, call])) <= _LONGEST_VALUE:
                line.append(call)
                break
    return ";".join(first), ";".join(second)


def _best_dx(qsos: Sequence[Qso], own_locator: str) -> str:
    scored = [(edi_records.points(qso, own_locator), qso) for qso in qsos if qso.call != _NO_CALL]
    km, best = max(scored, key=lambda pair: pair[0], default=(0, None))
    return f"{best.call};{best.locator};{km}" if best and km else ""


def _fitted(qso: Qso) -> Qso:
    """Empties each field of a length that the standard forbids: cut short, it would be another value."""
    return replace(
        qso,
        call=_sized(qso.call, *range(3, 15)) or _NO_CALL,
        mode=qso.mode if qso.mode in mode.EDI_CODES.values() else "",
        sent_report=_sized(qso.sent_report, 2, 3),
        sent_serial=_serial(qso.sent_serial),
        report=_sized(qso.report, 2, 3),
        serial=_serial(qso.serial),
        locator=_sized(qso.locator, 4, 6),
    )


def _sized(text: str, *lengths: int) -> str:
    return text if len(text) in lengths and text.isascii() and text.isprintable() and ";" not in text else ""


def _serial(text: str) -> str:
    if not text.isdigit():
        return ""
    return _sized(text, 3, 4) or _sized(text.lstrip("0").zfill(3), 3, 4)
