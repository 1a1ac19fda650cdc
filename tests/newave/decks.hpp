#pragma once

#include <gmock/gmock.h>

#include "newave/reader.hpp"
#include "support/files.hpp"
#include "system/lookup.hpp"

namespace drsddp::testing {

inline std::filesystem::path deck_2023() { return data_dir() / "newave-2023"; }
inline std::filesystem::path deck_2018() { return data_dir() / "newave-2018"; }

inline io::DeckCase sound_deck(const std::filesystem::path& index) {
  base::Diagnostics found;
  std::optional<io::DeckCase> deck = io::read_deck(index, found);
  found.throw_if_errors();
  return std::move(deck).value_or(io::DeckCase{});
}

template <typename Thing>
const Thing& named(const std::vector<Thing>& things, std::string_view name) {
  return things.at(hydro::index_named(things, std::string(name)));
}

inline hydro::Date month(int year, int number) { return {year, number, &hydro::kMonthly}; }

}  // namespace drsddp::testing
