"""Read a report as a browser would."""

from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.links, self.rows, self.notices, self._words = set(), [], [], [], []
        self._in_cell = self._in_style = False
        self.feed(markup)
        self.text = " ".join("".join(self._words).split())

    def row(self, first):
        """The cells of the first table row that starts with this text."""
        return next(row for row in self.rows if row[0].startswith(first))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]
        self.notices += [value.split()[1] for name, value in attributes if name == "class" and "notice" in value]
        self._in_style = tag == "style"
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        if self._in_cell:
            self.rows[-1][-1] += data.replace("\N{NO-BREAK SPACE}", " ")
        if not self._in_style:
            self._words.append(data)
