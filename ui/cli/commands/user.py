"""`meetpass user`"""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from ars.runtime.people.roles import Role
from ctc.base.text import counted
from ui.cli.messages import fail
from ui.cli.password import read_password

if TYPE_CHECKING:
    from ars.runtime.people.accounts import Accounts

app = typer.Typer(no_args_is_help=True, help="Manage who can log in to a server. A running one follows at once.")
DatabaseOption = Annotated[
    str | None, typer.Option(metavar="FILE|URL", help="The server's database.", show_default="in your data folder")
]
NameArgument = Annotated[str, typer.Argument(metavar="NAME")]


@app.command()
def add(
    name: NameArgument,
    role: Annotated[Role, typer.Option(case_sensitive=False, help="What the user may do.")],
    database: DatabaseOption = None,
) -> None:
    """Add a user. The password is asked for, or is the first line of standard input."""
    password = read_password(twice=True)
    with _accounts(database, create=True) as accounts:
        accounts.add(name, role, password)
        typer.echo(f"Added {name} to {accounts.name}, as a {role}.")


@app.command("list")
def list_users(database: DatabaseOption = None) -> None:
    """List the users and their roles."""
    with _accounts(database) as accounts:
        _print([("name", "role"), *accounts.users().items()])


@app.command("password")
def set_password(name: NameArgument, database: DatabaseOption = None) -> None:
    """Change a user's password, and end the user's sessions."""
    with _accounts(database) as accounts:
        accounts.set_password(name, read_password(twice=True))
    typer.echo(f"Changed the password of {name}.")


@app.command("role")
def set_role(
    name: NameArgument, role: Annotated[Role, typer.Argument(case_sensitive=False)], database: DatabaseOption = None
) -> None:
    """Change a user's role, and end the user's sessions."""
    with _accounts(database) as accounts:
        accounts.set_role(name, role)
    typer.echo(f"{name} is now a {role}.")


@app.command()
def remove(name: NameArgument, database: DatabaseOption = None) -> None:
    """Remove a user. The journal keeps what the user did."""
    with _accounts(database) as accounts:
        accounts.remove(name)
    typer.echo(f"Removed {name}.")


@app.command()
def sessions(database: DatabaseOption = None) -> None:
    """List the open sessions."""
    with _accounts(database) as accounts:
        rows = [
            (each.id, each.name, each.desk, each.address, _moment(each.began_s), _moment(each.expires_s))
            for each in accounts.sessions().values()
        ]
    _print([("id", "name", "desk", "from", "began", "expires"), *rows])


@app.command()
def revoke(which: Annotated[str, typer.Argument(metavar="ID|NAME")], database: DatabaseOption = None) -> None:
    """End one session, or all of a user's."""
    with _accounts(database) as accounts:
        ended = accounts.revoke(which)
    if not ended:
        fail(f"{which} is not an open session, nor a user who has one. `meetpass user sessions` lists them.")
    typer.echo(f"Ended {counted(ended, 'session')}.")


@app.command()
def token(
    name: NameArgument,
    days: Annotated[int, typer.Option(min=1, max=3660, help="How long it lasts.")] = 365,
    database: DatabaseOption = None,
) -> None:
    """Print the token of a long session at no desk, for a machine such as SCADA."""
    with _accounts(database) as accounts:
        typer.echo(accounts.open_session(name, life_s=days * 86_400))


def _accounts(database: str | None, *, create: bool = False) -> "Accounts":
    from ars.runtime.people.accounts import Accounts

    return Accounts(database, create=create)


def _moment(unix_s: int) -> str:
    return f"{datetime.fromtimestamp(unix_s):%Y-%m-%d %H:%M}"


def _print(rows: list[tuple[str, ...]]) -> None:
    from rich.cells import cell_len, set_cell_size

    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        typer.echo("  ".join(map(set_cell_size, map(str, row), widths)).rstrip())
