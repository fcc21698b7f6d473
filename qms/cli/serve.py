"""`qms serve`: the whole service in one process."""

import argparse
from collections.abc import Sequence

from django.conf import settings

from qms import __version__
from qms.accounts import setup_key
from qms.cli import installation, web
from qms.cli.demo import is_unfinished_demo
from qms.cli.errors import CannotRun
from qms.data_dir import data_dir


def run(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="qms serve", description="Run the service. Its data is kept in the folder that QMS_DATA_DIR names."
    )
    web.add_port_argument(parser)
    parser.add_argument(
        "--host",
        default=web.LOOPBACK,
        metavar="H",
        help="default %(default)s, which only this machine reaches; 0.0.0.0 opens the service to the network",
    )
    arguments = parser.parse_args(argv)
    with installation.own_data_dir():
        if is_unfinished_demo(data_dir()):
            raise CannotRun(f"{data_dir()} holds a half-made demo. Set QMS_DATA_DIR to another folder.")
        address = web.free_address(arguments.host, arguments.port)
        web.configure_hosts(address)
        installation.start_django()
        installation.migrate()
        web.serve(address, lambda: _announce(address))
    return 0


def _announce(address: web.Address) -> None:
    from qms.accounts.models import User

    print(f"Isolator QMS {__version__} is at {address.url}/")
    print(f"Data folder: {data_dir()}")
    if settings.ALLOWED_HOSTS == ["*"]:
        print("It is open to the network, over plain HTTP and under any name. QMS_ALLOWED_HOSTS limits the names.")
    if settings.REDIS_URL:
        print("REDIS_URL is set, so jobs are left to the Celery workers.")
    if not User.objects.exists():
        print("Open that address to create the admin account.")
        if not settings.IS_LOOPBACK_ONLY:
            print(f"Set-up key: {setup_key()}")
