#pragma once

#include "ambiguity/measures.hpp"

namespace drsddp::io::yaml {

inline std::vector<std::string> measure_words() { return ambiguity::measure_names(); }

inline std::string word_for(ambiguity::Measure measure, const std::vector<std::string>& words) {
  return words.at(static_cast<std::size_t>(measure));
}

}  // namespace drsddp::io::yaml
