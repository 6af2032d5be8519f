"""MkDocs hooks that make a site of pages written for a repository browser, and check it.

The site gains the pages at the repository's root, and headings get the anchors that GitHub gives
them, so that one link works in both places. The built HTML is then checked, since MkDocs 1.4 does
not look at anchors. Each fault is a warning, which fails a strict build.
"""
import logging
import posixpath
import re
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from mkdocs.structure.files import File, Files

log = logging.getLogger("mkdocs.hooks")

# The pages outside docs/, by their paths from there, and their names in the site.
ROOT_PAGES = {"../README.md": "overview.md", "../CHANGELOG.md": "changelog.md",
              "../CONTRIBUTING.md": "contributing.md", "../LICENSE": "license.md"}
SOURCES = {name: source for source, name in ROOT_PAGES.items()}
RELATIVE_LINK = re.compile(r"(?<=\]\()[\w./-]+(?=[#)])")


def github_anchor(heading: str, separator: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", separator)


def on_config(config: Any) -> None:
    config.mdx_configs["toc"]["slugify"] = github_anchor


def on_files(files: Files, config: Any) -> None:
    for source, name in ROOT_PAGES.items():
        file = File(name, config.docs_dir, config.site_dir, config.use_directory_urls)
        file.abs_src_path = str(Path(config.docs_dir, source).resolve())
        files.append(file)


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """Turns links between files of the repository into links between pages of the site."""
    name = page.file.src_uri
    folder = posixpath.dirname(SOURCES.get(name, name))

    def in_site(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(folder, link[0])).removeprefix("../docs/")
        return posixpath.relpath(ROOT_PAGES.get(target, target), posixpath.dirname(name) or ".")

    return RELATIVE_LINK.sub(in_site, markdown)


def on_nav(nav: Any, files: Files, **_: Any) -> None:
    listed = {page.file.src_uri for page in nav.pages}
    for file in files.documentation_pages():
        if file.src_uri not in listed:
            log.warning("%s is missing from the nav of mkdocs.yml", file.src_uri)


class BuiltPage(HTMLParser):
    """A page's anchors, the addresses that it links to, and those that a browser loads with it."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors: set[str] = {""}
        self.links: set[str] = set()
        self.loads: set[str] = set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for attribute, value in attrs:
            if value and attribute == "id":
                self.anchors.add(value)
            elif value and attribute in ("href", "src"):
                (self.links if tag == "a" else self.loads).add(value)


def on_post_build(config: Any) -> None:
    site = Path(config.site_dir).resolve()
    # The page for errors has no place of its own, so its addresses start at the server's root.
    pages = {path: BuiltPage(path) for path in site.rglob("*.html") if path.name != "404.html"}
    for path, page in sorted(pages.items()):
        name = path.relative_to(site)
        for address in sorted(page.links | page.loads):
            url = urlsplit(address)
            if url.scheme or url.netloc:
                if url.netloc and address in page.loads:
                    log.warning("%s loads %s from another host", name, address)
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            if target.is_dir():
                target /= "index.html"
            if not (target.is_relative_to(site) and target.is_file()):
                log.warning("%s links to %s, which does not exist", name, address)
            elif target in pages and unquote(url.fragment) not in pages[target].anchors:
                log.warning("%s links to %s, but that page has no such anchor", name, address)
