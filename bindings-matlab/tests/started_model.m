function model = started_model()
model = thalweg.Model('tests/scenario/case.toml');
model.initialize();
end
