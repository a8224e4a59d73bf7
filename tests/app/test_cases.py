"""Runs whose every number is known beforehand, over HTTP."""

import numpy as np
import pytest

from app.data.catalogue import SAMPLES
from app.data.shapes import SHAPES
from tests.rigs import Lab, cases, ok, refused


def named(file):
    return pytest.mark.parametrize("case", cases(file), ids=lambda case: case["name"])


def close(expected):
    if isinstance(expected, list):
        return [close(item) for item in expected]
    return pytest.approx(expected, rel=1e-9, abs=0) if isinstance(expected, float) else expected


@named("traces.json")
def test_each_iterate_gives_what_r_gives(client, case):
    lab = Lab(client, **case["request"])
    for iteration, update in enumerate(case["updates"], 1):
        state = lab.post("iterate")
        assert (state["phase"], state["iteration"]) == ("update", iteration)
        assert {name: state[name] for name in update} == {n: close(v) for n, v in update.items()}
    end = lab.post("iterate")
    assert (end["status"], end["reason"], end["phase"]) == ("converged", "stable", "assign")
    assert (end["iteration"], end["labels"]) == (case["iteration"], case["labels"])


@named("edge-cases.json")
def test_an_edge_case_ends_as_worked_by_hand(client, case):
    seeds = [0] if "centroids" in case["request"] else range(8)
    for seed in seeds:
        lab = Lab(client, **case["request"], seed=seed)
        if case["end"]["status"] == "waiting":
            assert lab.first["status"] == "waiting"
            for action in ("step", "iterate", "run"):
                refused(lab.call("POST", f"/{action}"), 409, "more distinct point")
            continue
        end = lab.post("run")
        assert {n: end[n] for n in case["end"]} == {n: close(v) for n, v in case["end"].items()}
        for cost in ("distortion", "total_distance"):
            if f"{cost}s" in case:
                assert [frame[cost] for frame in lab.history()[1:]] == close(case[f"{cost}s"])


def test_the_opening_session_is_us_arrests_and_takes_four_to_six_iterations(client):
    lab = Lab(client)
    first = lab.first
    assert (first["n"], first["k"], first["columns"]) == (50, 4, ["UrbanPop", "Murder"])
    assert (first["settings"]["scale"], first["status"]) == ("standard", "ready")
    assert first["labels"] is first["distortion"] is first["total_distance"] is None
    assert lab.get("/points")["names"][8] == "Florida"
    assert 4 <= lab.post("run")["iteration"] <= 6
    assert ok(client.post("/api/sessions"), 201)["centroids"] == first["centroids"]


def test_us_arrests_on_four_columns_reaches_the_textbook_minimum(client):
    lab = Lab(client, columns=["Murder", "Assault", "UrbanPop", "Rape"])
    ends = [lab.patch(seed=seed) and lab.post("run") for seed in range(30)]
    best = min(ends, key=lambda end: end["distortion"])
    assert best["distortion"] == pytest.approx(56.4032, abs=5e-5)
    assert sorted(cluster["members"] for cluster in best["clusters"]) == [8, 13, 13, 16]


def test_the_grid_traps_most_starts_and_improve_frees_them(client):
    lab = Lab(client, dataset="grid")
    ends = [lab.patch(seed=seed) and lab.post("run") for seed in range(10)]
    before, after = ends[-1], lab.post("improve")
    assert sum(end["distortion"] > 2 * after["distortion"] for end in ends) >= 8
    assert [cluster["members"] for cluster in after["clusters"]] == [25] * 12
    assert after["status"] == "converged" and after["frame"] == after["frames"] - 1
    assert after["events"] and {event["kind"] for event in after["events"]} == {"jump"}
    for jump in after["events"]:
        assert jump["from"] == before["centroids"][jump["cluster"]]
    assert lab.post("improve")["distortion"] <= after["distortion"]
    lab.post("undo")
    assert lab.post("undo")["centroids"] == before["centroids"]


def test_improve_is_only_for_k_means_and_within_the_limit(embed):
    with embed(max_job=10_000) as client:
        refused(Lab(client, algorithm="fuzzy").call("POST", "/improve"), 409, "lloyd")
        refused(Lab(client, points=[]).call("POST", "/improve"), 409, "more distinct")
        refused(Lab(client, dataset="grid").call("POST", "/improve"), 413, "MAX_JOB=10000")


def test_every_built_in_data_set_is_listed_credited_and_runs(client):
    listed = ok(client.get("/api/datasets"))
    assert [dataset["id"] for dataset in listed] == [*SAMPLES, *SHAPES]
    rows = {dataset["id"]: dataset["rows"] for dataset in listed}
    real = {"us-arrests": 50, "faithful": 272, "iris": 150, "ruspini": 75, "penguins": 344}
    assert rows.items() >= (real | {"wine": 178, "digits": 1797}).items()
    for dataset in listed:
        assert dataset["source"]
        assert ok(client.get(f"/api/datasets/{dataset['id']}"))["columns"] == dataset["columns"]
        assert Lab(client, dataset=dataset["id"]).post("run")["status"] == "converged"


def test_the_seed_of_the_start_leaves_generated_data_alone(client):
    lab = Lab(client, dataset="moons", size=40, data_seed=5)
    points = lab.points()
    assert len(points) == 40
    assert lab.patch(seed=5)["centroids"] != lab.first["centroids"]
    assert lab.points() == points
    lab.patch(data_seed=6)
    assert len(lab.points()) == 40 and not np.isin(lab.points(), points).any()
