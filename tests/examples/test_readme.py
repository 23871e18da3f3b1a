"""The README's examples run as they are printed, and the manual's links lead somewhere."""

import math
import os
import re
import shlex
import sys

import pytest
from programs import BUILD, INSTANCES, ROOT, references, run

README = (ROOT / "README.md").read_text()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
WITH_POLLARD = {**os.environ, "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"}


def example(language):
    (code,) = re.findall(rf"^```{language}\n(.*?)^```", README, re.M | re.S)
    return code


def test_the_commands(tmp_path):
    (tmp_path / "instances").symlink_to(INSTANCES)
    for line in example("sh").splitlines():
        assert run(*shlex.split(line, comments=True), cwd=tmp_path, env=WITH_POLLARD).stdout


def test_the_pyomo_example_prints_what_its_comment_says():
    code = example("python")
    assert run(sys.executable, "-c", code, env=WITH_POLLARD).stdout == code.rpartition("# ")[2]


def build_host(tmp_path, code):
    (tmp_path / "host.c").write_text(code)
    sanitizers = ["-fsanitize=address,undefined"] if "__asan" in run("nm", BUILD / "libpollard.so").stdout else []
    flags = ["-Wall", "-Werror", f"-I{ROOT / 'include'}", f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", *sanitizers]
    run("cc", "host.c", *flags, "-lpollard", "-o", "host", cwd=tmp_path)
    return tmp_path / "host"


def test_the_embedding_example(tmp_path):
    model = INSTANCES / "batch_plant.nl"
    children = re.findall(r": (\w+), bound (\S+)$", run(build_host(tmp_path, example("c")), model).stdout, re.M)
    assert {verdict for verdict, _ in children} <= {"optimal", "infeasible"}
    assert min(float(bound) for _, bound in children) <= float(references(INSTANCES)[model]["objective"])


def test_the_manual_s_model_from_expressions(tmp_path):
    page = (ROOT / "docs" / "embedding.md").read_text().partition("## Models from expressions")[2]
    body, printed = re.search(r"```c\n(.*?)```.*?prints `(.*?)`", page, re.S).groups()
    host = build_host(tmp_path, example("c").partition("int main")[0] + f"int main(void) {{{body}}}")
    assert run(host).stdout.strip() == printed == f"optimal {min(math.exp(2.5 - n) + 3 * n for n in range(10)):.3f}"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor
