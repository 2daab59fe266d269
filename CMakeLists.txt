cmake_minimum_required(VERSION 3.25)
project(cutnode VERSION 0.1.0 LANGUAGES C CXX)

option(CUTNODE_RPC "Build the service and the client, which need gRPC" ON)
option(CUTNODE_TESTS "Build the tests and the microbenchmarks" OFF)

include(cmake/toolchain.cmake)
include(cmake/targets.cmake)

find_package(Threads REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)

add_subdirectory(common)
add_subdirectory(plugin)
add_subdirectory(server/search)
add_subdirectory(server/classic)
add_subdirectory(server/games)
add_subdirectory(server/proof)
add_subdirectory(server/engine)
add_subdirectory(server/service/core)
add_subdirectory(server/service/monitor)

if(CUTNODE_RPC)
  add_subdirectory(proto)
  add_subdirectory(server/service)
  add_subdirectory(client)
  include(cmake/package.cmake)
endif()

if(CUTNODE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
