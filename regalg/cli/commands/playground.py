"""The playground command."""

import sys
from contextlib import suppress

import click

from regalg.cli.settings import YES
from regalg.cli.terminal import say, say_json
from regalg.notes import note


@click.command()
@click.argument("folder")
@click.option("--serve", is_flag=True, help="Then show it on this computer, until Ctrl-C.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def playground(folder: str, serve: bool, as_json: bool) -> int:
    """Write a web site that runs regalg in the browser.

    Any static host can serve FOLDER, and its visitors install nothing. Building it needs npm. FOLDER must
    be new, empty, or an earlier playground.

    \b
    Examples:
      regalg playground site
      regalg playground site --serve
    """
    from regalg.playground.server import loopback_server
    from regalg.playground.site import write_playground

    def announce(places: dict[str, str]) -> None:
        if as_json:
            say_json(places)
        else:
            say(places.get("url", places["path"]))
        sys.stdout.flush()

    if sys.stderr.isatty():
        note("fetching Pyodide and compiling for it, which takes a little while")
    path = str(write_playground(folder))
    if not serve:
        announce({"path": path})
        note("browsers run it only from a web server; --serve starts one")
        return YES
    with loopback_server(folder) as server, suppress(KeyboardInterrupt):
        announce({"path": path, "url": f"http://127.0.0.1:{server.server_port}/"})
        server.serve_forever()
    return YES
