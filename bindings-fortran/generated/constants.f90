! Written by bindings-fortran/generate.py from thalweg.h. Do not edit.
module thalweg_constants
  implicit none
  private

  integer, parameter, public :: THALWEG_OK = 0
  integer, parameter, public :: THALWEG_ERROR_ARGUMENT = 1
  integer, parameter, public :: THALWEG_ERROR_INPUT = 2
  integer, parameter, public :: THALWEG_ERROR_ORDER = 3
  integer, parameter, public :: THALWEG_ERROR_FILE = 4
  integer, parameter, public :: THALWEG_ERROR_SOLVER = 5
  integer, parameter, public :: THALWEG_ERROR_UNSUPPORTED = 6
  integer, parameter, public :: THALWEG_CANCELLED = 7
  integer, parameter, public :: THALWEG_ERROR_MEMORY = 8
  integer, parameter, public :: THALWEG_ERROR_INTERNAL = 9
  integer, parameter, public :: THALWEG_LOG_INFO = 0
  integer, parameter, public :: THALWEG_LOG_WARNING = 1
end module thalweg_constants
