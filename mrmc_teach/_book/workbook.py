"""A learner's own copy of the chapters."""

import json
from pathlib import Path

from .._content import content_folder, digest
from .._validation import InputError, plural

START_PAGE = "00-start-here.ipynb"
_RECORD = ".mrmc-teach.json"


def copy_chapters(folder: Path, *, student: bool | None = None) -> str:
    """Add missing chapters and refresh untouched ones; never replace a changed one.

    By default the folder stays in the edition that it has.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for your copy of the chapters.")
    folder.mkdir(parents=True, exist_ok=True)
    given, was_student = _read_record(folder)
    student = was_student if student is None else student
    copied, outdated = 0, []
    for chapter in sorted((content_folder() / "notebooks").glob("*.ipynb")):
        content, target = chapter.read_bytes(), folder / chapter.name
        content = _without_solutions(content) if student else content
        current = digest(target.read_bytes()) if target.exists() else None
        if current in (None, given.get(chapter.name)) and current != digest(content):
            target.write_bytes(content)
            current, copied = digest(content), copied + 1
        if current == digest(content):
            given[chapter.name] = current
        elif given.get(chapter.name) != digest(content):
            outdated.append(chapter.name)
    record = {"format": 1, "student": student, "chapters": given}
    (folder / _RECORD).write_text(json.dumps(record, indent=1))

    report = f"Your chapters are in {folder} ({plural(copied, 'notebook')} copied)."
    if outdated:
        report += (
            f"\nYour changed copies were kept. These have newer versions: {', '.join(outdated)}."
            "\nTo get a new version, rename your copy and run this command again."
        )
    return report


def _without_solutions(content: bytes) -> bytes:
    notebook = json.loads(content)
    cells = notebook["cells"]
    notebook["cells"] = [c for c in cells if "solution" not in c["metadata"].get("tags", [])]
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()


def _read_record(folder: Path) -> tuple[dict[str, str], bool]:
    """Each chapter's digest as handed out, and the edition. Without it, all count as changed."""
    try:
        record = json.loads((folder / _RECORD).read_text())
        return dict(record["chapters"]), bool(record.get("student"))
    except (OSError, ValueError, KeyError, TypeError):
        return {}, False
