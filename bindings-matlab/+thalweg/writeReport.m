function writeReport(directory, path)
%WRITEREPORT Write one HTML page from a folder of results. Needs a build with NetCDF.
%   thalweg.writeReport(directory) writes report.html in that folder.
%   thalweg.writeReport(directory, path)
if nargin < 2
  path = '';
end
thalweg_mex('writeReport', char(directory), char(path));
end
