import pytest
from playwright.sync_api import expect, sync_playwright

from linewright.infrastructure.importers.intake import import_example
from linewright.infrastructure.wiring import open_store

from .axe import installed_script, violations
from .driving import CHROMIUM, Driver, Server, launch

PATIENCE = 30_000
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        pytest.skip("no browser: the workbench's tests need `chromium` on the PATH")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def accessible():
    """`accessible(page)` fails the test if axe-core finds fault with what the page now shows."""
    script = installed_script()
    if not script:
        pytest.skip("no axe-core: run `npm install` at the top of the repository")

    def check(page):
        found = violations(page, script)
        assert not found, "\n".join([page.url, *found])

    return check


@pytest.fixture
def bench(browser, tmp_path):
    """The workbench in an empty folder. Any error in any tab's console fails the test."""
    server, errors = Server(tmp_path), []
    server.start()
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE)
    context.on("console", lambda said: said.type == "error" and errors.append(said.text))
    context.on("weberror", lambda failure: errors.append(str(failure.error)))
    driver = Driver(context.new_page(), server)
    driver.errors = errors
    yield driver
    unexpected = list(errors)
    context.close()
    server.stop()
    assert not unexpected


@pytest.fixture
def store(tmp_path):
    """The same file, as another writer sees it."""
    with open_store(tmp_path / "linewright.db", author="planner", create=True) as opened:
        yield opened


@pytest.fixture
def trike(store):
    return store.product(import_example(store, "trike")[0])
