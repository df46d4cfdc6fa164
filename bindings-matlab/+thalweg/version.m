function release = version()
%VERSION The release of Thalweg, such as '0.1.0'.
release = thalweg_mex('version');
end
