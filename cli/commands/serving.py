"""The workbench, for one user or for a team."""

from pathlib import Path

import click

from ..options import example
from ..session import Session, pass_session
from ..terminal import notice, say


@click.command(epilog=example("serve --read-only"))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="By default 8642, or without --team any that is free.",
)
@click.option("--no-browser", is_flag=True, help="Print the address, and open nothing.")
@click.option("--read-only", is_flag=True, help="Refuse every edit.")
@click.option("--team", is_flag=True, help="Let the store's users log in, and serve the HTTP API.")
@click.option("--url", metavar="URL", help="With --team: the https address of the proxy in front.")
@click.option("--host", metavar="IP", help="With --url and --proxy: listen there, not on loopback.")
@click.option("--proxy", metavar="IP", help="With --url: where the proxy is, if not on loopback.")
@click.option(
    "--idle",
    type=click.IntRange(1, 10_080),
    metavar="MINUTES",
    help="With --team: end a login that is unused for so long. By default 30.",
)
@pass_session
def serve(
    session: Session,
    port: int | None,
    no_browser: bool,
    read_only: bool,
    team: bool,
    url: str | None,
    host: str | None,
    proxy: str | None,
    idle: int | None,
) -> None:
    """Open the workbench in a browser on this computer, or serve it to a team."""
    if team:
        from ...infrastructure.web.team import TeamServer, check_address

        address = check_address(host, url, proxy)
        server = TeamServer(session.store(read_only=read_only), address, port, read_only, idle)
        say(f"The workbench is at {server.url}/ and the API under /api/v1")
        if url:
            notice(f"The proxy at {address.proxy} is to forward to port {server.port}.")
        notice("Ctrl-C stops it.")
        server.run()
    elif url or host or proxy or idle:
        raise click.UsageError("--url, --host, --proxy and --idle need --team.")
    else:
        _serve_alone(session, port, no_browser, read_only)


def _serve_alone(session: Session, port: int | None, no_browser: bool, read_only: bool) -> None:
    from ...infrastructure.web import Workbench

    store = session.store(create=not read_only, read_only=read_only)
    name_file = None if session.author else Path(click.get_app_dir("linewright"), "author")
    workbench = Workbench(store, session.product, port, read_only, name_file)
    say(f"The workbench is at {workbench.url}")
    notice("Ctrl-C stops it.")
    if not no_browser:
        click.launch(workbench.url)
    workbench.run()
