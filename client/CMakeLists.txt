add_subdirectory(text)
add_subdirectory(rpc)
add_subdirectory(cli)
