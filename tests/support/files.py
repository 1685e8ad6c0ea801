"""Files that several tests make or open."""

import sqlite3
import zipfile
from contextlib import closing

import routewright as rw
from tests.conftest import FIXTURES

FOLDER = FIXTURES / "1c874fe"


def read(orders=FOLDER / "orders.csv"):
    return rw.read(orders, vehicles=FOLDER / "fleet.csv")


def restored(dump, folder):
    with closing(sqlite3.connect(folder / "tuning.db")) as database:
        database.executescript((FIXTURES / dump).read_text())
    return folder / "tuning.db"


def ods(rows, path):
    def cell(value):
        if str(value).startswith("<"):
            return value
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{it}="{urn}:{it}:1.0"' for it in ("office", "table", "text"))
    spaces += ' xmlns:calc="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    body = '<table:table-column table:number-columns-repeated="3"/>'
    body += '<table:table-column table:visibility="collapse"/>'
    body += "".join(f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in rows)
    body = f'<table:table table:name="Day">{body}</table:table>'
    body = f"<office:spreadsheet>{body}</office:spreadsheet>"
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        content = f"<office:body>{body}</office:body></office:document-content>"
        book.writestr("content.xml", f"<office:document-content {spaces}>{content}")
