"""Which reverse proxies may tell us a visitor's address and whether they came by HTTPS."""

from collections.abc import Iterable
from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.core.exceptions import ImproperlyConfigured
from waitress.proxy_headers import proxy_headers_middleware

Networks = list[IPv4Network | IPv6Network]


def proxy_networks(setting: str) -> Networks:
    """Read a list of addresses and ranges, or `*`. Anything else could never match, so it is refused."""
    networks: Networks = []
    for entry in setting.replace(",", " ").split():
        try:
            for text in ("0.0.0.0/0", "::/0") if entry == "*" else (entry.removeprefix("[").removesuffix("]"),):
                networks.append(ip_network(_without_mapping(text), strict=False))
        except ValueError:
            raise ImproperlyConfigured(
                f"FAIRWEEK_PROXY: {entry!r} is not an address such as 127.0.0.1, a range such as 10.0.0.0/8, or *. "
                "A host name cannot be used."
            ) from None
    return networks


def behind(networks: Networks, application: WSGIApplication) -> WSGIApplication:
    """Believe the forwarding headers of these proxies, and drop those of anybody else."""
    headers = {"x-forwarded-for", "x-forwarded-proto"}
    trusting = proxy_headers_middleware(application, trusted_proxy="*", trusted_proxy_headers=headers)
    distrusting = proxy_headers_middleware(application)

    def choose(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        peer = ip_address(_without_mapping(environ["REMOTE_ADDR"]))
        return (trusting if any(peer in network for network in networks) else distrusting)(environ, start_response)

    return choose


def _without_mapping(address: str) -> str:
    """A server that listens on IPv6 sees the IPv4 address 10.0.0.1 as ::ffff:10.0.0.1."""
    return address.lower().removeprefix("::ffff:") if "." in address else address
