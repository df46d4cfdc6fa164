classdef Model < handle
  %MODEL Free-surface flow in a network of channels, or in a basin.
  %   model = thalweg.Model()           an empty model
  %   model = thalweg.Model(casePath)   a model from a case file, which can be changed further
  %   model = thalweg.Model('import', sourcePath, directory, plan, profile)
  %                                     a HEC-RAS, SWMM or MASCARET model, written to directory as a case;
  %                                     plan and profile are optional
  %
  %   Describe it, initialize it once, and step it. Units are SI, times are seconds since time.start, and
  %   indices count from 1. Text is char or string; numbers are real doubles. Keys are those of the case
  %   file, with an item's name in the middle: 'reach.upper.manning'.
  %
  %   Items     addItem(kind, id), addReach(id, fromNode, toNode)
  %             addSection(reach, chainage, offsets, elevations, leftBank, rightBank)
  %             addStructure(id, type, reach, chainage), addStation(id, reach, chainage)
  %             addBoundary(at), addTide(at, period, amplitude, phase)
  %             addNamedTide(at, name, amplitude, phase)
  %             addLateral(id, reach, fromChainage, toChainage)
  %   Basin     setMesh(x, y, bed, faces), addRing(x, y), setScatter(key, x, y, values)
  %             addBasinStation(id, x, y), addBasinLateral(id, x, y), setWeather(key, times, x, y, values)
  %             setRaster(key, x0, y0, dx, dy, values)
  %   Options   setOption(key, text), setNumber(key, value), setSeries(key, x, y)
  %             setRoughness(reach, chainage, channelManning, overbankManning)
  %             getOption(key), getNumber(key)
  %   Running   initialize(), step(), runUntil(time), getTime()
  %   Names     itemNames(kind), itemCount(kind), itemName(kind, index), itemIndex(kind, name)
  %   Fields    getField(name), setField(name, values), fieldSize(name), fieldAttribute(name, attribute)
  %   Results   getSummary(), openResults(directory), closeResults(), saveState(path), loadState(path)
  %             getState(), setState(values), stateSize()
  %   Forecasts calibrate(), runFews(runFile), setCommunicator(communicator)
  %   Messages  setLogCallback(callback), setProgressCallback(callback)
  %   Lifetime  copy(), delete()
  %
  %   A call that fails leaves the model as it was, and raises thalweg:argument, :input, :order, :file,
  %   :solver, :unsupported, :cancelled, :memory, :internal or, if the model is gone, :handle.
  %   Warnings have the identifier thalweg:warning.
  %
  %   Example
  %     model = thalweg.Model('case.toml');
  %     model.initialize();
  %     model.runUntil(3600);
  %     levels = model.getField('station.water_level');

  % Hidden and not private: after `clear functions`, Octave denies a living object its own private members.
  properties (Hidden, Transient)
    Handle = uint64(0)
    LogCallback = []
    ProgressCallback = []
  end

  methods
    function model = Model(varargin)
      if nargin == 0
        model.Handle = thalweg_mex('create');
      elseif nargin == 1 && isa(varargin{1}, 'thalweg.Model')
        original = varargin{1};
        model.Handle = thalweg_mex('copy', original.Handle);
      elseif nargin >= 3 && strcmp(varargin{1}, 'import')
        inputs = [withChars(varargin(2:end)), repmat({''}, 1, 5 - nargin)];
        model.Handle = thalweg_mex('import', inputs{:});
        model.deliverMessages();
      else
        inputs = withChars(varargin);
        model.Handle = thalweg_mex('load', inputs{:});
        model.deliverMessages();
      end
    end

    function twin = copy(model)
      %COPY Copy a model at any stage. The copy goes on to the same bits.
      %   twin = copy(model)
      %   It has no callbacks and writes no results.
      twin = thalweg.Model(model);
    end

    function delete(model)
      %DELETE Free the model and close its results, as happens when its last variable goes.
      thalweg_mex('delete', model.Handle);
    end

    function addItem(model, varargin)
      %ADDITEM Add an item with nothing but its name, such as a storage, to be described by its options.
      %   addItem(model, kind, id)
      model.change('addItem', varargin{:});
    end

    function addReach(model, varargin)
      %ADDREACH Add a reach. Reaches that name the same node meet there.
      %   addReach(model, id, fromNode, toNode)
      %   Give it sections, or the options length, bed and shape.*; and a roughness.
      model.change('addReach', varargin{:});
    end

    function addSection(model, varargin)
      %ADDSECTION Add a surveyed section to a reach, beyond those it has.
      %   addSection(model, reach, chainage, offsets, elevations, leftBank, rightBank)
      %   Points at offsets outside the banks are overbank.
      model.change('addSection', varargin{:});
    end

    function addStructure(model, varargin)
      %ADDSTRUCTURE Add a structure, such as a 'weir'.
      %   addStructure(model, id, type, reach, chainage)
      %   Its dimensions are options, such as 'structure.ID.crest'.
      model.change('addStructure', varargin{:});
    end

    function addBoundary(model, varargin)
      %ADDBOUNDARY Add a boundary at a node, or on a basin's shore.
      %   addBoundary(model, at)
      %   Its condition is an option, such as 'boundary.AT.level'.
      model.change('addBoundary', varargin{:});
    end

    function addTide(model, varargin)
      %ADDTIDE Add amplitude * cos(2 pi t / period - phase) to a boundary's level.
      %   addTide(model, at, period, amplitude, phase)
      %   The phase is in degrees.
      model.change('addTide', varargin{:});
    end

    function addNamedTide(model, varargin)
      %ADDNAMEDTIDE Add a constituent such as 'M2' to a boundary's level.
      %   addNamedTide(model, at, name, amplitude, phase)
      %   The phase is the Greenwich lag, in degrees.
      model.change('addNamedTide', varargin{:});
    end

    function addLateral(model, varargin)
      %ADDLATERAL Add an inflow along a reach, or at a point if the chainages are equal.
      %   addLateral(model, id, reach, fromChainage, toChainage)
      %   It is zero until 'lateral.ID.discharge' is set.
      model.change('addLateral', varargin{:});
    end

    function addStation(model, varargin)
      %ADDSTATION Add a station on a reach.
      %   addStation(model, id, reach, chainage)
      model.change('addStation', varargin{:});
    end

    function setMesh(model, varargin)
      %SETMESH Give the basin as a mesh.
      %   setMesh(model, x, y, bed, faces)
      %   faces has a row of nodes for each face, as from delaunay. Pad shorter rows with NaN or 0.
      if numel(varargin) ~= 4 || ~isnumeric(varargin{4}) || ~ismatrix(varargin{4})
        error('thalweg:argument', 'setMesh(model, x, y, bed, faces) needs a matrix with a row for each face');
      end
      corners = double(varargin{4}).';
      model.change('setMesh', varargin{1:3}, corners(:), size(corners, 1));
    end

    function addRing(model, varargin)
      %ADDRING Add a ring to the basin's outline: the shore round the water, or an island.
      %   addRing(model, x, y)
      model.change('addRing', varargin{:});
    end

    function addBasinLateral(model, varargin)
      %ADDBASINLATERAL Add an inflow at a point of the basin.
      %   addBasinLateral(model, id, x, y)
      %   It is zero until 'lateral.ID.discharge' is set.
      model.change('addBasinLateral', varargin{:});
    end

    function addBasinStation(model, varargin)
      %ADDBASINSTATION Add a station in the basin.
      %   addBasinStation(model, id, x, y)
      model.change('addBasinStation', varargin{:});
    end

    function setScatter(model, varargin)
      %SETSCATTER Set an option that varies over the basin, such as 'basin.bed', from values at points.
      %   setScatter(model, key, x, y, values)
      model.change('setScatter', varargin{:});
    end

    function setRaster(model, varargin)
      %SETRASTER Set 'basin.raster', or an option such as 'basin.manning', from cells of dx by dy.
      %   setRaster(model, key, x0, y0, dx, dy, values)
      %   The dimensions of values are y and x, as from meshgrid. values(1, 1) is the south-west cell, with
      %   its corner at (x0, y0). NaN stands for no data.
      if numel(varargin) ~= 6 || ~isnumeric(varargin{6}) || ~ismatrix(varargin{6})
        error('thalweg:argument', 'setRaster(model, key, x0, y0, dx, dy, values) needs a matrix of values');
      end
      cells = double(varargin{6}).';
      model.change('setRaster', varargin{1:5}, cells(:), size(cells, 1));
    end

    function setWeather(model, varargin)
      %SETWEATHER Set 'physics.wind', 'physics.air_pressure' or 'physics.rain' from a grid.
      %   setWeather(model, key, times, x, y, values)
      %   The dimensions of values are y and x (as from meshgrid), the wind's component (east, north), and
      %   time. An axis along which nothing varies may be []. Dimensions of 1 may be left out.
      if numel(varargin) == 5 && isnumeric(varargin{5})
        varargin{5} = weatherInOrder(varargin{:});
      end
      model.change('setWeather', varargin{:});
    end

    function setOption(model, varargin)
      %SETOPTION Set any option from text: a TOML value, or a bare string such as a file's name.
      %   setOption(model, key, value)
      model.change('setOption', varargin{:});
    end

    function setNumber(model, varargin)
      %SETNUMBER Set a number, a switch (true or false), or a constant series or profile.
      %   setNumber(model, key, value)
      if numel(varargin) == 2 && islogical(varargin{2})
        varargin{2} = double(varargin{2});
      end
      model.change('setNumber', varargin{:});
    end

    function setSeries(model, varargin)
      %SETSERIES Set an option made of pairs: a series, a profile, roughness zones, a rating or a path.
      %   setSeries(model, key, x, y)
      model.change('setSeries', varargin{:});
    end

    function setRoughness(model, varargin)
      %SETROUGHNESS Set Manning's n from a chainage to the next zone, also between steps.
      %   setRoughness(model, reach, chainage, channelManning, overbankManning)
      model.change('setRoughness', varargin{:});
    end

    function value = getNumber(model, varargin)
      %GETNUMBER Read a number, a switch or a constant; of a series in time, its value now.
      %   value = getNumber(model, key)
      value = model.read('getNumber', varargin{:});
    end

    function value = getOption(model, varargin)
      %GETOPTION Read an option as text that setOption accepts; empty if it is not set.
      %   value = getOption(model, key)
      value = model.read('getOption', varargin{:});
    end

    function initialize(model, varargin)
      %INITIALIZE Check the description, build the grid and set the initial state.
      %   initialize(model)
      model.change('initialize', varargin{:});
    end

    function time = step(model, varargin)
      %STEP Take one step of the solver's own length, and give the time reached.
      %   time = step(model)
      time = model.change('step', varargin{:});
    end

    function runUntil(model, varargin)
      %RUNUNTIL Step to a time, and land on it exactly.
      %   runUntil(model, time)
      %   A run that fails goes back to where it began, or to the last record or progress it reported.
      if isempty(model.ProgressCallback) || numel(varargin) ~= 1
        model.change('runUntil', varargin{:});
        return
      end
      while model.change('stepTowards', varargin{1})
        if asksToStop(model.ProgressCallback, model.getTime(), varargin{1})
          error('thalweg:cancelled', 'the progress callback stopped the run');
        end
      end
    end

    function time = getTime(model, varargin)
      %GETTIME Read the model's time, in seconds since time.start.
      %   time = getTime(model)
      time = model.read('getTime', varargin{:});
    end

    function count = itemCount(model, varargin)
      %ITEMCOUNT Count the items of a kind.
      %   count = itemCount(model, kind)
      %   A kind is 'reach', 'node', 'structure', 'boundary', 'lateral', 'station' or 'field'.
      count = model.read('itemCount', varargin{:});
    end

    function name = itemName(model, varargin)
      %ITEMNAME Give the name of an item, counting from 1.
      %   name = itemName(model, kind, index)
      name = model.read('itemName', varargin{:});
    end

    function names = itemNames(model, varargin)
      %ITEMNAMES List the items of a kind in a cell column, in the order of their fields' values.
      %   names = itemNames(model, kind)
      names = cell(model.itemCount(varargin{:}), 1);
      for index = 1:numel(names)
        names{index} = model.itemName(varargin{:}, index);
      end
    end

    function index = itemIndex(model, varargin)
      %ITEMINDEX Find an item by name, counting from 1.
      %   index = itemIndex(model, kind, name)
      index = model.read('itemIndex', varargin{:});
    end

    function count = fieldSize(model, varargin)
      %FIELDSIZE Count a field's values.
      %   count = fieldSize(model, name)
      count = model.read('fieldSize', varargin{:});
    end

    function value = fieldAttribute(model, varargin)
      %FIELDATTRIBUTE Give a field's 'unit', 'location', 'meaning' or 'writable', as text.
      %   value = fieldAttribute(model, name, attribute)
      value = model.read('fieldAttribute', varargin{:});
      if any(strcmp(varargin{1}, {'network.reach', 'mesh.corners'}))
        value = strrep(value, 'from 0', 'from 1');
      end
    end

    function values = getField(model, varargin)
      %GETFIELD Read a field, such as 'station.water_level', as a column.
      %   values = getField(model, name)
      %   The values of 'network.reach' and 'mesh.corners' count from 1.
      values = model.read('getField', varargin{:});
    end

    function setField(model, varargin)
      %SETFIELD Change a writable field. Any volume that this adds is entered in the balance.
      %   setField(model, name, values)
      model.change('setField', varargin{:});
    end

    function openResults(model, varargin)
      %OPENRESULTS Start writing stations.nc and map.nc. Needs a build with NetCDF.
      %   openResults(model, directory)
      model.change('openResults', varargin{:});
    end

    function closeResults(model, varargin)
      %CLOSERESULTS End the results, and write state.nc and summary.json beside them.
      %   closeResults(model)
      model.change('closeResults', varargin{:});
    end

    function summary = getSummary(model, varargin)
      %GETSUMMARY Give the content of summary.json for the run so far, as a struct.
      %   summary = getSummary(model)
      summary = jsondecode(model.read('getSummary', varargin{:}));
    end

    function saveState(model, varargin)
      %SAVESTATE Write the state to a file, whole or not at all. Needs a build with NetCDF.
      %   saveState(model, path)
      model.change('saveState', varargin{:});
    end

    function loadState(model, varargin)
      %LOADSTATE Go to the time and state of a saved file. Needs a build with NetCDF.
      %   loadState(model, path)
      model.change('loadState', varargin{:});
    end

    function values = getState(model, varargin)
      %GETSTATE Give the state as a column, for setState. It needs no NetCDF.
      %   values = getState(model)
      values = model.read('getState', varargin{:});
    end

    function setState(model, varargin)
      %SETSTATE Go to the time and state that getState gave.
      %   setState(model, values)
      model.change('setState', varargin{:});
    end

    function count = stateSize(model, varargin)
      %STATESIZE Count the values that getState would give.
      %   count = stateSize(model)
      count = model.read('stateSize', varargin{:});
    end

    function calibrate(model, varargin)
      %CALIBRATE Fit the parameters to the gauges, and set their values. Before initialize.
      %   calibrate(model)
      model.change('calibrate', varargin{:});
    end

    function runFews(model, varargin)
      %RUNFEWS Do what a run file of Delft-FEWS asks. Needs a build with NetCDF.
      %   runFews(model, runFile)
      model.change('runFews', varargin{:});
    end

    function setCommunicator(model, varargin)
      %SETCOMMUNICATOR Share the work among MPI processes; -1 for the whole job. Before initialize.
      %   setCommunicator(model, communicator)
      model.change('setCommunicator', varargin{:});
    end

    function setLogCallback(model, varargin)
      %SETLOGCALLBACK Receive the messages that would otherwise be warnings, and notes too.
      %   setLogCallback(model, callback)
      %   callback(severity, message) is given 'warning' or 'info', first for the warnings so far.
      %   [] brings back the warnings.
      model.LogCallback = checkedCallback(varargin);
      if ~isempty(model.LogCallback)
        model.change('repeatWarnings');
      end
    end

    function setProgressCallback(model, varargin)
      %SETPROGRESSCALLBACK Have runUntil call a function after each step; [] for none.
      %   setProgressCallback(model, callback)
      %   If callback(time, target) gives true, the run stops there with the error thalweg:cancelled.
      model.ProgressCallback = checkedCallback(varargin);
    end
  end

  methods (Hidden)
    function result = read(model, command, varargin)
      inputs = withChars(varargin);
      result = thalweg_mex(command, model.Handle, inputs{:});
    end

    function varargout = change(model, command, varargin)
      inputs = withChars(varargin);
      try
        [varargout{1:nargout}] = thalweg_mex(command, model.Handle, inputs{:});
      catch failure
        model.deliverMessages();
        rethrow(failure);
      end
      model.deliverMessages();
    end

    function deliverMessages(model)
      messages = thalweg_mex('takeMessages', model.Handle);
      callback = model.LogCallback;
      for index = 1:size(messages, 2)
        [severity, message] = messages{:, index};
        if ~isempty(callback)
          callback(severity, message);
        elseif strcmp(severity, 'warning')
          warning('thalweg:warning', '%s', message);
        end
      end
    end
  end
end

function inputs = withChars(inputs)
% A MEX file in C cannot read a string object.
for index = 1:numel(inputs)
  if isa(inputs{index}, 'string') && isscalar(inputs{index})
    inputs{index} = char(inputs{index});
  end
end
end

function values = weatherInOrder(key, times, x, y, values)
% The library takes x fastest.
wanted = max([numel(y), numel(x), 1 + strcmp(key, 'physics.wind'), numel(times)], 1);
given = size(values);
if ~isequal(given(given ~= 1), wanted(wanted ~= 1))
  error('thalweg:argument', 'the values must be of size %s (y, x, component, time), not %s', ...
        mat2str(wanted), mat2str(given));
end
values = reshape(permute(reshape(values, wanted), [2 1 3 4]), [], 1);
end

function callback = checkedCallback(inputs)
if numel(inputs) ~= 1 || ~(isa(inputs{1}, 'function_handle') || isempty(inputs{1}))
  error('thalweg:argument', 'a callback must be one function handle, or [] for none');
end
callback = inputs{1};
end

function stop = asksToStop(callback, time, target)
% Its result is taken from ans, so that the callback need not have one.
ans = false; %#ok<NOANS>
if ~isempty(callback)
  feval(callback, time, target);
end
stop = isequal(ans, true); %#ok<NOANS>
end
