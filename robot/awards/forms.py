"""The blank forms: Allegato 3 with its list, and Allegato 1 and 2 as one."""

from robot.outbound.compose import XLSX, Attachment
from robot.publish import workbook
from robot.publish.workbook import Field, Sheet
from robot.wording.templates import Templates
from rules.findings import Finding


def application(templates: Templates, language: str) -> Attachment:
    return _form(templates, language, "application", (26, 30, 14, 12, 10, 10, 22, 24))


def sasc(templates: Templates, language: str) -> Attachment:
    return _form(templates, language, "sasc", (30, 36, 60))


def blank(language: str) -> list[Attachment]:
    return [application(Templates(), language), sasc(Templates(), language)]


def _form(templates: Templates, language: str, name: str, widths: tuple[int, ...]) -> Attachment:
    def words(part: str) -> list[str]:
        text = templates.say(Finding(f"{name}-{part}"), language, "awards/forms")
        return [piece.strip() for piece in text.split(";") if piece.strip()]

    fields = [
        Field(label, hint=hint) for label, _, hint in (each.partition(" = ") for each in words("fields"))
    ]
    sheet = Sheet("ARI", words("header"), title=words("title"), fields=fields, widths=widths, as_text=True)
    return Attachment(words("file")[0], XLSX, workbook.xlsx([sheet]))
