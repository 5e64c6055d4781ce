import os
import shlex
from urllib.parse import urlsplit
from uuid import uuid4

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from linewright.cli.main import main
from linewright.infrastructure.wiring import open_store
from tests.stores import execute

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

POSTGRES = os.environ.get("LINEWRIGHT_TEST_POSTGRES")
NO_SKIPS = bool(os.environ.get("LINEWRIGHT_TEST_NO_SKIPS"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped((yield))


def _fail_if_skipped(report):
    if NO_SKIPS and report.skipped:
        report.outcome, report.longrepr = "failed", f"Nothing may be skipped: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.getbasetemp() / "config"))
    for name in ("STORE", "PRODUCT", "AUTHOR"):
        monkeypatch.delenv(f"LINEWRIGHT_{name}", raising=False)


@pytest.fixture
def postgres_url():
    """A new, empty database."""
    if not POSTGRES:
        pytest.skip("no PostgreSQL server: set LINEWRIGHT_TEST_POSTGRES to its URL")
    name = f"linewright_{uuid4().hex}"
    execute(POSTGRES, f"CREATE DATABASE {name}")
    yield urlsplit(POSTGRES)._replace(path=f"/{name}").geturl()
    execute(POSTGRES, f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgres"])
def location(request, tmp_path):
    """Where a store can be made, on each engine in turn."""
    if request.param == "postgres":
        return request.getfixturevalue("postgres_url")
    return str(tmp_path / "plant.db")


@pytest.fixture
def store(tmp_path):
    with open_store(tmp_path / "plant.db", author="engineer", create=True) as opened:
        yield opened


@pytest.fixture
def quick_passwords(monkeypatch):
    from argon2.profiles import CHEAPEST

    monkeypatch.setattr("linewright.infrastructure.keyring.COST", CHEAPEST)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command line in an empty folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, status=0, input=None):
        arguments = shlex.split(line) if isinstance(line, str) else list(map(str, line))
        result = CliRunner().invoke(
            main, arguments, input, prog_name="linewright", catch_exceptions=False
        )
        assert result.exit_code == status, result.output
        return result

    return invoke
