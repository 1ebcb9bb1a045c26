import errno

import pytest

from ctc.base.output import check_writable, staged
from tests.kit.tables import problems_of, write


def test_a_full_disk_leaves_the_earlier_output_as_it_was(tmp_path):
    write(tmp_path / "movements.csv", "earlier")

    def run():
        with staged(tmp_path) as scratch:
            write(scratch / "movements.csv", "half")
            raise OSError(errno.ENOSPC, "No space left on device")

    (problem,) = problems_of(run)
    assert "No space left" in problem.cause
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"movements.csv": "earlier"}


def test_an_interrupted_run_leaves_not_even_its_folder(tmp_path):
    with pytest.raises(KeyboardInterrupt), staged(tmp_path / "new" / "out") as scratch:
        write(scratch / "movements.csv", "half")
        raise KeyboardInterrupt
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("out", ["file", "file/below", "."])
def test_output_that_could_not_be_written_is_refused_beforehand(tmp_path, out):
    write(tmp_path / "file", "mine")
    (tmp_path / "summary.json").mkdir()
    assert problems_of(check_writable, tmp_path / out, ["summary.json"])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "summary.json"]
