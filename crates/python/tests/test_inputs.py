"""What users hold is read as they mean it."""

from fractions import Fraction

import control
import numpy as np
import pytest
import reparam
import sympy
from geomdl import NURBS
from numpy.polynomial import Chebyshev, Polynomial
from scipy import signal
from scipy.interpolate import CubicSpline, make_interp_spline, splprep

t, u = sympy.symbols("t u")
TEXT = "(t^2 + 2, 1/(t^4 + 3))"


@pytest.mark.parametrize(
    "curve",
    [
        ["t^2 + 2", "1/(t^4 + 3)"],
        [[2, 0, 1], ([1], [3, 0, 0, 0, 1])],
        [{"num": [2, 0, 1]}, {"num": 1, "den": [3, 0, 0, 0, 1]}],
        [(Fraction(2), 0, 1), (1, np.array([3, 0, 0, 0, 1], np.float32))],
        [np.poly1d([1, 0, 2]), (np.poly1d([1]), np.poly1d([1, 0, 0, 0, 3]))],
        [Chebyshev([2.5, 0, 0.5]), (1, Polynomial([3, 0, 0, 0, 16], domain=[-2, 2]))],
        sympy.Matrix([u**2 + 2, 1 / (u**4 + 3)]),
        (sympy.Poly(t**2 + 2), (t**4 + 3) ** -1),
        reparam.solve(TEXT).p,
    ],
)
def test_every_form_gives_the_same_answer(curve):
    assert reparam.solve(curve) == reparam.solve(TEXT)


def test_numpy_complex_numbers_keep_their_imaginary_parts():
    found = reparam.solve([np.array([0, 0, 1j]), np.array([0, 0, 0, 0, 1], np.complex64)])
    assert found(2.0) == pytest.approx((4j, 16))


def test_exact_input_stays_exact():
    found = reparam.solve([[0, 0, Fraction(1, 3)], [0.1, 0, 0, 0, 10**5000]], exact=True)
    assert found(1) == (Fraction(1, 3), Fraction(1, 10) + 10**5000)


def test_a_transfer_function_loses_its_common_pole():
    system = control.tf(np.poly([-1, -1000]), np.poly([-1000.000001, -2, -3]), 0.1)
    reduced = reparam.gcd(system, tolerance=1e-7).to_control()
    assert (*sorted(reduced.poles().real), reduced.dt) == pytest.approx((-3, -2, 0.1))


def test_a_multiple_root_is_counted():
    found = reparam.gcd(np.poly1d([0.1, 0.1, 0.1], r=True), squarefree=True)
    assert found.roots == (pytest.approx((0.1, 3)),)


def test_a_scipy_spline_is_joined_into_its_circle():
    angles = np.linspace(0, 3, 100)
    spline = make_interp_spline(angles, 7 * np.column_stack([np.cos(angles), np.sin(angles)]))
    (arc,) = reparam.simplify(spline, join=True, max_deviation=1e-4)
    assert arc.geometry["radius"] == pytest.approx(7, abs=1e-4)


def test_a_geomdl_curve_keeps_its_weights():
    curve = NURBS.Curve()
    curve.degree = 2
    curve.ctrlpts = [[1, 0], [1, 1], [0, 1]]
    curve.weights = [1, 0.5**0.5, 1]
    curve.knotvector = [0, 0, 0, 1, 1, 1]
    assert reparam.simplify(curve)[0].shape == "circle"


def test_a_lost_exponent_gets_a_warning():
    with pytest.warns(UserWarning, match="exponent"):
        reparam.solve("(t2, 1/t2)")


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: reparam.solve("(1/2t, t)"), reparam.ParseError),
        (lambda: reparam.solve("(t, \ud800)"), reparam.ParseError),
        (lambda: reparam.solve("(" * 10**6), reparam.LimitError),
        (lambda: reparam.solve([t, t**10**9]), reparam.LimitError),
        (lambda: reparam.solve([[0, 1], [1.0] * 10**4]), reparam.LimitError),
        (lambda: reparam.solve([t, u]), reparam.InputError),
        (lambda: reparam.solve([t, sympy.exp(t)]), reparam.InputError),
        (lambda: reparam.solve([t, sympy.sin(t)]), reparam.ParseError),
        (lambda: reparam.solve([[0, 1], [float("nan")]]), reparam.InputError),
        (lambda: reparam.solve([[0, 1], [10**400]]), reparam.InputError),
        (lambda: reparam.solve([[0, 1], [None]]), reparam.InputError),
        (lambda: reparam.solve(None), reparam.InputError),
        (lambda: reparam.solve(TEXT, index=-1), reparam.InputError),
        (lambda: reparam.solve(TEXT, method="best"), reparam.InputError),
        (lambda: reparam.solve(TEXT, interval=(1,)), reparam.InputError),
        (lambda: reparam.gcd([1, 2]), reparam.InputError),
        (lambda: reparam.gcd(1 / t, t), reparam.InputError),
        (lambda: reparam.simplify([[0, 0], [1, 1, 1]]), reparam.InputError),
        (lambda: reparam.simplify([]), reparam.InputError),
        (lambda: reparam.simplify(make_interp_spline(range(5), range(5))), reparam.InputError),
    ],
)
def test_bad_input_raises_an_error_of_ours(call, error):
    with pytest.raises(error):
        call()


def test_an_exact_map_does_not_overflow_on_numpy_integers():
    r = reparam.solve("(t^13, t^26)", exact=True).r
    assert r(np.int64(40)) == r(np.array([40]))[0] == 40**13


def test_an_equation_does_not_overflow_on_numpy_integers():
    assert abs(reparam.implicitize("(t, t^13)", exact=True)(np.int64(40), np.int64(0))) == 40**13


def test_a_tolerance_without_its_keyword_is_refused():
    with pytest.raises(reparam.InputError, match="tolerance=1e-06"):
        reparam.gcd([-1, 0, 1], [1, 1], 1e-6)


def test_control_points_with_an_interval_are_refused():
    with pytest.raises(reparam.InputError, match="leave it out for points"):
        reparam.simplify([[0, 0], [1, 2], [3, 0]], interval=(0, 1))


@pytest.mark.parametrize("x", [sympy.Symbol("x"), sympy.Symbol("s", positive=True)])
def test_a_sympy_symbol_comes_back(x):
    q, r = reparam.solve([x**2, x**4 + 1]).to_sympy()
    assert r == x**2 and x not in q.free_symbols
    assert reparam.gcd(x**2 - 1, x**2 + 2 * x + 1).to_sympy() == x + 1


def test_a_typed_variable_comes_back():
    assert str(reparam.solve("(w^2, w^4 + 1)").r) == "w^2"
    assert str(reparam.gcd("z^2 - 1", "z^2 + 2z + 1").gcd) == "z + 1"


def test_no_tolerance_is_the_default():
    assert reparam.solve(TEXT, tolerance=None) == reparam.solve(TEXT)


@pytest.mark.parametrize(
    "make",
    [signal.TransferFunction, lambda *parts: control.ss(control.tf(*parts))],
)
def test_other_systems_lose_their_common_pole(make):
    reduced = reparam.gcd(make(np.poly([-1, -5]), np.poly([-5, -2, -3]))).to_control()
    assert (*sorted(reduced.poles().real), reduced.dt) == pytest.approx((-3, -2, 0))


@pytest.mark.parametrize(
    "fit",
    [
        lambda u, points: CubicSpline(u, points),
        lambda u, points: splprep(points.T, s=0),
        lambda u, points: splprep(points.T, s=0)[0],
    ],
)
def test_other_scipy_splines_are_read(fit):
    angle = np.linspace(0, 2, 100)
    spline = fit(angle, 5 * np.column_stack([np.cos(angle), np.sin(angle)]))
    [arc] = reparam.simplify(spline, join=True, max_deviation=1e-4)
    assert arc.geometry["radius"] == pytest.approx(5, abs=1e-4)


@pytest.mark.parametrize("function", [reparam.solve, reparam.implicitize])
@pytest.mark.parametrize("points", [[[0, 0], [1, 2], [3, 2], [4, 0]], [(0, 0), (1, 2), (2, 0)]])
def test_control_points_are_not_taken_for_coefficients(function, points):
    with pytest.raises(reparam.InputError, match="control points"):
        function(points)


def test_three_rows_of_three_are_coefficients_with_a_warning():
    with pytest.warns(UserWarning, match="control points"):
        assert reparam.solve([[0, 0, 1], [1, 0, 1], [0, 0, 2]]).index == 2
