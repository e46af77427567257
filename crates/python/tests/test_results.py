"""What comes back can be called, printed, kept and converted."""

import doctest
import pickle
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import reparam
import sympy

PACKAGE = Path(__file__).parents[1]
FOLIUM = "(3t^2/(1 + t^6), 3t^4/(1 + t^6))"
SVG = b"<svg><path d='M0 0C1 1 2 2 3 3'/></svg>"


@pytest.fixture
def drawing(tmp_path):
    (tmp_path / "in.svg").write_bytes(SVG)
    return tmp_path / "in.svg"


@pytest.fixture
def results(drawing):
    found = reparam.solve(FOLIUM, interval=(0, 1), candidates=True)
    return [
        found,
        found.q,
        found.deviation,
        reparam.solve(FOLIUM, exact=True),
        reparam.gcd("t^2 - 1", "t^3 - 1"),
        reparam.implicitize(FOLIUM),
        reparam.simplify(FOLIUM, interval=(0, 1), arcs=True, max_deviation=0.01),
        reparam.simplify_file(drawing),
    ]


def test_results_survive_pickling(results):
    assert pickle.loads(pickle.dumps(results)) == results


def test_results_print_briefly(results):
    large = reparam.solve([np.arange(1.0, 500), [0, 1]])
    assert max(len(repr(result)) for result in [*results, large]) < 300


def test_plots_are_svg(results):
    plots = [result.plot() for result in results if hasattr(result, "plot")]
    assert [ElementTree.fromstring(plot).tag[-3:] for plot in plots] == ["svg"] * 4


def test_a_notebook_gets_formulas_and_a_plot(results):
    assert all(part in results[0]._repr_html_() for part in (r"\frac", "<svg"))


def test_an_array_gains_an_axis_of_coordinates():
    t = np.linspace(0, 2, 6).reshape(2, 3)
    expected = np.stack([3 * t**2, 3 * t**4], axis=-1) / (1 + t**6)[..., None]
    assert reparam.solve(FOLIUM)(t) == pytest.approx(expected)


def test_sympy_composes_the_answer_back():
    q, r = reparam.solve(FOLIUM, exact=True).to_sympy()
    assert sympy.simplify(q[0].subs("s", r) - sympy.sympify("3*t**2/(1 + t**6)")) == 0


def test_numpy_polynomials_have_the_same_values():
    r = reparam.solve("(t + 1/t, t^2 + 1/t^2)").r
    num, den = r.to_numpy()
    assert num(2) / den(2) == r(2) == 2.5


def test_the_folium_gets_its_equation():
    assert reparam.implicitize(FOLIUM).to_sympy() == sympy.sympify("x**3 + y**3 - 3*x*y")


def test_the_bound_covers_the_sampled_deviation():
    found = reparam.solve("(t^2 + 0.00001t, t^4 + 1)", tolerance=1e-3, interval=(0, 1))
    t = np.linspace(0, 1, 1001)
    seen = np.linalg.norm(found(t) - found.p(t), axis=1).max()
    assert seen - 1e-15 <= found.deviation.bound <= 1.05 * seen


def test_a_drawing_is_written(drawing):
    reparam.simplify_file(drawing, drawing)
    assert drawing.read_bytes() == SVG.replace(b"C1 1 2 2 ", b"L")


def test_a_failed_call_overwrites_nothing(drawing):
    broken = drawing.with_name("broken.svg")
    broken.write_bytes(SVG[:-3])
    with pytest.raises(reparam.ParseError):
        reparam.simplify_file(broken, drawing)
    assert drawing.read_bytes() == SVG


def test_no_other_package_is_imported():
    code = (
        "import reparam, sys; reparam.solve([[0, 0, 1], (1, 2, 3)]); print('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize("page", ["README.md", "../../docs/python.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testfile(str(PACKAGE / page), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_a_flattened_circle_is_saved_as_one(tmp_path):
    angle = np.linspace(0, 2 * np.pi, 101)
    points = np.round(5 * np.column_stack([np.cos(angle), np.sin(angle)]), 9)
    knots = [0, *range(101), 100]
    found = reparam.simplify(points, knots=knots, arcs=True, polylines=True, max_deviation=0.01)
    found.save(tmp_path / "new.dxf")
    assert b"CIRCLE" in (tmp_path / "new.dxf").read_bytes()
    done = reparam.simplify_file(tmp_path / "new.dxf", arcs=True, strict=True, max_deviation="1mil")
    assert done.finished


def test_a_result_pickled_with_two_flags_still_draws():
    found = reparam.simplify([[0, 0], [1, 2], [3, 0]], arcs=True, max_deviation=0.1)
    old = reparam.Simplified(found.segments, (*found._request[:3], (False, True)))
    assert pickle.loads(pickle.dumps(old)).plot() == found.plot()


def test_a_read_only_file_is_not_overwritten(tmp_path):
    path = tmp_path / "kept.svg"
    path.write_text("mine")
    path.chmod(0o444)
    with pytest.raises(PermissionError):
        reparam.simplify([[0, 0], [1, 1]]).save(path)
    assert path.read_text() == "mine"


def test_a_notebook_gets_the_variable_in_latex():
    assert r"R(\alpha) = \alpha^{2}" in reparam.solve("(alpha^2, alpha^4)")._repr_html_()


def test_a_proof_for_rounded_coefficients_says_so():
    assert "doubles" in reparam.solve([[0, 0.1], [0, 0, 1]], interval=(0, 1)).caveats[0]
