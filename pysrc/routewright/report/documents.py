"""Saves or shows any result's document. The page is imported late, since Jinja is slow to load."""

from pathlib import Path

from routewright.formats import stored


def write_document(document: stored.Document, file: Path, tiles: str | None = None) -> None:
    """Writes the document as a report if the name ends in `.html`, and else as JSON."""
    if file.suffix.lower() != ".html":
        return stored.save(file, document)
    from routewright.report import page

    return page.write_report(file, [page.section_of(document, tiles)], tiles)


def in_notebook(document: stored.Document) -> str:
    """Returns the document's report as HTML without scripts, whose styles affect nothing else."""
    from routewright.report import page

    return page.template("notebook.html").render(section=page.section_of(document, None))
