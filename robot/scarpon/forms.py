"""The blank Excel forms. Their words are in the catalogue scarpon/form."""

from functools import cache

from robot.outbound.compose import XLSX, Attachment
from robot.publish.workbook import Field, Sheet, xlsx
from robot.wording.templates import Templates
from rules.findings import Finding

_OUTING_FIELDS = (
    "team", "day", "locator", "place", "category", "altitude", "walk", "contest", "overnight", "operator",
)  # fmt: skip
_QRB_BANDS = ("80m", "40m", "20m", "10m", "6m", "2m", "70cm", "23cm")


def blank(language: str) -> list[Attachment]:
    return [outing_form(language), registration_form(language)]


@cache
def outing_form(language: str) -> Attachment:
    file, first, second, *title = _words("outing", language)
    fields = [_field(name, language) for name in _OUTING_FIELDS]
    fields += [Field(f"QRB {name}", hint="km") for name in _QRB_BANDS]
    sheets = [
        Sheet(first, title=title, fields=fields, widths=(16, 28, 70)),
        Sheet(
            second, _words("columns", language), widths=(12, 10, 10, 10, 14, 12, 13, 12, 14, 30), as_text=True
        ),
    ]
    return Attachment(file, XLSX, xlsx(sheets))


@cache
def registration_form(language: str) -> Attachment:
    file, name, *title = _words("registration", language)
    fields = [_field("team", language)]
    for number in (1, 2, 3):
        fields += [_field(kind, language, number=number) for kind in ("member", "section")]
    fields.append(_field("consent", language))
    return Attachment(file, XLSX, xlsx([Sheet(name, title=title, fields=fields, widths=(16, 28, 70))]))


def _field(name: str, language: str, **values: int) -> Field:
    label, hint = _words(name, language, **values)
    return Field(label, hint=hint)


def _words(code: str, language: str, **values: int) -> list[str]:
    return Templates().say(Finding(code, values=values), language, "scarpon/form").split(" | ")
