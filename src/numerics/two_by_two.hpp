#pragma once

#include "numerics/block_tridiagonal.hpp"

// The little algebra that block rows need. Its values come from four separate arrays and live in registers,
// where Eigen's packed types would spend their time shuffling.

namespace thalweg {

struct Vector2 {
  double first = 0;
  double second = 0;

  static Vector2 at(const BlockSide& side, std::size_t i) { return {side[0][i], side[1][i]}; }
  void store(const BlockSide& side, std::size_t i) const {
    side[0][i] = first;
    side[1][i] = second;
  }

  double dot(Vector2 v) const { return first * v.first + second * v.second; }
  Vector2 operator+(Vector2 v) const { return {first + v.first, second + v.second}; }
  Vector2 operator-(Vector2 v) const { return {first - v.first, second - v.second}; }
  Vector2 operator*(double factor) const { return {first * factor, second * factor}; }
};

/// [a b; c d]
struct Matrix2 {
  double a = 0;
  double b = 0;
  double c = 0;
  double d = 0;

  static Matrix2 at(const BlockDiagonal& blocks, std::size_t i) {
    return {blocks[0][i], blocks[1][i], blocks[2][i], blocks[3][i]};
  }
  static Matrix2 load(const double* four) { return {four[0], four[1], four[2], four[3]}; }
  void store(double* four) const {
    four[0] = a;
    four[1] = b;
    four[2] = c;
    four[3] = d;
  }

  static Matrix2 diagonal(double first, double second) { return {first, 0, 0, second}; }
  static Matrix2 identity() { return diagonal(1, 1); }

  double determinant() const { return a * d - b * c; }
  Matrix2 adjugate() const { return {d, -b, -c, a}; }
  Matrix2 inverse() const { return adjugate() * (1 / determinant()); }
  Matrix2 transpose() const { return {a, c, b, d}; }
  Matrix2 operator+(const Matrix2& m) const { return {a + m.a, b + m.b, c + m.c, d + m.d}; }
  Matrix2 operator-(const Matrix2& m) const { return {a - m.a, b - m.b, c - m.c, d - m.d}; }
  Matrix2 operator*(double factor) const { return {a * factor, b * factor, c * factor, d * factor}; }
  Vector2 operator*(Vector2 v) const { return {a * v.first + b * v.second, c * v.first + d * v.second}; }
  Matrix2 operator*(const Matrix2& m) const {
    return {a * m.a + b * m.c, a * m.b + b * m.d, c * m.a + d * m.c, c * m.b + d * m.d};
  }
};

}  // namespace thalweg
