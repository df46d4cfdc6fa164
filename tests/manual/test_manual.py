"""The manual and the C++ wrapper keep in step with the code."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    "c-api": "c",
    "cpp": "cpp",
    "bmi": "bmi",
    "fortran": "fortran",
    "matlab": "matlab",
    "python": "python",
}


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize(("page", "folder"), EXAMPLES.items())
def test_a_language_page_takes_its_code_from_its_examples(page, folder):
    files = [file for file in (ROOT / "examples" / folder).iterdir() if file.is_file()]
    examples = [squeezed(file.read_text()) for file in files]
    text = (ROOT / "docs" / f"{page}.md").read_text()
    blocks = re.findall(r"^```(?:c|cpp|fortran|matlab|python)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    for block in blocks:
        assert any(squeezed(block) in example for example in examples), block


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_cpp_wrapper_has_every_c_function():
    header, wrapper = ((ROOT / "include/thalweg" / name).read_text() for name in ("thalweg.h", "thalweg.hpp"))
    functions = set(re.findall(r"^THALWEG_API .*?(thalweg_\w+)\(", header, re.MULTILINE))
    assert len(functions) > 30
    assert functions - set(re.findall(r"thalweg_\w+", wrapper)) == set()
