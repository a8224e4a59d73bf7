"""Fixtures shared by all the tests."""

import pytest

from tests.rigs import Server, in_process


@pytest.fixture
def client(tmp_path):
    """The application in this process, on an empty store."""
    with in_process(data_dir=tmp_path) as client:
        yield client


@pytest.fixture
def launch(tmp_path):
    """Starts real `lloydlab` processes, and stops them when the test ends."""
    servers = []

    def launch(*arguments, data_dir=tmp_path / "data", **options):
        servers.append(Server(data_dir, *arguments, **options))
        return servers[-1]

    yield launch
    for server in servers:
        server.stop()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One real server for the tests that need no store of their own."""
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server
