# An HTTP/1.1 server, on Boost.Beast and Asio.
cutnode_library(cutnode_service_http
  SOURCES connection.cc request_reader.cc server.cc socket.cc
  DEPS cutnode_monitor cutnode_service_core cutnode_service_host)
target_link_libraries(cutnode_service_http PRIVATE Boost::headers OpenSSL::SSL)
# Beast 1.81 asserts wrongly when the last byte of an empty chunked body arrives alone.
target_compile_definitions(cutnode_service_http PRIVATE BOOST_DISABLE_ASSERTS)
target_compile_options(cutnode_service_http PRIVATE -O1)
