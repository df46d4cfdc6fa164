#pragma once

#include "numerics/block_tridiagonal.hpp"

// The little algebra that block rows need. Its values come from four separate arrays and live in registers,
// where Eigen's packed types would spend their time shuffling.

namespace thalweg {

/// `Number` is a double, or a short vector of them for as many systems at once.
template <typename Number>
struct Vector2Of {
  Number first{};
  Number second{};

  static Vector2Of at(const BlockSide& side, std::size_t i) { return {side[0][i], side[1][i]}; }
  void store(const BlockSide& side, std::size_t i) const {
    side[0][i] = first;
    side[1][i] = second;
  }

  Number dot(Vector2Of v) const { return first * v.first + second * v.second; }
  Vector2Of operator+(Vector2Of v) const { return {first + v.first, second + v.second}; }
  Vector2Of operator-(Vector2Of v) const { return {first - v.first, second - v.second}; }
  Vector2Of operator*(Number factor) const { return {first * factor, second * factor}; }
};

/// [a b; c d]
template <typename Number>
struct Matrix2Of {
  Number a{};
  Number b{};
  Number c{};
  Number d{};

  static Matrix2Of at(const BlockDiagonal& blocks, std::size_t i) {
    return {blocks[0][i], blocks[1][i], blocks[2][i], blocks[3][i]};
  }
  static Matrix2Of load(const double* four) { return {four[0], four[1], four[2], four[3]}; }
  void store(double* four) const {
    four[0] = a;
    four[1] = b;
    four[2] = c;
    four[3] = d;
  }

  static Matrix2Of diagonal(Number first, Number second) { return {first, 0, 0, second}; }
  static Matrix2Of identity() { return diagonal(1, 1); }

  Number determinant() const { return a * d - b * c; }
  Matrix2Of adjugate() const { return {d, -b, -c, a}; }
  Matrix2Of inverse() const { return adjugate() * (1 / determinant()); }
  Matrix2Of transpose() const { return {a, c, b, d}; }
  Matrix2Of operator+(const Matrix2Of& m) const { return {a + m.a, b + m.b, c + m.c, d + m.d}; }
  Matrix2Of operator-(const Matrix2Of& m) const { return {a - m.a, b - m.b, c - m.c, d - m.d}; }
  Matrix2Of operator*(Number factor) const { return {a * factor, b * factor, c * factor, d * factor}; }
  Vector2Of<Number> operator*(Vector2Of<Number> v) const {
    return {a * v.first + b * v.second, c * v.first + d * v.second};
  }
  Matrix2Of operator*(const Matrix2Of& m) const {
    return {a * m.a + b * m.c, a * m.b + b * m.d, c * m.a + d * m.c, c * m.b + d * m.d};
  }
};

using Vector2 = Vector2Of<double>;
using Matrix2 = Matrix2Of<double>;

}  // namespace thalweg
