#include <bit>
#include <cmath>
#include <cstring>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/plants.hpp"
#include "text/numbers.hpp"

namespace drsddp::io::newave {
namespace {

constexpr int kRecordBytes = 792;
/// What the ten coefficients of two polynomials add, if they are doubles.
constexpr int kDoublesBytes = 40;

/// Offsets are those of the shorter record.
class RecordBytes {
 public:
  RecordBytes(std::string_view bytes, std::string file, int code)
      : bytes_(bytes), file_(std::move(file)), code_(code) {}

  int integer(int offset) const { return raw<std::int32_t>(shifted(offset)); }
  char letter(int offset) const { return bytes_[shifted(offset)]; }
  /// The short decimal that was typed, and not the float nearest to it.
  double number(int offset) const {
    return parse_number(base::rounded_text(finite(raw<float>(shifted(offset)), offset), 7))
        .value_or(0);
  }

  Quartic quartic(int offset) const {
    Quartic terms{};
    const bool has_doubles = offset < kPolynomialsEnd && bytes_.size() > kRecordBytes;
    for (int k = 0; k < base::count(terms); ++k) {
      const int own = offset + 4 * k;
      terms[k] =
          finite(has_doubles ? raw<double>(2 * own - kPolynomials) : raw<float>(shifted(own)), own);
    }
    return terms;
  }

  int count(int offset, int most) const {
    if (integer(offset) < 0 || integer(offset) > most)
      refuse(offset, base::concat("is not from 0 to ", most));
    return integer(offset);
  }

 private:
  static constexpr int kPolynomials = 64;
  static constexpr int kPolynomialsEnd = 104;

  int shifted(int offset) const {
    return offset < kPolynomialsEnd ? offset : offset + base::count(bytes_) - kRecordBytes;
  }

  template <typename Value>
  Value raw(int offset) const {
    static_assert(std::endian::native == std::endian::little);
    Value value{};
    std::memcpy(&value, &bytes_[offset], sizeof value);
    return value;
  }

  double finite(double value, int offset) const {
    if (!std::isfinite(value)) refuse(offset, "is not a number");
    return value;
  }

  [[noreturn]] void refuse(int offset, const std::string& problem) const {
    throw base::InputError({file_},
                           base::concat("the field at byte ", shifted(offset), " of plant ", code_,
                                        "'s record ", problem),
                           "Restore the file");
  }

  std::string_view bytes_;
  std::string file_;
  int code_;
};

}  // namespace

RegistryFile::RegistryFile(Deck& deck)
    : name_(deck.take("hidr.dat", deck.system.origin).string()), bytes_(bytes_of(name_)) {
  for (const std::size_t records : {320, 600}) {
    has_doubles_ = bytes_.size() == records * (kRecordBytes + kDoublesBytes);
    if (has_doubles_ || bytes_.size() == records * kRecordBytes) return;
  }
  throw base::InputError(
      {name_},
      base::concat("it has ", bytes_.size(), " bytes, which is not 320 or 600 records of ",
                   kRecordBytes, " or ", kRecordBytes + kDoublesBytes),
      "Restore the file, and copy it as binary and not as text");
}

int RegistryFile::plants() const {
  return base::count(bytes_) / (kRecordBytes + (has_doubles_ ? kDoublesBytes : 0));
}

Registry RegistryFile::record(int code) const {
  const std::size_t size = bytes_.size() / plants();
  const RecordBytes at(std::string_view(bytes_).substr((code - 1) * size, size), name_, code);
  Registry own{.min_mm3 = at.number(40),
               .max_mm3 = at.number(44),
               .reference_mm3 = at.number(787),
               .regulates_monthly = at.letter(791) == 'M',
               .level_by_volume = at.quartic(64),
               .area_by_level = at.quartic(84),
               .set_count = 1.0 * at.count(152, 5),
               .mw_per_cumec_per_m = at.number(536),
               .loss = at.number(540),
               .loss_is_percent = at.integer(732) == 1,
               .tailwater_m = at.number(692),
               .spill_raises_tailwater = at.integer(696) != 0,
               .min_outflow_cumecs = 1.0 * at.integer(708),
               .forced_percent = at.number(724),
               .planned_percent = at.number(728)};
  for (int k = 0; k < base::count(own.evaporation_mm); ++k)
    own.evaporation_mm[k] = at.integer(104 + 4 * k);
  for (int k = 0; k < base::count(own.sets); ++k)
    own.sets[k] = {1.0 * at.integer(156 + 4 * k), at.number(176 + 4 * k),
                   1.0 * at.integer(516 + 4 * k)};
  for (int k = 0; k < at.count(544, 6); ++k)
    own.curves.push_back({at.number(668 + 4 * k), {{hydro::kNoLimit, at.quartic(548 + 20 * k)}}});
  return own;
}

double Registry::total(double MachineSet::*each) const {
  double sum = 0;
  for (int k = 0; k < set_count; ++k) sum += sets.at(k).machines * sets.at(k).*each;
  return sum;
}

}  // namespace drsddp::io::newave
