# The HTTP front: the Connect protocol, and the page.
cutnode_library(cutnode_service_connect
  SOURCES call.cc front.cc json_reader.cc json_writer.cc origins.cc page.cc protocol.cc
  DEPS cutnode_handlers cutnode_service_http)
target_link_libraries(cutnode_service_connect PRIVATE Boost::json)
target_compile_options(cutnode_service_connect PRIVATE -O1)

set(page ${PROJECT_SOURCE_DIR}/client/web)
file(GLOB page_files CONFIGURE_DEPENDS ${page}/index.html ${page}/*.js ${page}/*.css ${page}/*.svg)
cutnode_embed_table(cutnode_service_connect page_files.inc ${page_files})
# So that a change to the page compiles nothing else.
set_property(SOURCE page.cc PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
