# What the operator and the machine give the server: addresses, files, keys, tokens, cores and memory.
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

cutnode_library(cutnode_service_host
  SOURCES address.cc capacity.cc files.cc sizing.cc tls.cc tokens.cc
  DEPS cutnode_common cutnode_games)
target_link_libraries(cutnode_service_host PRIVATE OpenSSL::Crypto)
