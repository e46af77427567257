"""Inversion, mixing maps, nets, equations, and the lowest degree."""

import pickle

import numpy as np
import pytest
import reparam
import sympy
from geomdl import BSpline

RULED = [[[i, j, i * j * j] for j in range(3)] for i in range(4)]


def patch(knots_u):
    surface = BSpline.Surface()
    surface.degree_u, surface.degree_v = len(knots_u) - 5, 2
    surface.set_ctrlpts([[float(x) for x in p] for row in RULED for p in row], 4, 3)
    surface.knotvector_u, surface.knotvector_v = knots_u, [0, 0, 0, 1, 1, 1]
    return surface


def test_an_array_of_points_gets_its_parameters_back():
    found = reparam.solve("(t^2 + t, t^3)")
    t = np.linspace(0.1, 2, 9)
    located = found.invert(np.column_stack([t**2 + t, t**3]))
    assert [one.t[0] for one in located] == pytest.approx(t)


def test_a_spline_is_inverted():
    assert reparam.invert({"points": [[0, 0], [1, 2], [2, 0]]})((1, 3)).t == pytest.approx([0.5])


def test_a_point_of_the_wrong_dimension_is_refused():
    with pytest.raises(reparam.InputError, match="2 coordinates"):
        reparam.invert("(t, t^2)")((1, 2, 3))


def test_the_inverse_undoes_the_curve():
    found = reparam.solve("(t^2 - 1, t^3 - t)")
    assert found.inverse()(3, 6) == pytest.approx(2)


def test_the_steps_of_the_paper_are_kept():
    steps = reparam.solve("(t^2, t^4 + 1)", method="paper", steps=True).steps
    assert len(steps.eliminants) == 2


def test_a_mixing_map_composes_back():
    mixed = reparam.surface("(u v, u + v, u^2 + v^2)").mixed
    assert mixed(2, 3) == pytest.approx((6, 5, 13))


def test_a_result_with_a_mixing_map_is_pickled_whole():
    found = reparam.surface("(u v, u + v, u^2 + v^2)")
    assert pickle.loads(pickle.dumps(found)).mixed == found.mixed


def test_a_mixing_map_is_not_sought_if_only_separable_ones_are_wanted():
    assert reparam.surface("(u v, u + v, u^2 + v^2)", separable=True).mixed is None


def test_a_net_from_numpy_loses_its_spare_rows():
    points, _ = reparam.surface({"points": np.array(RULED)}).net.to_numpy()
    assert points.shape == (2, 3, 3)


def test_a_patch_of_geomdl_is_read():
    assert len(reparam.surface(patch([0] * 4 + [1] * 4)).net.points) == 2


def test_a_surface_of_several_spans_is_refused_by_name():
    with pytest.raises(reparam.InputError, match="several spans"):
        reparam.surface(patch([0, 0, 0, 0.5, 1, 1, 1]))


def test_a_sphere_in_sympy_gets_its_equation():
    u, v, x, y, z = sympy.symbols("u v x y z")
    sphere = [sympy.cos(u) * sympy.cos(v), sympy.sin(u) * sympy.cos(v), sympy.sin(v)]
    assert reparam.implicitize_surface(sphere).to_sympy() == x**2 + y**2 + z**2 - 1


def test_a_single_curve_has_the_lowest_degree():
    curve = "(t, t^3 + 0.01 t^7)"
    [one] = reparam.simplify(curve, interval=(-1, 1), single=True, max_deviation=0.02)
    assert len(one.pieces[0].points) == 4


def test_a_file_is_rewritten_as_quadratics(tmp_path):
    (tmp_path / "in.svg").write_text("<svg><path d='M0 0C0 50 90 50 99 0'/></svg>")
    reparam.simplify_file(tmp_path / "in.svg", tmp_path / "q.svg", max_degree=2, max_deviation=0.1)
    assert "C" not in (tmp_path / "q.svg").read_text()
