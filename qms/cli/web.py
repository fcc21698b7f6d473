"""The embedded web server and its address."""

import argparse
import errno
import ipaddress
import os
import signal
import socket
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module

from qms.cli.errors import CannotRun

LOOPBACK = "127.0.0.1"
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "[::1]")
DEFAULT_PORT = 8000
THREADS = 8
FORM_ALLOWANCE_BYTES = 10 * 1024 * 1024  # what a request may hold beside its files


def add_port_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=_port, default=DEFAULT_PORT, metavar="N", help="default %(default)s; 0 takes any free port"
    )


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("give a number from 0 to 65535")
    return int(text)


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    @property
    def name(self) -> str:
        """The host as a browser names it."""
        if ipaddress.ip_address(self.host).is_unspecified:
            return socket.gethostname()
        return f"[{self.host}]" if ":" in self.host else self.host

    @property
    def url(self) -> str:
        return f"http://{self.name}:{self.port}"


def free_address(host: str, port: int) -> Address:
    """Try the address before any slow work. It answers only once the service is ready."""
    with _listen(host, port) as trial:
        return Address(*trial.getsockname()[:2])


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CannotRun(f"Port {port} is in use. Choose another with --port.") from error
        cause = str(error.strerror).partition(" (while")[0]
        raise CannotRun(f"Cannot listen on {host}, port {port}: {cause}.") from error


def host_settings(address: Address, environment: Mapping[str, str]) -> dict[str, str]:
    """The settings that follow from the address. On loopback, another name or origin means that a proxy is in front."""
    is_loopback = ipaddress.ip_address(address.host).is_loopback
    own = [*LOOPBACK_NAMES, address.name]
    named = environment.get("QMS_ALLOWED_HOSTS", "").replace(",", " ").split()
    has_proxy = bool(set(named) - set(own) or environment.get("QMS_TRUSTED_ORIGINS"))
    return {
        "QMS_ALLOWED_HOSTS": ",".join(dict.fromkeys([*own, *named])) if named or is_loopback else "*",
        "QMS_LOOPBACK_ONLY": str(is_loopback and not has_proxy),
    }


def configure_hosts(address: Address) -> None:
    """Call before Django reads its settings."""
    os.environ.update(host_settings(address, os.environ))


def serve(address: Address, announce: Callable[[], None]) -> None:
    """Serve until Ctrl-C or SIGTERM. A job that is cut off then is run again at the next start."""
    from django.conf import settings
    from waitress import create_server

    from qms.files.services import MAX_FILE_BYTES
    from qms.jobs.embedded import start_embedded_worker
    from qms.wsgi import application

    import_module(settings.ROOT_URLCONF)  # now, not in the first request
    server = create_server(
        application,
        sockets=[_listen(address.host, address.port)],
        threads=THREADS,
        max_request_body_size=MAX_FILE_BYTES + FORM_ALLOWANCE_BYTES,
        asyncore_use_poll=True,
        ident="qms",
    )
    if not settings.REDIS_URL:
        start_embedded_worker()
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        announce()
        print("Press Ctrl-C to stop.", flush=True)
        server.run()  # gives the requests in hand five seconds to finish
    server.close()
    print("Stopped.")
