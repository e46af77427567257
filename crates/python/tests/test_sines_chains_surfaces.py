import math
import pickle

import numpy
import pytest
import reparam
import sympy

t, u, v = sympy.symbols("t u v")


@pytest.mark.parametrize(
    "curve",
    [
        "(cos 2t, -sin t)",
        [sympy.cos(2 * t), -sympy.sin(t)],
        [{"cos": [0, 0, 1]}, {"num": {"sin": numpy.array([0.0, -2.0])}, "den": 2}],
    ],
)
@pytest.mark.parametrize("exact", [False, True])
def test_each_form_of_an_arc_is_traced_twice(curve, exact):
    found = reparam.solve(curve, exact=exact)
    assert (found.index, found.covers) == (2, (-math.pi / 2, math.pi / 2))
    assert found.r.to_sympy() == sympy.sin(t)
    assert found(0.3) == pytest.approx((math.cos(0.6), -math.sin(0.3)))


def test_a_periodic_answer_survives_pickling():
    found = reparam.solve("r = cos 3t", interval=(0, 1))
    again = pickle.loads(pickle.dumps(found))
    assert again == found and again.period == math.pi and again.deviation.bound < 1e-15
    assert again.plot().startswith("<svg") and "cos(4*t)" in repr(again)


def test_an_answer_is_a_curve_again():
    assert reparam.implicitize(reparam.solve("r = 1 + cos t").q).degree == 4


def test_a_circle_of_sines_is_one_arc():
    circle = reparam.simplify([3 * sympy.cos(t), 3 * sympy.sin(t)], max_deviation=1e-3)
    assert [segment.shape for segment in circle.segments] == ["circle"]


def test_a_chain_composes_back():
    f = sympy.expand(((t**2 + t) ** 3 + 1) ** 2 + 0.5 * (t**2 + t) ** 3)
    chain = reparam.decompose(f)
    assert [part.degree for part in chain.parts] == [2, 3, 2]
    assert chain(0.7) == pytest.approx(float(f.subs(t, 0.7)))


def test_a_surface_is_read_from_sympy_and_from_numpy_alike():
    typed = reparam.surface([u**2, v, u**2 * v], box=(0, 1, 0, 1))
    arrays = numpy.zeros((3, 3, 2))
    arrays[0, 2, 0] = arrays[1, 0, 1] = arrays[2, 2, 1] = 1
    assert typed.q == reparam.surface(arrays).q and typed.indices == (2, 1)
    assert typed(2.0, 3.0) == (4, 3, 12) and typed.deviation.bound < 1e-15
    assert typed.plot().startswith("<svg")


@pytest.mark.parametrize("at", [1.0, numpy.array([0.0, 1.0, 1.01, 2.0, 50.0])])
def test_a_reduced_surface_is_evaluated_at_the_poles_of_its_map(at):
    # In the usual gauge the map is u^2/(u - 1), up to a factor.
    den = u**4 + (u - 1) ** 2
    given = [u**2 * (u - 1) / den, v * (u - 1) ** 2 / den, v]
    found = reparam.surface(given)
    assert found.indices == (2, 1) and abs(found.r[0](1.0)) > 1e12
    for value, x in zip(found(at, 0.5), given):
        assert value == pytest.approx(sympy.lambdify((u, v), x)(at, 0.5), abs=1e-12)


@pytest.mark.parametrize("given", [3, [[1, 2], [3, 4]], "(u, u^2)", [{"top": [[1]]}]])
def test_what_is_no_surface_is_refused(given):
    with pytest.raises(reparam.Error):
        reparam.surface(given)


@pytest.mark.parametrize("shape", [(4, 4, 3), (2, 2, 3), (4, 3, 4)])
def test_a_control_net_is_not_taken_for_coefficients(shape):
    with pytest.raises(reparam.InputError, match="control points"):
        reparam.surface(numpy.arange(float(numpy.prod(shape))).reshape(shape))


def test_a_surface_does_not_lose_imaginary_parts():
    with pytest.raises(reparam.InputError, match="real"):
        reparam.surface(numpy.ones((3, 2, 2)) * (1 + 1j))


def test_a_surface_is_infinite_at_a_pole():
    found = reparam.surface("(u^2, v, 1/v)")
    assert found(1.0, 0.0) == found.q(1.0, 0.0) == (1, 0, float("inf"))


def test_a_surface_is_evaluated_on_lists():
    assert reparam.surface("(u^2, v, u^2 v)")([1, 2], 3) == ([1, 4], [3, 3], [3, 12])


BUMP = "1e-7/((t^2 - 1)^8 + 1.1e-6 + 1e-6 t)"


def test_each_kind_says_what_it_refused():
    curve, surface = reparam.solve(f"(t^2, {BUMP})"), reparam.surface(f"(t^2, v, {BUMP})")
    assert [x.refused.traced for x in (curve, surface, reparam.decompose(BUMP))] == [2, 2, 8]


@pytest.mark.parametrize(
    "call, text",
    [
        (reparam.solve, "(t^2, t^4)"),
        (reparam.solve, "(cos t, cos 2t)"),
        (reparam.surface, "(u^2, v, u^4 v)"),
        (reparam.decompose, "t^4 + t^2"),
    ],
)
def test_each_kind_is_written_for_sympy_and_in_latex(call, text):
    found = call(text)
    assert "**2" in str(found.to_sympy()) and "^{2}" in found.latex()


def test_the_hinted_tolerance_gives_a_chain():
    text = "t^4 + t^2 + 1e-5 t + 1"
    tolerance = reparam.decompose(text, hint=True).hint.tolerance
    assert len(reparam.decompose(text, tolerance=tolerance).parts) == 2


def test_an_exact_gcd_of_one_fraction_has_exact_coefficients():
    assert str(reparam.gcd("(t^2 - 1/9)/(3t + 1)", exact=True).gcd) == "t + 1/3"
