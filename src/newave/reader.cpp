#include "newave/reader.hpp"

#include <algorithm>
#include <iterator>

#include "newave/parts.hpp"

namespace drsddp::io {
namespace {

/// Named after the deck, and never inside it.
std::filesystem::path results_folder(const std::filesystem::path& index) {
  std::error_code error;
  const std::filesystem::path deck =
      std::filesystem::weakly_canonical("." / index.parent_path(), error);
  const std::filesystem::path here = std::filesystem::current_path(error);
  const bool is_inside = std::ranges::mismatch(deck, here).in1 == deck.end();
  return (is_inside ? deck.parent_path() : "") / (deck.filename().string() + "-results");
}

DeckCase read_whole(const std::filesystem::path& index, base::Diagnostics& diagnostics) {
  using namespace newave;
  Deck deck(index, diagnostics);
  const Penalties penalties = read_power(deck);
  Plants plants = read_plants(deck);
  read_thermal(deck);
  read_inflows(deck, plants);
  read_tailwater_curves(deck, plants);
  add_rivers(deck, plants, penalties);
  read_output_limits(deck, plants, penalties);
  add_groups(deck, plants);
  Config config{.system = index,
                .output = results_folder(index),
                .settings = read_settings(deck, plants),
                .has_stopping_rule = true};
  if (!config.settings.inflows.latest.empty()) config.latest_inflows = index;
  name_the_unused(deck);
  return {std::move(deck.system), std::move(config)};
}

}  // namespace

std::optional<DeckCase> read_deck(const std::filesystem::path& index,
                                  base::Diagnostics& diagnostics) {
  try {
    return read_whole(index, diagnostics);
  } catch (const base::InputError& refusal) {
    std::ranges::copy(refusal.errors(), std::back_inserter(diagnostics.errors));
    return std::nullopt;
  }
}

}  // namespace drsddp::io
