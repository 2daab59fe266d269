// Puts connect4.book into the program, so that nothing is read or unpacked at start-up.
#include "book/library.h"

asm(".pushsection .rodata\n"
    "kCutnodeBuiltInBook:\n"
    ".incbin \"" CUTNODE_BOOK
    "\"\n"
    ".popsection");

extern "C" [[gnu::visibility("hidden")]] const char kCutnodeBuiltInBook[];

namespace cutnode::book {

std::string_view BuiltInBook() { return {kCutnodeBuiltInBook, CUTNODE_BOOK_BYTES}; }

}  // namespace cutnode::book
