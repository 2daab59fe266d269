# Lets a cross-compiler check every source file without the target's libraries.
#
# Debian's headers of our dependencies are the same on every 64-bit architecture, so the host's
# packages serve. Their libraries do not, so programs are not linked.

set(CMAKE_LIBRARY_ARCHITECTURE ${CMAKE_HOST_SYSTEM_PROCESSOR}-linux-gnu)
add_compile_options(-idirafter /usr/include/${CMAKE_LIBRARY_ARCHITECTURE})  # OpenSSL's settings.
set(CMAKE_CXX_LINK_EXECUTABLE "<CMAKE_COMMAND> -E touch <TARGET>")
