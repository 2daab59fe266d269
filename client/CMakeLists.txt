add_subdirectory(text)
add_subdirectory(rpc)
add_subdirectory(load)
add_subdirectory(cli)
