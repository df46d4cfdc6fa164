classdef string
  % As much of MATLAB's string as the package uses, since Octave has none.
  properties
    Text
  end
  methods
    function object = string(text)
      object.Text = text;
    end
    function text = char(object)
      text = object.Text;
    end
  end
end
