"""Refusals, results and notices are codes with values, and each has a sentence in both languages."""

import ast

import pytest

from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from robot.wording.templates import LANGUAGES, PACKAGED, Templates, environment
from tests.support import sources

common = Catalogue("common/refusals")


def macro(catalogue, code, language):
    module = environment((PACKAGED,), language).get_template(f"{catalogue}.{language}.j2").module
    return getattr(module, code.replace("-", "_"), None)


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_code_in_the_source_has_a_sentence_that_is_given_its_values(language):
    said = [(where, called, node) for where, called, node in sources.calls() if isinstance(called, Catalogue)]
    faults = []
    for where, catalogue, node in said:
        given = {keyword.arg for keyword in node.keywords}
        for code in sources.texts(node.args[0]):
            found = macro(catalogue.name, code, language)
            if found is None:
                faults.append(f"{where}: no {code}")
            elif None not in given and (unused := given - set(found.arguments)):
                faults.append(f"{where}: {code} does not take {unused}")
    assert (faults, len(said) > 200) == ([], True)


def test_no_refusal_is_written_as_prose():
    raised = [
        (where, node.args[0])
        for where, called, node in sources.calls()
        if isinstance(called, type) and issubclass(called, Refused) and node.args
    ]
    prose = [
        where
        for where, why in raised
        if sources.texts(why) or isinstance(why, ast.JoinedStr) or ast.unparse(why).startswith("str(")
    ]
    assert (prose, len(raised) > 100) == ([], True)


def test_a_refusal_is_worded_in_the_language_asked_for(office):
    assert "There is no contest '2026-13'" in office.run("entries", "2026-13", status=1)
    assert "Il contest '2026-13' non esiste" in office.run("entries", "2026-13", "--language", "it", status=1)


def test_a_phrase_may_be_a_value_of_another():
    phrase = common("no-database", problem=common("open-quote"))
    assert Templates().word(phrase, "it") == "Il database non si apre: Mancano le virgolette di chiusura."
