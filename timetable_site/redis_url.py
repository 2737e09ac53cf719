"""Completes the address of Redis, so that Celery and the health check treat it alike."""

from urllib.parse import parse_qsl, urlencode, urlsplit


def with_certificate_checks(url: str) -> str:
    """Make `rediss://` check the certificate and its name unless the URL says otherwise. Celery does not."""
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    options = dict(parse_qsl(parts.query))
    # Celery also reads `CERT_REQUIRED` and the like, but the Redis client reads only `required`.
    options["ssl_cert_reqs"] = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    options.setdefault("ssl_check_hostname", "false" if options["ssl_cert_reqs"] == "none" else "true")
    return parts._replace(query=urlencode(options)).geturl()
