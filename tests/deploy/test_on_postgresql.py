"""The tests of sessions, the store and classes once more, on PostgreSQL (see conftest.py)."""

import inspect

from tests.app import test_bad_input, test_editing, test_stepping, test_store, test_uploads
from tests.app.classroom import test_activities, test_joining
from tests.rigs import refused

lab, teacher = test_bad_input.lab, test_activities.teacher

ELSEWHERE = (
    "test_a_rush_of_points",
    "test_wrong_codes",
    "test_one_students_flood",
    "test_an_activity_pauses",
    "test_the_truth_is",
    "test_every_minimum_replays",
    "test_which_changes_discard",
)
"""The first runs in test_replicas.py. The others are slow, and ask nothing new of the store."""


def using_a_store(*modules):
    return {
        name: test
        for module in modules
        for name, test in vars(module).items()
        if name.startswith("test_")
        and not name.startswith(ELSEWHERE)
        and {"client", "embed", "launch", "lab", "teacher"}
        & set(inspect.signature(test).parameters)
    }


globals().update(
    using_a_store(
        test_stepping, test_editing, test_uploads, test_store, test_activities, test_joining
    )
)


def test_bad_fields_are_refused(client, lab):
    test_bad_input.test_bad_fields_are_refused_at_creation_and_in_a_patch(client, lab)


def test_text_that_postgresql_cannot_hold_is_refused(client, lab):
    for path in ("/api/sessions/%00", "/api/datasets/%00", "/api/classes/%00/answer"):
        refused(client.get(path), 404)
    refused(lab.call("POST", "/captions", json={"title": "a\x00b"}), 422, "title")
