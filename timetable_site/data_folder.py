"""The folder that holds an installation's SQLite file, secret key and compile cache."""

import os
import secrets
import tempfile
from pathlib import Path


def locate() -> Path:
    """Return FAIRWEEK_DATA, else ./data in a checkout, else a folder in the user's home; create it if missing."""
    checkout = Path(__file__).resolve().parent.parent
    if chosen := os.environ.get("FAIRWEEK_DATA"):
        folder = Path(chosen).expanduser().resolve()
    elif (checkout / "manage.py").is_file():
        folder = checkout / "data"
    else:
        folder = Path.home() / ".local" / "share" / "fairweek"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    # The optimizer and every child process find the folder through the environment.
    os.environ["FAIRWEEK_DATA"] = str(folder)
    return folder


def secret_key(folder: Path) -> str:
    """Return the installation's secret key, generating it on first use."""
    path = folder / "secret_key"
    if not path.exists():
        # Linking a finished file is atomic, so processes that start together all read the same key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                pass
            except OSError:  # a file system without hard links
                path.write_bytes(Path(draft.name).read_bytes())
    return path.read_text().strip()


def replace_secret_key(folder: Path, key: str) -> None:
    path = folder / "secret_key"
    path.touch(mode=0o600)
    path.write_text(key)
