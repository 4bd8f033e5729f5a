"""Opens a report in Chromium, and checks what the browser makes of it against the JSON."""

import json
import re
import subprocess
import sys
import tempfile
from html.parser import HTMLParser
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NAME = "<img src=x onerror=document.body.remove()></text></title><script>1</script> &amp; Weir"
A4_POINTS = (595, 842)


class Dom(HTMLParser):
    """The tags, the texts and the rounded numbers of a document."""

    def __init__(self, markup: str) -> None:
        super().__init__()
        self.tags: set[str] = set()
        self.texts: list[tuple[str, str]] = []
        self.numbers: list[tuple[float, str]] = []
        self.last: tuple[str, dict[str, str | None]] = ("", {})
        self.feed(markup)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tags.add(tag)
        self.last = (tag, dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        self.last = ("", {})

    def handle_data(self, data: str) -> None:
        tag, attributes = self.last
        self.texts.append((tag, data))
        if tag == "data":
            self.numbers.append((float(attributes["value"] or "nan"), data))


def chromium(folder: Path, option: str) -> str:
    """What the browser prints for the folder's report."""
    command = ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--no-pdf-header-footer"]
    command += ["--disable-background-networking", f"--user-data-dir={folder / 'profile'}"]
    command += [option, (folder / "report.html").as_uri()]
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=120).stdout


def main(binary: str) -> None:
    rows = (ROOT / "docs/data/big_sandy.csv").read_text().splitlines()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lines = [f"station,{rows[0]}", *(f"{NAME},{row}" for row in rows[1:])]
        (folder / "flows.csv").write_text("\n".join(lines))
        arguments = ["fit", "flows.csv", "--by=station", "--format=json", "--report=report.html"]
        run = subprocess.run([binary, *arguments], cwd=folder, check=True, capture_output=True)
        dom = Dom(chromium(folder, "--dump-dom"))
        chromium(folder, f"--print-to-pdf={folder / 'report.pdf'}")
        sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", (folder / "report.pdf").read_bytes())

    levels = json.loads(run.stdout)["sites"][0]["return_levels"]
    century = [row for row in levels if row["return_period"] == 100]
    wanted = [row[key] for row in century + levels for key in ("estimate", "lower", "upper")]
    assert [value for value, _ in dom.numbers] == wanted, dom.numbers
    for value, shown in dom.numbers:
        # It has at least two digits.
        assert abs(float(shown.replace(",", "")) / value - 1) <= 0.05, (value, shown)

    assert not dom.tags & {"img", "script"}, dom.tags
    for tag in ("title", "h1", "text"):
        assert (tag, NAME) in dom.texts, tag
    assert ("text", "Return levels: GEV by L-moments") in dom.texts
    assert sizes and all((round(float(w)), round(float(h))) == A4_POINTS for w, h in sizes), sizes
    print(f"{len(wanted)} figures agree with the JSON, on {len(sizes)} pages of A4.")


if __name__ == "__main__":
    main(str(Path(sys.argv[1]).resolve()))
