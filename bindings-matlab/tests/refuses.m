function refuses(status, words, action)
% The action raises the error thalweg:STATUS, with the words in its message.
try
  action();
catch failure
  assert(strcmp(failure.identifier, ['thalweg:' status]) && (isempty(words) || any(strfind(failure.message, words))), ...
         'wanted thalweg:%s with "%s", got %s: %s', status, words, failure.identifier, failure.message);
  return
end
error('%s raised no error', func2str(action));
end
