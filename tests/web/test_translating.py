"""Finished English, read back into its phrases."""

import pytest

from rules.catalogue import RULEBOOKS
from rules.document import Dossier
from rules.evaluation import evaluate
from rules.examples import example, lay_over
from rules.parsing import parse
from rules.words import headings
from tests.fixtures.languages import narrowed, texts_in, widened
from web import phrases
from web.translating import Phrasebook

GERMAN = {
    "Voltage": "Spannung",
    "Before": "Vorher",
    "{shown} meets {due}": "{due} ist mit {shown} erfüllt",
    "{shown} does not meet {due}": "{due} ist mit {shown} nicht erfüllt",
    "{low} to {high}": "{low} bis {high}",
    "{label}: not met. {note}": "{label}: nicht erfüllt. {note}",
    "{label}: not met.": "{label}: nicht erfüllt.",
    "{label}: not given.": "{label}: fehlt.",
    "{label}, no. {index}": "{label} Nr. {index}",
    "{label} was seen.": "{label} trat auf.",
    "No {label} was seen.": "No {label} was seen.",
    "{name} follows {name2}.": "Auf {name2} folgt {name}.",
    "It lasted {hours}.": "Es dauerte.",
    "It weighs {mass}.": "Es wiegt {mass} {0.__class__} {weight}.",
}


@pytest.mark.parametrize(
    ("english", "german"),
    [
        ("Voltage: 1,500.25 V meets ≥ 60 V.", "Spannung: ≥ 60 V ist mit 1,500.25 V erfüllt."),
        ("Voltage: -3 V does not meet -2 to 2 V.", "Spannung: -2 bis 2 V ist mit -3 V nicht erfüllt."),
        ("Before: Voltage: not given.", "Vorher: Spannung: fehlt."),
        ("Before, no. 2: Voltage: not given.", "Vorher Nr. 2: Spannung: fehlt."),
        ("Voltage was seen. Voltage: not given.", "Spannung trat auf. Spannung: fehlt."),
        # A person's name for a part, and a person's note.
        ("Voltage: Voltage: not given.", "Voltage: Spannung: fehlt."),
        ("Voltage, Before and Voltage: Voltage: not given.", "Voltage, Before and Voltage: Spannung: fehlt."),
        ("Voltage: not met. Voltage: not given.", "Spannung: nicht erfüllt. Voltage: not given."),
        ("Voltage: not met. {label} %s", "Spannung: nicht erfüllt. {label} %s"),
        # A phrase that is not translated yet is not taken for a looser one that is.
        ("No Voltage was seen.", "No Spannung was seen."),
        ("Hardly Voltage was seen.", None),
        ("A follows B.", "Auf B folgt A."),
        ("A follows B follows C.", None),
        # A translation with other gaps.
        ("It lasted 3 h.", "It lasted 3 h."),
        ("It weighs 3 kg.", "It weighs 3 kg."),
        (", ".join(["Voltage"] * 300) + " was missed.", None),
    ],
    ids=lambda text: str(text)[:40],
)
def test_a_text_is_translated_only_where_it_can_be_read_in_one_way(english, german):
    assert Phrasebook(GERMAN, ["Before"]).translate(english, lambda each: GERMAN.get(each, each)) == german


@pytest.fixture(scope="module")
def translate():
    book = Phrasebook([each.english for each in phrases.computed()], headings())
    return lambda english: book.translate(english, widened) or english


def said_of(data):
    verdict = evaluate(parse(Dossier, data))
    findings = [each.as_json() for outcome in verdict.requirements.values() for each in outcome.findings]
    said = {each.get(part) for each in findings for part in ("message", "working", "limit", "reading")}
    said |= {outcome.reason for outcome in verdict.requirements.values()}
    return (said | {each.message for each in verdict.restrictions}) - {None}


@pytest.mark.parametrize(
    ("rulebook", "subject"),
    [
        ("un-r100-02", "vehicle"),
        ("un-l-draft-2014", "vehicle"),
        ("ais-038-r2-a4", "reess"),
        ("iso-18243-2017", "reess"),
    ],
)
def test_a_verdict_is_translated_whole_but_for_what_people_typed(translate, rulebook, subject):
    """Here they typed one of the rules' own phrases everywhere."""
    typed = "Round-trip efficiency"
    data = example(RULEBOOKS[rulebook], subject, full=True)
    paths = [path for path, _text in texts_in(parse(Dossier, data)) if path.startswith("tests.")]
    plain = said_of(lay_over(data, dict.fromkeys(paths, "§")))
    assert translate(typed) == widened(typed)
    assert sum("§" in each for each in plain) > 2

    for english in plain:
        translated = translate(english)
        assert narrowed(translated).lower() == english.lower()
        assert not phrases.WORD.search(translated.replace("traction", ""))
        assert translate(english.replace("§", typed)) == translated.replace("§", typed)
