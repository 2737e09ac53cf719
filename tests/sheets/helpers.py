import csv
import io
from functools import cache

from planning.sheets.exporting import csv_files
from planning.sheets.importing import File, prepare_import
from planning.terms.importing import with_problem
from planning.terms.models import Term
from planning.terms.schema import clean_data, empty_data
from tests.terms.samples import sample


@cache
def sample_data(name):
    return clean_data(with_problem(empty_data(), sample(name)))


def read(files, term=None, **options):
    """`files` has the content of each by its name, as text or bytes."""
    files = [File(name, content.encode() if isinstance(content, str) else content) for name, content in files.items()]
    return prepare_import(term or Term(code="new"), files, **options)


def grids(data):
    """The rows of each exported CSV file."""
    return {name: list(csv.reader(io.StringIO(file.decode("utf-8-sig")))) for name, file in csv_files(data).items()}


def csv_text(rows, separator=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(rows)
    return stream.getvalue()
