import pytest
from undrained.core.base.errors import InputError
from undrained.core.base.log import Log
from undrained.core.formats.importing import import_files


class Read:
    """Writes synthetic files, imports them, and keeps the log."""

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, content=None, files=None, **options):
        paths = []
        for name, text in (files or {"site.dat": content}).items():
            paths.append(self.folder / name)
            paths[-1].write_bytes(text if isinstance(text, bytes) else text.encode())
        self.log = Log(lambda entry: None)
        self.imported = import_files(paths, log=self.log, **options)
        assert all(read == used + left_out for read, used, left_out in self.imported.counts.values())
        return self.imported.boreholes

    def refusal(self, content=None, files=None, **options):
        with pytest.raises(InputError) as caught:
            self(content, files, **options)
        return str(caught.value)

    def said(self, kind):
        return "\n".join(self.log.texts(kind))

    def given(self, name, *others):
        """The values of a field in the rows that have it, each with some other fields of its row."""
        rows = self.imported.boreholes.take(self.imported.boreholes.gives_any([name]))
        columns = [rows.columns.get(key, rows.number(key)).tolist() for key in (name, *others)]
        columns = [[_plain(cell) for cell in column] for column in columns]
        return list(zip(*columns)) if others else columns[0]


def _plain(cell):
    return cell if isinstance(cell, str) else round(cell, 6) if cell == cell else None


@pytest.fixture
def read(tmp_path):
    return Read(tmp_path)
