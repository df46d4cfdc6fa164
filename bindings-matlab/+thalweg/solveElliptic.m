function solution = solveElliptic(width, height, boundary, x, y, varargin)
%SOLVEELLIPTIC Solves -div(a grad u) + c u = f on a rectangle, or on an interval if the height is 0.
%   solution = thalweg.solveElliptic(width, height, boundary, x, y, name, value, ...)
%
%   boundary has a row {side, condition, from, to, values} for each stretch. A side is 'west', 'east', 'south'
%   or 'north', and a condition 'value' or 'flux' (into the domain). Nothing flows through the rest.
%   The names are 'a', 'c' and 'f', each a number or samples on a regular grid laid out as by meshgrid; and
%   the options 'order', 'level', 'method', 'linear_solver' and 'tolerance'.
%
%   solution has u, du_dx and du_dy at the points x, y (y may be [] on an interval), the inflow through each
%   stretch, and the numbers of unknowns and iterations.
if nargin < 5 || mod(numel(varargin), 2) ~= 0
  error('thalweg:argument', 'solveElliptic takes width, height, boundary, x and y, then names with values');
end
if ~iscell(boundary) || ~(isempty(boundary) || size(boundary, 2) == 5)
  error('thalweg:argument', 'boundary must have a row {side, condition, from, to, values} for each stretch');
end
if isequal(height, 0) && isempty(y)
  y = zeros(size(x));
end
pairs = reshape(cellfun(@plain, varargin, 'UniformOutput', false), 2, []);
options = cell(2, 0);
coefficients = cell(3, 0);
for index = 1:size(pairs, 2)
  [name, value] = pairs{:, index};
  if any(strcmp(name, {'a', 'c', 'f'}))
    coefficients(:, end + 1) = {name; reshape(value.', [], 1); size(value, 2)}; %#ok<AGROW>
  elseif isnumeric(value)
    options(:, end + 1) = {name; mat2str(value)}; %#ok<AGROW>
  else
    options(:, end + 1) = {name; value}; %#ok<AGROW>
  end
end
stretches = cellfun(@plain, boundary.', 'UniformOutput', false);
solution = thalweg_mex('solveElliptic', width, height, options, coefficients, stretches, x(:), y(:));
for quantity = {'u', 'du_dx', 'du_dy'}
  solution.(quantity{1}) = reshape(solution.(quantity{1}), size(x));
end
end

function value = plain(value)
if isa(value, 'string')
  value = char(value);
end
end
