# ratpp_translate(<variable> <source>...
#                 [FORM f77|f90] [DEFINES <name[=text]>...] [INCLUDE_DIRECTORIES <dir>...]
#                 [OPTIONS <option>...])
#
# Adds rules that translate each source, and sets <variable> to the Fortran files, for add_executable
# or add_library. A source is EFL if it ends in .efl or .e, FLEX if it ends in .flex, and else Ratfor.
# To translate one source twice with different options, use two variables.

cmake_minimum_required(VERSION 3.20)

# The translators are sought beside ratpp, because the `ratfor` on the path may be another one.
find_program(RATPP_EXECUTABLE ratpp REQUIRED)

function(ratpp_translate variable)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" FORM "DEFINES;INCLUDE_DIRECTORIES;OPTIONS")
  cmake_path(GET RATPP_EXECUTABLE PARENT_PATH bin)
  cmake_path(GET RATPP_EXECUTABLE EXTENSION executable_suffix)

  if(NOT arg_FORM OR arg_FORM STREQUAL "f77")
    set(suffix f)
  elseif(arg_FORM STREQUAL "f90")
    set(suffix f90)
  else()
    message(FATAL_ERROR "ratpp_translate: FORM is f77 or f90, not `${arg_FORM}`")
  endif()

  set(options "")
  if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
    list(APPEND options --line-markers=nested)
  endif()
  foreach(definition IN LISTS arg_DEFINES)
    list(APPEND options "-D${definition}")
  endforeach()
  foreach(directory IN LISTS arg_INCLUDE_DIRECTORIES)
    cmake_path(ABSOLUTE_PATH directory NORMALIZE)
    list(APPEND options "-I${directory}")
  endforeach()

  set(outputs "")
  foreach(source IN LISTS arg_UNPARSED_ARGUMENTS)
    if(source MATCHES "\\.(efl|e)$")
      set(translator efl)
    elseif(source MATCHES "\\.flex$")
      set(translator flexfor)
    else()
      set(translator ratfor)
    endif()
    set(translator "${bin}/${translator}${executable_suffix}")

    # The output mirrors the source's path, so that a/x.r and b/x.r stay apart.
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE relative)
    string(REPLACE "../" "__/" relative "${relative}")
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${variable}.ratpp/${relative}.${suffix}")
    cmake_path(GET output PARENT_PATH directory)

    add_custom_command(
      OUTPUT "${output}"
      COMMAND "${CMAKE_COMMAND}" -E make_directory "${directory}"
      COMMAND "${translator}" ${options} ${arg_OPTIONS} --depfile "${output}.d" "${source}" -o "${output}"
      DEPENDS "${source}" "${translator}"
      DEPFILE "${output}.d"
      COMMENT "Translating ${relative}"
      VERBATIM)
    set_source_files_properties("${output}" PROPERTIES Fortran_PREPROCESS OFF)
    list(APPEND outputs "${output}")
  endforeach()
  set(${variable} "${outputs}" PARENT_SCOPE)
endfunction()
