import pytest

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # raised inside Sphinx


def test_a_folder_of_other_files_is_refused(command, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    status, _, errors = command("book", tmp_path)
    assert (status, (tmp_path / "index.html").read_text()) == (2, "mine")
    assert "new or empty folder" in errors


def test_publishing_again_removes_only_its_own_stale_files(tmp_path):
    from mrmc_teach._book.build import publish

    (site := tmp_path / "site").mkdir()
    (site / "old.html").touch()
    publish(site, folder := tmp_path / "public")
    (folder / "CNAME").touch()
    (site / "old.html").rename(site / "new.html")
    publish(site, folder)
    assert sorted(path.name for path in folder.glob("[!.]*")) == ["CNAME", "new.html"]
