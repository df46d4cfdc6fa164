// Every call to LAPACK and BLAS. OpenBLAS has one thread count for the whole process, which is the host's to
// set, and its bits depend on it. So only calls that it never shares out are made: dgetf2, dtrsv, dgecon, and
// dgemm on tiles of at most 64^3 products.

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/error.hpp"
#include "numerics/dense/dense.hpp"

namespace thalweg {
namespace {

/// OpenBLAS starts threads as soon as it is loaded, so it is loaded only for a host that needs it.
struct Lapack {
  void* library = dlopen(THALWEG_LAPACK_LIBRARY, RTLD_NOW | RTLD_LOCAL);

  template <typename... Arguments>
  auto find(const char* name) const {
    void* const routine = library != nullptr ? dlsym(library, name) : nullptr;
    if (routine == nullptr) {
      fail(Status::unsupported, "this method needs {} from {}, which cannot be loaded: install OpenBLAS",
           name, THALWEG_LAPACK_LIBRARY);
    }
    return reinterpret_cast<void (*)(Arguments...)>(routine);
  }
};

/// Calls a Fortran routine: each argument by address, and then the length of each text.
template <const char* Name, typename... Arguments>
void call_lapack(Arguments... arguments) {
  static const auto routine = Lapack().find<Arguments...>(Name);
  routine(arguments...);
}

constexpr char dgecon[] = "dgecon_";
constexpr char dgemm[] = "dgemm_";
constexpr char dgetf2[] = "dgetf2_";
constexpr char dtrsv[] = "dtrsv_";
constexpr std::size_t one_letter = 1;

constexpr std::size_t tile = 64;

/// A matrix from one of its entries on.
template <typename Entry>
struct Corner {
  Entry* first;
  int stride;

  Entry* at(std::size_t row, std::size_t column) const {
    return first + column * static_cast<std::size_t>(stride) + row;
  }
};
using Source = Corner<const double>;
using Target = Corner<double>;

Source source(const DenseMatrix& a, std::size_t row, std::size_t column) {
  return {a.data() + column * a.rows() + row, static_cast<int>(a.rows())};
}
Target target(DenseMatrix& a, std::size_t row, std::size_t column) {
  return {a.data() + column * a.rows() + row, static_cast<int>(a.rows())};
}
int tile_from(std::size_t start, std::size_t size) { return static_cast<int>(std::min(tile, size - start)); }

/// c += factor a b
void add_product(double factor, Source a, Source b, Target c, std::size_t rows, std::size_t inner,
                 std::size_t columns) {
  const double one = 1;
  for (std::size_t j = 0; j < columns; j += tile) {
    for (std::size_t l = 0; l < inner; l += tile) {
      for (std::size_t i = 0; i < rows; i += tile) {
        const int m = tile_from(i, rows);
        const int n = tile_from(j, columns);
        const int k = tile_from(l, inner);
        call_lapack<dgemm>("N", "N", &m, &n, &k, &factor, a.at(i, l), &a.stride, b.at(l, j), &b.stride, &one,
                           c.at(i, j), &c.stride, one_letter, one_letter);
      }
    }
  }
}

/// Applies one tile of columns of L, from `start`, to the columns of `sides` from `first` on.
void eliminate(const DenseMatrix& factors, std::size_t start, DenseMatrix& sides, std::size_t first) {
  const int width = tile_from(start, factors.rows());
  const std::size_t end = start + static_cast<std::size_t>(width);
  const Source triangle = source(factors, start, start);
  const int step = 1;
  for (std::size_t j = first; j < sides.columns(); ++j)
    call_lapack<dtrsv>("L", "N", "U", &width, triangle.first, &triangle.stride, &sides(start, j), &step,
                       one_letter, one_letter, one_letter);
  if (first == sides.columns()) return;
  add_product(-1, source(factors, end, start), source(sides, start, first), target(sides, end, first),
              factors.rows() - end, end - start, sides.columns() - first);
}

void exchange_rows(std::span<const int> pivots, std::size_t start, std::size_t end, double* column) {
  for (std::size_t i = start; i < end; ++i) std::swap(column[i], column[pivots[i]]);
}

double one_norm(const DenseMatrix& a) {
  double norm = 0;
  for (std::size_t j = 0; j < a.columns(); ++j) {
    double sum = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) sum += std::abs(a(i, j));
    if (!std::isfinite(sum)) return sum;
    norm = std::max(norm, sum);
  }
  return norm;
}

}  // namespace

DenseLu::DenseLu(DenseMatrix matrix)
    : factors_(std::move(matrix)),
      pivots_(factors_.rows()),
      condition_(std::numeric_limits<double>::infinity()) {
  const std::size_t size = factors_.rows();
  const int n = static_cast<int>(size);
  const double norm = one_norm(factors_);
  if (!std::isfinite(norm)) return;
  int info = 0;
  for (std::size_t start = 0; start < size; start += tile) {
    const int height = static_cast<int>(size - start);
    const int width = tile_from(start, size);
    const std::size_t end = start + static_cast<std::size_t>(width);
    call_lapack<dgetf2>(&height, &width, &factors_(start, start), &n, &pivots_[start], &info);
    if (info != 0) return;
    for (std::size_t i = start; i < end; ++i) pivots_[i] += static_cast<int>(start) - 1;
    for (std::size_t j = 0; j < size; ++j) {
      if (j < start || j >= end) exchange_rows(pivots_, start, end, &factors_(0, j));
    }
    eliminate(factors_, start, factors_, end);
  }
  std::vector<double> work(4 * size);
  std::vector<int> integer_work(size);
  double reciprocal = 0;
  call_lapack<dgecon>("1", &n, factors_.data(), &n, &norm, &reciprocal, work.data(), integer_work.data(),
                      &info, one_letter);
  if (reciprocal > 0) condition_ = 1 / reciprocal;
}

void DenseLu::solve(DenseMatrix& sides) const {
  const std::size_t size = factors_.rows();
  if (sides.columns() == 0) return;
  for (std::size_t j = 0; j < sides.columns(); ++j) exchange_rows(pivots_, 0, size, &sides(0, j));
  for (std::size_t start = 0; start < size; start += tile) eliminate(factors_, start, sides, 0);
  for (std::size_t end = size; end > 0;) {
    const std::size_t start = (end - 1) / tile * tile;
    const int width = tile_from(start, size);
    const Source triangle = source(factors_, start, start);
    const int step = 1;
    for (std::size_t j = 0; j < sides.columns(); ++j)
      call_lapack<dtrsv>("U", "N", "N", &width, triangle.first, &triangle.stride, &sides(start, j), &step,
                         one_letter, one_letter, one_letter);
    add_product(-1, source(factors_, 0, start), source(sides, start, 0), target(sides, 0, 0), start,
                end - start, sides.columns());
    end = start;
  }
}

void multiply(const DenseMatrix& matrix, std::span<const double> columns, std::span<double> product) {
  std::ranges::fill(product, 0.0);
  if (columns.empty()) return;
  add_product(1, source(matrix, 0, 0), {columns.data(), static_cast<int>(matrix.columns())},
              {product.data(), static_cast<int>(matrix.rows())}, matrix.rows(), matrix.columns(),
              columns.size() / matrix.columns());
}

}  // namespace thalweg
