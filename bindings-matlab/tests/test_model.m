function test_model(hasNetcdf)
folder = tempname();
mkdir(folder);
confirm_recursive_rmdir(false);
cleanup = onCleanup(@() rmdir(folder, 's'));
namesCountFromOne();
fieldsAndSummary();
textSurvives(folder);
copiesAreIndependent();
warningsAndLog();
progress();
if hasNetcdf
  resultsAndState(folder);
else
  netcdfIsRefused(folder);
end
assert(any(regexp(thalweg.version(), '^\d+\.\d+\.\d+$')));
assert(any(strfind(evalc('help thalweg.Model'), 'runUntil(time)')));
assert(thalweg_mex('liveModels'), 0);
end

function namesCountFromOne()
model = started_model();
assert(model.itemNames('station'), {'town'; 'quay'});
assert(model.itemIndex('station', 'quay'), 2);
assert(model.itemName('reach', 1), 'upper');
assert(unique(model.getField('network.reach')), [1; 2]);
assert(any(strfind(model.fieldAttribute('network.reach', 'meaning'), 'from 1')));
for index = [0, 3, 1.5, -1, NaN, Inf, 1e300]
  refuses('argument', 'counted from 1', @() model.itemName('station', index));
end
end

function fieldsAndSummary()
model = started_model();
assert(size(model.getField('network.depth')), [model.fieldSize('network.depth'), 1]);
assert(model.fieldAttribute('network.discharge', 'unit'), 'm3 s-1');
model.setField('lateral.discharge', 2);
assert(model.getNumber('lateral.runoff.discharge'), 2);
model.runUntil(3600);
summary = model.getSummary();
assert(summary.time.reached, 3600);
assert(summary.volume.laterals.inflow, 2 * 3600, 1e-8);
end

function textSurvives(folder)
name = 'Mühle 水 🌊 100%s\n';
model = thalweg.Model();
model.addReach(name, 'a', 'b');
assert(model.itemName('reach', 1), name);
refuses('argument', [name '!'], @() model.itemIndex('reach', [name '!']));
model.setNumber('output.map', false);
assert(model.getOption('output.map'), 'false');

path = fullfile(folder, 'Rhône.toml');
writeFile(path, fileread('tests/scenario/case.toml'));
addpath(fullfile(fileparts(mfilename('fullpath')), 'stand_ins'));
model = thalweg.Model(string(path));
unlink(path);
assert(model.itemIndex(string('reach'), string('lower')), 2);
end

function copiesAreIndependent()
model = started_model();
model.runUntil(3600);
twin = copy(model);
model.runUntil(7200);
levels = model.getField('network.water_level');
delete(model);
assert(twin.getTime(), 3600);
twin.runUntil(7200);
assert(twin.getField('network.water_level'), levels);
end

function warningsAndLog()
model = thalweg.Model('tests/scenario/case.toml');
model.setNumber('reach.lower.manning', 2);
shown = evalc('model.initialize()');
[message, identifier] = lastwarn();
assert(identifier, 'thalweg:warning');
assert(any(strfind(shown, 'Strickler')));
assert(isempty(evalc('twin = copy(model);')));

heard = evalc('model.setLogCallback(@(severity, text) fprintf(''<%s> %s'', severity, text))');
assert(any(strfind(heard, ['<warning> ' message])));
refuses('test', 'from the log', @() model.setLogCallback(@(~, ~) error('thalweg:test', 'from the log')));
model.setLogCallback([]);
assert(model.step() > 0);
end

function progress()
plain = thalweg.Model('examples/river/case.toml');
plain.initialize();
model = copy(plain);
plain.runUntil(70000);

model.setProgressCallback(@(time, target) time >= 3600);
refuses('cancelled', '', @() model.runUntil(70000));
assert(model.getTime(), 3600);
model.setProgressCallback(@(~, ~) error('thalweg:test', 'from the callback'));
refuses('test', 'from the callback', @() model.runUntil(70000));
stepsBefore = model.getSummary().steps;
model.setProgressCallback(@(time, target) fprintf('%.17g %.17g\n', time, target));
reports = str2num(evalc('model.runUntil(70000)'));
assert(rows(reports), plain.getSummary().steps - stepsBefore);
assert(reports(end, :), [70000, 70000]);
assert(model.getField('network.water_level'), plain.getField('network.water_level'));

model.setProgressCallback(@(~, ~) delete(model));
refuses('handle', '', @() model.runUntil(80000));
end

function resultsAndState(folder)
model = started_model();
model.openResults(folder);
model.runUntil(3600);
model.saveState(fullfile(folder, 'hour.nc'));
model.runUntil(7200);
model.closeResults();
assert(jsondecode(fileread(fullfile(folder, 'summary.json'))).status, 'finished');
other = started_model();
other.loadState(fullfile(folder, 'hour.nc'));
other.runUntil(7200);
assert(other.getField('network.water_level'), model.getField('network.water_level'));
end

function netcdfIsRefused(folder)
option = 'THALWEG_MATLAB_NETCDF';
path = fullfile(folder, 'kept.nc');
content = ['CDF' char(2) 'and more'];
writeFile(path, content);
model = started_model();
refuses('unsupported', option, @() model.openResults(fullfile(folder, 'results')));
refuses('unsupported', option, @() model.saveState(path));
refuses('unsupported', option, @() model.loadState(path));
refuses('unsupported', option, @() model.setOption('boundary.spring.discharge', path));
refuses('order', '', @() model.closeResults());
assert(readdir(folder), {'.'; '..'; 'kept.nc'});
assert(fileread(path), content);
model.runUntil(7200);
end

function writeFile(path, content)
file = fopen(path, 'w');
fwrite(file, content);
fclose(file);
end
