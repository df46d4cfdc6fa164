function test_forecast()
model = thalweg.Model('tests/scenario/marked.toml');
model.calibrate();
assert(model.getNumber('parameter.n.value'), 0.04, 2e-6);
model.setNumber('ensemble.members', 4);
model.initialize();
state = model.getState();
assert(numel(state), model.stateSize());
model.runUntil(3600);
levels = model.getField('ensemble.water_level');
model.setState(state);
model.runUntil(3600);
assert(model.getField('ensemble.water_level'), levels);
assert(model.getSummary().ensemble.members, 4);
refuses('order', 'initialised', @() model.setCommunicator(-1));
refuses('file', 'run.xml', @() thalweg.Model().runFews('run.xml'));
refuses('argument', 'directory', @() thalweg_mex('writeReport', 1, ''));
end
