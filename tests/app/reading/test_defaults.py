import pytest

from tests.app.reading.readings import notes, read

X = [3.5, 1, 4, 1, 5, 9, 2, 6, 5, 3]
Y = [2, 7, 1, 8.5, 2, 8, 1, 8, 2, 8]


def read_columns(columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    return read("\n".join(",".join(map(str, row)) for row in rows))


@pytest.mark.parametrize(
    ("name", "values", "reason"),
    [
        ("n", range(1, 11), "row numbers"),
        ("", range(10), "row numbers"),
        ("X", range(1, 11), "row numbers"),
        ("CustomerID", [5, 90, 7, 3, 11, 40, 2, 8, 9, 10], "ids"),
        ("year", [2020] * 10, "the same in every row"),
        ("rare", [1.5, 2] + [""] * 8, "too many gaps"),
        ("class", [1, 2] * 5, "known classes"),
    ],
)
def test_a_column_that_measures_nothing_is_passed_over(name, values, reason):
    reading = read_columns({name: values, "a": X, "b": Y})
    assert reading.table.defaults.columns == ("a", "b")
    assert f"({reason}): “{name or 'row'}”" in notes(reading)


def test_a_measurement_is_not_taken_for_an_id():
    columns = {"x": range(1, 11), "humid": range(50, 70, 2)}
    assert read_columns(columns).table.defaults.columns == ("x", "humid")


def test_some_column_is_always_chosen():
    assert read_columns({"id": range(10)}).table.defaults.columns == ("id",)


def test_very_different_spreads_are_standardised():
    assert read_columns({"a": X, "b": Y}).table.defaults.scale == "none"
    assert read_columns({"a": X, "b": [100 * y for y in Y]}).table.defaults.scale == "standard"


def test_text_columns_name_the_rows_and_the_classes():
    columns = {"species": "pq" * 5, "who": "abcdefghij", "a": X, "sex": "fm" * 5}
    defaults = read_columns(columns).table.defaults
    assert (defaults.names, defaults.classes) == ("who", "species")
