#include "games/generated/family.h"

#include <utility>

#include "games/generated/refuse.h"
#include "games/generated/spec_text.h"
#include "games/quote.h"

namespace cutnode::generated {
namespace {

absl::StatusOr<SpecText> ReadSource(const Source& source) {
  if (const auto* text = std::get_if<std::string_view>(&source)) return ReadSpec(*text);
  if (const auto* spec = std::get_if<GeneratorSpec>(&source)) return SpecText{.spec = *spec};
  return Refuse("a list of nodes is not a generated tree; ask for the game \"tree\"");
}

}  // namespace

absl::StatusOr<GeneratedFamily::Setups> GeneratedFamily::Open(std::string_view variant,
                                                              Source source) {
  if (!variant.empty()) {
    return Refuse("generated has no variant {}; name the game \"generated\"", Quote(variant));
  }
  const absl::StatusOr<SpecText> read = ReadSource(source);
  if (!read.ok()) return read.status();
  const absl::StatusOr<Parameters> parameters = Resolve(read->spec);
  if (!parameters.ok()) return parameters.status();

  const GeneratedGame game(*parameters);
  Setup<GeneratedGame> setup{.game = game, .state = game.Root()};
  if (const absl::Status status = PlayMoves(PathMoves(read->path), setup); !status.ok()) {
    return Prefixed("path", status);
  }
  if (parameters->model == Model::kPrescribed) setup.expected.value = setup.state.value;
  return Setups(std::move(setup));
}

}  // namespace cutnode::generated
