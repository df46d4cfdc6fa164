# A user's two ways to get Thalweg: from its source at THALWEG_URL, or installed.
if(THALWEG_URL)
  include(FetchContent)
  FetchContent_Declare(thalweg GIT_REPOSITORY ${THALWEG_URL} GIT_TAG ${THALWEG_TAG})
  FetchContent_MakeAvailable(thalweg)
else()
  find_package(thalweg 0.1 REQUIRED ${components})
endif()
