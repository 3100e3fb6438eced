import html
import re

import nbclient
from conftest import MULTIPLIER
from nbformat.v4 import new_code_cell, new_notebook

import mvatpg


def test_the_report_is_framed_and_names_stay_text():
    builder = mvatpg.CircuitBuilder(3, name='"></iframe><b>')
    builder.output(builder.gate("</script><b>", "NOT", builder.input("a")))
    tests = mvatpg.generate(builder.build())
    frame = re.fullmatch(r'<iframe srcdoc="([^"<>]*)"[^<>]*></iframe>', tests._repr_html_())
    assert html.unescape(frame[1]) == tests.to_html()
    assert "<b>" not in tests.to_html()


def test_a_cell_keeps_the_report_and_nothing_of_the_status_line():
    cell = new_code_cell(
        f"import mvatpg; circuit = mvatpg.Circuit.read({str(MULTIPLIER)!r})\n"
        "mvatpg.generate(circuit, effort='max', time_limit=1)"
    )
    status, report = nbclient.execute(new_notebook(cells=[cell])).cells[0].outputs
    assert status.data == {"text/plain": ""}
    assert report.data["text/html"].startswith("<iframe")
