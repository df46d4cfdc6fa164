thalweg_layer(core USES fmt::fmt date::date Threads::Threads ${CMAKE_DL_LIBS} $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
thalweg_layer(numerics ABOVE core USES Eigen3::Eigen nanoflann::nanoflann ${CMAKE_DL_LIBS})
set_property(SOURCE numerics/dense/lapack.cpp
             PROPERTY COMPILE_DEFINITIONS THALWEG_LAPACK_LIBRARY="${THALWEG_LAPACK_LIBRARY}")
target_compile_definitions(thalweg_numerics PUBLIC EIGEN_DONT_PARALLELIZE) # a guest starts no threads unasked
# Complex products, in the Fourier transform, without the search for infinities.
target_compile_options(thalweg_numerics PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
thalweg_layer(elliptic ABOVE numerics)
thalweg_layer(geometry ABOVE numerics)
target_compile_options(thalweg_geometry PRIVATE -ffp-contract=off) # the same basin points on every processor
thalweg_layer(hydraulics ABOVE geometry)
thalweg_layer(case ABOVE hydraulics)
thalweg_layer(io ABOVE case USES netCDF::netcdf TIFF::TIFF ${CMAKE_DL_LIBS} nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
              pugixml::pugixml)
thalweg_layer(import FLAT ABOVE io)
thalweg_layer(hec_ras FOLDER import/hec_ras ABOVE import)
thalweg_layer(swmm FOLDER import/swmm ABOVE import)
thalweg_layer(mascaret FOLDER import/mascaret ABOVE import)
thalweg_layer(report ABOVE io)
thalweg_embed(thalweg_report report/page page.html page.css charts.js profile.js basin.js page.js)
thalweg_layer(solvers FLAT ABOVE case)
thalweg_layer(channel FOLDER solvers/channel ABOVE solvers USES hwy::hwy)
thalweg_layer(basin FOLDER solvers/basin ABOVE solvers)
thalweg_layer(diffusive_wave FOLDER solvers/diffusive_wave ABOVE solvers)
thalweg_layer(semi_implicit FOLDER solvers/semi_implicit ABOVE channel)
thalweg_layer(beam_warming FOLDER solvers/beam_warming ABOVE channel)
thalweg_layer(spline_wavelet FOLDER solvers/spline_wavelet ABOVE channel)
thalweg_layer(green_naghdi FOLDER solvers/green_naghdi ABOVE channel)
thalweg_layer(rbf_serre FOLDER solvers/rbf_serre ABOVE channel)
thalweg_layer(meshless FOLDER solvers/meshless ABOVE basin USES hwy::hwy)
thalweg_layer(finite_volume FOLDER solvers/finite_volume ABOVE basin USES hwy::hwy)
thalweg_layer(model ABOVE report import hec_ras swmm mascaret semi_implicit beam_warming spline_wavelet green_naghdi rbf_serre meshless
              finite_volume diffusive_wave)
thalweg_layer(forecast ABOVE model)
target_compile_definitions(thalweg_model PUBLIC THALWEG_VERSION="${PROJECT_VERSION}")

# These stay separate members of their archives, so that a private copy of the library can link its own in place.
set_source_files_properties(core/parallel.cpp io/basin/raster/tiff_file.cpp io/netcdf/netcdf_file.cpp
                            numerics/dense/lapack.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# An import or a report takes a moment however it is compiled, and optimising it further would take minutes.
foreach(layer import hec_ras swmm mascaret report)
  target_compile_options(thalweg_${layer} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()

# Text and files need no speed under the sanitizers, which make them slow to optimise.
if(THALWEG_SANITIZE)
  foreach(layer case io import hec_ras swmm mascaret report model forecast)
    target_compile_options(thalweg_${layer} PRIVATE -O0 ${all_checks})
  endforeach()
endif()
if(THALWEG_FUZZ) # no parser uses it, and it is slow to instrument
  target_compile_options(thalweg_numerics PRIVATE -O0 -fno-sanitize=all)
endif()
