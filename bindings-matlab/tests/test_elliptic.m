function test_elliptic()
% u = x^2 on 2 by 1, with a = 1 + y.
[x, y] = meshgrid(0:0.5:2, [0.1 1]);
east = {'east', 'value', 0, 1, 4};
s = thalweg.solveElliptic(2, 1, [east; {'west', 'flux', 0, 1, 0}], x, y, 'a', [1 1 1; 2 2 2], 'f', [-2; -4], 'level', 4);
assert(s.u, x .^ 2, 1e-8);
assert([s.du_dx s.du_dy], [2 * x, 0 * y], 1e-7);
assert(s.inflow, [6; 0], 1e-7);
assert(s.unknowns == 170 && s.iterations > 0);

s = thalweg.solveElliptic(1, 0, {'west', 'value', 0, 0, 1}, 0.3, [], 'c', 4, 'method', 'petrov-galerkin');
assert(s.u, cosh(1.4) / cosh(2), 1e-6);

refuses('input', 'singular', @() thalweg.solveElliptic(2, 1, {}, x, y));
refuses('input', '''a''', @() thalweg.solveElliptic(2, 1, east, x, y, 'a', 0));
refuses('argument', 'samples', @() thalweg.solveElliptic(2, 1, east, x, y, 'a', []));
refuses('argument', 'one size', @() thalweg.solveElliptic(2, 1, east, x, 0));
refuses('argument', 'x = 3', @() thalweg.solveElliptic(2, 1, east, 3, 0));
refuses('argument', 'boundary', @() thalweg.solveElliptic(2, 1, {'east', 'value', 0, 1, 'four'}, x, y));
end
