% A script, since it clears the workspace.

% A thousand models come and go, half of them by delete and half with their variable.
for cycle = 1:1000
  model = started_model();
  model.runUntil(600);
  assert(thalweg_mex('liveModels'), 1);
  if mod(cycle, 2)
    delete(model);
  end
  clear model
end
assert(thalweg_mex('liveModels'), 0);
assert(~mislocked('thalweg_mex'));

% Clearing functions leaves a living model alone.
model = started_model();
assert(mislocked('thalweg_mex'));
clear mex
clear thalweg_mex
clear -functions
model.runUntil(600);
assert(model.getTime(), 600);

% A saved model comes back as no model, and takes nothing with it when it goes.
path = [tempname() '.mat'];
evalc('save(''-v7'', path, ''model'')');
reloaded = load(path);
unlink(path);
assert(~isa(reloaded.model, 'thalweg.Model')); % Octave saves it as a struct
clear reloaded
assert(model.step() > 600);

clear all
assert(thalweg_mex('liveModels'), 0);
assert(~mislocked('thalweg_mex'));

% A handle from an earlier load of the MEX file finds none of the new models.
stale = thalweg_mex('create');
munlock('thalweg_mex');
clear thalweg_mex
assert(thalweg_mex('liveModels'), 0);
model = started_model();
refuses('handle', '', @() thalweg_mex('getTime', stale));

% Octave now ends with a model alive.
