"""Whatever happens to a workbook's parts, reading it gives a dossier or says why not."""

import random
from collections import Counter

from rules.document import Dossier
from rules.parsing import Unreadable, parse
from tests.fixtures.workbooks import damaged_inside
from workbooks.files import read_file
from workbooks.writing import write_workbook


def test_random_damage_inside_a_workbook_never_crashes_its_reader():
    data = {"format": "homologa/1", "rulebook": "un-r100-00-s1", "subject": "vehicle"}
    whole = write_workbook(parse(Dossier, data))
    chance, ends = random.Random(1), Counter()
    for _ in range(40):
        try:
            ends[read_file(damaged_inside(whole, chance)).dossier.rulebook] += 1
        except Unreadable:
            ends["refused"] += 1
    assert ends.keys() == {"un-r100-00-s1", "refused"}
