"""Redis and PostgreSQL servers of a test's own, which it may kill."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psycopg2
import redis

from tests.conftest import free_port
from tests.runs.helpers import until


class Server:
    stop_signal = signal.SIGKILL
    user = None

    def __init__(self):
        self.port = free_port()
        self.folder = tempfile.mkdtemp(prefix="fairweek-server-")

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen(self.command(), cwd=self.folder, user=self.user, **quiet)
        until(self._answers)

    def stop(self):
        self.process.send_signal(self.stop_signal)
        self.process.wait()

    def _answers(self):
        assert self.process.poll() is None, "The server did not start."
        try:
            self.greet()
        except (redis.ConnectionError, psycopg2.OperationalError):
            return False
        return True


class Redis(Server):
    """It saves nothing, so a restart loses the queue."""

    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def greet(self):
        with redis.Redis.from_url(self.url) as client:
            client.ping()


class TlsRedis(Server):
    """It speaks only TLS, with a certificate for `localhost` that it has signed itself."""

    def __init__(self):
        super().__init__()
        self.certificate = f"{self.folder}/certificate.pem"
        command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
        command += " -addext subjectAltName=DNS:localhost -keyout key.pem -out certificate.pem"
        subprocess.run(command.split(), cwd=self.folder, check=True, capture_output=True)

    def command(self):
        tls = f"--tls-port {self.port} --tls-cert-file certificate.pem --tls-key-file key.pem --tls-auth-clients no"
        return ["redis-server", "--bind", "127.0.0.1", "--port", "0", "--save", "", *tls.split()]

    def greet(self):
        with redis.Redis.from_url(f"rediss://localhost:{self.port}", ssl_ca_certs=self.certificate) as client:
            client.ping()


class Postgres(Server):
    stop_signal = signal.SIGQUIT  # as in a crash: no goodbye to clients, and recovery at the next start
    user = "postgres" if os.name == "posix" and os.geteuid() == 0 else None  # it refuses to run as root

    def __init__(self):
        super().__init__()
        self.programs = Path(shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))).parent
        if self.user:
            shutil.chown(self.folder, self.user)
        command = [self.programs / "initdb", "--no-sync", "-U", "postgres", "-A", "trust", "-E", "UTF8", "."]
        subprocess.run(command, cwd=self.folder, user=self.user, check=True, capture_output=True)

    @property
    def url(self):
        return f"postgres://postgres@127.0.0.1:{self.port}/postgres"

    def command(self):
        return [self.programs / "postgres", "-D", ".", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]

    def greet(self):
        psycopg2.connect(self.url).close()
