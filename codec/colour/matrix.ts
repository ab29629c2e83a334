export type Vector = readonly [number, number, number];
export type Matrix = readonly [Vector, Vector, Vector];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export function transform(matrix: Matrix, vector: Vector): Vector {
  return [dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)];
}

export function transpose([a, b, c]: Matrix): Matrix {
  return [
    [a[0], b[0], c[0]],
    [a[1], b[1], c[1]],
    [a[2], b[2], c[2]],
  ];
}

export function diagonal([a, b, c]: Vector): Matrix {
  return [
    [a, 0, 0],
    [0, b, 0],
    [0, 0, c],
  ];
}

/** The rightmost matrix is applied first. */
export function multiply(...matrices: Matrix[]): Matrix {
  return matrices.reduce((left, right) => {
    const columns = transpose(right);
    return [transform(columns, left[0]), transform(columns, left[1]), transform(columns, left[2])];
  });
}

export function invert([a, b, c]: Matrix): Matrix {
  const scale = 1 / dot(a, cross(b, c));
  return multiply(diagonal([scale, scale, scale]), transpose([cross(b, c), cross(c, a), cross(a, b)]));
}
