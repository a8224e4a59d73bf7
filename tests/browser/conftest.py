import pytest
from playwright.sync_api import sync_playwright

from tests.browser.rigs import Visit, launch_chromium


@pytest.fixture(scope="package")
def chromium():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def visit(chromium, server):
    """Opens pages, each in a browser profile of its own unless it is given a `context`.

    The test fails if any of them logs an error or calls another host.
    """
    visits = []

    def visit(path="/", origin=server.url, **options):
        visits.append(Visit(chromium, origin, **options))
        return visits[-1].open(path) if path else visits[-1]

    yield visit
    for one in visits:
        one.context.close()
    assert [problem for one in visits for problem in one.problems()] == []
