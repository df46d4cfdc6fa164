function test_misuse()
model = started_model();
wrongTypes(model);
wrongCounts(model);
wrongHandles();
refuses('order', '', @() model.addReach('late', 'a', 'b'));
refuses('file', 'absent.toml', @() thalweg.Model('absent.toml'));
refuses('input', '', @() model.setNumber('reach.lower.manning', NaN));

% None of it has changed the model.
untouched = started_model();
untouched.runUntil(7200);
model.runUntil(7200);
assert(model.getField('network.water_level'), untouched.getField('network.water_level'));
end

function wrongTypes(model)
key = 'boundary.spring.discharge';
neverRight = {single(1), int32(1), uint64(1), 1i, sparse(1), sparse(2, 1), {1}, {'a'}, {}, struct('a', 1), ...
              ones(2), eye(2), ones(1, 1, 2), ['ab'; 'cd'], [true false], @sin, containers.Map(), model};
for wrong = [neverRight, {[], 1}]
  refuses('argument', '''name'' must be', @() model.getField(wrong{1}));
end
for wrong = [neverRight, {[], [1 2], '1'}]
  refuses('argument', '''value'' must be', @() model.setNumber(key, wrong{1}));
end
for wrong = [neverRight, {'12'}]
  refuses('argument', '''y'' must be', @() model.setSeries(key, [0 7200], wrong{1}));
end
refuses('argument', 'not a 1x2 complex single', @() model.runUntil(single([1i 2])));
refuses('argument', 'char(0)', @() model.getField(['network.depth' char(0)]));
refuses('argument', '3 and 2', @() model.setSeries(key, 0:2, [1 2]));
refuses('argument', '', @() model.setField('network.depth', []));
refuses('argument', '', @() model.setField('network.depth', [1 2]));
refuses('argument', 'function handle', @() model.setProgressCallback('disp'));
refuses('argument', '''casePath'' must be', @() thalweg.Model(7));
end

function wrongCounts(model)
for name = setdiff(methods('thalweg.Model'), {'Model', 'copy', 'delete', 'read', 'change', 'deliverMessages'})'
  surplus = num2cell(1:9);
  refuses('argument', '', @() feval(name{1}, model, surplus{:}));
end
refuses('argument', 'addReach(model, id, fromNode, toNode) was given too few', @() model.addReach('a'));
refuses('argument', 'command', @() thalweg_mex());
refuses('argument', 'command', @() thalweg_mex(1));
refuses('argument', 'no command', @() thalweg_mex('nonsense'));
refuses('argument', 'no result', @() disp(thalweg_mex('delete', uint64(0))));
refuses('argument', 'one result', @askForTwo);
end

function askForTwo()
[first, second] = thalweg_mex('create');
end

function wrongHandles()
stale = thalweg_mex('create');
thalweg_mex('delete', stale);
live = thalweg_mex('create');
for handle = [stale, 0, 1, live + 1, intmax('uint64')]
  refuses('handle', 'no such model', @() thalweg_mex('getTime', handle));
  thalweg_mex('delete', handle);
end
for handle = {double(live), int64(live), [live live], uint64([]), 'model', {live}}
  refuses('argument', 'handle', @() thalweg_mex('getTime', handle{1}));
end
assert(thalweg_mex('itemCount', live, 'reach'), 0);
thalweg_mex('delete', live);

model = started_model();
alias = model;
delete(model);
delete(model);
refuses('handle', 'deleted', @() alias.step());
refuses('handle', 'deleted', @() copy(alias));
end
