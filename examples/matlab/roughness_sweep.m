% How much does the flood at a town depend on Manning's n? Runs in MATLAB or GNU Octave, after
%   addpath build/matlab

river = thalweg.Model();
river.addReach('main', 'source', 'mouth');
river.setNumber('reach.main.length', 30000);
river.setSeries('reach.main.bed', [0 30000], [15 0]);
river.setOption('reach.main.shape.type', 'trapezoid');
river.setNumber('reach.main.shape.width', 20);
river.setNumber('reach.main.shape.side_slope', 2);
river.addBoundary('source');
river.setSeries('boundary.source.discharge', [0 2 6 14 24] * 3600, [20 20 150 20 20]);
river.addBoundary('mouth');
river.setNumber('boundary.mouth.level', 2);
river.addStation('town', 'main', 15000);
river.setNumber('time.duration', 24 * 3600);
river.setNumber('output.interval', 900);
river.setNumber('initial.steady', true);

manning = 0.02:0.01:0.06;
times = 0:900:24 * 3600;
depth = zeros(numel(times), numel(manning));
town = river.itemIndex('station', 'town');
for trial = 1:numel(manning)
  model = copy(river);
  model.setNumber('reach.main.manning', manning(trial));
  model.initialize();
  for k = 1:numel(times)
    model.runUntil(times(k));
    depths = model.getField('station.depth');
    depth(k, trial) = depths(town);
  end
  summary = model.getSummary();
  fprintf('n = %.2f: peak depth %.2f m, volume error %.0e\n', ...
          manning(trial), max(depth(:, trial)), summary.volume.relative_error);
end

if exist('OCTAVE_VERSION', 'builtin') && isempty(available_graphics_toolkits())
  disp('Octave has no graphics toolkit here, so nothing is drawn.');
else
  plot(times / 3600, depth, 'LineWidth', 1.5);
  xlim([0 24]);
  xlabel('Time (h)');
  ylabel('Depth at the town (m)');
  legend(arrayfun(@(n) sprintf('n = %.2f', n), manning, 'UniformOutput', false));
  print('-dsvg', 'roughness_sweep.svg');
end
