import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.core import pages
from robot.wording import markup, templates
from tests.support.edi import edi

ITALIAN = sorted(path.relative_to(templates.PACKAGED) for path in templates.PACKAGED.rglob("*.it.j2"))


def override(office, name, text):
    path = office.home / "mailtemplates" / name
    path.parent.mkdir(parents=True)
    path.write_text(text)
    office.restart()


def test_every_template_has_both_languages_with_the_same_sentences():
    def macros(path):
        return sorted(re.findall(r"macro (\w+)\(", path.read_text()))

    assert len(ITALIAN) == len(list(templates.PACKAGED.rglob("*.en.j2")))
    for name in ITALIAN:
        english = templates.PACKAGED / str(name).replace(".it.j2", ".en.j2")
        assert macros(templates.PACKAGED / name) == macros(english), name


@pytest.mark.parametrize("language", templates.LANGUAGES)
def test_every_template_compiles(language):
    environment = templates.environment((templates.PACKAGED,), language)
    names = [str(name).replace(".it.j2", f".{language}.j2") for name in ITALIAN]
    assert [environment.get_template(name).name for name in names] == names


def test_an_installation_overrides_a_template(office):
    override(office, "trofei/answer.it.j2", "Subject: Grazie\n\n# Bravo {{ taken[0].submission.call }}\n")
    [receipt] = office.send("ik2abc@example.org", files={"a.edi": edi()})
    assert receipt.text.startswith("Bravo IK2ABC\n====")
    assert ">Bravo IK2ABC</h2>" in receipt.html


@pytest.mark.parametrize("text", ["Subject: x\n{% if %}", "Subject: x\n{{ nothing.here }}", "no subject"])
def test_a_broken_override_costs_nobody_an_answer(office, caplog, text):
    override(office, "trofei/answer.it.j2", text)
    [receipt] = office.send("ik2abc@example.org", files={"a.edi": edi()})
    assert "Il log è stato accettato" in receipt.words
    assert "is broken" in caplog.text


@given(st.text("#!->:|@ \n\rab", min_size=1))
def test_a_value_is_never_read_as_markup(value):
    shielded = markup.shield(value)
    blocks = markup.parse(f"{shielded} x\n\n: Label | {shielded}\n")
    assert [(block.kind, len(block.rows[0])) for block in blocks] == [("paragraph", 1), ("facts", 2)]


@pytest.mark.parametrize(
    ("article", "number", "written"),
    [
        ("il", 1, "il 1°"),
        ("il", 8, "l'8"),
        ("del", 11, "dell'11"),
        ("dal", 8, "dall'8"),
        ("al", 11, "all'11"),
        ("al", 18, "al 18"),
    ],
)
def test_an_italian_article_suits_its_day(article, number, written):
    template = templates.environment((templates.PACKAGED,), "it").from_string(
        "{{ when|day(article=article) }}; {{ when|moment(article=article) }}"
    )
    text = markup.flow(template.render(when=f"2026-05-{number:02d}T10:00Z", article=article))
    assert text == f"{written} maggio 2026; {written} maggio 2026, 10:00 UTC"


def test_no_italian_template_writes_the_article_of_a_day_itself():
    paths = [*(templates.PACKAGED / name for name in ITALIAN), *pages.PAGES.rglob("*.it.j2")]
    by_hand = re.compile(r"\b(il|del|dal|al|nel)\s+\{\{[^}]*\|(day|moment)\b", re.IGNORECASE)
    assert [path for path in paths if by_hand.search(path.read_text())] == []
