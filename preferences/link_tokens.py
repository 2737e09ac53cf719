"""The tokens in links to forms and surveys.

The database holds only a link's seed. The token is the seed with a signature by the installation's secret key, so a
link can be shown again at any time, while a copy of the database opens nothing.
"""

import hashlib

from django.utils.crypto import constant_time_compare, salted_hmac

SEED_LENGTH = 32


def token_of(seed: str) -> str:
    return seed + salted_hmac("preference link", seed, algorithm="sha256").hexdigest()[:SEED_LENGTH]


def seed_of(token: str) -> str:
    """Return the seed to look up. For a wrong token, it is one that no link has."""
    seed = token[:SEED_LENGTH]
    if constant_time_compare(token, token_of(seed)):
        return seed
    # The tokens of release 0.1.0 have no signature. Their digests became the seeds, so they go on working.
    return hashlib.sha256(token.encode()).hexdigest()[:SEED_LENGTH]
