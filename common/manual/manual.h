#pragma once

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace cutnode {

// Adds the option `--generate man|bash|zsh|fish`, which prints the program's man page or its shell
// completion, as made from its options, and then ends the parse as --help does.
void DeclareGenerate(CLI::App& app);

}  // namespace cutnode
