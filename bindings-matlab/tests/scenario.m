function scenario()
% tests/scenario/scenario.c, through thalweg.Model.
model = thalweg.Model();
describe(model);
model.initialize();
model.step();
report(model);

model.setNumber('boundary.spring.discharge', 85.5);
model.setNumber('lateral.runoff.discharge', 4.25);
model.runUntil(3600);
report(model);

refuses('argument', '', @() model.runUntil(60)); % time cannot go back
fprintf('refused 1\n');
model.runUntil(7200);
report(model);
delete(model);
end

function describe(model)
offsets = [0 30 34 46 50 80];
model.addReach('upper', 'spring', 'fork');
model.addSection('upper', 0, offsets, [9 6 3 3 6 9], 30, 50);
model.addSection('upper', 3000, offsets, [7 4 1 1 4 7], 30, 50);
model.setRoughness('upper', 0, 0.03, 0.06);
model.addReach('lower', 'fork', 'sea');
model.setNumber('reach.lower.length', 2000);
model.setOption('reach.lower.bed', '[[0, 1.0], [2000, -0.5]]');
model.setOption('reach.lower.shape.type', 'rectangle');
model.setNumber('reach.lower.shape.width', 25);
model.setNumber('reach.lower.manning', 0.025);
model.addStructure('mill', 'weir', 'lower', 1000);
model.setNumber('structure.mill.crest', 1.75);
model.addBoundary('spring');
model.setNumber('boundary.spring.discharge', 20);
model.addBoundary('sea');
model.setSeries('boundary.sea.level', [0 7200], [1.5 2.25]);
model.addTide('sea', 7200, 0.25, 90);
model.addLateral('runoff', 'upper', 500, 2500);
model.addStation('town', 'upper', 1500);
model.addStation('quay', 'lower', 1500);
model.setNumber('time.duration', 7200);
model.setNumber('time.step', 60);
model.setNumber('output.interval', 3600);
end

function report(model)
fprintf('time %.17g\n', model.getTime());
values = [model.getField('station.water_level'), model.getField('station.discharge')];
fprintf('level %.17g\ndischarge %.17g\n', values');
end
