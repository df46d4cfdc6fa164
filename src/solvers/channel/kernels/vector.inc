// The words that the kernels are written in.

namespace hn = hwy::HWY_NAMESPACE;
using namespace point_column;
using Tag = hn::CappedTag<double, lanes>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr std::size_t width = hn::MaxLanes(Tag());
constexpr double tiny = 1e-40;  // keeps a divisor from zero

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector pick(Mask mask, Vector yes, Vector no) { return hn::IfThenElse(mask, yes, no); }
HWY_INLINE Vector only(Mask mask, Vector yes) { return hn::IfThenElseZero(mask, yes); }
HWY_INLINE Vector unless(Mask mask, Vector no) { return hn::IfThenZeroElse(mask, no); }
HWY_INLINE Vector at_least(Vector value, double low) { return hn::Max(value, all(low)); }
HWY_INLINE Vector inverse(Vector value) { return all(1) / at_least(value, tiny); }
HWY_INLINE Mask positive(Vector value) { return value > all(0); }
[[maybe_unused]] HWY_INLINE double largest(Vector values) {
  return hn::GetLane(hn::MaxOfLanes(Tag(), values));
}

/// x^(-1/3) for positive x. The bits of a double are nearly its logarithm, so scaling them by -1/3 is right
/// to 4%; two steps of fourth order finish it.
HWY_INLINE Vector inverse_cube_root(Vector x) {
  const hn::RebindToUnsigned<Tag> bits;
  constexpr double two_to_52 = 0x1p52;  // adding it makes the mantissa an integer
  constexpr double offset = (4.0 / 3) * (two_to_52 + 0x1p40 * (1023 - 0.0496));
  const Vector logarithm =
      hn::Or(hn::BitCast(Tag(), hn::ShiftRight<12>(hn::BitCast(bits, x))), all(two_to_52));
  Vector root =
      hn::BitCast(Tag(), hn::ShiftLeft<12>(hn::BitCast(bits, all(offset) - logarithm * all(1.0 / 3))));
  for (int step = 0; step < 2; ++step) {
    const Vector error = all(1) - x * root * (root * root);
    root = root + root * error * (all(1.0 / 3) + error * (all(2.0 / 9) + error * all(14.0 / 81)));
  }
  return root;
}

/// One vector of consecutive points or faces in every column, moving through a block.
class Cells {
 public:
  explicit Cells(const Block& block)
      : first_(block.columns[Name{}]),
        stride_(block.columns.stride()),
        index_(block.begin),
        end_(block.end) {}

  bool more() const { return index_ < end_; }
  void next() { index_ += width; }
  std::size_t index() const { return index_; }

  HWY_INLINE Vector operator()(Name name, std::ptrdiff_t shift = 0) const {
    return hn::LoadU(Tag(), first_ + name * stride_ + index_ + shift);
  }
  HWY_INLINE Mask flag(Name name, std::ptrdiff_t shift = 0) const { return positive((*this)(name, shift)); }
  HWY_INLINE void set(Name name, Vector values, std::ptrdiff_t shift = 0) const {
    hn::StoreU(values, Tag(), first_ + name * stride_ + index_ + shift);
  }

 private:
  double* first_;
  std::size_t stride_;
  std::size_t index_;
  std::size_t end_;
};

/// Stores a score and keeps the largest. What is not a number fails by far.
HWY_INLINE void keep_score(const Cells& at, Vector value, Vector& worst) {
  const Vector hopeless = all(1e300);
  value = pick(value < hopeless, value, hopeless);
  at.set(score, value);
  worst = hn::Max(worst, value);
}
