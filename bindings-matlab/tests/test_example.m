function test_example()
% Runs the example in a folder of its own, and checks its figures against Manning's formula.
source_file = fullfile(pwd(), 'examples', 'matlab', 'roughness_sweep.m');
folder = tempname();
mkdir(folder);
confirm_recursive_rmdir(false);
cleanup = onCleanup(@() rmdir(folder, 's'));
previous = cd(folder);
warning('off', 'Octave:gnuplot-graphics');
set(0, 'defaultfigurevisible', 'off');
source(source_file);
cd(previous);

% The steady start is uniform flow: 20 m3/s in a trapezoid 20 m wide, with sides of 1:2, on a slope of 1:2000.
area = depth(1, :) .* (20 + 2 * depth(1, :));
radius = area ./ (20 + 2 * sqrt(5) * depth(1, :));
assert(area .* radius .^ (2 / 3) * sqrt(1 / 2000) ./ manning, repmat(20, size(manning)), -0.01);
assert(all(diff(max(depth)) > 0));
assert(isempty(available_graphics_toolkits()) || isfile(fullfile(folder, 'roughness_sweep.svg')));
end
