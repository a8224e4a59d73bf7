import json

import numpy as np
import pytest

from app.errors import BadValue
from tests.app.reading.readings import CASES, asked, cells, notes, read

TABLES = CASES / "tables"
EXPECTED = json.loads((TABLES / "expected.json").read_text(encoding="utf-8"))["files"]


@pytest.mark.parametrize("name", [name for name in EXPECTED if "rows" in EXPECTED[name]])
def test_a_saved_file_gives_the_same_points_as_a_clean_one(name):
    expected = EXPECTED[name]
    table = read((TABLES / name).read_bytes()).table
    points = np.column_stack([table.numbers(column).values for column in table.defaults.columns])
    assert table.rows == expected["rows"]
    assert list(table.defaults.columns) == (expected["columns"] or ["column 1", "column 2"])
    assert points[~np.isnan(points).any(axis=1)].tolist() == expected["numbers"]
    if "names" in expected:
        assert table.column(table.defaults.names).values == expected["names"]


@pytest.mark.parametrize("name", [name for name in EXPECTED if "refused" in EXPECTED[name]])
def test_a_file_without_points_is_refused_with_the_cause(name):
    with pytest.raises(BadValue, match=EXPECTED[name]["refused"]):
        read((TABLES / name).read_bytes())


@pytest.mark.parametrize("text", ["x,y\n1,2\n3,4\n", "x,y\n1.234,2.345\n3.456,4.567\n", "x\n1\n2"])
def test_a_clean_file_has_no_notes_and_no_questions(text):
    reading = read(text)
    assert (reading.table.notes, reading.questions) == ((), ())


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Besançon", "Málaga", "Køge"]),
        ("cp1250", ["Łódź", "Wrocław", "Białystok", "Częstochowa", "Gdańsk", "Elbląg"]),
        ("cp1251", ["Москва", "Новосибирск", "Екатеринбург", "Нижний Новгород"]),
        ("cp1253", ["Αθήνα", "Θεσσαλονίκη", "Πάτρα", "Ηράκλειο"]),
        ("cp932", ["東京都", "さいたま市", "大阪府", "つくば市", "北海道"]),
        ("cp949", ["서울특별시", "부산광역시", "대구", "인천"]),
        ("mac-roman", ["Zürich", "Besançon", "Málaga", "Orléans", "Nîmes"]),
    ],
)
def test_a_code_page_is_guessed_and_can_be_switched(encoding, names):
    content = "".join(f"{name},1.5\n" for name in names).encode(encoding)
    reading = read(b"town,x\n" + content)
    assert cells(reading)["town"] == names
    assert asked(reading) == {"encoding": encoding}
    switched = read(b"town,x\n" + content, encoding="cp850")
    assert cells(switched)["town"][0] == names[0].encode(encoding).decode("cp850")
    assert asked(switched) == {"encoding": "cp850"}


def test_one_bad_byte_does_not_spoil_a_utf8_file():
    reading = read("town,x\nÅby,1\nÉcully,2\nGörz,3\nH".encode() + b"\xf6f,4\n")
    assert cells(reading)["town"] == ["Åby", "Écully", "Görz", "H\ufffdf"]
    assert "line 5" in notes(reading)
